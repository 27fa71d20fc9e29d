//! The order of the attempts, cheapest first, and when a bound is worth improving.

use super::portfolio::Effort;
use crate::lower::{self, Patience};
use crate::orders::contracts;
use popstar_schema::{Answer, UpperBound};

const MAX_DEGREE: u32 = 32;

#[derive(Clone, Copy)]
pub(super) enum Stage {
    Lower(Lower),
    Contracts(&'static contracts::Effort),
    /// Dependency tuples, orders, ranking functions and match-bounds.
    Orders(Effort),
}

#[derive(Clone, Copy)]
pub(super) enum Lower {
    Loops(lower::Effort),
    Shapes(Patience),
}

pub(super) const STAGES: [Stage; 14] = [
    Stage::Lower(Lower::Loops(lower::Effort::Quick)),
    Stage::Contracts(&contracts::EFFORTS[0]),
    Stage::Lower(Lower::Shapes(Patience::Little)),
    Stage::Contracts(&contracts::EFFORTS[1]),
    Stage::Orders(0),
    Stage::Contracts(&contracts::EFFORTS[2]),
    Stage::Lower(Lower::Loops(lower::Effort::Thorough)),
    Stage::Orders(1),
    Stage::Contracts(&contracts::EFFORTS[3]),
    Stage::Lower(Lower::Shapes(Patience::Some)),
    Stage::Orders(2),
    Stage::Lower(Lower::Shapes(Patience::Much)),
    Stage::Orders(3),
    Stage::Orders(4),
];

/// So many stages cost milliseconds for each function.
pub(super) const CHEAP_STAGES: usize = 2;

/// Whether this degree would improve the answer, and is not known to be false.
pub(super) fn improves(known: Answer, degree: u32) -> bool {
    let bound = UpperBound::Degree(degree);
    known.upper.is_none_or(|upper| bound < upper)
        && !known.lower.is_some_and(|lower| lower.refutes(bound))
}

/// The greatest degree that would improve the answer. There is none once the bounds meet.
pub(super) fn next_best(known: Answer) -> Option<u32> {
    let degree = match known.upper {
        Some(UpperBound::Degree(degree)) => degree.checked_sub(1)?.min(MAX_DEGREE),
        _ => MAX_DEGREE,
    };
    improves(known, degree).then_some(degree)
}
