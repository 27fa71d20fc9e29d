//! The conditions of the steps on tuples.

use itertools::Itertools;
use popstar_schema::term::{Rule, Symbol, Term};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum TupleViolation {
    #[error("{0} occurs as more than one of: root of a tuple, compound symbol, ordinary symbol")]
    MixedRoles(Symbol),
    #[error("the right side of {0} is neither a call of a tuple nor a compound of such calls")]
    NotFlat(Rule),
    #[error("the ordinary rule {0} is strict")]
    NotPure(Rule),
    #[error("{0} is not a tuple of the problem")]
    UnknownTuple(Rule),
    #[error("{0} may be reached from a start term")]
    Reachable(Rule),
    #[error("{0} is strict")]
    NotWeak(Rule),
    #[error("{tuple} may be followed by {successor}, which is not in the set")]
    SuccessorOutside { tuple: Rule, successor: Rule },
    #[error("{tuple} may follow {predecessor}")]
    HasPredecessor { tuple: Rule, predecessor: Rule },
    #[error("{tuple} applies to a start term, and its call {component} is no start term")]
    FeedsNonBasicCall { tuple: Rule, component: Term },
    #[error("{simplified} is not {tuple} with some components left out")]
    NotASimplification { tuple: Rule, simplified: Rule },
    #[error("the call {component} of {tuple} is dropped, but may have a successor")]
    DropsLiveComponent { tuple: Rule, component: Term },
    #[error("{tuple} may follow {predecessor}, for which no bound is known")]
    UnknownPredecessor { tuple: Rule, predecessor: Rule },
    #[error("{0} lies on a cycle")]
    OnCycle(Rule),
    #[error("no branch holds the path through {}", .0.iter().format(", then "))]
    UncoveredPath(Vec<Rule>),
    #[error("{0} has no such component, or no call at that position")]
    NoSuchPosition(Rule),
    #[error("no replacement covers the case {} with the calls [{}]", lhs, components.iter().format(", "))]
    UncoveredCase { lhs: Term, components: Vec<Term> },
    #[error("{successor} may apply to the call {component} before it is narrowed")]
    CalledWithoutStep { component: Term, successor: Rule },
    #[error("a rule may apply in an argument of {0}")]
    ArgumentsNotEvaluated(Term),
    #[error("{0} may stay unevaluated, and no constant is given for that case")]
    MayBeStuck(Term),
    #[error("the left side {0} could tell the unevaluated call from the constant in its place")]
    SeesStuckCall(Term),
    #[error("{0} is not a constant that could stand in an argument")]
    NotAStuckConstant(Symbol),
    #[error("{0} is not a new symbol with the arity of the tuple's root")]
    StartSymbolNotFresh(Symbol),
}
