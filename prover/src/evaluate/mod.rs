//! Innermost evaluation, as evidence beside the proofs. It shares no code with them but
//! the inference of sorts, which only guides the choice of start terms.
//!
//! Equal terms are stored and evaluated once, but steps are counted as if each copy were rewritten
//! by itself. Every count is that of a real derivation. Effort is limited by *work*, about one unit
//! for each symbol matched or built, so results do not depend on the clock.

mod grammar;
pub(crate) mod literals;
mod machine;
mod measure;
mod outcomes;
mod rules;
mod store;
#[cfg(test)]
mod tests;

pub use measure::{Effort, Sample, measure};

use machine::{Choices, Machine};
use popstar_schema::Problem;
use popstar_schema::limits::on_large_stack;
use popstar_schema::term::Term;
use std::fmt::{self, Display, Formatter};

/// The most strict steps in any innermost derivation from a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cost {
    Steps(u64),
    /// Not every derivation was followed to its end, or the count passed `u64::MAX`.
    AtLeast(u64),
    /// A loop with a strict step is reachable.
    Infinite,
}

impl Cost {
    /// The steps that were counted, unless they are infinitely many.
    pub fn steps(self) -> Option<u64> {
        match self {
            Self::Steps(steps) | Self::AtLeast(steps) => Some(steps),
            Self::Infinite => None,
        }
    }

    fn exceeds(self, other: Self) -> bool {
        let rank = |cost: Self| (cost == Self::Infinite, cost.steps());
        rank(self) > rank(other)
    }
}

impl Display for Cost {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Steps(steps) => write!(f, "{steps}"),
            Self::AtLeast(steps) => write!(f, "at least {steps}"),
            Self::Infinite => f.write_str("infinitely many"),
        }
    }
}

/// What became of one term.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Evaluation {
    pub cost: Cost,
    /// The normal form at the end of the costliest finished derivation.
    pub normal_form: Option<NormalForm>,
    /// Whether another choice of rules led to another normal form.
    pub ambiguous: bool,
    /// Whether some derivation came back to a redex, and so never ends.
    pub loops: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NormalForm {
    /// Ends in `...` after a megabyte.
    pub text: String,
    /// The number of symbols when written out, saturating.
    pub size: u64,
}

/// Evaluates `term` under every choice of rules. Its variables stand for themselves.
pub fn run(problem: &Problem, term: &Term, work: u64) -> Evaluation {
    on_large_stack(|| {
        let mut machine = Machine::new(problem, Choices::All);
        let (mut outcomes, _) = machine.evaluate(term, work);
        if outcomes.values().is_empty() && machine.met_a_choice() {
            // One derivation may be short where all of them together are too many.
            machine = Machine::new(problem, Choices::First);
            outcomes.include(0, &machine.evaluate(term, work).0);
        }
        let costliest = outcomes.values().iter().max_by_key(|value| value.steps);
        Evaluation {
            cost: outcomes.cost(),
            normal_form: costliest.map(|value| machine.store().write_out(value.node)),
            ambiguous: outcomes.values().len() > 1,
            loops: outcomes.loops(),
        }
    })
}
