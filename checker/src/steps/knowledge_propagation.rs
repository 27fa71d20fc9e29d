//! A tuple that known tuples bound becomes weak and known, one after the other (Noschinski, Emmes
//! and Giesl, 2013).
//!
//! ```text
//! ⊢ (S∖{p})/(W ∪ {p}) : f
//! ───────────────────────   1 or 2 holds, and p joins K
//! ⊢ S/W : f
//! ```
//!
//! 1. All predecessors of p are in K.
//! 2. p lies on no cycle, and all its ancestors with several calls are in K.
//!
//! **Reason.** In both cases #p ≤ 1 + k·#K. In the first, each node of p but the root is one of the
//! at most k children of a node of K. In the second, no node of p is above another, so they are the
//! leaves of a subtree that branches only at nodes of K.
//!
//! **Example.**
//!
//! ```text
//! 1, known:   f♯(s(x)) → com(f♯(x), g♯(x))
//! 2, strict:  g♯(x) → com
//! An earlier step has bounded #1, and #2 ≤ 1 + #1, so 2 needs no proof of its own.
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::rewriting::graph::{Graph, reachable};
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::{Condition, Result, require};
use popstar_schema::term::Rule;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum KnowledgePropagationViolation {
    #[error("{tuple} may follow {predecessor}, for which no bound is known")]
    UnknownPredecessor { tuple: Rule, predecessor: Rule },
}

impl Condition for KnowledgePropagationViolation {}

pub(super) fn check(propagated: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    let tuples = Tuples::of(&state)?;
    let nodes = tuples.nodes(propagated)?;
    let graph = tuples.graph(&state, meter)?;
    for &node in &nodes {
        let is_known = |node: usize| state.known.contains(&tuples.rules()[node]);
        if let Some(&source) = graph.predecessors(node).iter().find(|&&s| !is_known(s)) {
            let may_multiply = |above: usize| {
                above == node
                    || (!is_known(above) && tuples.calls(&tuples.rules()[above]).len() > 1)
            };
            require!(
                !ancestors(node, &graph, meter)?.any(may_multiply),
                KnowledgePropagationViolation::UnknownPredecessor {
                    tuple: tuples.rule(node),
                    predecessor: tuples.rule(source)
                }
            );
        }
        state.known.insert(tuples.rule(node));
    }
    state.weaken(&tuples.rules_at(nodes));
    Ok(Inference::reduces_to(state))
}

fn ancestors(node: usize, graph: &Graph, meter: &Meter) -> Result<impl Iterator<Item = usize>> {
    let parents = |node| graph.predecessors(node).iter().copied();
    let ancestors = reachable(parents(node), parents);
    meter.spend(
        ancestors
            .iter()
            .map(|&above| 1 + parents(above).len())
            .sum(),
    )?;
    Ok(ancestors.into_iter())
}
