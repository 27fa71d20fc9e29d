//! The steps of a proof, one a file. Each turns a goal into the step of a certificate and the goals
//! that are left, and has its `words` for a readable proof. The theorems are with the checker's
//! files of the same names.

pub(crate) mod acyclic;
pub(crate) mod contracts;
pub(crate) mod decomposition;
pub(crate) mod dependency_tuples;
pub(crate) mod direct;
pub(crate) mod empty;
pub(crate) mod heads;
pub(crate) mod inlining;
pub(crate) mod instantiation;
pub(crate) mod knowledge_propagation;
pub(crate) mod match_bounds;
mod modules;
pub(crate) mod narrowing;
pub(crate) mod non_applicable_rules;
pub(crate) mod paths;
pub(crate) mod phases;
pub(crate) mod predecessor_estimation;
pub(crate) mod ranking;
mod reduction;
pub(crate) mod rule_shifting;
pub(crate) mod simplify_right_sides;
pub(crate) mod split;
pub(crate) mod unreachable;
pub(crate) mod usable_rules;
pub(crate) mod weak_dependency_pairs;
pub(crate) mod weak_innermost_pairs;
pub(crate) mod weak_suffix;
pub(crate) mod weight_gap;

pub(crate) use reduction::{Proved, Reduction};

use crate::document::Words;
use popstar_schema::proof::{Step, Transformation};

pub(crate) fn words(step: &Step) -> Words<'_> {
    match step {
        Step::Empty => empty::words(),
        Step::RuleShifting {
            order,
            shifted,
            usable,
            ..
        } => rule_shifting::words(order, shifted, usable.as_deref()),
        Step::UsableRules { removed, .. } => usable_rules::words(removed),
        Step::NonApplicableRules { removed, .. } => non_applicable_rules::words(removed),
        Step::Split { rules, .. } => split::words(rules),
        Step::DependencyTuples { pairs, .. } => dependency_tuples::words(pairs),
        Step::WeakDependencyPairs { pairs, .. } => weak_dependency_pairs::words(pairs),
        Step::MatchBounds(bounds) => match_bounds::words(bounds),
        Step::RelativeMatchBounds {
            bounds, shifted, ..
        } => match_bounds::relative_words(bounds, shifted),
        Step::Direct(order) => direct::words(order),
        Step::WeakInnermostPairs(proof) => weak_innermost_pairs::words(proof),
        Step::Contracts(proof) => contracts::words(proof),
        Step::Modules {
            modules,
            dispatchers,
        } => modules::words(modules, dispatchers),
        Step::Unreachable { removed, .. } => unreachable::words(removed),
        Step::WeakSuffix { removed, .. } => weak_suffix::words(removed),
        Step::Heads { removed, .. } => heads::words(removed),
        Step::SimplifyRightSides { simplified, .. } => simplify_right_sides::words(simplified),
        Step::PredecessorEstimation { estimated, .. } => predecessor_estimation::words(estimated),
        Step::KnowledgePropagation { propagated, .. } => knowledge_propagation::words(propagated),
        Step::Acyclic => acyclic::words(),
        Step::Paths { branches } => paths::words(branches),
        Step::Decomposition { lower_tuples, .. } => decomposition::words(lower_tuples),
        Step::Phases { cut, .. } => phases::words(cut),
        Step::Ranking {
            ranking, shifted, ..
        } => ranking::words(ranking, shifted),
        Step::WeightGap {
            interpretation,
            shifted,
            ..
        } => weight_gap::words(interpretation, shifted),
        Step::Transformation {
            kind,
            tuple,
            replacements,
            ..
        } => match kind {
            Transformation::Narrowing { call } => narrowing::words(tuple, replacements, *call),
            Transformation::Inlining {
                call,
                position,
                stuck,
            } => inlining::words(tuple, replacements, *call, position, *stuck),
            Transformation::Instantiation { start_symbol } => {
                instantiation::words(tuple, replacements, *start_symbol)
            }
        },
    }
}
