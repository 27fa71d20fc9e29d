//! What can stand in the way of direct, widp and widg.

use crate::budget::Stopped;
use crate::orders::path_order::Blocked;
use itertools::Itertools;
use popstar_schema::term::{Rule, Term, Var};
use std::fmt::{self, Display, Formatter};

/// A message lists at most this many rules.
const LISTED_RULES: usize = 4;

#[derive(Clone, Debug, thiserror::Error)]
pub(super) enum Obstacle {
    #[error("the rule {0} has a variable as its left side, or one that only its right side holds")]
    IllFormed(Rule),
    #[error(
        "the root of {rule} occurs inside a left side, so it counts as a constructor and must not make the call {call}"
    )]
    ConstructorCreatesRedex { rule: Rule, call: Term },
    #[error("the pair {pair} duplicates {var}, so weights cannot pay for the usable rules")]
    DuplicatingPair { pair: Rule, var: Var },
    #[error(
        "the usable rule {rule} duplicates {var}, so no strongly linear interpretation orients it"
    )]
    DuplicatingRule { rule: Rule, var: Var },
    #[error("no strongly linear interpretation was found for the usable rules {0}")]
    NoWeights(Listed),
    #[error("{order}: {cause}")]
    PathOrder { order: &'static str, cause: Blocked },
    #[error("no {0} interpretation was found")]
    NoInterpretation(&'static str),
    #[error("{}", .0.iter().format("; "))]
    Each(Vec<Obstacle>),
    #[error("on a path that ends in {last}: {cause}")]
    OnPath { last: Listed, cause: Box<Obstacle> },
    #[error("on any path through {pair}: {cause}")]
    OnePair { pair: Rule, cause: Box<Obstacle> },
    #[error("the graph has too many paths that need an order of their own")]
    TooManyPaths,
}

#[derive(Clone, Debug)]
pub(super) struct Listed(pub Vec<Rule>);

impl Display for Listed {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{{{}", self.0.iter().take(LISTED_RULES).format(", "))?;
        match self.0.len().saturating_sub(LISTED_RULES) {
            0 => write!(f, "}}"),
            more => write!(f, ", and {more} more}}"),
        }
    }
}

pub(super) enum Failure {
    Blocked(Obstacle),
    Stopped,
}

impl Failure {
    /// This failure as the cause of a larger one.
    pub(super) fn explained(self, larger: impl FnOnce(Box<Obstacle>) -> Obstacle) -> Self {
        match self {
            Self::Blocked(cause) => Self::Blocked(larger(Box::new(cause))),
            Self::Stopped => Self::Stopped,
        }
    }
}

impl From<Obstacle> for Failure {
    fn from(obstacle: Obstacle) -> Self {
        Self::Blocked(obstacle)
    }
}

impl From<Stopped> for Failure {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}
