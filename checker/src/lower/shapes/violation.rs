//! Why a proof by lemmas on shapes fails. Numbers count from 0, and are shown from 1.

use crate::violation::{Condition, Result};
use popstar_schema::term::{Symbol, Term, Var};
use thiserror::Error;

#[derive(Debug, Error)]
pub(super) enum ShapeViolation {
    #[error("there is no {kind} {} at this point", number + 1)]
    Missing { kind: &'static str, number: usize },
    #[error("expected {expected} {kind}, found {found}")]
    WrongCount {
        kind: &'static str,
        expected: usize,
        found: usize,
    },
    #[error("a production uses {symbol}, which is not a constructor")]
    NotConstructor { symbol: Symbol },
    #[error("a production for {symbol} gives a measure a negative coefficient")]
    NegativeMeasure { symbol: Symbol },
    #[error("the base of the powers is not above 1")]
    BaseTooSmall,
    #[error("a level of {symbol} mentions the power")]
    LevelUsesPower { symbol: Symbol },

    #[error("{owner}, tactic {}: {cause}", number + 1)]
    InTactic {
        owner: Owner,
        number: usize,
        cause: Box<dyn Condition>,
    },
    #[error("the tactics of {owner} leave a case open")]
    OpenCase { owner: Owner },
    #[error("all cases are already closed")]
    NoOpenCase,
    #[error("{term} is not a variable with a shape")]
    NotSplittable { term: Term },
    #[error("a lemma is applied before any rewrite step")]
    Circular,
    #[error("{term} is not a call of {symbol}")]
    WrongSymbol { term: Term, symbol: Symbol },
    #[error("{term} does not have shape {}", shape + 1)]
    WrongShape { term: Term, shape: usize },
    #[error("the fact is not linear in unknown {} with a constant coefficient", unknown + 1)]
    NotSolvable { unknown: usize },
    #[error("a witness multiplies an inequality by a negative coefficient")]
    NegativeMultiple,
    #[error("an inequality has a negative coefficient that its witness does not account for")]
    NotShown,

    #[error("the block {var} is defined twice, used before it is defined, or used in a context")]
    BlockOutOfOrder { var: Var },
    #[error("the context of the block {var} does not add a constant to each measure")]
    BlockNotLinear { var: Var },
    #[error("the cost of the start terms does not grow with n")]
    NoGrowth,
}

impl Condition for ShapeViolation {}

/// What a list of tactics proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub(super) enum Owner {
    #[error("lemma {}", .0 + 1)]
    Lemma(usize),
    #[error("the family")]
    Family,
}

/// The item that a certificate refers to by `number`.
pub(super) fn numbered<'a, T>(items: &'a [T], kind: &'static str, number: usize) -> Result<&'a T> {
    let missing = || ShapeViolation::Missing { kind, number }.into();
    items.get(number).ok_or_else(missing)
}

pub(super) fn require_count(kind: &'static str, expected: usize, found: usize) -> Result {
    let wrong = ShapeViolation::WrongCount {
        kind,
        expected,
        found,
    };
    (expected == found).then_some(()).ok_or(wrong.into())
}
