//! Bounding each path through the graph of components by itself.

use super::Proved;
use crate::document::{Item, ShowGraph, Words};
use crate::rewriting::Component;
use crate::rewriting::goal::TupleGoal;
use itertools::Itertools;
use popstar_schema::UpperBound;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

/// One goal for each component that calls into the last one, with all that reaches it. Applied
/// again, this tells the paths apart further up only where that is needed.
pub(crate) fn apply(goal: &TupleGoal) -> Option<Vec<TupleGoal>> {
    let graph = goal.graph();
    let mut join = goal.strict_components().exactly_one().ok()?;
    let callers = loop {
        match callers(goal, join)[..] {
            [] => return None,
            [only] => join = only,
            ref several => break several.to_vec(),
        }
    };
    let below = graph.descendants(join.members.iter().copied());
    let branches: Vec<Vec<bool>> = callers
        .iter()
        .map(|caller| {
            graph
                .ancestors(caller.members.iter().copied())
                .iter()
                .zip(&below)
                .map(|(above, below)| above | below)
                .collect()
        })
        .collect();
    branches
        .iter()
        .all(|kept| kept.contains(&false))
        .then(|| branches.iter().map(|kept| goal.restrict(kept)).collect())
}

fn callers<'a>(goal: &'a TupleGoal, component: &Component) -> Vec<&'a Component> {
    let tuples = component
        .members
        .iter()
        .flat_map(|&member| goal.graph().predecessors(member));
    let outside = tuples.filter(|caller| !component.members.contains(caller));
    outside
        .map(|&caller| goal.graph().component_of(caller))
        .unique_by(|caller| caller.members[0])
        .collect()
}

pub(crate) fn close(branches: &[TupleGoal], proofs: Vec<Proved>) -> Proved {
    let bound = proofs
        .iter()
        .map(|proved| proved.bound)
        .fold(UpperBound::Degree(0), Ord::max);
    let tuples = branches
        .iter()
        .map(|branch| branch.rules_at(0..branch.tuples().len()));
    Proved {
        bound,
        step: Step::Paths {
            branches: tuples
                .zip(proofs.into_iter().map(|proved| proved.step))
                .collect(),
        },
    }
}

pub(super) fn words(branches: &[(Vec<Rule>, Step)]) -> Words<'_> {
    Words::new(move |scene| {
        scene.section.say(
            "Every path through the components of the graph lies within one of these \
             sets of tuples. Each is bounded alone, and the greatest bound holds.",
        );
        let items = (branches.iter().zip(1..))
            .map(|((tuples, _), number)| Item::new(number, scene.numbering.set(tuples)));
        scene.section.list("Paths", items);
    })
    .with_graph(ShowGraph::Always)
    .with_parts(|index| format!("Path {}", index + 1))
}
