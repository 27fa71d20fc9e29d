//! Polynomial lower bounds, or *floors*, on the cost and on the measures of each outcome.
//!
//! Lemmas that call each other are solved together, after those that they call. A linear program
//! chooses the floors that are highest at a point where the measures are large.

use super::algebra::{
    Coefficient, Monomial, Polynomial, Premise, Requirement, System, Unknown, Witness,
};
use super::analysis::{Analysis, Leaf, START};
use super::hypotheses::Results;
use super::levels::{self, Levels, Powers};
use super::work::Work;
use crate::rewriting::components::{Algorithm, components};
use itertools::Itertools;
use popstar_schema::term::Map;

/// The unknown for the power of a call.
pub(super) const POWER: Unknown = 0;
/// A floor has at most so many monomials, if its degree can be lowered to that end.
const MOST_MONOMIALS: usize = 90;
/// The measures, and the power, at which floors are compared.
const SCALE: i32 = 24;
const START_SCALE: i32 = 90;
const LARGE_POWER: f64 = 1e6;
/// A level that is below this at the large point is taken to be bounded.
const LEAST_LEVEL: f64 = 6.0;

/// The kind of growth that floors may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Growth {
    Degree(usize),
    Geometric,
}

/// A lemma, one of its outcomes, and the unknown for its cost or for a measure of its result.
pub(super) type Quantity = (usize, usize, usize);

/// A fact that is known at a leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    Linear(usize),
    Floor { call: usize, unknown: usize },
    Comparison(usize),
}

#[derive(Clone, Default)]
pub(super) struct Floors {
    /// None is zero.
    pub floors: Map<Quantity, Polynomial>,
    pub levels: Levels,
    /// By lemma and leaf.
    pub powers: Map<(usize, usize), Powers>,
    /// By lemma, leaf and unknown.
    pub witnesses: Map<(usize, usize, usize), Witness<Reason>>,
}

pub(super) type Template = Vec<(Coefficient, Monomial)>;

impl Floors {
    pub fn find(analysis: &Analysis, growth: Growth, work: &Work) -> Option<Self> {
        let mut floors = Self::default();
        let callees = |lemma: usize| analysis.lemmas[lemma].callees();
        for group in components(&analysis.used(), callees, Algorithm::Tarjan) {
            let candidates = match growth {
                Growth::Degree(_) => Vec::new(),
                Growth::Geometric => levels::candidates(analysis, &floors, &group, work),
            };
            if candidates.is_empty() {
                floors.solve_group(analysis, &group, growth, work)?;
            }
            let mut best: Option<(usize, Self)> = None;
            for levels in candidates {
                let mut own = floors.clone();
                work.spend(10 * own.witnesses.len())?;
                own.levels.extend(levels);
                own.compare(analysis, &group, work);
                own.solve_group(analysis, &group, growth, work)?;
                let geometric = group.iter().filter(|&&it| own.is_geometric(it)).count();
                if best.as_ref().is_none_or(|(most, _)| geometric > *most) {
                    best = Some((geometric, own));
                }
                if geometric == group.len() {
                    break;
                }
            }
            floors = best.map_or(floors, |(_, own)| own);
        }
        Some(floors)
    }

    pub fn is_geometric(&self, lemma: usize) -> bool {
        let mut floors = self.floors.iter();
        floors.any(|(quantity, floor)| quantity.0 == lemma && floor.mentions(POWER))
    }

    fn compare(&mut self, analysis: &Analysis, group: &[usize], work: &Work) {
        for &lemma in group {
            for (number, leaf) in analysis.lemmas[lemma].leaves().enumerate() {
                let powers = levels::powers(self, group, lemma, leaf, work);
                self.powers.insert((lemma, number), powers);
            }
        }
    }

