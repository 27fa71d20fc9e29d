//! The dependency graph of a list of tuples or pairs, which are named by their index. Its edges are
//! estimated with ICAP.

use super::System;
use super::components::{Algorithm, components};
use super::tuple::calls;
use itertools::Itertools;
use popstar_schema::term::Rule;

#[derive(Debug)]
pub(crate) struct Graph {
    /// For each tuple and each of its calls, the tuples that may answer the call.
    answers: Vec<Vec<Vec<usize>>>,
    successors: Vec<Vec<usize>>,
    predecessors: Vec<Vec<usize>>,
    /// Callers come before those they call.
    components: Vec<Component>,
    component_of: Vec<usize>,
    algorithm: Algorithm,
}

/// A strongly connected component.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub members: Vec<usize>,
    pub cyclic: bool,
}

impl Graph {
    /// `go_on` is asked before each call, and ends the work with its error.
    pub(crate) fn estimate<'a, E>(
        tuples: impl Iterator<Item = &'a Rule> + Clone,
        rules: &System,
        algorithm: Algorithm,
        go_on: impl Fn() -> Result<(), E>,
    ) -> Result<Self, E> {
        let heads = System::of_left_sides(
            tuples.clone().map(|tuple| &tuple.lhs),
            rules.normal_forms().clone(),
        );
        let answers_of = |tuple: &Rule| {
            let normal = tuple.lhs.args();
            let answers = calls(tuple).iter().map(|call| {
                go_on()?;
                let capped = rules.cap_arguments(call, normal);
                Ok(heads.unifiers(&capped, normal).map(|it| it.0).collect())
            });
            answers.collect::<Result<Vec<Vec<usize>>, E>>()
        };
        Ok(Self::new(tuples.map(answers_of).try_collect()?, algorithm))
    }

    /// The graph whose node i is component i of this one. It has no cycle.
    pub(crate) fn condensation(&self) -> Self {
        let callees = |(index, component): (usize, &Component)| {
            let next = component.members.iter().flat_map(|&it| self.successors(it));
            let reached = next.map(|&next| self.component_of[next]);
            vec![reached.filter(|&other| other != index).unique().collect()]
        };
        let answers = self.components.iter().enumerate().map(callees);
        Self::new(answers.collect(), self.algorithm)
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
            self.algorithm,
        )
    }

    fn new(answers: Vec<Vec<Vec<usize>>>, algorithm: Algorithm) -> Self {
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
        for (source, targets) in successors.iter().enumerate() {
            for &target in targets {
                predecessors[target].push(source);
            }
        }
        let mut component_of = vec![0; answers.len()];
        let next = |node: usize| successors[node].iter().copied();
        let found = components(&(0..answers.len()).collect(), next, algorithm);
        let mut components = Vec::new();
        for mut members in found.into_iter().rev() {
            members.sort_unstable();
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
            algorithm,
        }
    }

    pub(crate) fn answers(&self, tuple: usize, call: usize) -> &[usize] {
        &self.answers[tuple][call]
    }

    pub(crate) fn successors(&self, tuple: usize) -> &[usize] {
        &self.successors[tuple]
    }

    /// In ascending order.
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
