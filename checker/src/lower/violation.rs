//! Why a proof of a lower bound fails.

use crate::violation::Condition;
use popstar_schema::term::{Rule, Symbol, Term, Var};
use thiserror::Error;

/// A side condition that does not hold.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub(crate) enum LowerViolation {
    #[error("the left side of {rule} is a variable, so no term is a normal form")]
    VariableLeftSide { rule: Rule },
    #[error("{term} is not a start term")]
    NotStartTerm { term: Term },
    #[error("the start term {term} does not respect the declared sorts")]
    IllSorted { term: Term },
    #[error("{context} is not a context of constructors with {var} in its one hole")]
    NotContext { context: Term, var: Var },

    #[error("{place}, move {number}: {cause}")]
    InMove {
        place: Place,
        number: usize,
        cause: Box<LowerViolation>,
    },
    #[error("{term} has no such position")]
    NoSuchPosition { term: Term },
    #[error("{rule} is not a rule of the problem")]
    UnknownRule { rule: Rule },
    #[error("the right side of {rule} has a variable that the left side lacks")]
    ExtraVariable { rule: Rule },
    #[error("{term} is not an instance of {pattern}")]
    NoInstance { term: Term, pattern: Term },
    #[error("{term} must stay a normal form, but an instance of it may be a redex")]
    NotInert { term: Term },
    #[error("{var} cannot name a result: the name is in use")]
    ResultNotFresh { var: Var },
    #[error("this kind of move has no meaning in this kind of proof")]
    ForeignMove,

    #[error("{var} is pumped twice, or occurs in the context of another pump")]
    PumpsInterfere { var: Var },
    #[error(
        "the call replaces the pumped variable {var} by {image}, which is not {var} in whole layers"
    )]
    PumpLost { var: Var, image: Term },
    #[error("the call changes {var}, which occurs in the context of a pump")]
    ContextChanged { var: Var },
    #[error("{place} never calls the pattern")]
    NoCall { place: Place },
    #[error("the round has no step with a strict rule")]
    NoStrictStep,

    #[error("there is no lemma")]
    NoLemma,
    #[error("the tower {var} is defined twice, or after its use in a core")]
    TowerOutOfOrder { var: Var },
    #[error("the core {core} of a tower is not a constructor term")]
    CoreNotConstructor { core: Term },
    #[error("{var} occurs on the right side of a lemma, but not on its left")]
    UnboundVariable { var: Var },
    #[error("index {} has no value", index + 1)]
    MissingIndex { index: usize },
    #[error("lemma {} is not proved at this point", lemma + 1)]
    LemmaNotAvailable { lemma: usize },
    #[error("the induction hypothesis holds only for the first index itself")]
    HypothesisNotSmaller,
    #[error("a move names its result exactly if its lemma has no right side")]
    ResultMismatch,
    #[error("{place} ends in {reached}, not in {stated}")]
    WrongResult {
        place: Place,
        reached: Term,
        stated: Term,
    },
    #[error("the size of the start term {term} is not linear in the indices")]
    StartNotLinear { term: Term },
    #[error("the cost of the last lemma does not grow with its indices")]
    NoGrowth,
    #[error("the doubling index must occur only on the right side of a lemma by induction")]
    DoublingIndexInUse,
    #[error("with a doubling index, the hypothesis must be used with each index as its own value")]
    HypothesisMoved,
    #[error("the doubling index must start from at least 1, and at least double in the step")]
    NotDoubling,

    #[error(
        "the proof needs the result of a subterm, but does not show that the cost-free rules terminate"
    )]
    TerminationMissing,
    #[error("{symbol} has two measures, or one that does not list distinct arguments of it")]
    BadMeasure { symbol: Symbol },
    #[error(
        "in the cost-free rule {rule}, the measured argument {argument} may still be rewritten"
    )]
    MeasuredCall { rule: Rule, argument: Term },
    #[error("in the cost-free rule {rule}, the call {call} is not smaller than the left side")]
    CallNotSmaller { rule: Rule, call: Term },
}

impl Condition for LowerViolation {}

/// A list of moves in a proof. Lemmas count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Error)]
pub(crate) enum Place {
    #[error("the entry")]
    Entry,
    #[error("the round")]
    Round,
    #[error("the base case of lemma {}", .0 + 1)]
    Base(usize),
    #[error("the step of lemma {}", .0 + 1)]
    Step(usize),
}
