//! In a pure problem, weak tuples that only weak tuples can follow head subtrees that cost
//! nothing. They may be deleted (Avanzini and Moser, *A Combination Framework for Complexity*,
//! 2016).

use crate::meter::Meter;
use crate::state::State;
use crate::tuples::{TupleViolation, Tuples};
use crate::violation::{Result, require};
use popstar_schema::term::Rule;

pub(crate) fn weak_suffix(removed: &[Rule], state: &mut State, meter: &Meter) -> Result {
    let tuples = Tuples::of_pure(state)?;
    let nodes = tuples.nodes(removed)?;
    for tuple in removed {
        require!(
            state.weak.contains(tuple),
            TupleViolation::NotWeak(tuple.clone())
        );
    }
    tuples.require_closed(&nodes, &tuples.graph(state, meter)?)?;
    state.remove(&tuples.rules_at(nodes));
    Ok(())
}
