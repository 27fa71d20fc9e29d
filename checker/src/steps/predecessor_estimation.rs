//! Every node but the root has a parent, so #X ≤ 1 + k·#Pre(X) for any set X of tuples. X may
//! become weak if its predecessors become strict (Avanzini and Moser, *A Combination Framework for
//! Complexity*, 2016). Predecessors in K are bounded already, and need not.

use crate::meter::Meter;
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::Result;
use popstar_schema::term::Rule;

pub(crate) fn predecessor_estimation(
    estimated: &[Rule],
    state: &mut State,
    meter: &Meter,
) -> Result {
    let tuples = Tuples::of(state)?;
    let nodes = tuples.nodes(estimated)?;
    let estimated = state.select_strict(estimated)?;
    let graph = tuples.graph(state, meter)?;
    let sources = nodes.iter().flat_map(|&node| graph.predecessors(node));
    let mut counted = tuples.rules_at(sources.copied());
    counted.retain(|tuple| !state.known.contains(tuple));
    state.weaken(&estimated);
    state.add_strict(counted);
    Ok(())
}
