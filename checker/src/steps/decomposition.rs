//! Dependency graph decomposition (Avanzini and Moser, *A Combination Framework for Complexity*,
//! 2016). Let Low be closed under successors, and Up be the other tuples.
//!
//! - The upper problem has the tuples of Up. Those with an edge into Low are strict, so its bound
//!   f also counts the subtrees of Low-nodes: there are at most 1 + k·f.
//! - The lower problem has the tuples of Low, and the weak rule l → t for each call t of a tuple of
//!   Up. These lead from the start term to any one of those subtrees, so its bound g holds for each.
//!
//! The cost is at most f + (1 + k·f)·g: the degrees add. A bound that K stands for is not
//! multiplied, so both problems start with an empty K.

use crate::meter::Meter;
use crate::state::{RULE_COPY, State};
use crate::tuples::Tuples;
use crate::violation::Result;
use popstar_schema::term::Rule;

pub(crate) fn decomposition(
    lower_tuples: &[Rule],
    mut state: State,
    meter: &Meter,
) -> Result<Vec<State>> {
    let tuples = Tuples::of(&state)?;
    let low = tuples.nodes(lower_tuples)?;
    let graph = tuples.graph(&state, meter)?;
    tuples.require_closed(&low, &graph)?;
    let up = graph.nodes().filter(|node| !low.contains(node));
    let entering = up
        .clone()
        .filter(|&node| graph.successors(node).any(|next| low.contains(&next)));
    let (up, entering) = (tuples.rules_at(up), tuples.rules_at(entering));

    state.known.clear();
    let (mut upper, mut lower) = (state.fork(meter)?, state);
    upper.remove(&tuples.rules_at(low));
    upper.add_strict(entering);
    lower.remove(&up);
    for tuple in &up {
        let calls = tuples.components(tuple);
        meter.spend(RULE_COPY * calls.len())?;
        lower.add_weak(
            calls
                .iter()
                .map(|call| Rule::new(tuple.lhs.clone(), call.clone())),
        );
    }
    Ok(vec![upper, lower])
}
