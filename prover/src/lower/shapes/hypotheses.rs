//! How often a leaf uses each induction hypothesis.
//!
//! The floors of recursive calls are yet to be found, so their multiples must be fixed beforehand to
//! keep the problem linear. They are read off the value that is to be bounded, once that is written
//! in the results of the calls. Solving facts has hidden those, so this changes coordinates back.

use super::algebra::{Goal, Monomial, Polynomial, Ratio, Unknown, Witness};
use super::analysis::{Analysis, Leaf};
use super::floors::{Floors, Quantity, Reason, Template};
use popstar_schema::term::{Map, Set};

/// Coordinates for a leaf, in which the cost and the free measures of each result are unknowns.
pub(super) struct Results<'a> {
    leaf: &'a Leaf,
    /// Each unknown of the leaf in the new coordinates, and each coordinate in those unknowns.
    forth: Vec<Polynomial>,
    back: Vec<Polynomial>,
    /// By call and unknown of its outcome.
    coordinates: Map<(usize, usize), Unknown>,
    taken: Set<Unknown>,
}

impl<'a> Results<'a> {
    pub fn of(analysis: &Analysis, lemma: usize, leaf: &'a Leaf) -> Self {
        let unknowns = (0..leaf.known.unknowns()).map(|it| Polynomial::unknown(it as Unknown));
        let mut results = Self {
            leaf,
            forth: unknowns.clone().collect(),
            back: unknowns.collect(),
            coordinates: Map::default(),
            taken: Set::default(),
        };
        for (index, call) in leaf.calls.iter().enumerate() {
            let callee = &analysis.lemmas[call.lemma];
            let free = callee.outcomes[call.outcome].free().map(usize::from);
            let own = free.filter(|&it| it > callee.cost()).chain([callee.cost()]);
            for unknown in own {
                if let Some(coordinate) = results.adopt(&call.values[unknown]) {
                    results.coordinates.insert((index, unknown), coordinate);
                }
            }
        }
        // An argument that bounds a result was solved for it, and must not be mistaken for it.
        for input in &leaf.values[1..analysis.lemmas[lemma].cost()] {
            let own = input.at(&results.forth);
            if results.coordinates.values().any(|&it| own.mentions(it)) {
                results.adopt(input);
            }
        }
        results
    }

    /// Makes `linear` a coordinate, in the place of its newest unknown that is still one.
    fn adopt(&mut self, linear: &Polynomial) -> Option<Unknown> {
        let own = linear.at(&self.forth);
        let (pivot, slope) = own.slopes().rfind(|(it, _)| !self.taken.contains(it))?;
        let coordinate = Polynomial::unknown(pivot);
        if own != coordinate {
            let value = coordinate.plus_multiple(&(&Ratio::ONE / slope), &coordinate.minus(&own));
            (self.forth.iter_mut()).for_each(|it| it.substitute(pivot, &value));
            self.back[usize::from(pivot)] = linear.clone();
        }
        self.taken.insert(pivot);
        Some(pivot)
    }

    /// The unknowns on whose monomials the floor of this result is worth trying.
    pub fn triggers(&self, call: usize, unknown: usize) -> Monomial {
        let value = &self.leaf.calls[call].values[unknown];
        let rising = value.slopes().filter(|(_, slope)| slope.is_positive());
        let newest = rising.map(|(it, _)| it).next_back();
        let own = self.coordinates.get(&(call, unknown)).copied();
        let own = own.filter(|&it| value.slope(it).is_positive() && Some(it) != newest);
        own.into_iter().chain(newest).collect()
    }

    /// The value of `unknown` at the leaf, less the multiples of open floors that remove each result
    /// from it, going from the last call to the first.
    pub fn goal(
        &self,
        unknown: usize,
        floors: &Floors,
        templates: &Map<Quantity, Template>,
    ) -> (Goal, Witness<Reason>) {
        let value = &self.leaf.values[unknown];
        let (mut goal, mut witness) = (Goal::new(value.clone()), Witness::new());
        let mut rest = value.at(&self.forth);
        for (&(call, unknown), &coordinate) in self.coordinates.iter().rev() {
            let (used, multiple) = (&self.leaf.calls[call], multiple(&rest, coordinate));
            let (quantity, factor) = ((used.lemma, used.outcome, unknown), multiple.at(&self.back));
            if factor.is_zero() || factor.has_negative() {
                continue;
            }
            let result = Polynomial::unknown(coordinate);
            if let Some(template) = templates.get(&quantity) {
                rest = rest.minus(&multiple.times(&result));
                goal.known = goal.known.minus(&factor.times(&used.values[unknown]));
                for (coefficient, monomial) in template {
                    let summand = Polynomial::monomial(monomial.clone()).at(&used.values);
                    goal.add(*coefficient, &factor.times(&summand));
                }
                witness.push((Reason::Floor { call, unknown }, factor));
            } else if let Some(floor) = floors.floors.get(&quantity) {
                let floor = floor.at(&used.values).at(&self.forth);
                rest = rest.minus(&multiple.times(&result.minus(&floor)));
            }
        }
        (goal, witness)
    }
}

/// How often `sum` holds `unknown`, judging by the positive summands that are linear in it.
fn multiple(sum: &Polynomial, unknown: Unknown) -> Polynomial {
    let summands = sum.summands().iter().filter_map(|(monomial, factor)| {
        let others: Monomial = (monomial.iter().copied().filter(|&it| it != unknown)).collect();
        (factor.is_positive() && others.len() + 1 == monomial.len())
            .then(|| (others, factor.clone()))
    });
    summands.collect()
}
