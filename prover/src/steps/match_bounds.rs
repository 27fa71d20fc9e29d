//! Linear bounds from an automaton that limits how often a position is rewritten.

use super::Proved;
use super::Reduction;
use crate::budget::{Budget, Found};
use crate::document::Words;
use crate::orders::automata::search;
use crate::orders::automata::words::describe;
use crate::rewriting::goal::RuleGoal;
use popstar_schema::UpperBound;
use popstar_schema::proof::{MatchBounds, Step};
use popstar_schema::term::Rule;

const LINEAR: UpperBound = UpperBound::Degree(1);

pub(crate) fn prove(goal: &RuleGoal, effort: u32, budget: &Budget) -> Found<Proved> {
    let rules: Vec<Rule> = goal.rules().cloned().collect();
    let bounds = search(&rules, &[], &goal.signature, effort, budget)?;
    Ok(bounds.map(|bounds| Proved {
        bound: LINEAR,
        step: Step::MatchBounds(bounds),
    }))
}

/// Bounds one rule relative to the others.
pub(crate) fn shift(
    goal: &RuleGoal,
    rule: &Rule,
    effort: u32,
    budget: &Budget,
) -> Found<Reduction<RuleGoal>> {
    let shifted = vec![rule.clone()];
    let others: Vec<Rule> = goal
        .rules()
        .filter(|&other| other != rule)
        .cloned()
        .collect();
    let bounds = search(&shifted, &others, &goal.signature, effort, budget)?;
    let rest = goal.shift(&shifted);
    Ok(bounds.map(|bounds| {
        Reduction::new(
            |next| Step::RelativeMatchBounds {
                bounds,
                shifted,
                next,
            },
            rest,
        )
        .costing(LINEAR)
    }))
}

pub(super) fn words(bounds: &MatchBounds) -> Words<'_> {
    Words::new(move |scene| describe(scene.section, bounds)).with_own_bound()
}

pub(super) fn relative_words<'a>(bounds: &'a MatchBounds, shifted: &'a [Rule]) -> Words<'a> {
    Words::new(move |scene| {
        let shifted = scene.numbering.set(shifted);
        scene.section.say(format!(
            "A match-bound counts the steps with {shifted}, which then become weak. The \
             other rules may keep the heights as they are."
        ));
        describe(scene.section, bounds);
    })
    .with_own_bound()
}
