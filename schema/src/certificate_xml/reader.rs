//! Reads terms and rules, through the lookup tables and within the limits.

use super::element::{Children, Element, Result};
use crate::limits;
use crate::term::{Map, Position, Rule, Set, Symbol, Term, Var};

/// Real certificates mark a symbol once.
const MAX_MARKS: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Version {
    Cpf2,
    Cpf3,
}

/// What is known while one certificate is read.
pub(super) struct Reader {
    pub(super) version: Version,
    terms: Map<String, Term>,
    rules: Map<String, Rule>,
    /// The written-out size of the terms outside the tables, which is what a checker may walk.
    mentioned_size: usize,
    proof_depth: usize,
    /// Finished terms that wait for their parent.
    pending_args: Vec<Term>,
    /// Saves checking and interning a name at each of its uses.
    symbols: Map<&'static str, Symbol>,
    variables: Map<&'static str, Var>,
}

impl Reader {
    pub(super) fn new(version: Version) -> Self {
        Self {
            version,
            terms: Map::default(),
            rules: Map::default(),
            mentioned_size: 0,
            proof_depth: 0,
            pending_args: Vec::new(),
            symbols: Map::default(),
            variables: Map::default(),
        }
    }

    /// An entry can refer only to earlier ones, so no table is circular.
    pub(super) fn lookup_tables(&mut self, tables: Element) -> Result<()> {
        tables.parse(|tables| {
            if let Some(table) = tables.optional("termIndexTable") {
                table.list_of("indexToTerm", |entry| {
                    let index = entry.next("index")?;
                    let term = self.table_term(entry.any("a term")?)?;
                    define(&mut self.terms, index, term)
                })?;
            }
            if let Some(table) = tables.optional("ruleTable") {
                table.list_of("indexToRule", |entry| {
                    let index = entry.next("index")?;
                    let rule = self.sides(entry.next("rule")?, Self::table_term)?;
                    define(&mut self.rules, index, rule)
                })?;
            }
            Ok(())
        })
    }

    pub(super) fn term(&mut self, element: Element) -> Result<Term> {
        let term = self.table_term(element)?;
        self.mention(element, term.size())?;
        Ok(term)
    }

    /// A term that does not count as mentioned yet.
    fn table_term(&mut self, element: Element) -> Result<Term> {
        let term = self.term_within(element, limits::TERM_DEPTH)?;
        if term.size() > limits::TOTAL_TERM_SIZE {
            let what = "the size of a term, written out,";
            return Err(element.too_large(what, limits::TOTAL_TERM_SIZE));
        }
        Ok(term)
    }

    fn term_within(&mut self, element: Element, depth: usize) -> Result<Term> {
        let too_deep = || element.too_large("the depth of a term", limits::TERM_DEPTH);
        let below = depth.checked_sub(1).ok_or_else(too_deep)?;
        match &*element.name() {
            "var" => self.cached_variable(element).map(Term::var),
            "funapp" => element.parse(|parts| {
                let name = parts.any("a symbol")?;
                let first = self.pending_args.len();
                parts.rest(|arg| {
                    let arg = self.term_within(self.unwrap_cpf2(arg, "arg")?, below)?;
                    self.pending_args.push(arg);
                    Ok(())
                })?;
                let symbol = self.cached_symbol(name, self.pending_args.len() - first)?;
                Ok(Term::app(symbol, self.pending_args.drain(first..)))
            }),
            "termIndex" => {
                let term = look_up(&self.terms, element)?;
                if term.depth() > depth {
                    return Err(too_deep());
                }
                Ok(term)
            }
            _ => Err(element.unexpected("a term")),
        }
    }

    fn cached_variable(&mut self, element: Element) -> Result<Var> {
        if let Some(&variable) = self.variables.get(element.text()?) {
            return Ok(variable);
        }
        let variable = Var::named(element.identifier()?);
        if let Var::Named(name) = variable {
            self.variables.insert(name.text(), variable);
        }
        Ok(variable)
    }

    fn cached_symbol(&mut self, element: Element, arity: usize) -> Result<Symbol> {
        if !element.is("name") {
            return symbol_of_arity(element, arity);
        }
        match self.symbols.get(element.text()?) {
            Some(&symbol) if symbol.arity() == arity => Ok(symbol),
            _ => {
                let symbol = symbol_of_arity(element, arity)?;
                self.symbols.insert(symbol.name(), symbol);
                Ok(symbol)
            }
        }
    }

