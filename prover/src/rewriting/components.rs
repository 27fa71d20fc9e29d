//! Strongly connected components, of a graph on anything.

use petgraph::algo::{kosaraju_scc, tarjan_scc};
use petgraph::graph::{DiGraph, NodeIndex};
use popstar_schema::term::Set;
use std::hash::Hash;

/// The two algorithms find the same components, but list unrelated ones in different orders. A
/// certificate follows that order, so a search that changes its algorithm writes other bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Algorithm {
    Kosaraju,
    Tarjan,
}

/// Each component comes after those that it reaches. Successors outside `nodes` are ignored.
pub(crate) fn components<T: Copy + Eq + Hash, I: Iterator<Item = T>>(
    nodes: &Set<T>,
    successors: impl Fn(T) -> I,
    algorithm: Algorithm,
) -> Vec<Vec<T>> {
    let mut graph = DiGraph::<T, ()>::new();
    for &node in nodes {
        graph.add_node(node);
    }
    for (from, &node) in nodes.iter().enumerate() {
        for to in successors(node).filter_map(|next| nodes.get_index_of(&next)) {
            graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
        }
    }
    let found = match algorithm {
        Algorithm::Kosaraju => kosaraju_scc(&graph),
        Algorithm::Tarjan => tarjan_scc(&graph),
    };
    let names = |members: Vec<NodeIndex>| members.into_iter().map(|node| graph[node]).collect();
    found.into_iter().map(names).collect()
}
