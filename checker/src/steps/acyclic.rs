//! If the graph of a pure problem has no cycle, trees have bounded depth and the cost is O(1).

use crate::meter::Meter;
use crate::state::State;
use crate::tuples::{TupleViolation, Tuples};
use crate::violation::{Result, require};

pub(crate) fn acyclic(state: &State, meter: &Meter) -> Result {
    let tuples = Tuples::of_pure(state)?;
    let graph = tuples.graph(state, meter)?;
    for component in graph.components() {
        let node = component[0];
        require!(
            component.len() == 1 && !graph.predecessors(node).contains(&node),
            TupleViolation::OnCycle(tuples.rule(node))
        );
    }
    Ok(())
}
