//! Weak tuples that lead to no strict one may be deleted (Avanzini and Moser, 2016).
//!
//! ```text
//! ⊢ S/(W∖X) : f
//! ─────────────   pure,  X ⊆ W,  X is closed under successors
//! ⊢ S/W : f
//! ```
//!
//! **Reason.** Below a node of X there are only nodes of X, and none of them counts. Cutting off
//! those subtrees leaves a tree of the same cost.
//!
//! **Example.**
//!
//! ```text
//! strict:  f♯(s(x)) → com(f♯(x), g♯(x))
//! weak:    g♯(s(x)) → g♯(x)
//! Only the weak tuple can follow itself, so it goes.
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::{Condition, Result, require};
use popstar_schema::term::Rule;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum WeakSuffixViolation {
    #[error("{0} is strict")]
    NotWeak(Rule),
}

impl Condition for WeakSuffixViolation {}

pub(super) fn check(removed: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    let tuples = Tuples::of_pure(&state)?;
    let nodes = tuples.nodes(removed)?;
    for tuple in removed {
        require!(
            state.weak.contains(tuple),
            WeakSuffixViolation::NotWeak(tuple.clone())
        );
    }
    tuples.require_closed(&nodes, &tuples.graph(&state, meter)?)?;
    state.remove(&tuples.rules_at(nodes));
    Ok(Inference::reduces_to(state))
}
