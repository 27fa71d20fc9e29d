//! Deleting the rules whose left side has an argument that is never a normal form.

use super::Reduction;
use super::usable_rules::remove;
use crate::document::Words;
use crate::rewriting::goal::RuleGoal;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

pub(crate) fn apply(goal: &RuleGoal) -> Option<Reduction<RuleGoal>> {
    let applicable = goal
        .rules()
        .map(|rule| goal.normal_forms.are_normal(rule.lhs.args()))
        .collect();
    remove(goal, applicable, |removed, next| Step::NonApplicableRules {
        removed,
        next,
    })
}

pub(super) fn words(removed: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        scene.removal(
            "These rules never apply, as an argument of their left side is not normal.",
            removed,
        )
    })
}
