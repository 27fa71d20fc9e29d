//! The estimated dependency graph: which pair may follow at which call of which pair.

use crate::meter::Meter;
use crate::rewriting::{Estimator, Index, Scope};
use crate::violation::Result;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use popstar_schema::term::{Map, Set, Term};

/// The work of keeping one edge, or one entry of a search.
const ENTRY: usize = 16;

/// Nodes are numbered as the pairs were given.
pub(crate) struct Graph {
    /// For each pair and each of its calls, the pairs that may follow there.
    successors: Vec<Vec<Vec<usize>>>,
    predecessors: Vec<Vec<usize>>,
}

impl Graph {
    /// Each pair is a left side with the calls of its right side, and is well-formed. The
    /// estimator's rules rewrite the arguments of calls. A variable has no successor.
    pub(crate) fn estimate(pairs: &[(&Term, &[Term])], estimator: &Estimator) -> Result<Self> {
        let index = Index::new(pairs.iter().map(|&(lhs, _)| lhs));
        let mut graph = Self {
            successors: Vec::new(),
            predecessors: vec![Vec::new(); pairs.len()],
        };
        for (source, &(lhs, calls)) in pairs.iter().enumerate() {
            let mut scope = Scope::new(lhs);
            let mut successors = vec![Vec::new(); calls.len()];
            for (call, targets) in calls.iter().zip(&mut successors) {
                if call.root().is_none() {
                    continue;
                }
                let capped = estimator.cap_args(&mut scope, call)?;
                for target in index.may_unify(&capped) {
                    if estimator.may_match(&scope, &capped, pairs[target].0)? {
                        estimator.meter().spend(ENTRY)?;
                        targets.push(target);
                        if graph.predecessors[target].last() != Some(&source) {
                            graph.predecessors[target].push(source);
                        }
                    }
                }
                targets.sort_unstable();
            }
            graph.successors.push(successors);
        }
        Ok(graph)
    }

    pub(crate) fn nodes(&self) -> std::ops::Range<usize> {
        0..self.successors.len()
    }

    pub(crate) fn successors_at(&self, node: usize, call: usize) -> &[usize] {
        &self.successors[node][call]
    }

    /// A pair that may follow at several calls is given as often.
    pub(crate) fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.successors[node].iter().flatten().copied()
    }

    pub(crate) fn predecessors(&self, node: usize) -> &[usize] {
        &self.predecessors[node]
    }

    /// Each edge once, as (source, target).
    pub(crate) fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        let into = |target| self.predecessors(target).iter().map(move |&s| (s, target));
        self.nodes().flat_map(into)
    }

    /// The strongly connected components, single nodes included. Edges lead to later ones.
    pub(crate) fn components(&self) -> Vec<Vec<usize>> {
        components(self.successors.len(), self.edges())
    }

    /// A path in the graph of components that lies within none of `sets`, as one node of each
    /// component. A set counts only for the paths whose last component passes `may_end`.
    ///
    /// Paths grow backwards, along with the sets that still hold them. The search stops where
    /// one of those holds all ancestors, and never visits a component twice with the same sets.
    pub(crate) fn uncovered_path(
        &self,
        sets: &[Set<usize>],
        may_end: impl Fn(usize, &[usize]) -> bool,
        meter: &Meter,
    ) -> Result<Option<Vec<usize>>> {
        let components = self.components();
        let mut component_of = vec![0; self.successors.len()];
        let mut sets_with = vec![Vec::new(); self.successors.len()];
        for (number, set) in sets.iter().enumerate() {
            set.iter().for_each(|&node| sets_with[node].push(number));
        }
        let mut parents: Vec<Set<usize>> = Vec::new();
        // For each component, the sets that hold it, and whether they hold its ancestors too.
        let mut holders: Vec<Map<usize, bool>> = Vec::new();
        // A component and the sets that hold a path from it, with the entry for the path's tail.
        let mut paths: Map<(usize, Vec<usize>), Option<usize>> = Map::default();
        for (this, nodes) in components.iter().enumerate() {
            nodes.iter().for_each(|&node| component_of[node] = this);
            let sources = nodes.iter().flat_map(|&node| self.predecessors(node));
            let sources = sources.map(|&source| component_of[source]);
            let above: Set<usize> = sources.filter(|&parent| parent != this).collect();
            let mut holding = Map::default();
            for &set in &sets_with[nodes[0]] {
                meter.spend(nodes.len() + above.len())?;
                if nodes.iter().all(|node| sets[set].contains(node)) {
                    let is_closed = |&parent: &usize| holders[parent].get(&set) == Some(&true);
                    holding.insert(set, above.iter().all(is_closed));
                }
            }
            let ending = holding.keys().copied().filter(|&set| may_end(set, nodes));
            paths.insert((this, ending.collect()), None);
            parents.push(above);
            holders.push(holding);
        }

        let mut entry = 0;
        while let Some(((first, live), _)) = paths.get_index(entry) {
            let (first, live) = (*first, live.clone());
            if live.is_empty() {
                let entries = std::iter::successors(Some(entry), |&entry| paths[entry]);
                let path = entries.filter_map(|entry| paths.get_index(entry));
                return Ok(Some(path.map(|((c, _), _)| components[*c][0]).collect()));
            }
            if !live.iter().any(|set| holders[first][set]) {
                for &parent in &parents[first] {
                    meter.spend(ENTRY * (live.len() + 4))?;
                    let mut live = live.clone();
                    live.retain(|set| holders[parent].contains_key(set));
                    paths.entry((parent, live)).or_insert(Some(entry));
                }
            }
            entry += 1;
        }
        Ok(None)
    }
}

/// The strongly connected components of a graph on `0..nodes`. Edges lead to later ones.
pub(crate) fn components(
    nodes: usize,
    edges: impl Iterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.map(|(from, to)| (NodeIndex::new(from), NodeIndex::new(to))));
    let numbered = |nodes: Vec<NodeIndex>| {
        let mut nodes: Vec<usize> = nodes.into_iter().map(NodeIndex::index).collect();
        nodes.sort_unstable();
        nodes
    };
    kosaraju_scc(&graph)
        .into_iter()
        .rev()
        .map(numbered)
        .collect()
}

/// The `seeds`, and all that `next` leads to from them.
pub(crate) fn reachable<Next: Iterator<Item = usize>>(
    seeds: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> Next,
) -> Set<usize> {
    let mut reached: Set<usize> = seeds.into_iter().collect();
    let mut done = 0;
    while let Some(&node) = reached.get_index(done) {
        reached.extend(next(node));
        done += 1;
    }
    reached
}
