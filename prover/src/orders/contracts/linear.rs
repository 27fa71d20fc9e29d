//! The linear facts of contracts that use each other, by convex hulls (Cousot and Halbwachs, 1978).
//!
//! A few rounds of evaluation give candidates: the facets of the hull of all outcomes so far. Then
//! each candidate that some case breaks is dropped, until the rest is inductive. The cost is one more
//! coordinate, so an amortised bound such as cost + ones(result) ≤ ones(x) + 2 is a facet like any
//! other. Costs, and most results, are bounded from above only.

use super::catalogue::{Catalogue, ContractId, Leaf};
use super::cone::{Cone, Vector, dot, facets, reduced, unit};
use super::polynomial::{Atom, Polynomial};
use crate::budget::{Budget, Stopped};
use itertools::Itertools;
use popstar_schema::term::Set;

const ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 6;
/// A steeper facet only approximates a curve.
const GREATEST_COEFFICIENT: i64 = 200;
const GREATEST_CONSTANT: i64 = 10_000;
const MOST_FACETS: usize = 28;

/// The coordinates of a contract, after the constant.
pub(super) struct Space {
    pub atoms: Vec<Atom>,
    /// How many of them, from the first, are measures of arguments.
    pub inputs: usize,
    /// The coordinates of which only bounds from above are wanted.
    capped: Vec<usize>,
}

impl Space {
    fn of(id: ContractId, catalogue: &Catalogue) -> Self {
        let head = &catalogue.heads[id];
        let mut atoms = head.sums(true);
        let inputs = atoms.len();
        atoms.extend(head.sums(false));
        if head.subject.calls.len() == 1 {
            atoms.push(Atom::Cost(0));
        }
        let is_capped = |&it: &usize| !catalogue.has_floor(id, &atoms[it - 1]);
        let capped = (1 + inputs..=atoms.len()).filter(is_capped).collect();
        Self {
            atoms,
            inputs,
            capped,
        }
    }

    pub(super) fn polynomial(&self, facet: &[i64]) -> Polynomial {
        let mut polynomial = Polynomial::constant(facet[0].into());
        for (atom, &coefficient) in self.atoms.iter().zip(&facet[1..]) {
            polynomial.add(coefficient.into(), &atom.clone().into());
        }
        polynomial
    }

    fn dimension(&self) -> usize {
        1 + self.atoms.len()
    }

    fn impossible(&self) -> Vec<Vector> {
        vec![unit(self.dimension(), 0, -1)]
    }

    fn hull<'a>(&self, outcomes: impl Iterator<Item = &'a Vector>) -> Vec<Vector> {
        let outcomes = outcomes.unique().sorted_by_key(|it| it[0] != 0);
        let outcomes: Vec<&Vector> = outcomes.collect();
        if outcomes.is_empty() {
            return self.impossible();
        }
        let capped = self.capped.iter();
        let downward: Vec<Vector> = capped.map(|&it| unit(self.dimension(), it, -1)).collect();
        let is_useful = |facet: &Vector| {
            facet.iter().any(|&it| it < 0)
                && facet[0].abs() <= GREATEST_CONSTANT
                && facet[1..].iter().all(|it| it.abs() <= GREATEST_COEFFICIENT)
        };
        let facets = facets(self.dimension(), downward.iter().chain(outcomes));
        let useful = facets.into_iter().filter(is_useful);
        let simplest_first = useful.sorted_by_key(|facet| self.complexity(facet));
        simplest_first.take(MOST_FACETS).collect()
    }

    /// Facts about sizes count as simpler than those about the cost, which rest on them.
    fn complexity(&self, facet: &[i64]) -> (bool, i64) {
        let has_cost = self.atoms.last() == Some(&Atom::Cost(0)) && facet.last() != Some(&0);
        (has_cost, facet.iter().map(|it| it.abs()).sum())
    }
}

/// Each coordinate of a contract, as a linear function of the coordinates of a case.
type Embedding = Vec<Vec<(usize, i64)>>;

/// A case, over the sizes of its variables and the costs of its calls.
struct Relation {
    dimension: usize,
    root: Embedding,
    uses: Vec<(ContractId, Embedding)>,
}

pub(super) struct Linear {
    pub spaces: Vec<Space>,
    pub facets: Vec<Vec<Vector>>,
    /// For each case of each contract, the generators of its outcomes. None if it never occurs.
    pub outcomes: Vec<Vec<Vec<Vector>>>,
}

impl Linear {
    pub(super) fn new(catalogue: &Catalogue) -> Self {
        let contracts = catalogue.heads.len();
        Self {
            spaces: (0..contracts).map(|id| Space::of(id, catalogue)).collect(),
            facets: vec![Vec::new(); contracts],
            outcomes: vec![Vec::new(); contracts],
        }
    }

    fn relation(&self, id: ContractId, leaf: &Leaf, catalogue: &Catalogue) -> Relation {
        let mut columns: Set<Atom> = Set::default();
        let mut embed = |id: ContractId, value: &dyn Fn(&Polynomial) -> Polynomial| -> Embedding {
            let mut row = |atom: &Atom| {
                let value = value(&atom.clone().into());
                let mut column = |it: &Atom| 1 + columns.insert_full(it.clone()).0;
                let terms = value.terms();
                (terms.map(|(it, factor)| (it.first().map_or(0, &mut column), factor as i64)))
                    .collect()
            };
            let rows = self.spaces[id].atoms.iter().map(&mut row);
            std::iter::once(vec![(0, 1)]).chain(rows).collect()
        };
        let measures = &catalogue.measures;
        let root = embed(id, &|it| leaf.case.at_root(it, measures));
        let uses = leaf.uses.iter().map(|used| {
            let embedding = embed(used.contract, &|it| leaf.at(used, it, measures));
            (used.contract, embedding)
        });
        Relation {
            uses: uses.collect(),
            root,
            dimension: 1 + columns.len(),
        }
    }

