//! Polynomial lower bounds, or *floors*, on the cost and on the measures of each outcome.
//!
//! Lemmas that call each other are solved together, after those that they call. A linear program
//! chooses the floors that are highest at a point where the measures are large.

use super::algebra::{
    Coefficient, Goal, Monomial, Polynomial, Premise, Ratio, Requirement, System, Unknown, Witness,
};
use super::analysis::{Analysis, Leaf, START};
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

#[derive(Default)]
pub(super) struct Floors {
    /// None is zero.
    pub floors: Map<Quantity, Polynomial>,
    pub levels: Levels,
    /// By lemma and leaf.
    pub powers: Map<(usize, usize), Powers>,
    /// By lemma, leaf and unknown.
    pub witnesses: Map<(usize, usize, usize), Witness<Reason>>,
}

type Template = Vec<(Coefficient, Monomial)>;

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
            for levels in candidates {
                floors
                    .floors
                    .retain(|(lemma, ..), _| !group.contains(lemma));
                floors.levels.extend(levels);
                floors.compare(analysis, &group, work);
                floors.solve_group(analysis, &group, growth, work)?;
                if group.iter().any(|&lemma| floors.is_geometric(lemma)) {
                    break;
                }
            }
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
            Growth::Geometric => 2,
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
                let outcome = lemma.outcomes.get_index_of(&leaf.result)?;
                let mut premises = None;
                for unknown in lemma.cost()..leaf.values.len() {
                    let Some(template) = templates.get(&(number, outcome, unknown)) else {
                        continue;
                    };
                    let premises =
                        premises.get_or_insert_with(|| self.premises(number, index, leaf));
                    let (mut goal, hypotheses) =
                        with_hypotheses(leaf, unknown, premises, templates);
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
    fn premises(&self, lemma: usize, number: usize, leaf: &Leaf) -> Vec<Premise<Reason>> {
        let mut premises = Vec::new();
        for (call, used) in leaf.calls.iter().enumerate().rev() {
            for (unknown, value) in used.values.iter().enumerate() {
                if let Some(floor) = self.floors.get(&(used.lemma, used.outcome, unknown)) {
                    premises.push(Premise {
                        name: Reason::Floor { call, unknown },
                        polynomial: value.minus(&floor.at(&used.values)),
                        triggers: newest(value).into_iter().collect(),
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

/// The unknown that stands for a result's measure, after facts about it have been solved.
fn newest(value: &Polynomial) -> Option<Unknown> {
    let (unknown, slope) = value.slopes().next_back()?;
    slope.is_positive().then_some(unknown)
}

/// The value of `unknown` at the leaf, less multiples of the floors that are yet to be found.
///
/// Those multiples must be fixed beforehand to keep the problem linear. They are the ones that
/// remove each result from the value, going from the last call to the first.
fn with_hypotheses(
    leaf: &Leaf,
    unknown: usize,
    premises: &[Premise<Reason>],
    templates: &Map<Quantity, Template>,
) -> (Goal, Witness<Reason>) {
    let mut rest = leaf.values[unknown].clone();
    let (mut goal, mut witness) = (Goal::new(rest.clone()), Witness::new());
    for (call, used) in leaf.calls.iter().enumerate().rev() {
        for (unknown, value) in used.values.iter().enumerate() {
            let name = Reason::Floor { call, unknown };
            let Some(factor) = multiple(&rest, value) else {
                continue;
            };
            if let Some(template) = templates.get(&(used.lemma, used.outcome, unknown)) {
                rest = rest.minus(&factor.times(value));
                goal.known = goal.known.minus(&factor.times(value));
                for (coefficient, monomial) in template {
                    let summand = Polynomial::monomial(monomial.clone()).at(&used.values);
                    goal.add(*coefficient, &factor.times(&summand));
                }
                witness.push((name, factor));
            } else if let Some(premise) = premises.iter().find(|it| it.name == name) {
                rest = rest.minus(&factor.times(&premise.polynomial));
            }
        }
    }
    (goal, witness)
}

/// How often `sum` holds `value`, judging by the summands that are linear in its newest unknown.
fn multiple(sum: &Polynomial, value: &Polynomial) -> Option<Polynomial> {
    let unknown = newest(value).filter(|_| !value.has_negative())?;
    let summands = sum.summands().iter().filter_map(|(monomial, factor)| {
        let others: Monomial = monomial
            .iter()
            .copied()
            .filter(|&it| it != unknown)
            .collect();
        (factor.is_positive() && others.len() + 1 == monomial.len())
            .then(|| (others, factor.clone()))
    });
    let multiple = Polynomial::from_iter(summands);
    (!multiple.is_zero()).then(|| multiple.scaled(&(&Ratio::ONE / &value.slope(unknown))))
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
