//! The sub-problems that the default strategy works on.

mod rules;
mod tuple;
mod tuples;

pub(crate) use rules::RuleGoal;
pub(crate) use tuple::{FreshNames, Status, Tuple};
pub(crate) use tuples::TupleGoal;