    /// Costs come second, since they depend on the sizes of results.
    fn solve_group(
        &mut self,
        analysis: &Analysis,
        group: &[usize],
        growth: Growth,
        work: &Work,
    ) -> Option<()> {
        for is_cost in [false, true] {
            let (mut system, mut templates) = (System::default(), Map::default());
            let degree = self.degree(analysis, group, is_cost, growth);
            for &lemma in group {
                let own = self.templates(analysis, lemma, is_cost, degree, &mut system, work);
                templates.extend(own);
            }
            // Without a solution, floors of zero need no witness.
            if let Some(found) = self.solve(analysis, group, system, &templates, work) {
                self.floors.extend(found.floors);
                self.witnesses.extend(found.witnesses);
            }
            work.spend(1)?;
        }
        Some(())
    }

    /// The degree that floors need. A simple loop adds 1 to that of its body.
    fn degree(&self, analysis: &Analysis, group: &[usize], is_cost: bool, growth: Growth) -> usize {
        let greatest = match growth {
            Growth::Degree(degree) => degree,
            // A product of results may grow geometrically, but a cost need only pass that on.
            Growth::Geometric => 2 - usize::from(is_cost),
        };
        let total = |lemma: usize, values: &[Polynomial]| {
            let measures = values[1..analysis.lemmas[lemma].cost()].iter();
            measures.fold(Polynomial::default(), |sum, it| sum.plus(it))
        };
        let (mut of_costs, mut of_results, mut loops) = (usize::from(!is_cost), 1, 0);
        for &lemma in group {
            for leaf in analysis.lemmas[lemma].leaves() {
                let mut recursive = leaf.calls.iter().filter(|it| group.contains(&it.lemma));
                if let Some(call) = recursive.next() {
                    let gain = total(call.lemma, &call.values).minus(&total(lemma, &leaf.values));
                    if recursive.next().is_some() || gain.slopes().any(|(_, it)| it.is_positive()) {
                        return greatest;
                    }
                    loops = 1;
                }
                for (call, unknown) in leaf
                    .calls
                    .iter()
                    .flat_map(|it| (0..it.values.len()).map(move |at| (it, at)))
                {
                    let floor = self.floors.get(&(call.lemma, call.outcome, unknown));
                    let degree = floor.map_or(0, Polynomial::degree);
                    match unknown == analysis.lemmas[call.lemma].cost() {
                        true if is_cost => of_costs = of_costs.max(degree),
                        true => {}
                        // Results may be fed into each other.
                        false if degree > 1 && leaf.calls.len() > 2 => return greatest,
                        false => of_results = of_results.max(degree),
                    }
                }
            }
        }
        let body = if loops == 0 {
            of_results * of_results
        } else {
            of_results
        };
        greatest.min(of_costs * body + loops)
    }

    fn templates(
        &self,
        analysis: &Analysis,
        number: usize,
        is_cost: bool,
        degree: usize,
        system: &mut System,
        work: &Work,
    ) -> Vec<(Quantity, Template)> {
        let lemma = &analysis.lemmas[number];
        let mut templates = Vec::new();
        for (index, outcome) in lemma.outcomes.values().enumerate() {
            let (inputs, results): (Vec<_>, Vec<_>) = outcome
                .free()
                .partition(|&it| usize::from(it) < lemma.cost());
            if !is_cost && results.is_empty() {
                continue;
            }
            let region = outcome.region(&[&lemma.conditions.facts[..], &outcome.facts].concat());
            let scale = if number == START { START_SCALE } else { SCALE };
            let mut point = region.large_point(scale, work);
            point[usize::from(POWER)] = LARGE_POWER;
            let mut monomials = monomials(&inputs, degree);
            let levels = self.levels.get(&number);
            if levels.is_some_and(|all| all.iter().all(|it| it.value(&point) >= LEAST_LEVEL)) {
                monomials.push(Monomial::from_slice(&[POWER]));
                monomials.extend(inputs.iter().map(|&it| Monomial::from_slice(&[POWER, it])));
            }
            let mut subjects = results.iter().map(|&it| usize::from(it)).collect_vec();
            if is_cost {
                monomials.extend(results.iter().map(|&it| Monomial::from_slice(&[it])));
                subjects = vec![lemma.cost()];
            }
            for unknown in subjects {
                let summand = |monomial: &Monomial| {
                    let weight = Polynomial::monomial(monomial.clone()).value(&point);
                    // Callers know no upper bound on powers and results.
                    match monomial.iter().all(|it| inputs.contains(it)) {
                        true => (system.coefficient(weight), monomial.clone()),
                        false => (system.nonnegative_coefficient(weight), monomial.clone()),
                    }
                };
                let template = monomials.iter().map(summand).collect();
                templates.push(((number, index, unknown), template));
            }
        }
        templates
    }

