//! A graph without cycles bounds the depth of every tree.

use super::Proved;
use crate::document::Words;
use crate::rewriting::goal::TupleGoal;
use popstar_schema::UpperBound;
use popstar_schema::proof::Step;

pub(crate) fn prove(goal: &TupleGoal) -> Option<Proved> {
    let mut components = goal.graph().components().iter();
    components
        .all(|component| !component.cyclic)
        .then_some(Proved {
            bound: UpperBound::Degree(0),
            step: Step::Acyclic,
        })
}

pub(super) fn words() -> Words<'static> {
    Words::new(move |scene| {
        scene
            .section
            .say("The dependency graph has no cycle, so the number of steps is at most a constant.")
    })
    .with_own_bound()
}
