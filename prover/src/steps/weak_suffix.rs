//! Deleting the weak tuples that lead to no strict one.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::goal::TupleGoal;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

pub(crate) fn apply(goal: &TupleGoal) -> Option<Reduction<TupleGoal>> {
    let (removed, rest) = goal.remove_others(&goal.graph().ancestors(goal.strict()))?;
    Some(Reduction::new(
        |next| Step::WeakSuffix { removed, next },
        rest,
    ))
}

pub(super) fn words(removed: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        scene.removal("These tuples are weak and lead to no strict one.", removed);
    })
}
