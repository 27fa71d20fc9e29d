//! A tuple p is bounded by K, and so becomes weak and joins K, in two cases.
//!
//! - All its predecessors are in K. Then #p ≤ 1 + k·#K (Noschinski, Emmes and Giesl, 2013).
//! - It lies on no cycle, and all its ancestors with several components are in K. Then no p-node
//!   is above another, so they are the leaves of a subtree that branches only at K-nodes, and again
//!   #p ≤ 1 + k·#K.

use crate::meter::Meter;
use crate::rewriting::graph::{Graph, reachable};
use crate::state::State;
use crate::tuples::{TupleViolation, Tuples};
use crate::violation::{Result, require};
use popstar_schema::term::Rule;

pub(crate) fn knowledge_propagation(
    propagated: &[Rule],
    state: &mut State,
    meter: &Meter,
) -> Result {
    let tuples = Tuples::of(state)?;
    let nodes = tuples.nodes(propagated)?;
    let graph = tuples.graph(state, meter)?;
    for &node in &nodes {
        let is_known = |node: usize| state.known.contains(&tuples.rules()[node]);
        if let Some(&source) = graph.predecessors(node).iter().find(|&&s| !is_known(s)) {
            let may_multiply = |above: usize| {
                above == node
                    || (!is_known(above) && tuples.components(&tuples.rules()[above]).len() > 1)
            };
            require!(
                !ancestors(node, &graph, meter)?.any(may_multiply),
                TupleViolation::UnknownPredecessor {
                    tuple: tuples.rule(node),
                    predecessor: tuples.rule(source)
                }
            );
        }
        state.known.insert(tuples.rule(node));
    }
    state.weaken(&tuples.rules_at(nodes));
    Ok(())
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
