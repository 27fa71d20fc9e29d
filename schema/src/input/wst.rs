//! The plain WST format: `(VAR x) (RULES f(x) -> x)`.

use super::cursor::{Cursor, Word, is_blank};
use super::problem::{CONDITIONS, EQUATIONS, OtherQuestion};
use super::terms::Terms;
use super::{ReadError, Source};
use crate::Problem;
use crate::origin::Declarations;
use crate::term::{Rule, Term};

pub(super) fn read(source: &Source, other: OtherQuestion) -> Result<Problem, ReadError> {
    let mut reader = Reader::new(source, Terms::new(source), Names::Declared);
    // Rules are read last, as their variables may be declared after them.
    let mut rule_sections = Vec::new();
    let mut unclosed_rules = None;
    loop {
        reader.cursor.skip_comments();
        let open = reader.cursor.offset();
        if reader.cursor.rest().is_empty() {
            break;
        } else if !reader.cursor.eat("(") {
            return Err(reader.cursor.expected("`(` and the name of a section"));
        }
        let keyword = reader.word("the name of a section")?;
        if keyword.is("RULES") {
            rule_sections.push((open, reader.cursor.clone()));
            // Reading the rules finds the missing `)` more exactly.
            if let Err(error) = reader.skip_section(open) {
                unclosed_rules = Some(error);
                break;
            }
        } else {
            reader.section(open, keyword, other)?;
        }
        reader.cursor.skip_blanks();
        reader.cursor.close(open)?;
    }
    if rule_sections.is_empty() {
        return Err(reader.cursor.expected("a `(RULES ...)` section"));
    }
    let mut problem = Problem::innermost(Vec::new(), Vec::new());
    for (open, cursor) in rule_sections {
        reader.cursor = cursor;
        reader.rules(&mut problem)?;
        reader.cursor.close(open)?;
    }
    problem.origin = reader.terms.into_origin(Declarations::Variables);
    unclosed_rules.map_or(Ok(problem), Err)
}

/// How variables are told from constants.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Names {
    /// The variables are declared; every other name is a symbol.
    Declared,
    /// The symbols are known; every other name is a variable. Names may be `|quoted|`.
    OfProblem,
}

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    source: &'a Source<'a>,
    terms: Terms<'a>,
    names: Names,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source<'a>, terms: Terms<'a>, names: Names) -> Self {
        let cursor = Cursor::new(source);
        Self {
            cursor,
            source,
            terms,
            names,
        }
    }

    fn section(
        &mut self,
        open: usize,
        keyword: Word,
        other: OtherQuestion,
    ) -> Result<(), ReadError> {
        match keyword.text.to_ascii_uppercase().as_str() {
            "VAR" => {
                while !self.at_list_end() {
                    let name = self.word("a variable or `)`")?;
                    self.terms.variable(name)?;
                    self.eat(",");
                }
                Ok(())
            }
            "STRATEGY" => {
                let name = self.word("a strategy")?;
                if name.is("INNERMOST") {
                    return Ok(());
                }
                other.strategy(self.source, name.at, name.text)?;
                self.skip_section(open)
            }
            "STARTTERM" | "STARTTERMS" => {
                let name = self.word("a kind of start terms")?;
                if name.is("CONSTRUCTOR-BASED") {
                    return Ok(());
                }
                other.start_terms(self.source, name.at, name.text)?;
                self.skip_section(open)
            }
            "THEORY" | "EQUATIONS" => Err(self.source.unsupported(keyword.at, EQUATIONS)),
            "CONDITIONTYPE" => Err(self.source.unsupported(keyword.at, CONDITIONS)),
            "COMMENT" | "FROM" | "GOAL" | "PROOF" | "SIG" | "SIGNATURE" => self.skip_section(open),
            // Skipping a misspelt `VAR` or `RULES` would answer for another system.
            _ => {
                let known = "VAR, RULES, STRATEGY, STARTTERM or COMMENT";
                let cause = format!("expected {known}, found `{}`", keyword.text);
                Err(self.source.error(keyword.at, cause))
            }
        }
    }

    /// Skips to the `)` that matches the `(` at `open`.
    fn skip_section(&mut self, open: usize) -> Result<(), ReadError> {
        let mut depth = 1_usize;
        let end = self.cursor.rest().bytes().position(|byte| {
            depth = depth + usize::from(byte == b'(') - usize::from(byte == b')');
            depth == 0
        });
        self.cursor
            .take(end.ok_or_else(|| self.cursor.unclosed(open))?);
        Ok(())
    }

    pub fn rules(&mut self, problem: &mut Problem) -> Result<(), ReadError> {
        while !self.at_list_end() {
            let after_semicolon = self.cursor.rest().strip_prefix(';');
            if after_semicolon.is_some_and(|rest| rest.starts_with(char::is_alphanumeric)) {
                let cause =
                    "`;` starts no comment among the rules; use `(COMMENT ...)` outside them";
                return Err(self.source.error(self.cursor.offset(), cause));
            }
            let lhs = self.term()?;
            let rules = if self.eat("->=") {
                &mut problem.weak
            } else if self.eat("->") {
                &mut problem.strict
            } else if self.cursor.rest().starts_with("==") {
                return Err(self.source.unsupported(self.cursor.offset(), EQUATIONS));
            } else {
                return Err(self.cursor.expected("`->` or `->=`"));
            };
            rules.push(Rule::new(lhs, self.term()?));
            if self.at_condition() {
                return Err(self.source.unsupported(self.cursor.offset(), CONDITIONS));
            }
            self.eat(",");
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

    fn push_term(&mut self, depth: usize) -> Result<(), ReadError> {
        let name = self.word("a term")?;
        let mark = self.terms.begin(name.at, depth)?;
        let is_variable = match self.names {
            Names::Declared => self.terms.is_variable(name),
            Names::OfProblem => self.terms.known(name).is_none(),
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
            Names::Declared => "is declared as a variable, and cannot take arguments",
            Names::OfProblem => "is not a function symbol of the problem",
        };
        self.source
            .error(name.at, format!("`{}` {fault}", name.text))
    }

    #[inline]
    fn eat(&mut self, token: &str) -> bool {
        self.cursor.skip_blanks();
        self.cursor.eat(token)
    }

    fn at_list_end(&mut self) -> bool {
        self.cursor.skip_blanks();
        matches!(self.cursor.rest().as_bytes(), [] | [b')', ..])
    }

    fn word(&mut self, what: &str) -> Result<Word<'a>, ReadError> {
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
            length => Ok(self.cursor.take(length)),
        }
    }
}
