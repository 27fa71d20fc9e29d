mod graph_steps;
mod knowledge;
mod match_bounds;
mod pairs;
mod ranking;
mod rule_shifting;
mod rules;
mod transformations;
mod tuples;
mod weak_innermost_pairs;
mod weight_gap;

use super::CpfViolation::*;
use super::*;
use crate::meter::Meter;
use crate::state::StateViolation::*;
use crate::state::{State, StateViolation};
use crate::testing::*;
use crate::tuples::TupleViolation::*;
use crate::tuples::Tuples;
use crate::violation::Result;
use popstar_schema::Problem;

/// The problem after a step that takes a list of tuples.
fn after(
    step: fn(&[Rule], &mut State, &Meter) -> Result,
    listed: &str,
    state: &State,
) -> Result<State> {
    let mut state = state.clone();
    step(&rules(listed), &mut state, &meter()).map(|()| state)
}

fn knowing(known: &str, state: State) -> State {
    State {
        known: rule_set(known),
        ..state
    }
}
