//! The steps of a proof of an upper bound, one file for each. A file opens with its inference
//! rule, the reason why that is sound, and an example. Its `check` tests the side conditions and
//! returns the [`Inference`].
//!
//! The rules are written as in Avanzini and Moser, *A Combination Framework for Complexity* (2016):
//!
//! ```text
//! ⊢ S′/W′ : f
//! ───────────────   side conditions
//! ⊢ S/W : g + f
//! ```
//!
//! `⊢ S/W : f` says that a derivation with the strict rules S and the weak rules W, from a start
//! term of size n, has O(f(n)) steps with S. R is S ∪ W, and #X is the number of steps with the
//! rules X. [`State`] defines the other parts of a problem, Q, C, D and K, which stay as they are
//! unless a rule says otherwise. [`crate::tuples`] defines the words for problems of tuples.
//!
//! The steps that the Certification Problem Format has follow Avanzini, Sternagel and Thiemann,
//! *Certification of Complexity Proofs using CeTA* (2015).

mod acyclic;
mod contracts;
mod decomposition;
mod dependency_tuples;
mod direct;
mod empty;
mod heads;
mod inference;
mod inlining;
mod instantiation;
mod knowledge_propagation;
mod match_bounds;
pub(crate) mod modules;
mod narrowing;
mod non_applicable_rules;
mod paths;
mod phases;
mod predecessor_estimation;
mod ranking;
pub(crate) mod rule_shifting;
mod shared;
mod simplify_right_sides;
mod split;
#[cfg(test)]
mod tests;
mod unreachable;
mod usable_rules;
mod weak_dependency_pairs;
pub(crate) mod weak_innermost_pairs;
mod weak_suffix;
mod weight_gap;

use crate::meter::Meter;
use crate::state::State;
use crate::violation::Result;
use inference::{CONSTANT, Inference};
use popstar_schema::proof::{Step, Transformation};
use shared::transformation::Replacement;

/// Applies one step, without the proofs below it, to its problem.
pub(crate) fn apply(step: &Step, state: State, meter: &Meter) -> Result<Inference> {
    match step {
        Step::Acyclic => acyclic::check(&state, meter),
        Step::Contracts(proof) => contracts::check(proof, &state, meter),
        Step::Decomposition { lower_tuples, .. } => {
            decomposition::check(lower_tuples, state, meter)
        }
        Step::DependencyTuples { inner, pairs, .. } => {
            dependency_tuples::check(inner, pairs, &state, meter)
        }
        Step::Direct(order) => direct::check(order, &state, meter),
        Step::Empty => empty::check(&state),
        Step::Heads { removed, .. } => heads::check(removed, state, meter),
        Step::KnowledgePropagation { propagated, .. } => {
            knowledge_propagation::check(propagated, state, meter)
        }
        Step::MatchBounds(bounds) => match_bounds::check(bounds, &state, meter),
        Step::Modules {
            modules,
            dispatchers,
        } => modules::check(modules, dispatchers, &state, meter),
        Step::NonApplicableRules { removed, .. } => {
            non_applicable_rules::check(removed, state, meter)
        }
        Step::Paths { branches } => paths::check(branches, &state, meter),
        Step::Phases { cut, .. } => phases::check(cut, state, meter),
        Step::PredecessorEstimation { estimated, .. } => {
            predecessor_estimation::check(estimated, state, meter)
        }
        Step::Ranking {
            ranking, shifted, ..
        } => ranking::check(ranking, shifted, state, meter),
        Step::RelativeMatchBounds {
            bounds, shifted, ..
        } => match_bounds::check_relative(bounds, shifted, state, meter),
        Step::RuleShifting {
            order,
            shifted,
            usable,
            ..
        } => rule_shifting::check(order, shifted, usable.as_deref(), state, meter),
        Step::SimplifyRightSides { simplified, .. } => {
            simplify_right_sides::check(simplified, state, meter)
        }
        Step::Split { rules, .. } => split::check(rules, state, meter),
        Step::Transformation {
            kind,
            tuple,
            replacements,
            ..
        } => {
            let replacement = Replacement {
                tuple,
                replacements,
            };
            match kind {
                Transformation::Narrowing { call } => {
                    narrowing::check(*call, replacement, &state, meter)
                }
                Transformation::Inlining {
                    call,
                    position,
                    stuck,
                } => inlining::check(*call, position, *stuck, replacement, &state, meter),
                Transformation::Instantiation { start_symbol } => {
                    instantiation::check(*start_symbol, replacement, &state, meter)
                }
            }
        }
        Step::Unreachable { removed, .. } => unreachable::check(removed, state, meter),
        Step::UsableRules { removed, .. } => usable_rules::check(removed, state, meter),
        Step::WeakDependencyPairs {
            compounds, pairs, ..
        } => weak_dependency_pairs::check(compounds, pairs, &state, meter),
        Step::WeakInnermostPairs(proof) => weak_innermost_pairs::check(proof, &state, meter),
        Step::WeakSuffix { removed, .. } => weak_suffix::check(removed, state, meter),
        Step::WeightGap {
            interpretation,
            shifted,
            ..
        } => weight_gap::check(interpretation, shifted, state, meter),
    }
}

/// Whether an explanation of the step shows the dependency graph. No verdict depends on this.
pub(crate) fn works_on_graph(step: &Step) -> bool {
    matches!(
        step,
        Step::WeakInnermostPairs(_)
            | Step::Unreachable { .. }
            | Step::WeakSuffix { .. }
            | Step::Heads { .. }
            | Step::SimplifyRightSides { .. }
            | Step::PredecessorEstimation { .. }
            | Step::KnowledgePropagation { .. }
            | Step::Acyclic
            | Step::Paths { .. }
            | Step::Decomposition { .. }
            | Step::Phases { .. }
            | Step::Ranking { .. }
            | Step::Transformation { .. }
    )
}
