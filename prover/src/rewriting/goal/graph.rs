//! The estimated dependency graph of a list of tuples, which are named by their index.

use super::Tuple;
use crate::rewriting::System;
use itertools::Itertools;
use petgraph::graph::DiGraph;

#[derive(Debug)]
pub(crate) struct Graph {
    /// For each tuple and each of its calls, the tuples that may answer the call.
    answers: Vec<Vec<Vec<usize>>>,
    successors: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
    /// Callers come before those they call.
    components: Vec<Component>,
    component_of: Vec<usize>,
}

/// A strongly connected component.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub members: Vec<usize>,
    pub cyclic: bool,
}

impl Graph {
    pub(super) fn estimate(tuples: &[Tuple], rules: &System) -> Self {
        let heads = System::of_left_sides(
            tuples.iter().map(|tuple| &tuple.rule.lhs),
            rules.normal_forms().clone(),
        );
        let answers_of = |tuple: &Tuple| {
            let capped = tuple
                .calls()
                .iter()
                .map(|call| rules.cap_arguments(call, tuple.normal()));
            capped
                .map(|call| {
                    heads
                        .unifiers(&call, tuple.normal())
                        .map(|(index, _)| index)
                        .collect()
                })
                .collect()
        };
        Self::new(tuples.iter().map(answers_of).collect())
    }

    /// The graph of the tuples that are `kept`, renumbered.
    pub(super) fn restrict(&self, kept: &[bool]) -> Self {
        let old: Vec<usize> = kept.iter().positions(|&kept| kept).collect();
        let renumber = |targets: &Vec<usize>| {
            targets
                .iter()
                .filter_map(|target| old.binary_search(target).ok())
                .collect()
        };
        Self::new(
            old.iter()
                .map(|&tuple| self.answers[tuple].iter().map(renumber).collect())
                .collect(),
        )
    }

    fn new(answers: Vec<Vec<Vec<usize>>>) -> Self {
        let successors: Vec<Vec<usize>> = answers
            .iter()
            .map(|calls| {
                calls
                    .iter()
                    .flatten()
                    .copied()
                    .sorted_unstable()
                    .dedup()
                    .collect()
            })
            .collect();
        let mut predecessors = vec![Vec::new(); answers.len()];
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<_> = answers.iter().map(|_| graph.add_node(())).collect();
        for (source, targets) in successors.iter().enumerate() {
            for &target in targets {
                predecessors[target].push(source);
                graph.add_edge(nodes[source], nodes[target], ());
            }
        }
        let mut component_of = vec![0; answers.len()];
        let mut components = Vec::new();
        for nodes in petgraph::algo::tarjan_scc(&graph).into_iter().rev() {
            let members: Vec<usize> = nodes
                .iter()
                .map(|node| node.index())
                .sorted_unstable()
                .collect();
            members
                .iter()
                .for_each(|&member| component_of[member] = components.len());
            components.push(Component {
                cyclic: members.len() > 1 || successors[members[0]].contains(&members[0]),
                members,
            });
        }
        Self {
            answers,
            successors,
            predecessors,
            components,
            component_of,
        }
    }

    pub(crate) fn answers(&self, tuple: usize, call: usize) -> &[usize] {
        &self.answers[tuple][call]
    }

    pub(crate) fn successors(&self, tuple: usize) -> &[usize] {
        &self.successors[tuple]
    }

    pub(crate) fn predecessors(&self, tuple: usize) -> &[usize] {
        &self.predecessors[tuple]
    }

    pub(crate) fn components(&self) -> &[Component] {
        &self.components
    }

    pub(crate) fn component_of(&self, tuple: usize) -> &Component {
        &self.components[self.component_of[tuple]]
    }

    /// For each tuple, whether it is one of `sources` or is reached from one.
    pub(crate) fn descendants(&self, sources: impl IntoIterator<Item = usize>) -> Vec<bool> {
        closure(&self.successors, sources.into_iter().collect())
    }

    /// For each tuple, whether it is one of `targets` or reaches one.
    pub(crate) fn ancestors(&self, targets: impl IntoIterator<Item = usize>) -> Vec<bool> {
        closure(&self.predecessors, targets.into_iter().collect())
    }
}

fn closure(neighbours: &[Vec<usize>], mut pending: Vec<usize>) -> Vec<bool> {
    let mut reached = vec![false; neighbours.len()];
    while let Some(node) = pending.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            pending.extend(&neighbours[node]);
        }
    }
    reached
}
