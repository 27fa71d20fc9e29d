//! Finds the facts of all contracts, those of callees before those of their callers.

use super::catalogue::{Catalogue, ContractId, Leaf};
use super::linear::Linear;
use super::obstacle::{Cause, Obstacle};
use super::polynomial::{Atom, Polynomial};
use super::premises::{Fact, Premises};
use super::program::root;
use super::{Effort, Halt};
use crate::budget::Budget;
use crate::rewriting::components::{Algorithm, components};
use itertools::Itertools;
use popstar_schema::term::{Set, Symbol};
use std::rc::Rc;

const MOST_DISTANCES: usize = 3;

pub(super) struct Solver<'a> {
    pub catalogue: &'a Catalogue,
    pub effort: &'a Effort,
    pub budget: &'a Budget,
    /// No bound of a higher degree is of use.
    pub most_degree: u32,
    pub facts: Vec<Vec<Fact>>,
    /// For each contract, the sizes of its arguments that a bound may use.
    pub inputs: Vec<Vec<Atom>>,
    /// For each case of each contract.
    pub premises: Vec<Vec<Premises>>,
    /// For each contract, the contracts that it is proved together with.
    pub groups: Vec<Rc<[ContractId]>>,
    /// The results and costs for which a bound has been sought.
    pub sought: Set<(ContractId, Atom)>,
    pub obstacles: Vec<Obstacle>,
    /// For each contract, whether its group was given up.
    has_failed: Vec<bool>,
    linear: Linear,
}

impl<'a> Solver<'a> {
    pub(super) fn solve(
        catalogue: &'a Catalogue,
        effort: &'a Effort,
        most_degree: u32,
        budget: &'a Budget,
    ) -> Result<Self, Halt> {
        let count = catalogue.heads.len();
        let mut solver = Self {
            catalogue,
            effort,
            budget,
            most_degree,
            facts: vec![Vec::new(); count],
            inputs: vec![Vec::new(); count],
            premises: vec![Vec::new(); count],
            groups: vec![Rc::from([]); count],
            sought: Set::default(),
            obstacles: Vec::new(),
            has_failed: vec![false; count],
            linear: Linear::new(catalogue),
        };
        let used = |id: ContractId| {
            let leaves = catalogue.bodies[id].leaves.iter();
            leaves.flat_map(|leaf| &leaf.uses).map(|it| it.contract)
        };
        for group in components(&(0..count).collect(), used, Algorithm::Kosaraju) {
            let is_hopeless =
                (group.iter().flat_map(|&id| used(id))).any(|it| solver.has_failed[it]);
            if is_hopeless || !solver.solve_group(group[..].into())? {
                group.iter().for_each(|&id| solver.has_failed[id] = true);
            }
        }
        Ok(solver)
    }

