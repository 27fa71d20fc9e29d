//! Terms and rules in WST notation: `f(x, nil) -> x`.

use crate::Problem;
use crate::input::cursor::{Cursor, Word, is_blank};
use crate::input::refusal::{CONDITIONS, EQUATIONS};
use crate::input::sorts::Sorts;
use crate::input::terms::Terms;
use crate::input::{ReadError, Source, sister_formats};
use crate::term::{Rule, Term};

/// How variables are told from constants.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::input) enum Names {
    /// The variables are declared; every other name is a symbol.
    Declared,
    /// The symbols are declared; every other name is a variable.
    Signed,
    /// The symbols are known; every other name is a variable. Names may be `|quoted|`.
    OfProblem,
}

pub(in crate::input) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    pub(super) source: &'a Source<'a>,
    pub(super) terms: Terms<'a>,
    /// Present in a many-sorted file.
    pub(super) sorts: Option<Sorts<'a>>,
    names: Names,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source<'a>, terms: Terms<'a>, names: Names) -> Self {
        let cursor = Cursor::new(source);
        Self {
            cursor,
            source,
            terms,
            sorts: None,
            names,
        }
    }

    pub(super) fn variables(&mut self) -> Result<(), ReadError> {
        while !self.at_list_end() {
            let name = self.word("a variable or `)`")?;
            self.terms.variable(name)?;
            self.eat(",");
        }
        Ok(())
    }

    pub fn rules(&mut self, problem: &mut Problem) -> Result<(), ReadError> {
        while !self.at_list_end() {
            let after_semicolon = self.cursor.rest().strip_prefix(';');
            if after_semicolon.is_some_and(|rest| rest.starts_with(char::is_alphanumeric)) {
                return Err(self.misplaced_comment());
            }
            let start = self.cursor.offset();
            let lhs = self.term()?;
            let rules = self.arrow(problem)?;
            let rule = Rule::new(lhs, self.term()?);
            if self.at_condition() {
                return Err(self.source.unsupported(self.cursor.offset(), CONDITIONS));
            }
            if let Some(sorts) = &self.sorts {
                (sorts.check(&rule)).map_err(|cause| self.source.error(start, cause))?;
            }
            rules.push(rule);
            self.eat(",");
        }
        Ok(())
    }

    /// Reads an arrow, and gives the list that a rule with this arrow belongs to.
    pub(super) fn arrow<'p>(
        &mut self,
        problem: &'p mut Problem,
    ) -> Result<&'p mut Vec<Rule>, ReadError> {
        if self.eat("->=") {
            Ok(&mut problem.weak)
        } else if self.eat("->") {
            Ok(&mut problem.strict)
        } else if self.cursor.rest().starts_with("==") {
            Err(self.source.unsupported(self.cursor.offset(), EQUATIONS))
        } else {
            Err(self.cursor.expected("`->` or `->=`"))
        }
    }

    pub(super) fn misplaced_comment(&self) -> ReadError {
        let cause = "`;` starts no comment among the rules; use `(COMMENT ...)` outside them";
        self.source.error(self.cursor.offset(), cause)
    }

    /// Refuses a name such as `n-1`, where `n` is a variable.
    pub(super) fn refuse_disguised_notation(&self) -> Result<(), ReadError> {
        let is_variable = |text: &str| self.terms.is_variable(Word { text, at: 0 });
        for first in self.terms.first_uses().filter(|it| !it.is_deliberate) {
            let (name, arity) = (first.symbol.name(), first.symbol.arity());
            if let Some(feature) = sister_formats::in_name(name, arity, is_variable) {
                let cause = format!("{feature}; if `{name}` is an ordinary symbol, rename it");
                return Err(self.source.unsupported(first.at, cause));
            }
        }
        Ok(())
    }

    /// `| s -> t`, `|s -> t` or `<= s -> t`, as opposed to a rule for a symbol such as `||`.
    fn at_condition(&mut self) -> bool {
        self.cursor.skip_blanks();
        let mut ahead = self.cursor.clone();
        if ahead.eat("|") {
            !ahead.rest().starts_with(['(', '|', '-', '>', '='])
        } else {
            ahead.eat("<=") && ahead.rest().starts_with(is_blank)
        }
    }

    pub fn term(&mut self) -> Result<Term, ReadError> {
        self.push_term(0).map(|()| self.terms.pop())
    }

    pub(super) fn push_term(&mut self, depth: usize) -> Result<(), ReadError> {
        if self.names == Names::OfProblem && self.at_brackets() {
            return self.push_list(depth);
        }
        let name = self.word("a term")?;
        let mark = self.terms.begin(name.at, depth)?;
        let is_variable = match self.names {
            Names::Declared => self.terms.is_variable(name),
            Names::Signed | Names::OfProblem => self.terms.known(name).is_none(),
        };
        match (is_variable, self.eat("(")) {
            (true, false) => return self.terms.push_variable(name),
            (true, true) => return Err(self.applied_variable(name)),
            (false, true) if !self.eat(")") => loop {
                self.push_term(depth + 1)?;
                if self.eat(")") {
                    break;
                } else if !self.eat(",") {
                    return Err(self.cursor.expected("`,` or `)`"));
                }
            },
            (false, true) => {
                self.terms.symbol(name, 0)?;
                self.terms.mark_deliberate(name);
            }
            (false, false) => {}
        }
        self.terms.push_application(name, mark)
    }

    #[cold]
    fn applied_variable(&self, name: Word) -> ReadError {
        let fault = match self.names {
            Names::Declared => {
                "is declared as a variable, and cannot take arguments: higher-order rules are not supported"
            }
            Names::Signed => {
                "is not declared in `(SIG ...)`, so it is a variable and cannot take arguments"
            }
            Names::OfProblem => "is not a function symbol of the problem",
        };
        self.source
            .error(name.at, format!("`{}` {fault}", name.text))
    }

    #[inline]
    pub(super) fn eat(&mut self, token: &str) -> bool {
        self.cursor.skip_blanks();
        self.cursor.eat(token)
    }

    pub(super) fn close(&mut self, open: usize) -> Result<(), ReadError> {
        self.cursor.skip_blanks();
        self.cursor.close(open)
    }

    pub(super) fn at_list_end(&mut self) -> bool {
        self.cursor.skip_blanks();
        matches!(self.cursor.rest().as_bytes(), [] | [b')', ..])
    }

    pub(super) fn word(&mut self, what: &str) -> Result<Word<'a>, ReadError> {
        self.cursor.skip_blanks();
        let rest = self.cursor.rest();
        if self.names == Names::OfProblem && rest.starts_with('|') {
            return match self.terms.escaped_name(rest) {
                Some((text, length)) => Ok(Word {
                    text,
                    ..self.cursor.take(length)
                }),
                None => self.cursor.quoted(),
            };
        }
        let ends = |&(at, c): &(usize, char)| {
            matches!(c, '(' | ')' | ',') || is_blank(c) || c == '-' && rest[at..].starts_with("->")
        };
        match rest
            .char_indices()
            .find(ends)
            .map_or(rest.len(), |(at, _)| at)
        {
            0 => Err(self.cursor.expected(what)),
            length if self.names == Names::OfProblem => match self.name_length(&rest[..length]) {
                0 => Err(self.cursor.expected(what)),
                length => Ok(self.cursor.take(length)),
            },
            length => Ok(self.cursor.take(length)),
        }
    }
}
