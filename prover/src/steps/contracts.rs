//! Bounds from a contract for each function.

mod words;

pub(super) use words::words;

use super::Proved;
use crate::budget::{Budget, Found};
use crate::orders::contracts::{self, Effort};
use crate::rewriting::goal::RuleGoal;
use popstar_schema::UpperBound;
use popstar_schema::proof::Step;

/// A proof within `most_degree`. The rules must be well-formed.
pub(crate) fn prove(
    goal: &RuleGoal,
    effort: &Effort,
    most_degree: u32,
    budget: &Budget,
) -> Found<Proved> {
    let found = contracts::search(goal, effort, most_degree, budget)?;
    Ok(found.map(|(proof, degree)| Proved {
        bound: UpperBound::Degree(degree),
        step: Step::Contracts(proof),
    }))
}
