//! Tree automata over symbols with heights, for match-bounds.

pub(crate) mod automaton;
pub(crate) mod determinise;
pub(crate) mod relation;
pub(crate) mod runs;

use crate::violation::Condition;
use popstar_schema::term::{Rule, Symbol, Var};

#[derive(Debug, thiserror::Error)]
pub(crate) enum MatchBoundsViolation {
    #[error("{rule} duplicates {var}")]
    Duplicating { rule: Rule, var: Var },
    #[error("the automaton has {symbol} at height {height}, above the bound {bound}")]
    TooHigh {
        symbol: Symbol,
        height: u32,
        bound: u32,
    },
    #[error("a state for the arguments of start terms is not final")]
    StartStateNotFinal,
    #[error("no transition leads to a state for the arguments of start terms")]
    NoStartState,
    #[error("the automaton misses start terms with {0} below the root")]
    MissesArgument(Symbol),
    #[error("the automaton misses start terms with {0} at the root")]
    MissesRoot(Symbol),
    #[error("{0} is not left-linear, which the decision procedure does not allow")]
    NotLeftLinear(Rule),
    #[error("{0} is not left-linear, so the automaton must be deterministic")]
    NotDeterministic(Rule),
    #[error("{symbol} cannot be raised from height {low} to {high}: the targets are not related")]
    NotRaisable { symbol: Symbol, low: u32, high: u32 },
    #[error(
        "the right side of {rule} at height {height} misses a state that the left side reaches"
    )]
    NotClosed { rule: Rule, height: u64 },
    #[error("a final state is related to one that is not final")]
    LosesFinalState,
    #[error("{symbol} at height {height} has no like transition from a related state")]
    NotASimulation { symbol: Symbol, height: u32 },
}

impl Condition for MatchBoundsViolation {}
