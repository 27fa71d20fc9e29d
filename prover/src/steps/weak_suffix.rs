//! Deleting the weak tuples that lead to no strict one.

use super::Reduction;
use crate::rewriting::goal::TupleGoal;
use popstar_schema::proof::Step;

pub(crate) fn apply(goal: &TupleGoal) -> Option<Reduction<TupleGoal>> {
    let (removed, rest) = goal.remove_others(&goal.graph().ancestors(goal.strict()))?;
    Some(Reduction::new(
        |next| Step::WeakSuffix { removed, next },
        rest,
    ))
}
