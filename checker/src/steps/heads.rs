//! A tuple without predecessors occurs only at the root of a tree, and only if its left side is
//! basic. If its calls are basic too, its subtrees start from basic terms of size O(n). So in a
//! pure problem it may be deleted: a bound P for the rest gives 1 + k·P(a·n) (Noschinski, Emmes
//! and Giesl, 2013). The tuples are deleted one after the other.

use crate::meter::Meter;
use crate::state::State;
use crate::tuples::{TupleViolation, Tuples};
use crate::violation::{Result, require};
use popstar_schema::term::Rule;

pub(crate) fn heads(removed: &[Rule], state: &mut State, meter: &Meter) -> Result {
    let tuples = Tuples::of_pure(state)?;
    let removed = tuples.nodes(removed)?;
    let graph = tuples.graph(state, meter)?;
    for (turn, &node) in removed.iter().enumerate() {
        for &source in graph.predecessors(node) {
            require!(
                removed
                    .get_index_of(&source)
                    .is_some_and(|earlier| earlier < turn),
                TupleViolation::HasPredecessor {
                    tuple: tuples.rule(node),
                    predecessor: tuples.rule(source)
                }
            );
        }
        let tuple = &tuples.rules()[node];
        if state.start.contains(&tuple.lhs) {
            for component in tuples.components(tuple) {
                require!(
                    state.start.contains(component),
                    TupleViolation::FeedsNonBasicCall {
                        tuple: tuple.clone(),
                        component: component.clone()
                    }
                );
            }
        }
    }
    state.remove(&tuples.rules_at(removed));
    Ok(())
}
