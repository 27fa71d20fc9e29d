//! The ARI format: `(format TRS) (fun f 1) (rule (f x) x)`, and its many-sorted form `MSTRS`.

use super::cursor::{Cursor, Word, is_blank};
use super::problem::OtherQuestion;
use super::refusal::{
    CONDITIONS, CONSTRAINTS, EQUATIONS, HIGHER_ORDER, INFEASIBILITY, PROBABILITIES, SEVERAL_SYSTEMS,
};
use super::sorts::Sorts;
use super::terms::Terms;
use super::{ReadError, Source};
use crate::Problem;
use crate::limits::ARITY;
use crate::origin::Declarations;
use crate::term::{Rule, Term};
use itertools::Itertools;

pub(super) fn read(source: &Source, other: OtherQuestion) -> Result<Problem, ReadError> {
    let mut reader = Reader::new(source, Terms::new(source));
    let mut problem = Problem::innermost(Vec::new(), Vec::new());
    let mut has_format = false;
    while !reader.peek().is_empty() {
        let open = reader.open("`(`")?;
        let keyword = reader.word("a keyword")?;
        match keyword.text.to_ascii_lowercase().as_str() {
            "meta-info" => reader.skip_list(open)?,
            "format" if has_format => {
                return Err(source.error(open, "a second `format`: a file holds one problem"));
            }
            "format" => {
                reader.format(other)?;
                has_format = true;
            }
            "theory" | "define-fun" | "entrypoint" => {
                return Err(source.unsupported(keyword.at, CONSTRAINTS));
            }
            "prule" => return Err(source.unsupported(keyword.at, PROBABILITIES)),
            "infeasible?" => return Err(source.unsupported(keyword.at, INFEASIBILITY)),
            _ if !has_format => return Err(source.error(open, "expected `(format TRS)` first")),
            "sort" => reader.sort(open)?,
            "fun" => reader.function(other)?,
            "rule" => reader.rule(open, &mut problem)?,
            _ => {
                let cause = format!("expected `fun`, `rule` or `sort`, found `{}`", keyword.text);
                return Err(source.error(keyword.at, cause));
            }
        }
        reader.close(open)?;
    }
    if !has_format {
        return Err(reader.cursor.expected("`(format TRS)`"));
    }
    problem.declared_sorts = reader.sorts.map(Sorts::into_symbols).unwrap_or_default();
    problem.origin = reader.terms.into_origin(Declarations::Symbols);
    Ok(problem)
}

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    source: &'a Source<'a>,
    terms: Terms<'a>,
    /// Present in a many-sorted file.
    sorts: Option<Sorts<'a>>,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source<'a>, terms: Terms<'a>) -> Self {
        let (cursor, sorts) = (Cursor::new(source), None);
        Self {
            cursor,
            source,
            terms,
            sorts,
        }
    }

    fn format(&mut self, other: OtherQuestion) -> Result<(), ReadError> {
        let name = self.word("the name of a format")?;
        let refuse = |cause: &str| Err(self.source.unsupported(name.at, cause));
        let attributes = self.cursor.rest().split(')').next().unwrap_or_default();
        let words = attributes.split(is_blank).filter(|word| !word.is_empty());
        let asks = |(key, value): (&str, &str)| {
            key.eq_ignore_ascii_case(":problem") && value.eq_ignore_ascii_case("infeasibility")
        };
        if words.tuple_windows().any(asks) {
            return refuse(INFEASIBILITY);
        }
        match name.text.to_ascii_uppercase().as_str() {
            "TRS" => {}
            "MSTRS" => self.sorts = Some(Sorts::default()),
            "CSTRS" => other.strategy(self.source, name.at, "context-sensitive")?,
            "CTRS" | "CSCTRS" => return refuse(CONDITIONS),
            "ETRS" => return refuse(EQUATIONS),
            "HIGHER-ORDER" | "HRS" | "PRS" | "AFS" | "STRS" => return refuse(HIGHER_ORDER),
            "LCSTRS" => return refuse(&format!("{HIGHER_ORDER}, nor are integer constraints")),
            "PTRS" => return refuse(PROBABILITIES),
            "LCTRS" | "ITRS" | "ITS" => return refuse(CONSTRAINTS),
            _ => return refuse(&format!("the format `{}` is not supported", name.text)),
        }
        while let Some(attribute) = self.attribute()? {
            if !(attribute.is(":number") && self.number("a number of systems")? == 1) {
                return Err(self.unsupported_attribute(attribute));
            }
        }
        Ok(())
    }

    fn sort(&mut self, open: usize) -> Result<(), ReadError> {
        let name = self.word("the name of a sort")?;
        self.terms.check_name(name)?;
        let Some(sorts) = &mut self.sorts else {
            return Err(self.source.error(open, "sorts need `(format MSTRS)`"));
        };
        sorts.declare_sort(name.text);
        Ok(())
    }

    fn function(&mut self, other: OtherQuestion) -> Result<(), ReadError> {
        let name = self.word("the name of a function symbol")?;
        if self.terms.is_variable(name) {
            let cause = format!(
                "`{}` is declared after a rule used it as a variable",
                name.text
            );
            return Err(self.source.error(name.at, cause));
        }
        if self.sorts.is_some() {
            let (args, result) = self.function_type()?;
            let symbol = self.terms.symbol(name, args.len())?.symbol;
            if let Some(sorts) = &mut self.sorts {
                sorts.declare_symbol(self.source, name.at, symbol, &args, result)?;
            }
        } else {
            let arity = self.number("an arity")?;
            self.terms.symbol(name, arity)?;
        }
        while let Some(attribute) = self.attribute()? {
            if attribute.is(":theory") {
                return Err(self.source.unsupported(attribute.at, EQUATIONS));
            } else if !attribute.is(":replacement-map") {
                return Err(self.unsupported_attribute(attribute));
            }
            other.strategy(self.source, attribute.at, "context-sensitive")?;
            let open = self.open("a list of positions")?;
            self.skip_list(open)?;
            self.close(open)?;
        }
        Ok(())
    }

    /// `Result` or `(-> Argument ... Result)`.
    fn function_type(&mut self) -> Result<(Vec<Word<'a>>, Word<'a>), ReadError> {
        if !self.peek().starts_with('(') {
            return Ok((Vec::new(), self.word("a sort")?));
        }
        let open = self.open("`(`")?;
        self.peek();
        if !self.cursor.eat("->") {
            return Err(self.cursor.expected("`->`"));
        }
        let mut args = Vec::new();
        loop {
            if self.peek().starts_with('(') {
                return Err(self.source.unsupported(self.cursor.offset(), HIGHER_ORDER));
            } else if args.len() > ARITY {
                return Err(self.terms.too_many(open, "arguments", ARITY));
            }
            let sort = self.word("a sort")?;
            if self.at_list_end() {
                return self.close(open).map(|()| (args, sort));
            }
            args.push(sort);
        }
    }

    fn rule(&mut self, open: usize, problem: &mut Problem) -> Result<(), ReadError> {
        let rule = Rule::new(self.term()?, self.term()?);
        if self.peek().strip_prefix('(').is_some_and(|list| {
            list.trim_start()
                .strip_prefix('=')
                .is_some_and(|it| it.starts_with(|c| is_blank(c) || c == '('))
        }) {
            return Err(self.source.unsupported(self.cursor.offset(), CONDITIONS));
        }
        let mut cost = None;
        while let Some(attribute) = self.attribute()? {
            if !attribute.is(":cost") {
                return Err(self.unsupported_attribute(attribute));
            } else if cost.replace(self.number("a cost")?).is_some() {
                return Err(self.source.error(attribute.at, "this rule has two costs"));
            }
        }
        if let Some(sorts) = &self.sorts {
            sorts
                .check(&rule)
                .map_err(|cause| self.source.error(open, cause))?;
        }
        // Positive costs differ by a constant factor, which no bound sees.
        match cost {
            Some(0) => problem.weak.push(rule),
            _ => problem.strict.push(rule),
        }
        Ok(())
    }

    pub fn term(&mut self) -> Result<Term, ReadError> {
        self.peek();
        self.push_term(0).map(|()| self.terms.pop())
    }

    /// The cursor must be at a token.
    fn push_term(&mut self, depth: usize) -> Result<(), ReadError> {
        let start = self.cursor.offset();
        let mark = self.terms.begin(start, depth)?;
        if !self.cursor.eat("(") {
            // Without this test, `(rule a :cost 0)` would have a variable `:cost`.
            let is_keyword = self.cursor.rest().starts_with(':');
            let name = self.word("a term")?;
            return match self.terms.known(name) {
                Some(head) => self.terms.push_known(head, name.at, mark),
                None if is_keyword => Err(self
                    .source
                    .error(start, format!("expected a term, found `{}`", name.text))),
                None => self.terms.push_variable(name),
            };
        }
        let name = self.word("a function symbol")?;
        let head = self
            .terms
            .known(name)
            .ok_or_else(|| self.undeclared(name))?;
        while !self.at_list_end() {
            self.push_term(depth + 1)?;
        }
        self.cursor.close(start)?;
        self.terms.push_known(head, name.at, mark)
    }

    #[cold]
    fn undeclared(&self, name: Word) -> ReadError {
        if name.is("lambda") {
            return self.source.unsupported(name.at, HIGHER_ORDER);
        }
        let cause = if name.is("rule") || name.is("fun") {
            format!("a `)` is missing before this `{}`", name.text)
        } else {
            format!("`{}` is not a declared function symbol", name.text)
        };
        self.source.error(name.at, cause)
    }

    /// The text from the next token on.
    #[inline]
    pub fn peek(&mut self) -> &'a str {
        self.cursor.skip_comments();
        self.cursor.rest()
    }

    #[inline]
    fn at_list_end(&mut self) -> bool {
        matches!(self.peek().as_bytes(), [] | [b')', ..])
    }

    fn open(&mut self, what: &str) -> Result<usize, ReadError> {
        if !self.peek().starts_with('(') {
            return Err(self.cursor.expected(what));
        }
        Ok(self.cursor.take(1).at)
    }

    fn close(&mut self, open: usize) -> Result<(), ReadError> {
        self.peek();
        self.cursor.close(open)
    }

    #[inline]
    fn word(&mut self, what: &str) -> Result<Word<'a>, ReadError> {
        if self.peek().starts_with('|') {
            return self.cursor.quoted();
        }
        let word = self
            .cursor
            .take_until(|c| matches!(c, '(' | ')' | ';') || is_blank(c));
        if word.text.is_empty() {
            return Err(self.cursor.expected(what));
        }
        Ok(word)
    }

    /// A natural number, saturating.
    fn number(&mut self, what: &str) -> Result<usize, ReadError> {
        self.peek();
        let start = self.cursor.clone();
        let digits = self.word(what)?.text;
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(start.expected(what));
        }
        Ok(digits.parse().unwrap_or(usize::MAX))
    }

    fn attribute(&mut self) -> Result<Option<Word<'a>>, ReadError> {
        self.peek()
            .starts_with(':')
            .then(|| self.word("an attribute"))
            .transpose()
    }

    fn unsupported_attribute(&self, attribute: Word) -> ReadError {
        let cause = match attribute.text.to_ascii_lowercase().as_str() {
            ":guard" | ":var" | ":smtlib" => CONSTRAINTS.to_owned(),
            ":prob" => PROBABILITIES.to_owned(),
            ":number" | ":index" => SEVERAL_SYSTEMS.to_owned(),
            _ => format!("the attribute `{}` is not supported", attribute.text),
        };
        self.source.unsupported(attribute.at, cause)
    }

    /// Skips to the `)` that matches the `(` at `open`.
    fn skip_list(&mut self, open: usize) -> Result<(), ReadError> {
        let mut depth = 0_usize;
        loop {
            match self.peek().as_bytes().first() {
                None => return Err(self.cursor.unclosed(open)),
                Some(b')') if depth == 0 => return Ok(()),
                Some(b')') => depth -= 1,
                Some(b'(') => depth += 1,
                Some(b'"') => {
                    let quote = self.cursor.take(1).at;
                    self.cursor.take_until(|c| c == '"');
                    if self.cursor.rest().is_empty() {
                        return Err(self.source.error(quote, "this `\"` is never closed"));
                    }
                }
                Some(_) => {
                    self.word("a word")?;
                    continue;
                }
            }
            self.cursor.take(1);
        }
    }
}
