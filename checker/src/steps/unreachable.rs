//! Tuples that no start term leads to may be deleted (Noschinski, Emmes and Giesl, 2013).
//!
//! ```text
//! ⊢ (S∖X)/(W∖X) : f
//! ─────────────────   no path leads to X from a tuple with a basic left side
//! ⊢ S/W : f
//! ```
//!
//! **Reason.** The root of a tree is a tuple with a basic left side, and each other node follows
//! its parent along an edge of the graph. So no tree has a node of X.
//!
//! **Example.**
//!
//! ```text
//! f♯(x) → g♯(a)      g♯(h(x)) → g♯(h(x))      h(a) → a
//! h is defined, so g♯(h(x)) is no start term, and it does not unify with g♯(a).
//! The second tuple goes.
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::rewriting::graph::reachable;
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::{Condition, Result, require};
use popstar_schema::term::Rule;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum UnreachableViolation {
    #[error("{0} may be reached from a start term")]
    Reachable(Rule),
}

impl Condition for UnreachableViolation {}

pub(super) fn check(removed: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    let tuples = Tuples::of(&state)?;
    let removed = tuples.nodes(removed)?;
    let graph = tuples.graph(&state, meter)?;
    let roots = graph
        .nodes()
        .filter(|&node| state.start.contains(&tuples.rules()[node].lhs));
    let reached = reachable(roots, |node| graph.successors(node));
    for &node in &removed {
        require!(
            !reached.contains(&node),
            UnreachableViolation::Reachable(tuples.rule(node))
        );
    }
    state.remove(&tuples.rules_at(removed));
    Ok(Inference::reduces_to(state))
}
