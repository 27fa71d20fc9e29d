//! A tree has a tuple with a basic left side at its root. Tuples that no path from such a tuple
//! reaches occur in no tree, and may be deleted (Noschinski, Emmes and Giesl, 2013).

use crate::meter::Meter;
use crate::rewriting::graph::reachable;
use crate::state::State;
use crate::tuples::{TupleViolation, Tuples};
use crate::violation::{Result, require};
use popstar_schema::term::Rule;

pub(crate) fn unreachable(removed: &[Rule], state: &mut State, meter: &Meter) -> Result {
    let tuples = Tuples::of(state)?;
    let removed = tuples.nodes(removed)?;
    let graph = tuples.graph(state, meter)?;
    let roots = graph
        .nodes()
        .filter(|&node| state.start.contains(&tuples.rules()[node].lhs));
    let reached = reachable(roots, |node| graph.successors(node));
    for &node in &removed {
        require!(
            !reached.contains(&node),
            TupleViolation::Reachable(tuples.rule(node))
        );
    }
    state.remove(&tuples.rules_at(removed));
    Ok(())
}
