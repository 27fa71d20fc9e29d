//! Deleting the tuples that no start term leads to.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::goal::TupleGoal;
use crate::rewriting::is_basic;
use itertools::Itertools;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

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

pub(super) fn words(removed: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        scene.removal("No start term leads to these tuples.", removed);
    })
}
