//! Linear facts that hold for every call, or every result, that the analysis has seen.
//!
//! They are the affine hull (after Karr) and bounds on differences of measures. Unknowns are
//! numbered as in a lemma: the power, the arguments' measures, the cost and the result's measures.

use super::algebra::{Fact, Knowledge, Polynomial, Ratio, Unknown};
use super::work::Work;
use itertools::Itertools;
use popstar_schema::term::Set;
use std::ops::Range;

/// A bound that has to fall goes into this range, and is given up below it. So it falls finitely often.
const WIDENED: (i32, i32) = (-2, 1);

pub(super) struct Invariant {
    /// The measures of each value.
    values: Vec<Range<Unknown>>,
    /// Each is solved for its last unknown, which no other one mentions.
    equations: Vec<Polynomial>,
    /// Each form is at least its bound. `i32::MAX` holds before anything is seen.
    bounds: Vec<(Polynomial, i32)>,
    /// The equations and the bounds, without those that follow from the others.
    pub facts: Vec<Fact>,
}

impl Invariant {
    /// The invariant that nothing meets.
    pub fn new(values: Vec<Range<Unknown>>) -> Self {
        let measures = values.iter().cloned().flatten().map(Polynomial::unknown);
        let measures = measures.collect_vec();
        let totals = values.iter().filter(|it| it.len() > 1).map(|value| {
            let add = |sum: Polynomial, it| sum.plus(&Polynomial::unknown(it));
            value.clone().fold(Polynomial::default(), add)
        });
        let atoms = totals.chain(measures.iter().cloned()).collect_vec();
        let pairs = atoms.iter().tuple_combinations();
        let differences = pairs
            .filter(|(total, part)| !part.slopes().any(|(it, _)| total.mentions(it)))
            .map(|(left, right)| right.minus(left));
        let forms = differences.chain(atoms.iter().cloned());
        let forms = forms.flat_map(|form| [(form.negated(), i32::MAX), (form, i32::MAX)]);
        let one = Polynomial::constant(Ratio::ONE);
        Self {
            bounds: forms.collect(),
            equations: [one].into_iter().chain(measures).collect(),
            values,
            facts: Vec::new(),
        }
    }

    /// The measures that no equation fixes, given the earlier ones.
    pub fn free(&self) -> impl Iterator<Item = Unknown> {
        let last = |equation: &Polynomial| equation.slopes().next_back().map(|it| it.0);
        let measures = self.values.iter().cloned().flatten();
        measures.filter(move |&it| !self.equations.iter().any(|other| last(other) == Some(it)))
    }

    /// Weakens the invariant until `measures` meet it, and tells whether that changed it.
    pub fn admit(
        &mut self,
        measures: &[Polynomial],
        known: &Knowledge,
        work: &Work,
    ) -> Option<bool> {
        work.spend(10 * (self.bounds.len() + self.equations.len()))?;
        let mut has_changed = false;
        let mut residues = self
            .equations
            .iter()
            .map(|it| it.at(measures))
            .collect_vec();
        while let Some(first) = residues.iter().position(|it| !it.is_zero()) {
            // Keep the combinations of equations in which one summand of the residues cancels.
            let (equation, residue) = (self.equations.remove(first), residues.remove(first));
            let (monomial, value) = &residue.summands()[0];
            for (other, other_residue) in self.equations.iter_mut().zip(&mut residues) {
                let mut summands = other_residue.summands().iter();
                if let Some((_, own)) = summands.find(|(it, _)| it == monomial) {
                    let factor = -&(own / value);
                    *other = other.plus_multiple(&factor, &equation);
                    *other_residue = other_residue.plus_multiple(&factor, &residue);
                }
            }
            has_changed = true;
        }
        self.bounds.retain_mut(|(form, bound)| {
            let value = form.at(measures);
            if *bound != i32::MAX && !value.shifted(-*bound).has_negative() {
                return true;
            }
            let least = known.least(&value, work);
            if least >= Some(*bound) {
                return true;
            }
            has_changed = true;
            let Some(least) = least else { return false };
            let is_first = *bound == i32::MAX;
            *bound = if is_first {
                least
            } else {
                least.min(WIDENED.1)
            };
            is_first || least >= WIDENED.0
        });
        work.spend(1).map(|()| has_changed)
    }

    /// Brings `facts` up to date. What follows from `given` is left out.
    pub fn settle(&mut self, given: &[Fact], work: &Work) -> Option<()> {
        let mut region = self.region(given);
        self.facts.clear();
        let bounds = self.bounds.iter();
        let bounds = bounds.map(|(form, bound)| Fact::nonnegative(form.shifted(-bound)));
        let equations = self.equations.iter().cloned().map(Fact::zero);
        let mut seen = Set::default();
        for fact in equations.chain(bounds) {
            work.spend(15)?;
            let here = fact.at(&region.measures);
            let follows = |it: Polynomial| {
                !seen.insert(it.clone()) || region.known.prove(&it, work).is_some()
            };
            if !here.inequalities().all(follows) {
                work.spend(20 * region.known.facts.len())?;
                region.assume([here]);
                self.facts.push(fact);
                seen.clear();
            }
        }
        Some(())
    }

    /// The set of points that meet `facts`.
    pub fn region(&self, facts: &[Fact]) -> Region {
        let mut known = Knowledge::default();
        let unknowns = self.values.last().map_or(1, |last| last.end);
        let measures = (0..unknowns).map(|_| known.fresh()).collect();
        let mut region = Region { known, measures };
        region.assume(facts.iter().cloned());
        region
    }
}

pub(super) struct Region {
    known: Knowledge,
    /// The unknowns of the lemma, in those of `known`.
    measures: Vec<Polynomial>,
}

impl Region {
    fn assume(&mut self, facts: impl IntoIterator<Item = Fact>) {
        self.known.facts.extend(facts);
        for solved in self.known.tidy() {
            (self.measures.iter_mut()).for_each(|it| it.substitute(solved.unknown, &solved.value));
        }
    }

    /// A point at which every measure that can be large is about `scale` or more.
    pub fn large_point(&self, scale: i32, work: &Work) -> Vec<f64> {
        let point = (self.known).point(|unknown| scale + (unknown * 5 % 7) as i32, work);
        self.measures.iter().map(|it| it.value(&point)).collect()
    }
}
