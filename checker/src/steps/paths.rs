//! The way from the root of a tree to any node follows a path in the graph of components. Let
//! each such path lie within some branch. Then each node belongs to the part of the tree that
//! keeps to one branch, and the cost is at most the sum of the branches' costs (Hirokawa and Moser,
//! *Complexity, Graphs, and the Dependency Pair Method*, 2008). Every branch keeps all ordinary
//! rules.

use crate::meter::Meter;
use crate::state::State;
use crate::tuples::{TupleViolation, Tuples};
use crate::violation::Result;
use popstar_schema::proof::Step;
use popstar_schema::term::{Rule, Set};

pub(crate) fn paths(
    branches: &[(Vec<Rule>, Step)],
    state: &State,
    meter: &Meter,
) -> Result<Vec<State>> {
    let tuples = Tuples::of(state)?;
    let branches = branches.iter().map(|(rules, _)| tuples.nodes(rules));
    let branches = branches.collect::<Result<Vec<_>>>()?;
    let graph = tuples.graph(state, meter)?;
    if let Some(path) = graph.uncovered_path(&branches, |_, _| true, meter)? {
        let path = path.into_iter().map(|node| tuples.rule(node));
        return Err(TupleViolation::UncoveredPath(path.collect()).into());
    }
    let restricted = |branch: &Set<usize>| {
        let mut state = state.fork(meter)?;
        state.remove(&tuples.rules_at(graph.nodes().filter(|node| !branch.contains(node))));
        Ok(state)
    };
    branches.iter().map(restricted).collect()
}
