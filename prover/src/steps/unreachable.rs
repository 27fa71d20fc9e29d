//! Deleting the tuples that no start term leads to.

use super::Reduction;
use crate::rewriting::goal::TupleGoal;
use crate::rewriting::is_basic;
use itertools::Itertools;
use popstar_schema::proof::Step;

pub(crate) fn apply(goal: &TupleGoal) -> Option<Reduction<TupleGoal>> {
    let starts = goal
        .tuples()
        .iter()
        .positions(|tuple| is_basic(&tuple.rule.lhs, &goal.signature));
    let (removed, rest) = goal.remove_others(&goal.graph().descendants(starts))?;
    Some(Reduction::new(
        |next| Step::Unreachable { removed, next },
        rest,
    ))
}