    fn solve(
        &self,
        analysis: &Analysis,
        group: &[usize],
        mut system: System,
        templates: &Map<Quantity, Template>,
        work: &Work,
    ) -> Option<Self> {
        let mut requirements: Vec<(_, Witness<Reason>, Requirement<Reason>)> = Vec::new();
        for &number in group {
            let lemma = &analysis.lemmas[number];
            for (index, leaf) in lemma.leaves().enumerate() {
                let powers = self.powers.get(&(number, index));
                let leaf = powers.and_then(|it| it.leaf.as_ref()).unwrap_or(leaf);
                let outcome = lemma.outcomes.get_index_of(&leaf.ending)?;
                let mut setting = None;
                for unknown in lemma.cost()..leaf.values.len() {
                    let Some(template) = templates.get(&(number, outcome, unknown)) else {
                        continue;
                    };
                    let (premises, results) = setting.get_or_insert_with(|| {
                        let results = Results::of(analysis, number, leaf);
                        (self.premises(number, index, leaf, &results), results)
                    });
                    let (mut goal, hypotheses) = results.goal(unknown, self, templates);
                    for (coefficient, monomial) in template {
                        let value = Polynomial::monomial(monomial.clone()).at(&leaf.values);
                        work.spend(10 * value.summands().len())?;
                        goal.add(*coefficient, &value.negated());
                    }
                    let requirement = system.require(&goal, premises, work)?;
                    requirements.push(((number, index, unknown), hypotheses, requirement));
                }
            }
        }
        let (solution, mut found) = (system.solve(work)?, Self::default());
        for (&quantity, template) in templates {
            let summands =
                (template.iter()).map(|(it, monomial)| (monomial.clone(), solution.value(*it)));
            let floor: Polynomial = summands.collect();
            (found.floors).extend((!floor.is_zero()).then_some((quantity, floor)));
        }
        for (place, mut witness, requirement) in requirements {
            witness.extend(solution.witness(&requirement));
            found.witnesses.insert(place, witness);
        }
        Some(found)
    }

    /// What is known at a leaf. The floors of later calls come first.
    fn premises(
        &self,
        lemma: usize,
        number: usize,
        leaf: &Leaf,
        results: &Results,
    ) -> Vec<Premise<Reason>> {
        let mut premises = Vec::new();
        for (call, used) in leaf.calls.iter().enumerate().rev() {
            for (unknown, value) in used.values.iter().enumerate() {
                if let Some(floor) = self.floors.get(&(used.lemma, used.outcome, unknown)) {
                    premises.push(Premise {
                        name: Reason::Floor { call, unknown },
                        polynomial: value.minus(&floor.at(&used.values)),
                        triggers: results.triggers(call, unknown),
                    });
                }
            }
        }
        let powers = self.powers.get(&(lemma, number));
        let comparisons = powers.iter().flat_map(|it| &it.comparisons).enumerate();
        premises.extend(comparisons.map(|(index, it)| Premise {
            name: Reason::Comparison(index),
            polynomial: it.fact.clone(),
            triggers: it.fact.slopes().map(|(unknown, _)| unknown).collect(),
        }));
        premises.extend(leaf.known.premises.iter().map(|it| Premise {
            name: Reason::Linear(it.name),
            polynomial: it.polynomial.clone(),
            triggers: it.triggers.clone(),
        }));
        premises
    }
}

fn monomials(unknowns: &[Unknown], greatest: usize) -> Vec<Monomial> {
    let mut monomials = vec![Monomial::new()];
    for degree in 1..=greatest {
        let next = unknowns
            .iter()
            .copied()
            .combinations_with_replacement(degree);
        let next = next.map(Monomial::from_vec).collect_vec();
        if monomials.len() + next.len() > MOST_MONOMIALS {
            break;
        }
        monomials.extend(next);
    }
    monomials
}
