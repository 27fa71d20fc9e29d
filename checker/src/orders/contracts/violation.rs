//! The side conditions of a proof by contracts. Messages count from 1, as files do.

use crate::violation::{Condition, Result, Violation};
use itertools::Itertools;
use popstar_schema::term::{Symbol, Term};
use std::fmt::{self, Display, Formatter};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum ContractViolation {
    #[error("{place}: {cause}")]
    At { place: Place, cause: Violation },
    #[error("there is no {0} {number}", number = *.1 as u128 + 1)]
    Missing(&'static str, usize),

    #[error("{0} has two equations")]
    TwoEquations(Symbol),
    #[error("the equation of {0} has a negative coefficient outside a maximum")]
    NegativeMeasure(Symbol),
    #[error("the degree is 0, but the equation of {0} is not constant")]
    NotConstant(Symbol),
    #[error(
        "the equation of {0} has a monomial that is neither of a lower degree than the measure, \
         nor one measure or maximum of the same degree"
    )]
    GrowsTooFast(Symbol),
    #[error("the equation of {0} counts argument {number} more than once", number = .1 + 1)]
    CountedTwice(Symbol, usize),

    #[error("{0} is not a call of a defined symbol")]
    NotACall(Term),
    #[error("unfolding {call} gives {expected} cases, but the proof has {found}")]
    Branches {
        call: Term,
        expected: usize,
        found: usize,
    },
    #[error("no call has been unfolded, so the induction would be circular")]
    NothingUnfolded,
    #[error("a premise uses call {} twice", .0 + 1)]
    RepeatedCall(usize),
    #[error("the calls of contract {} do not match those that a premise lists", .0 + 1)]
    NoMatch(usize),
    #[error("{expected} witnesses are needed, but the proof has {found}")]
    Witnesses { expected: usize, found: usize },
    #[error("the scale of a witness must be positive, but is {0}")]
    Scale(i64),
    #[error("the factor of premise {} has a negative coefficient", .0 + 1)]
    NegativeFactor(usize),
    #[error("the witness for {0} leaves a negative coefficient")]
    NotShown(Goal),

    #[error("its contract must be about one call, with distinct variables as arguments and result")]
    NotGeneral,
    #[error("the fact does not subtract the cost")]
    NoCost,
    #[error("the fact adds a monomial that depends on the result or the cost")]
    DependsOnResult,
    #[error("start terms may call {0}, but no fact bounds its cost")]
    Unbounded(Symbol),
}

impl Condition for ContractViolation {}

#[derive(Debug)]
pub(crate) enum Place {
    Measure(usize),
    Contract(usize),
    /// A contract, and the branches that lead to the case.
    Case(usize, Vec<usize>),
    Bound(usize),
}

/// What a witness is to show.
#[derive(Debug)]
pub(crate) enum Goal {
    Fact(usize),
    Contradiction,
    /// The premise that bounds a maximum.
    Maximum(usize),
}

impl Place {
    /// Says where a condition is broken. An exceeded limit stays what it is.
    pub(super) fn of(self, cause: Violation) -> Violation {
        match cause {
            Violation::Unsupported(_) => cause,
            Violation::Broken(_) => ContractViolation::At { place: self, cause }.into(),
        }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Measure(index) => write!(f, "measure {}", index + 1),
            Self::Case(index, path) if !path.is_empty() => {
                let path = path.iter().map(|branch| branch + 1).format(".");
                write!(f, "contract {}, case {path}", index + 1)
            }
            Self::Contract(index) | Self::Case(index, _) => write!(f, "contract {}", index + 1),
            Self::Bound(index) => write!(f, "bound {}", index + 1),
        }
    }
}

impl Display for Goal {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Fact(index) => write!(f, "fact {}", index + 1),
            Self::Contradiction => f.write_str("the contradiction"),
            Self::Maximum(index) => write!(f, "premise {}", index + 1),
        }
    }
}

/// The item that a certificate names by its place in a list of `kind`.
pub(super) fn look_up<'a, T>(items: &'a [T], index: usize, kind: &'static str) -> Result<&'a T> {
    (items.get(index)).ok_or_else(|| ContractViolation::Missing(kind, index).into())
}
