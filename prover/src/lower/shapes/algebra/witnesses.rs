//! Finds coefficients that make polynomial inequalities follow from premises, with the witnesses.
//!
//! A witness takes multiples of premises from the goal until no coefficient is negative. That is
//! linear in the multiples and in the coefficients, so one linear program finds both.

use super::simplex::Program;
use super::{Monomial, Polynomial, Ratio};
use crate::lower::shapes::work::Work;
use popstar_schema::term::{Map, Set};

/// How many multiples of premises one goal may choose from.
const MOST_MULTIPLES: usize = 600;
/// No multiple has a higher degree.
const GREATEST_DEGREE: usize = 8;

/// A number that is to be found: a variable, less another one if it may be negative.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Coefficient(u32, Option<u32>);

/// `known` plus each coefficient times its polynomial, which is to be non-negative.
#[derive(Default)]
pub(crate) struct Goal {
    pub known: Polynomial,
    open: Map<Coefficient, Polynomial>,
}

impl Goal {
    pub fn new(known: Polynomial) -> Self {
        let open = Map::default();
        Self { known, open }
    }

    pub fn add(&mut self, coefficient: Coefficient, polynomial: &Polynomial) {
        let sum = self.open.entry(coefficient).or_default();
        *sum = sum.plus(polynomial);
    }
}

/// A non-negative polynomial, under a name that witnesses refer to it by.
#[derive(Clone)]
pub(crate) struct Premise<Name> {
    pub name: Name,
    pub polynomial: Polynomial,
    /// It is tried on the monomials that hold one of these unknowns.
    pub triggers: Monomial,
}

/// The factor of each premise.
pub(crate) type Witness<Name> = Vec<(Name, Polynomial)>;

/// The variables that make up the witness of one goal.
pub(crate) struct Requirement<Name>(Vec<(Name, Monomial, u32)>);

#[derive(Default)]
pub(crate) struct System(Program);

pub(crate) struct Solution(Vec<Ratio>);

impl System {
    /// The solution makes the sum of all coefficients times their weights large.
    pub fn coefficient(&mut self, weight: f64) -> Coefficient {
        Coefficient(self.0.variable(weight), Some(self.0.variable(-weight)))
    }

    pub fn nonnegative_coefficient(&mut self, weight: f64) -> Coefficient {
        Coefficient(self.0.variable(weight), None)
    }

    pub fn require<Name: Copy>(
        &mut self,
        goal: &Goal,
        premises: &[Premise<Name>],
        work: &Work,
    ) -> Option<Requirement<Name>> {
        let mut rows: Map<Monomial, (Ratio, Vec<(u32, Ratio)>)> = Map::default();
        let empty = || (Ratio::ZERO, Vec::new());
        for (monomial, value) in goal.known.summands() {
            rows.entry(monomial.clone()).or_insert_with(empty).0 = value.clone();
        }
        for (Coefficient(plus, minus), polynomial) in &goal.open {
            for (monomial, value) in polynomial.summands() {
                let (_, entries) = rows.entry(monomial.clone()).or_insert_with(empty);
                entries.push((*plus, value.clone()));
                entries.extend(minus.map(|minus| (minus, -value)));
            }
            work.spend(8 * polynomial.summands().len())?;
        }

        // Each multiple brings new monomials, which may call for further multiples.
        let plain = (0..premises.len()).map(|index| (index, Monomial::new()));
        let mut multiples: Set<(usize, Monomial)> = plain.collect();
        let (mut variables, mut rows_seen) = (Vec::new(), 0);
        loop {
            if let Some((index, factor)) = multiples.get_index(variables.len()) {
                let (premise, variable) = (&premises[*index], self.0.variable(0.0));
                for (monomial, value) in premise.polynomial.summands() {
                    let product = itertools::merge(monomial, factor).copied().collect();
                    (rows.entry(product).or_insert_with(empty).1).push((variable, -value));
                }
                work.spend(8 * premise.polynomial.summands().len())?;
                variables.push((premise.name, factor.clone(), variable));
            } else if let Some((monomial, _)) = rows.get_index(rows_seen)
                && multiples.len() < MOST_MULTIPLES
            {
                rows_seen += 1;
                for (index, premise) in premises.iter().enumerate() {
                    let degree = monomial.len() + premise.polynomial.degree();
                    let places = (0..monomial.len()).filter(|_| degree <= GREATEST_DEGREE + 1);
                    for place in places.filter(|&it| premise.triggers.contains(&monomial[it])) {
                        let mut factor = monomial.clone();
                        factor.remove(place);
                        multiples.insert((index, factor));
                    }
                }
            } else {
                break;
            }
        }
        for (constant, entries) in rows.into_values() {
            self.0.require(constant, entries);
        }
        Some(Requirement(variables))
    }

    pub fn solve(self, work: &Work) -> Option<Solution> {
        self.0.maximise(work).map(Solution)
    }
}

impl Solution {
    pub fn value(&self, Coefficient(plus, minus): Coefficient) -> Ratio {
        &self.0[plus as usize] - minus.map_or(&Ratio::ZERO, |it| &self.0[it as usize])
    }

    pub fn witness<Name: Copy + PartialEq>(
        &self,
        requirement: &Requirement<Name>,
    ) -> Witness<Name> {
        let mut witness: Witness<Name> = Vec::new();
        for (name, monomial, variable) in &requirement.0 {
            let value = self.0[*variable as usize].clone();
            let multiple = Polynomial::from_iter([(monomial.clone(), value)]);
            match witness.iter_mut().find(|(other, _)| other == name) {
                Some((_, factor)) => *factor = factor.plus(&multiple),
                None => witness.push((*name, multiple)),
            }
        }
        witness.retain(|(_, factor)| !factor.is_zero());
        witness
    }
}
