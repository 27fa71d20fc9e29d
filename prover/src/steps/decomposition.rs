//! Dependency graph decomposition: how often the lower part is entered, times what one entry
//! costs.

use super::Proved;
use crate::document::{ShowGraph, Words};
use crate::rewriting::Component;
use crate::rewriting::goal::{Status, Tuple, TupleGoal};
use itertools::Itertools;
use popstar_schema::UpperBound;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

pub(super) enum Cut {
    Above(Vec<Rule>),
    At(Vec<Rule>),
}

/// Two goals whose degrees add.
pub(crate) struct Decomposition {
    pub(super) cut: Cut,
    pub upper: TupleGoal,
    pub lower: TupleGoal,
}

/// Cuts above `top`. Without a tuple of several calls above the cut there is nothing to gain.
pub(crate) fn apply(goal: &TupleGoal, top: &Component) -> Option<Decomposition> {
    let is_lower = goal.graph().descendants(top.members.iter().copied());
    let (low, up): (Vec<usize>, Vec<usize>) =
        (0..is_lower.len()).partition(|&index| is_lower[index]);
    up.iter()
        .find(|&&index| goal.tuples()[index].calls().len() > 1)?;
    let known = goal
        .tuples()
        .iter()
        .positions(|tuple| tuple.status == Status::Known);
    let forgetful = goal.clone().with_status(known, Status::Weak);
    let entries = up.iter().copied().filter(|&index| {
        goal.graph()
            .successors(index)
            .iter()
            .any(|&next| is_lower[next])
    });
    let extension = up
        .iter()
        .map(|&index| &goal.tuples()[index])
        .flat_map(|tuple| {
            tuple.calls().iter().map(|call| Tuple {
                rule: Rule::new(tuple.rule.lhs.clone(), call.clone()),
                status: Status::Weak,
            })
        });
    Some(Decomposition {
        lower: goal.with_tuples(
            extension.chain(low.iter().map(|&index| forgetful.tuples()[index].clone())),
        ),
        upper: forgetful
            .with_status(entries, Status::Strict)
            .restrict(&is_lower.iter().map(|lower| !lower).collect_vec()),
        cut: Cut::Above(goal.rules_at(low)),
    })
}

impl Decomposition {
    pub(crate) fn close(&self, upper: Proved, lower: Proved) -> Proved {
        let bound = match (upper.bound, lower.bound) {
            (UpperBound::Degree(upper), UpperBound::Degree(lower)) => {
                UpperBound::Degree(upper + lower)
            }
            _ => UpperBound::Polynomial,
        };
        let (upper, lower) = (Box::new(upper.step), Box::new(lower.step));
        let step = match &self.cut {
            Cut::Above(tuples) => Step::Decomposition {
                lower_tuples: tuples.clone(),
                upper,
                lower,
            },
            Cut::At(tuples) => Step::Phases {
                cut: tuples.clone(),
                upper,
                lower,
            },
        };
        Proved { bound, step }
    }
}

pub(super) fn words(lower_tuples: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        let lower = scene.numbering.set(lower_tuples);
        scene.section.say(format!(
            "The tuples {lower} lead to no others. The upper problem counts the other \
             tuples, and so the calls into {lower}. The lower problem bounds the cost of \
             one such call. The two degrees add."
        ));
    })
    .headed("Decomposition of the graph")
    .with_graph(ShowGraph::Always)
    .with_parts(part)
}

pub(super) fn part(index: usize) -> String {
    let side = if index == 0 { "Upper" } else { "Lower" };
    format!("{side} problem")
}
