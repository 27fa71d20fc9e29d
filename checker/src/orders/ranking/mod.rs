//! Linear functions of the sizes of normal forms, and the inequalities between them.

pub(crate) mod descent;
pub(crate) mod form;
pub(crate) mod polyhedron;
pub(crate) mod sizes;
pub(crate) mod summaries;

use crate::violation::Condition;
use popstar_schema::term::{Rule, Symbol};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum RankingViolation {
    #[error("{0} has two sizes or two summaries")]
    ListedTwice(Symbol),
    #[error("a linear function for {0} has the wrong number of coefficients")]
    WrongLength(Symbol),
    #[error("the size of {0} has a negative constant or coefficient")]
    NegativeSize(Symbol),
    #[error("{0} can be nested in start terms, but its size has a coefficient above 1")]
    SizeTooSteep(Symbol),
    #[error("a call of {0} may be a normal form, and no case of its summary covers that")]
    StuckCallUncovered(Symbol),
    #[error("no case of the summary covers some outcome of {0}")]
    RuleUncovered(Rule),
    #[error("{0} applies to a start term, but has no location with an empty invariant")]
    NoStartLocation(Rule),
    #[error("{successor} may follow {tuple} where none of its invariants is known to hold")]
    NoLocation { tuple: Rule, successor: Rule },
    #[error("a rank of {0} does not pay for its calls")]
    RankTooLow(Rule),
}

impl Condition for RankingViolation {}
