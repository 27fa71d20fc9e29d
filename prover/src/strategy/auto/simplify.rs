//! The steps that never make a goal harder.

use crate::budget::{Budget, Stopped};
use crate::rewriting::goal::{RuleGoal, TupleGoal};
use crate::steps::*;

pub(super) fn rules(goal: RuleGoal) -> Reduction<RuleGoal> {
    Reduction::none(goal)
        .then_try(usable_rules::by_symbols)
        .then_try(non_applicable_rules::apply)
        .then_try(usable_rules::by_unification)
}

pub(super) fn tuples(goal: TupleGoal, budget: &Budget) -> Result<Reduction<TupleGoal>, Stopped> {
    let techniques = [
        knowledge_propagation::apply,
        unreachable::apply,
        weak_suffix::apply,
        predecessor_estimation::apply,
        simplify_right_sides::apply,
        heads::apply,
    ];
    let mut reduction = Reduction::none(goal);
    while reduction.goal.strict().next().is_some() {
        budget.check()?;
        match techniques
            .iter()
            .find_map(|technique| technique(&reduction.goal))
        {
            Some(next) => reduction = reduction.then(next),
            None => break,
        }
    }
    Ok(reduction)
}
