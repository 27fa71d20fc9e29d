//! The sub-problems that the default strategy works on.

mod graph;
mod rules;
mod tuple;
mod tuples;

pub(crate) use graph::Component;
pub(crate) use rules::RuleGoal;
pub(crate) use tuple::{FreshNames, Status, Tuple};
pub(crate) use tuples::TupleGoal;
