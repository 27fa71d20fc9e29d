//! Counting the callers of a tuple instead of the tuple.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::goal::{Status, TupleGoal};
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

/// Estimates the first strict tuple, if it lies on no cycle. Later ones may yet follow from the
/// bounds above them.
pub(crate) fn apply(goal: &TupleGoal) -> Option<Reduction<TupleGoal>> {
    let first = goal
        .strict_components()
        .next()
        .filter(|component| !component.cyclic)?
        .members[0];
    let callers = goal.graph().predecessors(first).iter().copied();
    let unknown = callers.filter(|&caller| goal.tuples()[caller].status != Status::Known);
    let rest = goal
        .clone()
        .with_status([first], Status::Weak)
        .with_status(unknown, Status::Strict);
    Some(Reduction::new(
        |next| Step::PredecessorEstimation {
            estimated: goal.rules_at([first]),
            next,
        },
        rest,
    ))
}

pub(super) fn words(estimated: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        let estimated = scene.numbering.set(estimated);
        scene.section.say(format!(
            "Up to a constant factor, {estimated} apply no more often than their \
             predecessors in the graph, which are counted in their place."
        ));
    })
}
