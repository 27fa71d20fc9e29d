//! String rewrite systems: `(RULES a b -> b a, c -> )`. Each letter is a unary symbol, so these
//! rules are `a(b(x)) -> b(a(x))` and `c(x) -> x`.

use super::rules::Reader;
use crate::Problem;
use crate::input::ReadError;
use crate::input::cursor::{Word, is_blank};
use crate::term::{Rule, Term};

/// A name for the variable that no letter in `text` has.
pub(super) fn variable_name(text: &str) -> &'static str {
    let is_free = |name: &&str| {
        !text
            .split(|c| is_blank(c) || ",->=()".contains(c))
            .any(|it| it == *name)
    };
    // No letter holds a blank.
    ["x", "y", "z", "x'"]
        .into_iter()
        .find(is_free)
        .unwrap_or("the rest")
}

impl<'a> Reader<'a> {
    pub(super) fn string_rules(
        &mut self,
        variable: &'a str,
        problem: &mut Problem,
    ) -> Result<(), ReadError> {
        while !self.at_list_end() {
            let lhs = self.string(variable)?;
            let rules = self.arrow(problem)?;
            rules.push(Rule::new(lhs, self.string(variable)?));
            if !self.eat(",") && !self.at_list_end() {
                let cause =
                    "a second arrow in one rule: commas part the rules of a string rewrite system";
                return Err(self.source.error(self.cursor.offset(), cause));
            }
        }
        Ok(())
    }

    fn string(&mut self, variable: &'a str) -> Result<Term, ReadError> {
        let mut letters = Vec::new();
        while !self.at_list_end()
            && !self.cursor.rest().starts_with(',')
            && !self.cursor.rest().starts_with("->")
        {
            if self.cursor.rest().starts_with(';') {
                return Err(self.misplaced_comment());
            }
            self.terms.begin(self.cursor.offset(), letters.len())?;
            letters.push(self.word("a letter")?);
        }
        let at = self.cursor.offset();
        let mark = self.terms.begin(at, letters.len())?;
        self.terms.push_variable(Word { text: variable, at })?;
        for letter in letters.into_iter().rev() {
            self.terms.push_application(letter, mark)?;
        }
        Ok(self.terms.pop())
    }
}
