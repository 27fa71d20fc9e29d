//! Making weak the rules that an order decreases strictly.

use super::Reduction;
use crate::document::{Comparison, Words};
use crate::orders;
use crate::orders::orientation::{Orientation, Oriented};
use crate::rewriting::goal::{RuleGoal, Status, Tuple, TupleGoal};
use itertools::Itertools;
use popstar_schema::proof::{Order, Step};
use popstar_schema::term::{Rule, Set};

/// Steps may happen below any symbol, so the order must be monotone wherever they can.
pub(crate) fn orientation_of_rules(goal: &RuleGoal) -> Orientation<'_> {
    Orientation {
        required: Vec::new(),
        candidates: goal.strict.clone(),
        weak: goal.weak.clone(),
        if_usable: None,
        compounds: Default::default(),
        monotone: goal.system().replacement_map(goal.rules()),
        signature: &goal.signature,
    }
}

pub(crate) fn shift_rules(goal: &RuleGoal, oriented: Oriented) -> Reduction<RuleGoal> {
    let Oriented {
        order,
        bound,
        decreasing: shifted,
        ..
    } = oriented;
    let rest = goal.shift(&shifted);
    Reduction::new(
        |next| Step::RuleShifting {
            order,
            shifted,
            usable: None,
            next,
        },
        rest,
    )
    .costing(bound)
}

/// Tuples apply below compound symbols only.
pub(crate) fn orientation_of_tuples(goal: &TupleGoal) -> Orientation<'_> {
    Orientation {
        required: Vec::new(),
        candidates: goal.rules_at(goal.strict()),
        weak: goal.rules_at(goal.tuples().iter().positions(|tuple| !tuple.is_strict())),
        if_usable: Some(&goal.rules),
        compounds: goal.tuples().iter().filter_map(Tuple::compound).collect(),
        monotone: Default::default(),
        signature: &goal.signature,
    }
}

pub(crate) fn shift_tuples(goal: &TupleGoal, oriented: Oriented) -> Reduction<TupleGoal> {
    let Oriented {
        order,
        bound,
        decreasing: shifted,
        usable,
    } = oriented;
    let rest = goal.clone().with_status(
        goal.tuples()
            .iter()
            .positions(|tuple| shifted.contains(&tuple.rule)),
        Status::Known,
    );
    let usable = Some([goal.rules_at(0..goal.tuples().len()), usable].concat());
    Reduction::new(
        |next| Step::RuleShifting {
            order,
            shifted,
            usable,
            next,
        },
        rest,
    )
    .costing(bound)
}

pub(super) fn words<'a>(
    order: &'a Order,
    shifted: &'a [Rule],
    usable: Option<&'a [Rule]>,
) -> Words<'a> {
    Words::new(move |scene| {
        let others = if usable.is_some() {
            "usable rule"
        } else {
            "rule"
        };
        scene.section.say(format!(
            "Each step with {} decreases the order, and no other {others} increases it. That \
             bounds these steps, and their rules become weak.",
            scene.numbering.set(shifted)
        ));
        let usable: Option<Set<&Rule>> = usable.map(Set::from_iter);
        let is_usable = |rule: &Rule| usable.as_ref().is_none_or(|usable| usable.contains(rule));
        let [strict, weak] = [shifted.to_vec(), scene.rules_except(shifted)]
            .map(|rules| rules.into_iter().filter(is_usable).collect());
        orders::describe(
            scene,
            order,
            &[Comparison::strict(strict), Comparison::weak(weak)],
        );
    })
    .headed(format_args!("Rule shifting by {}", orders::name(order)))
    .with_own_bound()
}
