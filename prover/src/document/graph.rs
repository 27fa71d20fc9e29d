//! A dependency graph with its components, ready to be shown.

use super::{Block, Item, Line, Numbering, shortened};
use crate::rewriting::components::{Algorithm, components};
use itertools::Itertools;
use popstar_check::TracedGraph;
use popstar_schema::term::{Rule, Set};

pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    /// The strongly connected components. Edges lead only within one or to a later one.
    pub components: Vec<Vec<usize>>,
}

pub(crate) struct Node {
    /// The number of the rule.
    pub number: usize,
    pub rule: String,
    pub is_strict: bool,
    pub successors: Vec<usize>,
}

impl Graph {
    pub fn new(nodes: Vec<Node>) -> Self {
        let successors = |node: usize| nodes[node].successors.iter().copied();
        let mut components =
            components(&(0..nodes.len()).collect(), successors, Algorithm::Kosaraju);
        components.reverse();
        for members in &mut components {
            members.sort_by_key(|&node| nodes[node].number);
        }
        Self { nodes, components }
    }

    pub fn is_cyclic(&self, component: &[usize]) -> bool {
        component.len() > 1 || self.nodes[component[0]].successors.contains(&component[0])
    }

    /// One item for each node, with its successors.
    pub fn edge_list(&self) -> Vec<Item> {
        let item = |node: &Node| {
            let line = match &node.successors[..] {
                [] => Line::from("has no successor"),
                successors => Line::from(format!("leads to {}", self.numbers(successors))),
            };
            Item::new(node.number, line)
        };
        let nodes = self.nodes.iter().sorted_by_key(|node| node.number);
        nodes.map(item).collect()
    }

    pub fn component_summary(&self) -> String {
        let cyclic = self.components.iter().filter(|nodes| self.is_cyclic(nodes));
        let cyclic = cyclic.sorted_by_key(|nodes| self.nodes[nodes[0]].number);
        let mut sets = cyclic.map(|nodes| format!("{{{}}}", self.numbers(nodes)));
        match sets.join(", ") {
            sets if sets.is_empty() => "The graph has no cycle.".to_owned(),
            sets => format!("Components with a cycle: {sets}."),
        }
    }

    fn numbers(&self, nodes: &[usize]) -> String {
        let numbers = nodes.iter().map(|&node| self.nodes[node].number);
        numbers.sorted().join(", ")
    }
}

impl Block {
    /// The graph that the checker computed.
    pub fn graph(
        graph: &TracedGraph,
        is_strict: impl Fn(&Rule) -> bool,
        numbering: &mut Numbering,
    ) -> Block {
        let node = |rule| Node {
            number: numbering.number(rule),
            rule: shortened(rule),
            is_strict: is_strict(rule),
            successors: Vec::new(),
        };
        let mut nodes: Vec<Node> = graph.nodes.iter().map(node).collect();
        for &(from, to) in graph.edges.iter().collect::<Set<_>>() {
            nodes[from].successors.push(to);
        }
        Self::Graph(Graph::new(nodes))
    }
}