    /// Tells whether each contract about one call has got a bound on its cost.
    fn solve_group(&mut self, group: Rc<[ContractId]>) -> Result<bool, Halt> {
        let catalogue = self.catalogue;
        let primary =
            || (group.iter().copied()).filter(|&id| catalogue.heads[id].subject.is_primary());
        let cases: usize = group
            .iter()
            .map(|&id| catalogue.bodies[id].leaves.len())
            .sum();
        let is_too_large =
            |&id: &ContractId| cases > self.effort.most_group_cases || !catalogue.is_analysed(id);
        if let Some(id) = primary().find(is_too_large) {
            self.note_obstacle(id, Cause::TooManyCases);
            return Ok(false);
        }
        self.linear.solve(&group, catalogue, self.budget)?;
        for &id in group.iter() {
            let fact = |facet: &Vec<i64>| Fact {
                polynomial: self.linear.spaces[id].polynomial(facet),
                products: None,
            };
            self.facts[id] = self.linear.facets[id].iter().map(fact).collect();
            self.groups[id] = group.clone();
            self.inputs[id] = catalogue.heads[id].sums(true);
            if catalogue.heads[id].subject.is_primary() {
                let maxima = self
                    .distances(id)
                    .into_iter()
                    .chain(self.greatest_inputs(id));
                self.inputs[id].extend(maxima);
            }
            let premises = |leaf| Premises::new(leaf, &self.inputs[id], &catalogue.measures);
            self.premises[id] = catalogue.bodies[id].leaves.iter().map(premises).collect();
        }
        self.bound_greatest_results(&group)?;
        self.bound_costs_by_maxima(&group)?;
        for id in primary() {
            let sought = self.sought.len();
            if !self.bound(id, &Atom::Cost(0))? {
                let is_unbounded = |(id, output): &&(ContractId, Atom)| {
                    *output != Atom::Cost(0) && self.bounds(*id, output).next().is_none()
                };
                let result = self.sought[sought..].iter().rfind(is_unbounded);
                let cause = result.map(|it| Cause::SizeOfResult(self.function(it.0)));
                self.note_obstacle(id, cause.unwrap_or(Cause::Recursion));
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn function(&self, id: ContractId) -> Symbol {
        root(&self.catalogue.heads[id].subject.calls[0])
    }

    fn note_obstacle(&mut self, id: ContractId, cause: Cause) {
        let function = self.function(id);
        self.obstacles.push(Obstacle { function, cause });
    }

    pub(super) fn is_solved(&self, id: ContractId) -> bool {
        !self.has_failed[id]
    }

    /// The cases of a contract that may occur, with their numbers.
    pub(super) fn leaves(&self, id: ContractId) -> Vec<(usize, &'a Leaf)> {
        let leaves = self.catalogue.bodies[id].leaves.iter().enumerate();
        leaves.filter(|it| self.may_occur(id, it.0)).collect()
    }

    pub(super) fn may_occur(&self, id: ContractId, leaf: usize) -> bool {
        !self.linear.outcomes[id][leaf].is_empty()
    }

    pub(super) fn update(&mut self, id: ContractId, leaf: usize) -> &mut Premises {
        let premises = &mut self.premises[id][leaf];
        let leaf = &self.catalogue.bodies[id].leaves[leaf];
        premises.update(leaf, &self.facts, &self.catalogue.measures);
        premises
    }

    /// The facts that bound a result or the cost by the arguments.
    pub(super) fn bounds(&self, id: ContractId, output: &Atom) -> impl Iterator<Item = usize> {
        let output = std::slice::from_ref(output);
        let subject = &self.catalogue.heads[id].subject;
        let is_result = |atom: &Atom| matches!(*atom, Atom::Size { variable, .. } if !subject.is_input(variable as usize));
        self.facts[id]
            .iter()
            .positions(move |Fact { polynomial, .. }| {
                polynomial.coefficient(output) < 0
                    && !polynomial.positive().flatten().any(is_result)
            })
    }

    fn results_with_a_floor(&self, leaf: &Leaf) -> Set<Atom> {
        let mut results = Set::default();
        for used in &leaf.uses {
            for output in self.catalogue.heads[used.contract].sums(false) {
                if self.catalogue.has_floor(used.contract, &output) {
                    let value = leaf.at(used, &output.into(), &self.catalogue.measures);
                    results.extend(value.atoms().cloned());
                }
            }
        }
        results
    }

    /// How far a loop that counts upwards has still to go.
    fn distances(&self, id: ContractId) -> Vec<Atom> {
        let measures = &self.catalogue.measures;
        let mut distances = Set::default();
        for (index, leaf) in self.leaves(id) {
            let mut recursive = leaf
                .uses
                .iter()
                .filter(|it| self.groups[id].contains(&it.contract));
            let variables = |id: ContractId| self.catalogue.heads[id].subject.variables;
            let Some(first) = recursive.find(|it| variables(it.contract) == variables(id)) else {
                continue;
            };
            let floored = self.results_with_a_floor(leaf);
            let grows = |atom: &Atom| {
                let size = Polynomial::from(atom.clone());
                let before = leaf.case.at_root(&size, measures);
                let growth = leaf.at(first, &size, measures).minus(&before);
                growth.coefficient(&[]) > 0
                    || growth.positive().flatten().any(|it| floored.contains(it))
            };
            if !self.inputs[id].iter().any(grows) {
                continue;
            }
            let guards = self.linear.distances(id, index).into_iter();
            distances.extend(guards.filter(|it| it.negative().flatten().any(grows)));
        }
        let distances = distances.into_iter().take(MOST_DISTANCES);
        distances.map(|it| Atom::Max(Rc::new([it]))).collect()
    }
}
