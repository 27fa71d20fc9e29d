//! Linear facts about non-negative unknowns.
//!
//! Facts are solved for an unknown wherever that is possible: x ≥ y + 1 turns x into y + 1 + x′. Most
//! consequences can then be read off the signs of their coefficients.

use super::simplex::Program;
use super::{Goal, Polynomial, Premise, Ratio, System, Unknown, Witness};
use crate::lower::shapes::work::Work;

/// `polynomial` ≥ 0, or = 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fact {
    pub polynomial: Polynomial,
    pub is_equation: bool,
}

impl Fact {
    pub fn nonnegative(polynomial: Polynomial) -> Self {
        Self {
            polynomial,
            is_equation: false,
        }
    }

    pub fn zero(polynomial: Polynomial) -> Self {
        Self {
            polynomial,
            is_equation: true,
        }
    }

    #[must_use]
    pub fn at(&self, values: &[Polynomial]) -> Self {
        Self {
            polynomial: self.polynomial.at(values),
            is_equation: self.is_equation,
        }
    }

    /// The polynomials that this fact says are not negative.
    pub fn inequalities(&self) -> impl Iterator<Item = Polynomial> + use<> {
        let reverse = self.is_equation.then(|| self.polynomial.negated());
        [self.polynomial.clone()].into_iter().chain(reverse)
    }

    fn is_zero(&self) -> bool {
        self.is_equation || !self.polynomial.has_positive()
    }

    /// The unknown to solve for. An inequality has one only if its solution has no negative
    /// coefficient, so that nothing of the fact is left over.
    fn subject(&self) -> Option<Unknown> {
        let slopes = self.polynomial.slopes();
        let constant = self.polynomial.constant_part();
        let alone = |is_positive: bool| {
            let has_sign = |it: &Ratio| !it.is_zero() && it.is_positive() == is_positive;
            let mut same = slopes.clone().filter(|(_, slope)| has_sign(slope));
            let (unknown, _) = same.next()?;
            (same.next().is_none() && !has_sign(&constant)).then_some(unknown)
        };
        if self.is_zero() {
            let newest = || slopes.clone().next_back().map(|(unknown, _)| unknown);
            alone(true).max(alone(false)).or_else(newest)
        } else {
            alone(true).filter(|_| self.polynomial.has_negative())
        }
    }
}

/// One use of a fact to replace an unknown.
pub(crate) struct Solved {
    pub fact: usize,
    pub unknown: Unknown,
    pub value: Polynomial,
}

#[derive(Clone, Default)]
pub(crate) struct Knowledge {
    unknowns: Unknown,
    pub facts: Vec<Fact>,
    /// The facts that still say something, as of the last call of [`Knowledge::tidy`].
    pub premises: Vec<Premise<usize>>,
}

impl Knowledge {
    pub fn fresh(&mut self) -> Polynomial {
        self.unknowns += 1;
        Polynomial::unknown(self.unknowns - 1)
    }

    pub fn unknowns(&self) -> usize {
        self.unknowns.into()
    }

    /// Solves what can be solved. The caller must make the same replacements, in this order.
    pub fn tidy(&mut self) -> Vec<Solved> {
        let mut solved = Vec::new();
        // Solving inequalities may go round in circles if they contradict each other.
        for _ in 0..2 * self.facts.len() + self.unknowns() {
            let find = |is_zero| {
                let facts = self.facts.iter().enumerate();
                let mut facts = facts.filter(|(_, fact)| fact.is_zero() == is_zero);
                facts.find_map(|(index, fact)| Some((index, fact.subject()?)))
            };
            let Some((fact, unknown)) = find(true).or_else(|| find(false)) else {
                break;
            };
            let value = self.solve(fact, unknown);
            solved.push(Solved {
                fact,
                unknown,
                value,
            });
        }
        self.collect_premises();
        solved
    }

    fn solve(&mut self, index: usize, unknown: Unknown) -> Polynomial {
        let (fact, own) = (&self.facts[index], Polynomial::unknown(unknown));
        let slope = fact.polynomial.slope(unknown);
        let mut value = own.scaled(&slope).minus(&fact.polynomial);
        if !fact.is_zero() {
            value = value.plus(&own);
        }
        let value = value.scaled(&(&Ratio::ONE / &slope));
        for fact in &mut self.facts {
            fact.polynomial.substitute(unknown, &value);
        }
        self.facts[index] = Fact::nonnegative(value.clone());
        value
    }

