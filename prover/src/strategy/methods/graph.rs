//! The components of the weak innermost dependency graph, estimated with ICAP.

use crate::budget::{Budget, Stopped};
use crate::rewriting::System;
use crate::steps::weak_innermost_pairs::Pairs;
use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use popstar_schema::term::Set;

/// Components are numbered so that edges lead to greater numbers.
pub(super) struct Graph {
    /// The pairs of each component, in order.
    members: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
}

impl Graph {
    pub(super) fn of(pairs: &Pairs, budget: &Budget) -> Result<Self, Stopped> {
        let targets = System::new(pairs.pairs.clone(), pairs.system.normal_forms().clone());
        let mut graph = DiGraph::<(), ()>::new();
        let nodes = pairs.pairs.iter().map(|_| graph.add_node(())).collect_vec();
        for (source, pair) in pairs.pairs.iter().enumerate() {
            let mut successors = Set::default();
            for call in pairs.calls(source) {
                budget.check()?;
                let capped = pairs.system.cap_arguments(call, pair.lhs.args());
                successors.extend(
                    targets
                        .unifiers(&capped, pair.lhs.args())
                        .map(|(target, _)| target),
                );
            }
            graph.extend_with_edges(
                successors
                    .iter()
                    .map(|&target| (nodes[source], nodes[target])),
            );
        }
        let indices = |component: Vec<NodeIndex>| {
            component
                .into_iter()
                .map(NodeIndex::index)
                .sorted()
                .collect_vec()
        };
        let members = kosaraju_scc(&graph)
            .into_iter()
            .rev()
            .map(indices)
            .collect_vec();
        let mut component_of = vec![0; nodes.len()];
        for (component, members) in members.iter().enumerate() {
            members
                .iter()
                .for_each(|&pair| component_of[pair] = component);
        }
        let predecessors = |(component, members): (usize, &Vec<usize>)| {
            let callers = members
                .iter()
                .flat_map(|&pair| graph.neighbors_directed(nodes[pair], petgraph::Incoming));
            callers
                .map(|caller| component_of[caller.index()])
                .filter(|&other| other != component)
                .sorted()
                .dedup()
                .collect()
        };
        Ok(Self {
            predecessors: members.iter().enumerate().map(predecessors).collect(),
            members,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.members.len()
    }

    pub(super) fn members(&self, component: usize) -> &[usize] {
        &self.members[component]
    }

    /// In ascending order.
    pub(super) fn predecessors(&self, component: usize) -> &[usize] {
        &self.predecessors[component]
    }

    /// The other components from which this one can be reached.
    pub(super) fn ancestors(&self, component: usize) -> Set<usize> {
        let mut found: Set<usize> = self.predecessors(component).iter().copied().collect();
        let mut next = 0;
        while let Some(&ancestor) = found.get_index(next) {
            next += 1;
            found.extend(self.predecessors(ancestor));
        }
        found
    }
}
