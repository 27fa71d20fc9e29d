//! Making weak the rules that lose weight, where the other strict rules gain a constant at most.

use super::Reduction;
use crate::document::{Comparison, Words};
use crate::orders::interpretation::words::describe;
use crate::orders::orientation::Oriented;
use crate::rewriting::goal::RuleGoal;
use popstar_schema::proof::{Interpretation, Order, Step};
use popstar_schema::term::Rule;

pub(crate) fn apply(goal: &RuleGoal, oriented: Oriented) -> Option<Reduction<RuleGoal>> {
    let Oriented {
        order: Order::Interpretation(interpretation),
        bound,
        decreasing: shifted,
        ..
    } = oriented
    else {
        return None;
    };
    let rest = goal.shift(&shifted);
    Some(
        Reduction::new(
            |next| Step::WeightGap {
                interpretation,
                shifted,
                next,
            },
            rest,
        )
        .costing(bound),
    )
}

pub(super) fn words<'a>(order: &'a Interpretation, shifted: &'a [Rule]) -> Words<'a> {
    Words::new(move |scene| {
        scene.section.say(format!(
            "The weight of a term is the first entry of its value. Each step with {} lowers it, \
             no weak rule raises it, and the other strict rules raise it by at most a constant. \
             So these steps are bounded by the start weight and the remaining strict steps, and \
             their rules become weak.",
            scene.numbering.set(shifted)
        ));
        let weak = scene
            .traced
            .map(|traced| traced.weak.clone())
            .unwrap_or_default();
        let gap = Comparison {
            caption: "Growing by at most a constant",
            is_strict: None,
            rules: scene.rules_except(&[shifted, &weak].concat()),
        };
        let comparisons = [
            Comparison::strict(shifted.to_vec()),
            Comparison::weak(weak),
            gap,
        ];
        describe(scene, order, &comparisons);
    })
    .with_own_bound()
}
