//! Tuples that only start a derivation may be deleted, one after the other (Noschinski, Emmes and
//! Giesl, 2013).
//!
//! ```text
//! ⊢ (S∖{p})/(W∖{p}) : f
//! ─────────────────────   pure,  p has no predecessor
//! ⊢ S/W : f               if its left side is basic, so are its calls
//! ```
//!
//! **Reason.** p occurs only at the root of a tree, and only if its left side is basic. Its at most
//! k subtrees then start from basic terms of size at most a·n, for a constant a. So the cost is at
//! most 1 + k·f(a·n), which is O(f(n)) for a polynomial f.
//!
//! **Example.**
//!
//! ```text
//! main♯(x) → f♯(s(x))      f♯(s(x)) → f♯(x)
//! Nothing calls main♯, and f♯(s(x)) is a start term itself, so the first tuple goes.
//! It would stay if it called f♯(exp(x)), whose argument may grow far beyond n.
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::{Condition, Result, require};
use popstar_schema::term::{Rule, Term};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum HeadsViolation {
    #[error("{tuple} may follow {predecessor}")]
    HasPredecessor { tuple: Rule, predecessor: Rule },
    #[error("{tuple} applies to a start term, and its call {call} is no start term")]
    FeedsNonBasicCall { tuple: Rule, call: Term },
}

impl Condition for HeadsViolation {}

pub(super) fn check(removed: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    let tuples = Tuples::of_pure(&state)?;
    let removed = tuples.nodes(removed)?;
    let graph = tuples.graph(&state, meter)?;
    for (turn, &node) in removed.iter().enumerate() {
        for &source in graph.predecessors(node) {
            require!(
                removed
                    .get_index_of(&source)
                    .is_some_and(|earlier| earlier < turn),
                HeadsViolation::HasPredecessor {
                    tuple: tuples.rule(node),
                    predecessor: tuples.rule(source)
                }
            );
        }
        let tuple = &tuples.rules()[node];
        if state.start.contains(&tuple.lhs) {
            for call in tuples.calls(tuple) {
                require!(
                    state.start.contains(call),
                    HeadsViolation::FeedsNonBasicCall {
                        tuple: tuple.clone(),
                        call: call.clone()
                    }
                );
            }
        }
    }
    state.remove(&tuples.rules_at(removed));
    Ok(Inference::reduces_to(state))
}
