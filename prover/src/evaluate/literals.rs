//! Numerals and lists in brackets, as shorthand for the constructors that a problem has for them:
//! `[2]` may stand for `cons(s(s(0)), nil)`.

use crate::rewriting::sorts::{self, Sort, Type};
use itertools::Itertools;
use popstar_schema::Problem;
use popstar_schema::input::list_placeholders;
use popstar_schema::limits::{TERM_DEPTH, TOTAL_TERM_SIZE};
use popstar_schema::term::{Map, Set, Symbol, Term, View};

const SUCCESSOR_NAMES: &[&str] = &["s", "suc", "succ"];
const ZERO_NAMES: &[&str] = &["0", "z", "o", "zero"];
const NIL_NAMES: &[&str] = &["nil", "[]", "empty", "null"];
const CONS_NAMES: &[&str] = &["cons", "::", ":", "."];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LiteralError {
    #[error("the problem has no constructors for a list here, such as `nil` and `cons`")]
    NoLists,
    #[error("a list in brackets needs the notation `f([1,2])`, not `(f [1,2])`")]
    ListInPrefixNotation,
    #[error("written out, the term has more than {TERM_DEPTH} levels or {TOTAL_TERM_SIZE} symbols")]
    TooLarge,
}

/// Zero and the successor, or the empty list and cons.
#[derive(Clone, Copy)]
struct Chain {
    end: Symbol,
    link: Symbol,
}

pub(crate) struct Literals {
    types: Map<Symbol, Type>,
    constructors: Set<Symbol>,
    /// Whether [`Literals::expand`] has written out any.
    pub were_used: bool,
    /// The numerals that it has left as variables.
    pub variables: Set<String>,
}

impl Literals {
    pub(crate) fn of(problem: &Problem) -> Self {
        Self {
            types: sorts::infer(problem.rules()),
            constructors: problem.default_signature().constructors,
            were_used: false,
            variables: Set::default(),
        }
    }

    /// Writes out the literals in a term from `read_term`.
    pub(crate) fn expand(&mut self, term: &Term) -> Result<Term, LiteralError> {
        self.expand_as(term, None)
    }

    fn expand_as(&mut self, term: &Term, sort: Option<Sort>) -> Result<Term, LiteralError> {
        let (mut symbol, args) = match term.view() {
            View::Var(_) => return self.expand_variable(term, sort),
            View::App(symbol, args) => (symbol, args),
        };
        if list_placeholders().contains(&symbol) {
            let Chain { end, link } = self.lists(sort).ok_or(LiteralError::NoLists)?;
            symbol = if args.is_empty() { end } else { link };
            self.were_used = true;
        }
        let mut expanded = Vec::new();
        for (place, arg) in args.iter().enumerate() {
            let is_tail = place == 1 && term.root() != Some(symbol);
            let own = self.types.get(&symbol).map(|own| own.args[place]);
            expanded.push(self.expand_as(arg, if is_tail { sort } else { own })?);
        }
        let term = Term::app(symbol, expanded);
        let fits = term.depth() <= TERM_DEPTH && term.size() <= TOTAL_TERM_SIZE;
        fits.then_some(term).ok_or(LiteralError::TooLarge)
    }

    fn expand_variable(
        &mut self,
        variable: &Term,
        sort: Option<Sort>,
    ) -> Result<Term, LiteralError> {
        let name = variable.name();
        if name.starts_with('[') {
            return Err(LiteralError::ListInPrefixNotation);
        } else if !name.bytes().all(|byte| byte.is_ascii_digit()) {
            return Ok(variable.clone());
        }
        let Some(Chain { end, link }) = self.numerals(sort) else {
            self.variables.insert(name.into_owned());
            return Ok(variable.clone());
        };
        let number = name.parse().ok().filter(|&number| number < TERM_DEPTH);
        let number: usize = number.ok_or(LiteralError::TooLarge)?;
        self.were_used = true;
        Ok((0..number).fold(Term::app(end, []), |term, _| Term::app(link, [term])))
    }

