//! Decomposition inside a cycle. A *phase* is the part of a derivation between two uses of some
//! chosen tuples, the *cut*. The cost is the number of phases times the cost of one, as for an
//! outer and an inner loop that one function runs.

use super::decomposition::{Cut, Decomposition, part};
use crate::document::{ShowGraph, Words};
use crate::rewriting::Component;
use crate::rewriting::goal::{Status, Tuple, TupleGoal};
use popstar_schema::term::{Rule, Term};

/// Cuts at the tuples of `cycle` whose bound is known, and at those that enter it.
pub(crate) fn apply(goal: &TupleGoal, cycle: &Component) -> Option<Decomposition> {
    let tuples = goal.tuples();
    let mut cut: Vec<usize> = cycle
        .members
        .iter()
        .copied()
        .filter(|&member| tuples[member].status == Status::Known)
        .collect();
    cut.first()?;
    let enters = |index: &usize| {
        !cycle.members.contains(index)
            && goal
                .graph()
                .successors(*index)
                .iter()
                .any(|next| cycle.members.contains(next))
    };
    cut.extend((0..tuples.len()).filter(enters));
    Some(cutting(goal, cut))
}

pub(crate) fn cutting(goal: &TupleGoal, cut: Vec<usize>) -> Decomposition {
    let tuples = goal.tuples();
    let marks = goal.fresh_marks();
    let primed = |term: &Term| {
        term.root().map_or(term.clone(), |root| {
            Term::app(root.with_more_marks(marks), term.args().to_vec())
        })
    };
    let mut lower = Vec::new();
    for (index, tuple) in tuples.iter().enumerate() {
        let weak = |call: Term| Tuple {
            rule: Rule::new(primed(&tuple.rule.lhs), call),
            status: Status::Weak,
        };
        lower.extend(tuple.calls().iter().map(|call| weak(primed(call))));
        if cut.contains(&index) {
            lower.extend(tuple.calls().iter().cloned().map(weak));
        } else {
            lower.push(Tuple {
                status: tuple.status.max(Status::Weak),
                ..tuple.clone()
            });
        }
    }
    Decomposition {
        upper: goal
            .clone()
            .with_status(0..tuples.len(), Status::Weak)
            .with_status(cut.iter().copied(), Status::Strict),
        lower: goal.with_tuples(lower).with_start_symbols(
            goal.signature
                .defined
                .iter()
                .map(|symbol| symbol.with_more_marks(marks)),
        ),
        cut: Cut::At(goal.rules_at(cut)),
    }
}

pub(super) fn words(cut: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        let cut = scene.numbering.set(cut);
        scene.section.say(format!(
            "The steps with {cut} cut a derivation into phases. The upper problem counts \
             them, and the lower problem bounds the cost of one phase, which it reaches \
             by weak copies of the tuples with further marks. The two degrees add."
        ));
    })
    .with_graph(ShowGraph::Always)
    .with_parts(part)
}
