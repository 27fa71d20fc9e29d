//! Deleting tuples that nothing calls and whose own calls are start terms anyway.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::goal::{Tuple, TupleGoal};
use crate::rewriting::is_basic;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

pub(crate) fn apply(goal: &TupleGoal) -> Option<Reduction<TupleGoal>> {
    let is_head = |(index, tuple): (usize, &Tuple)| {
        goal.graph().predecessors(index).is_empty()
            && tuple
                .calls()
                .iter()
                .all(|call| is_basic(call, &goal.signature))
    };
    let kept: Vec<bool> = goal
        .tuples()
        .iter()
        .enumerate()
        .map(|tuple| !is_head(tuple))
        .collect();
    let (removed, rest) = goal.remove_others(&kept)?;
    Some(Reduction::new(|next| Step::Heads { removed, next }, rest))
}

pub(super) fn words(removed: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        scene.removal(
            "These tuples have no predecessor, so they apply at most once, and they pass on \
                 no large argument.",
            removed,
        )
    })
}
