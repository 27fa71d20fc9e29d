//! A component without successors has no child in any tree. In a pure problem it costs nothing,
//! and may be dropped (Avanzini and Moser, *A Combination Framework for Complexity*, 2016).

use crate::meter::Meter;
use crate::state::State;
use crate::tuples::replace;
use crate::tuples::{TupleViolation, Tuples};
use crate::violation::{Result, require};
use itertools::Itertools;
use popstar_schema::term::Rule;

pub(crate) fn simplify_right_sides(
    simplified: &[(Rule, Rule)],
    state: &mut State,
    meter: &Meter,
) -> Result {
    let tuples = Tuples::of_pure(state)?;
    let graph = tuples.graph(state, meter)?;
    for (tuple, simplified) in simplified {
        let node = tuples.node(tuple)?;
        let mut kept = tuples.components(simplified).iter().counts();
        for (place, component) in tuples.components(tuple).iter().enumerate() {
            match kept.get_mut(component) {
                Some(count @ 1..) => *count -= 1,
                _ => require!(
                    graph.successors_at(node, place).is_empty(),
                    TupleViolation::DropsLiveComponent {
                        tuple: tuple.clone(),
                        component: component.clone()
                    }
                ),
            }
        }
        require!(
            simplified.lhs == tuple.lhs && kept.values().all(|&count| count == 0),
            TupleViolation::NotASimplification {
                tuple: tuple.clone(),
                simplified: simplified.clone()
            }
        );
    }
    let replaced = simplified.iter().map(|(tuple, _)| tuple.clone()).collect();
    replace(
        state,
        simplified.iter().map(|(old, new)| (old, new)),
        &replaced,
    );
    // The new right sides must have compound symbols at their roots.
    Tuples::of(state).map(drop)
}
