//! Bounding a tuple by those above it, whose bounds are known.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::goal::{Status, TupleGoal};
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

/// Applies only where that makes a strict tuple weak.
pub(crate) fn apply(goal: &TupleGoal) -> Option<Reduction<TupleGoal>> {
    let (tuples, graph) = (goal.tuples(), goal.graph());
    let mut known: Vec<bool> = tuples
        .iter()
        .map(|tuple| tuple.status == Status::Known)
        .collect();
    // Whether a tuple is, or lies below, one with several calls and no known bound.
    let mut below_branching = vec![false; tuples.len()];
    let mut propagated = Vec::new();
    for component in graph.components() {
        let callers = || {
            component
                .members
                .iter()
                .flat_map(|&member| graph.predecessors(member))
        };
        let inherited = callers().any(|&caller| below_branching[caller]);
        let follows = |member: usize, known: &[bool]| {
            (!component.cyclic && !inherited)
                || graph
                    .predecessors(member)
                    .iter()
                    .all(|&caller| known[caller])
        };
        while let Some(&member) = component
            .members
            .iter()
            .find(|&&member| !known[member] && follows(member, &known))
        {
            known[member] = true;
            propagated.push(member);
        }
        let branching = inherited
            || component
                .members
                .iter()
                .any(|&member| !known[member] && tuples[member].calls().len() > 1);
        component
            .members
            .iter()
            .for_each(|&member| below_branching[member] = branching);
    }
    propagated
        .iter()
        .any(|&index| tuples[index].is_strict())
        .then(|| {
            let rest = goal
                .clone()
                .with_status(propagated.iter().copied(), Status::Known);
            Reduction::new(
                |next| Step::KnowledgePropagation {
                    propagated: goal.rules_at(propagated),
                    next,
                },
                rest,
            )
        })
}

pub(super) fn words(propagated: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        let propagated = scene.numbering.set(propagated);
        scene.section.say(format!(
            "How often {propagated} apply follows from the tuples that lead to them, \
             whose bound is already known. They become weak."
        ));
    })
}