    pub(super) fn rule(&mut self, element: Element) -> Result<Rule> {
        match &*element.name() {
            "rule" => self.sides(element, Self::term),
            "ruleIndex" => {
                let rule = look_up(&self.rules, element)?;
                self.mention(element, rule.size())?;
                Ok(rule)
            }
            _ => Err(element.unexpected("a rule")),
        }
    }

    fn sides(
        &mut self,
        rule: Element,
        read: fn(&mut Self, Element) -> Result<Term>,
    ) -> Result<Rule> {
        rule.parse(|sides| {
            let mut side = |name| {
                let side = self.unwrap_cpf2(sides.any("a term")?, name)?;
                read(self, side)
            };
            Ok(Rule::new(side("lhs")?, side("rhs")?))
        })
    }

    pub(super) fn next_rule(&mut self, parts: &mut Children) -> Result<Rule> {
        self.rule(parts.any("a rule")?)
    }

    /// The content of an element that wraps one `rules`.
    pub(super) fn rules(&mut self, wrapper: Element) -> Result<Vec<Rule>> {
        wrapper.only("rules")?.list(|rule| self.rule(rule))
    }

    /// Takes off a wrapper that CPF 3 has dropped.
    pub(super) fn unwrap_cpf2<'a>(&self, element: Element<'a>, name: &str) -> Result<Element<'a>> {
        match self.version {
            Version::Cpf2 => element.named(name)?.only_child(),
            Version::Cpf3 => Ok(element),
        }
    }

    /// Reads a proof that lies within the current one.
    pub(super) fn nested_proof<T>(
        &mut self,
        element: Element,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.proof_depth == limits::PROOF_DEPTH {
            return Err(element.too_large("the depth of the proof", limits::PROOF_DEPTH));
        }
        self.proof_depth += 1;
        let proof = read(self);
        self.proof_depth -= 1;
        proof
    }

    fn mention(&mut self, element: Element, size: usize) -> Result<()> {
        self.mentioned_size += size;
        if self.mentioned_size > limits::MENTIONED_SIZE {
            let what = "the size of all terms, written out wherever they are named,";
            return Err(element.too_large(what, limits::MENTIONED_SIZE));
        }
        Ok(())
    }
}

fn define<T>(table: &mut Map<String, T>, index: Element, value: T) -> Result<()> {
    let key = index.text()?;
    match table.insert(key.to_owned(), value) {
        Some(_) => Err(index.invalid(format!("the index `{key}` is defined twice"))),
        None => Ok(()),
    }
}

fn look_up<T: Clone>(table: &Map<String, T>, index: Element) -> Result<T> {
    let key = index.text()?;
    let missing = || index.invalid(format!("no earlier table entry has the index `{key}`"));
    table.get(key).cloned().ok_or_else(missing)
}

pub(super) fn symbol_of_arity(mut element: Element, arity: usize) -> Result<Symbol> {
    if arity > limits::ARITY {
        return Err(element.too_large("the arity", limits::ARITY));
    }
    for marks in 0..=MAX_MARKS {
        match &*element.name() {
            "name" => {
                let plain = Symbol::new(element.identifier()?, arity);
                return Ok((0..marks).fold(plain, |symbol, _| symbol.marked()));
            }
            "sharp" => element = element.only_child()?,
            _ => return Err(element.unsupported("symbol")),
        }
    }
    Err(element.too_large("the number of marks on a symbol", MAX_MARKS))
}

/// A symbol followed by its `arity`.
pub(super) fn symbol(parts: &mut Children) -> Result<Symbol> {
    let name = parts.any("a symbol")?;
    symbol_of_arity(name, parts.next("arity")?.number()?)
}

pub(super) fn symbols(signature: Element) -> Result<Vec<Symbol>> {
    signature.list_of("symbol", symbol)
}

pub(super) fn signature(signature: Element) -> Result<Set<Symbol>> {
    Ok(symbols(signature)?.into_iter().collect())
}

/// A list of `position` elements: a position in a term, or a set of arguments.
pub(super) fn positions(element: Element) -> Result<Position> {
    element.list(|position| position.named("position")?.index())
}
