//! Why a function has no bound, in terms of its own rules.

use super::program::Program;
use crate::document::shortened;
use itertools::Itertools;
use popstar_schema::term::Symbol;

const RULES_SHOWN: usize = 3;

pub(super) struct Obstacle {
    pub function: Symbol,
    pub cause: Cause,
}

pub(super) enum Cause {
    TooManyCases,
    /// The cost depends on the size of this function's result.
    SizeOfResult(Symbol),
    Recursion,
}

impl Obstacle {
    pub(super) fn in_words(&self, program: &Program) -> String {
        let function = self.function;
        match self.cause {
            Cause::TooManyCases => format!("{function} has too many cases"),
            Cause::SizeOfResult(callee) => format!(
                "the cost of {function} depends on the size of the result of {callee}, \
                 for which no polynomial bound was found"
            ),
            Cause::Recursion => {
                let group = program.functions[&function].group;
                let members = program.groups[group].iter();
                let clauses = members.flat_map(|it| &program.functions[it].clauses);
                let mut recursive = clauses
                    .filter(|it| {
                        it.calls
                            .iter()
                            .any(|call| program.callee(call).group == group)
                    })
                    .map(|it| shortened(&it.rule));
                let shown = recursive.by_ref().take(RULES_SHOWN).join("; ");
                let rules = match recursive.count() {
                    _ if shown.is_empty() => String::new(),
                    0 => format!(", whose recursive rules are {shown}"),
                    more => format!(", whose recursive rules are {shown}; and {more} more"),
                };
                format!("no polynomial was found that pays for the steps of {function}{rules}")
            }
        }
    }
}