    fn collect_premises(&mut self) {
        self.premises.clear();
        for (name, Fact { polynomial, .. }) in self.facts.iter().enumerate() {
            let implies =
                |strong: &Polynomial, weak: &Polynomial| !weak.minus(strong).has_negative();
            let mut earlier = self.premises.iter();
            if polynomial.has_negative() && !earlier.any(|it| implies(&it.polynomial, polynomial)) {
                (self.premises).retain(|it| !implies(polynomial, &it.polynomial));
                self.premises.push(Premise {
                    name,
                    polynomial: polynomial.clone(),
                    triggers: polynomial.slopes().map(|(unknown, _)| unknown).collect(),
                });
            }
        }
    }

    fn holds_at_origin(&self) -> bool {
        let mut premises = self.premises.iter();
        !premises.any(|it| it.polynomial.constant_part().is_negative())
    }

    /// Whether `linear` has a falling slope along which no premise falls.
    fn falls_freely(&self, linear: &Polynomial) -> bool {
        let is_free = |unknown| {
            let mut premises = self.premises.iter();
            !premises.any(|it| it.polynomial.slope(unknown).is_negative())
        };
        (linear.slopes()).any(|(unknown, slope)| slope.is_negative() && is_free(unknown))
    }

    /// A witness that the facts contradict each other.
    pub fn refutation(&self, work: &Work) -> Option<Witness<usize>> {
        // An equation that is left after tidying is a number.
        for (index, fact) in self.facts.iter().enumerate() {
            if fact.is_equation && !fact.polynomial.is_zero() && fact.polynomial.degree() == 0 {
                let factor = &Ratio::whole(-1) / &fact.polynomial.constant_part();
                return Some(vec![(index, Polynomial::constant(factor))]);
            }
        }
        if self.holds_at_origin() {
            return None;
        }
        self.prove(&Polynomial::constant(Ratio::whole(-1)), work)
    }

    /// A witness for `linear` ≥ 0.
    pub fn prove(&self, linear: &Polynomial, work: &Work) -> Option<Witness<usize>> {
        if !linear.has_negative() {
            return Some(Witness::new());
        }
        if self.falls_freely(linear) {
            return None;
        }
        let mut system = System::default();
        let requirement = system.require(&Goal::new(linear.clone()), &self.premises, work)?;
        Some(system.solve(work)?.witness(&requirement))
    }

    /// The greatest whole number that `linear` is never below. The facts must be consistent.
    pub fn least(&self, linear: &Polynomial, work: &Work) -> Option<i32> {
        if self.falls_freely(linear) {
            return None;
        }
        if !linear.slopes().any(|(_, it)| it.is_negative()) && self.holds_at_origin() {
            return linear.constant_part().floor();
        }
        let (mut system, mut goal) = (System::default(), Goal::new(linear.clone()));
        let bound = system.coefficient(1.0);
        goal.add(bound, &Polynomial::constant(Ratio::whole(-1)));
        system.require(&goal, &self.premises, work)?;
        system.solve(work)?.value(bound).floor()
    }

    /// Values for the unknowns that meet the facts. Each unknown, and the slack of each premise,
    /// reaches its wish if the facts allow.
    pub fn point(&self, wish: impl Fn(usize) -> i32, work: &Work) -> Vec<f64> {
        let mut program = Program::default();
        (0..self.unknowns).for_each(|_| _ = program.variable(-0.01));
        let unknowns = (0..self.unknowns).map(Polynomial::unknown);
        let slacks = self.premises.iter().map(|it| it.polynomial.clone());
        for (index, form) in unknowns.chain(slacks).enumerate() {
            let reached = (program.variable(1.0), Ratio::whole(-1));
            program.require(Ratio::whole(wish(index)), vec![reached.clone()]);
            let entries = form.slopes().map(|(it, slope)| (it.into(), slope.clone()));
            program.require(form.constant_part(), entries.chain([reached]).collect());
        }
        let values = program.maximise(work);
        let value = |at| (values.as_ref()).map_or(wish(at).into(), |it| it[at].to_f64());
        (0..self.unknowns()).map(value).collect()
    }
}
