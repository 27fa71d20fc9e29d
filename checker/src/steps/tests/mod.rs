mod automata;
mod contracts;
mod direct_and_pairs;
mod graph_steps;
mod inner_symbols;
mod knowledge;
mod modules;
mod pairs;
mod ranking;
mod rules;
mod shifting;
mod transformations;
mod tuples;
mod weight_gap;

use super::acyclic::AcyclicViolation::*;
use super::empty::EmptyViolation::*;
use super::heads::HeadsViolation::*;
use super::inlining::InliningViolation::*;
use super::knowledge_propagation::KnowledgePropagationViolation::*;
use super::narrowing::NarrowingViolation::*;
use super::non_applicable_rules::NonApplicableRulesViolation::*;
use super::paths::PathsViolation::*;
use super::shared::pairs::PairsViolation::*;
use super::shared::transformation::TransformationViolation::*;
use super::simplify_right_sides::SimplifyRightSidesViolation::*;
use super::unreachable::UnreachableViolation::*;
use super::usable_rules::UsableRulesViolation::*;
use super::weak_dependency_pairs::WeakDependencyPairsViolation::*;
use super::weak_suffix::WeakSuffixViolation::*;
use super::*;
use crate::meter::Meter;
use crate::state::StateViolation::*;
use crate::state::{State, StateViolation};
use crate::testing::*;
use crate::tuples::TupleViolation::*;
use crate::tuples::Tuples;
use crate::violation::Result;
use popstar_schema::Problem;
use popstar_schema::term::Rule;

/// The one sub-problem of a step.
fn next(inference: Inference) -> State {
    let [next] = inference.problems.try_into().ok().expect("one sub-problem");
    next
}

/// The problem after a step that takes a list of rules.
fn after(
    step: fn(&[Rule], State, &Meter) -> Result<Inference>,
    listed: &str,
    state: &State,
) -> Result<State> {
    step(&rules(listed), state.clone(), &meter()).map(next)
}

fn knowing(known: &str, state: State) -> State {
    State {
        known: rule_set(known),
        ..state
    }
}
