//! Making weak the rules that lose weight, where the other strict rules gain a constant at most.

use super::Reduction;
use crate::orders::orientation::Oriented;
use crate::rewriting::goal::RuleGoal;
use popstar_schema::proof::{Order, Step};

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