    /// The term with literals wherever they read back as it.
    pub(crate) fn abbreviate(&self, term: &Term) -> String {
        self.abbreviate_as(term, None)
    }

    fn abbreviate_as(&self, term: &Term, sort: Option<Sort>) -> String {
        let View::App(symbol, args) = term.view() else {
            return term.to_string();
        };
        let own = self.types.get(&symbol);
        let sort = sort.or(own.map(|own| own.result));
        let arg = |place: usize, arg| self.abbreviate_as(arg, own.map(|own| own.args[place]));
        if let Some(links) = self.numerals(sort).and_then(|chain| chain.links(term)) {
            let numeral = links.len().to_string();
            let is_other = |other: &Symbol| other.name() == numeral && *other != symbol;
            if !self.types.keys().any(is_other) {
                return numeral;
            }
        }
        match self.lists(sort).and_then(|chain| chain.links(term)) {
            Some(links) => {
                let elements = links.iter().map(|link| arg(0, &link.args()[0]));
                format!("[{}]", elements.format(", "))
            }
            None if args.is_empty() => symbol.to_string(),
            None => {
                let args = args.iter().enumerate().map(|(place, it)| arg(place, it));
                format!("{symbol}({})", args.format(", "))
            }
        }
    }

    fn numerals(&self, sort: Option<Sort>) -> Option<Chain> {
        let link = self.named(SUCCESSOR_NAMES, 1, sort)?;
        let end = self.partner(ZERO_NAMES, 0, self.types[&link].args[0])?;
        Some(Chain { end, link })
    }

    fn lists(&self, sort: Option<Sort>) -> Option<Chain> {
        let end = self.named(NIL_NAMES, 0, sort)?;
        let link = self.partner(CONS_NAMES, 2, self.types[&end].result)?;
        Some(Chain { end, link })
    }

    /// The one constructor of `sort` with a usual name. If the rules show no constructor with
    /// arguments for that sort, any sort will do.
    fn named(&self, names: &[&str], arity: usize, sort: Option<Sort>) -> Option<Symbol> {
        let is_wanted = |symbol: &Symbol| symbol.arity() == arity && has_name(*symbol, names);
        let only = |sort| self.of_sort(sort).filter(is_wanted).exactly_one().ok();
        let is_open = || self.of_sort(sort).all(|symbol| symbol.arity() == 0);
        only(sort).or_else(|| is_open().then(|| only(None))?)
    }

    /// The other constructor of a chain, which may have any name if it has no rival.
    fn partner(&self, names: &[&str], arity: usize, sort: Sort) -> Option<Symbol> {
        let fitting = || self.of_sort(Some(sort)).filter(|it| it.arity() == arity);
        let named = fitting().filter(|&it| has_name(it, names)).exactly_one();
        (named.ok())
            .or_else(|| fitting().exactly_one().ok())
            .or_else(|| self.named(names, arity, None))
    }

    fn of_sort(&self, sort: Option<Sort>) -> impl Iterator<Item = Symbol> {
        let fits = move |symbol: &Symbol| sort.is_none_or(|sort| self.types[symbol].result == sort);
        self.constructors.iter().copied().filter(fits)
    }
}

impl Chain {
    /// The subterms with a link at their root, if `term` is a whole chain.
    fn links(self, mut term: &Term) -> Option<Vec<&Term>> {
        let mut links = Vec::new();
        while term.root() == Some(self.link) {
            links.push(term);
            term = term.args().last()?;
        }
        (term.root() == Some(self.end)).then_some(links)
    }
}

/// Letter case and a suffix, as in `Nil_2`, do not matter.
fn has_name(symbol: Symbol, names: &[&str]) -> bool {
    let stem = symbol.name().split(['_', '\'']).next().unwrap_or_default();
    names.iter().any(|name| name.eq_ignore_ascii_case(stem))
}