    /// What the case may lead to, if the facts of the contracts that it uses hold.
    fn outcomes_of(&self, relation: &Relation) -> Vec<Vector> {
        let anything = || {
            let dimension = relation.root.len();
            (0..dimension).map(|it| unit(dimension, it, 1)).collect()
        };
        let Some(mut cone) = Cone::orthant(relation.dimension) else {
            return anything();
        };
        let facts = relation.uses.iter().flat_map(|(contract, embedding)| {
            let facets = self.facets[*contract].iter();
            facets.map(move |facet| (self.spaces[*contract].complexity(facet), facet, embedding))
        });
        // A cone that has grown too complicated ignores the constraints that are left.
        for (_, facet, embedding) in facts.sorted_by_key(|it| it.0) {
            let mut constraint = vec![0; relation.dimension];
            for (row, coefficient) in embedding.iter().zip(facet) {
                for &(column, factor) in row {
                    constraint[column] += coefficient * factor;
                }
            }
            cone.restrict(&constraint);
            if !cone.has_point() {
                return Vec::new();
            }
        }
        let image = |ray: &Vector| {
            let entry = |row: &Vec<(usize, i64)>| row.iter().map(|it| ray[it.0] * it.1).sum();
            reduced(relation.root.iter().map(entry).collect())
        };
        let images: Option<Vec<Vector>> = cone.rays().map(image).collect();
        images.unwrap_or_else(anything)
    }

    /// Finds the facts of `members`, once those of the other contracts that they use are known.
    pub(super) fn solve(
        &mut self,
        members: &[ContractId],
        catalogue: &Catalogue,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let mut recursive = Vec::new();
        for &id in members {
            self.facets[id] = self.spaces[id].impossible();
        }
        for &id in members {
            for (index, leaf) in catalogue.bodies[id].leaves.iter().enumerate() {
                budget.check()?;
                let relation = self.relation(id, leaf, catalogue);
                let outcomes = self.outcomes_of(&relation);
                self.outcomes[id].push(outcomes);
                if leaf.uses.iter().any(|it| members.contains(&it.contract)) {
                    recursive.push((id, index, relation));
                }
            }
        }
        let evaluate = |this: &mut Self| {
            for (id, index, relation) in &recursive {
                budget.check()?;
                this.outcomes[*id][*index] = this.outcomes_of(relation);
            }
            Ok(())
        };
        let take_hulls = |this: &mut Self| {
            for &id in members {
                let is_wanted = catalogue.heads[id].is_used && catalogue.is_analysed(id);
                let hull = || this.spaces[id].hull(this.outcomes[id].iter().flatten());
                this.facets[id] = if is_wanted { hull() } else { Vec::new() };
            }
        };
        take_hulls(self);
        if recursive.is_empty() {
            self.drop_broken(members);
            return Ok(());
        }
        let mut candidates: Vec<Set<Vector>> = vec![Set::default(); members.len()];
        let rounds = (ROUNDS + members.len() / 2).min(MOST_ROUNDS);
        for _ in 0..rounds {
            evaluate(self)?;
            take_hulls(self);
            for (candidates, &id) in candidates.iter_mut().zip(members) {
                candidates.extend(self.facets[id].iter().cloned());
            }
        }
        let settle = |this: &mut Self| {
            evaluate(this)?;
            while this.drop_broken(members) {
                evaluate(this)?;
            }
            Ok(())
        };
        for (candidates, &id) in candidates.into_iter().zip(members) {
            self.facets[id] = candidates.into_iter().collect();
        }
        self.drop_broken(members);
        settle(self)?;
        // One more round from the inductive facts removes the redundant ones and tightens the rest.
        let inductive: Vec<_> = members.iter().map(|&id| self.facets[id].clone()).collect();
        take_hulls(self);
        evaluate(self)?;
        if self.drop_broken(members) {
            for (facets, &id) in inductive.into_iter().zip(members) {
                self.facets[id] = facets;
            }
            settle(self)?;
        }
        Ok(())
    }

    /// Tells whether some fact was dropped.
    fn drop_broken(&mut self, members: &[ContractId]) -> bool {
        let mut dropped = false;
        for &id in members {
            let (before, outcomes) = (self.facets[id].len(), &self.outcomes[id]);
            self.facets[id].retain(|it| outcomes.iter().flatten().all(|ray| dot(it, ray) >= 0));
            dropped |= self.facets[id].len() < before;
        }
        dropped
    }

    /// For a case that is only entered while x < y, the distance max(0, y − x).
    pub(super) fn distances(&self, id: ContractId, leaf: usize) -> Vec<Polynomial> {
        let space = &self.spaces[id];
        let of_inputs = |outcome: &Vector| outcome[..=space.inputs].to_vec();
        let inputs: Vec<Vector> = self.outcomes[id][leaf].iter().map(of_inputs).collect();
        let is_guard = |facet: &Vector| facet[1..].iter().any(|&it| it < 0);
        let distance = |mut facet: Vector| {
            facet[0] += 1;
            space.polynomial(&facet)
        };
        let facets = facets(1 + space.inputs, &inputs).into_iter();
        facets.filter(is_guard).map(distance).collect()
    }
}
