//! A problem without recursion.
//!
//! ```text
//! ─────────   pure,  the graph has no cycle
//! ⊢ S/W : 1
//! ```
//!
//! **Reason.** No tuple occurs twice on a branch of a tree. So trees have bounded depth, and each
//! node has at most k children.
//!
//! **Example.**
//!
//! ```text
//! f♯(x) → com(g♯(x), g♯(x))      g♯(x) → com
//! No tree has more than three nodes: O(1).
//! ```

use super::{CONSTANT, Inference};
use crate::meter::Meter;
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::{Condition, Result, require};
use popstar_schema::term::Rule;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum AcyclicViolation {
    #[error("{0} lies on a cycle")]
    OnCycle(Rule),
}

impl Condition for AcyclicViolation {}

pub(super) fn check(state: &State, meter: &Meter) -> Result<Inference> {
    let tuples = Tuples::of_pure(state)?;
    let graph = tuples.graph(state, meter)?;
    for component in graph.components() {
        let node = component[0];
        require!(
            component.len() == 1 && !graph.predecessors(node).contains(&node),
            AcyclicViolation::OnCycle(tuples.rule(node))
        );
    }
    Ok(Inference::closes(CONSTANT))
}
