//! Deleting the rules that no derivation from a start term uses.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::goal::RuleGoal;
use crate::rewriting::usable_by_symbols;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

pub(crate) fn by_symbols(goal: &RuleGoal) -> Option<Reduction<RuleGoal>> {
    let rules: Vec<Rule> = goal.rules().cloned().collect();
    let usable = usable_by_symbols(&rules, &goal.signature);
    let binds_all = rules
        .iter()
        .zip(&usable)
        .all(|(rule, &usable)| !usable || rule.extra_var().is_none());
    binds_all.then(|| {
        remove(goal, usable, |removed, next| Step::UsableRules {
            removed,
            next,
        })
    })?
}

pub(crate) fn by_unification(goal: &RuleGoal) -> Option<Reduction<RuleGoal>> {
    let usable = goal
        .rules()
        .all(Rule::is_well_formed)
        .then(|| goal.system().usable_from_start(&goal.signature))?;
    remove(goal, usable, |removed, next| Step::UsableRules {
        removed,
        next,
    })
}

/// The step that deletes `removed`, if there are any.
pub(crate) fn removing(removed: Vec<Rule>) -> Reduction<()> {
    if removed.is_empty() {
        return Reduction::none(());
    }
    Reduction::new(|next| Step::UsableRules { removed, next }, ())
}

/// The `step` that deletes the rules that are not `kept`, if there are any.
pub(super) fn remove(
    goal: &RuleGoal,
    kept: Vec<bool>,
    step: fn(Vec<Rule>, Box<Step>) -> Step,
) -> Option<Reduction<RuleGoal>> {
    let removed: Vec<Rule> = goal
        .rules()
        .zip(kept)
        .filter(|(_, kept)| !kept)
        .map(|(rule, _)| rule.clone())
        .collect();
    let rest = (!removed.is_empty()).then(|| goal.without(&removed))?;
    Some(Reduction::new(|next| step(removed, next), rest))
}

pub(super) fn words(removed: &[Rule]) -> Words<'_> {
    Words::new(move |scene| {
        scene.removal("No derivation from a start term uses these rules.", removed);
    })
}
