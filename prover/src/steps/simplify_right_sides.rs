//! Dropping the calls that no tuple answers.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::goal::TupleGoal;
use itertools::Itertools;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

pub(crate) fn apply(goal: &TupleGoal) -> Option<Reduction<TupleGoal>> {
    let mut tuples = goal.tuples().to_vec();
    let mut simplified = Vec::new();
    for (index, tuple) in tuples.iter_mut().enumerate() {
        let answered = tuple
            .calls()
            .iter()
            .enumerate()
            .filter(|&(call, _)| !goal.graph().answers(index, call).is_empty());
        let calls: Vec<_> = answered.map(|(_, call)| call.clone()).collect();
        if calls.len() < tuple.calls().len() {
            let simpler = goal.names.tuple(tuple.rule.lhs.clone(), calls);
            simplified.push((std::mem::replace(&mut tuple.rule, simpler.clone()), simpler));
        }
    }
    (!simplified.is_empty()).then(|| {
        Reduction::new(
            |next| Step::SimplifyRightSides { simplified, next },
            goal.with_tuples(tuples),
        )
    })
}

pub(super) fn words(simplified: &[(Rule, Rule)]) -> Words<'_> {
    Words::new(move |scene| {
        scene
            .section
            .say("Calls that no tuple can follow are dropped.");
        let items = simplified.iter().map(|(old, new)| scene.derived(new, old));
        let items = items.collect_vec();
        scene.section.list("Simplified tuples", items);
    })
    .headed("Simpler right sides")
}
