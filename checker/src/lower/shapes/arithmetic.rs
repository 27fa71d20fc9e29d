//! Facts about unknowns that range over the non-negative rationals, and what follows from them.

use super::keeping;
use super::violation::{ShapeViolation, numbered, require_count};
use crate::meter::Meter;
use crate::orders::number::{Number, ONE, ZERO};
use crate::orders::polynomial::Polynomial;
use crate::violation::{Result, require};
use popstar_schema::proof::shapes::{self, Witness};

/// `polynomial` ≥ 0, and also `polynomial` ≤ 0 in an equation.
#[derive(Clone)]
pub(super) struct Fact {
    pub polynomial: Polynomial,
    pub is_equation: bool,
}

/// A polynomial of the certificate, which may mention so many `unknowns`.
pub(super) fn read(
    written: &shapes::Polynomial,
    unknowns: usize,
    meter: &Meter,
) -> Result<Polynomial> {
    meter.spend(keeping::POLYNOMIAL)?;
    let mut sum = Polynomial::default();
    for (coefficient, factors) in written {
        let mut product = Polynomial::constant(ONE);
        for &number in factors {
            let kind = "unknown";
            require!(number < unknowns, ShapeViolation::Missing { kind, number });
            product = product.times(&Polynomial::variable(number), meter)?;
        }
        sum.add(&Number::new(coefficient), &product, meter)?;
    }
    Ok(sum)
}

pub(super) fn is_nonnegative(polynomial: &Polynomial) -> bool {
    polynomial.monomials().all(|(_, factor)| *factor >= ZERO)
}

pub(super) fn mentions(polynomial: &Polynomial, unknown: usize) -> bool {
    let mut unknowns = polynomial.monomials().flat_map(|(unknowns, _)| unknowns);
    unknowns.any(|&other| other as usize == unknown)
}

impl Fact {
    pub(super) fn nonnegative(polynomial: Polynomial) -> Self {
        Self {
            polynomial,
            is_equation: false,
        }
    }

    pub(super) fn read(
        facts: &[shapes::Fact],
        unknowns: usize,
        meter: &Meter,
    ) -> Result<Vec<Self>> {
        let read = |fact: &shapes::Fact| {
            Ok(Self {
                polynomial: read(&fact.polynomial, unknowns, meter)?,
                is_equation: fact.is_equation,
            })
        };
        facts.iter().map(read).collect()
    }

    pub(super) fn at(&self, values: &[Polynomial], meter: &Meter) -> Result<Self> {
        Ok(Self {
            polynomial: self.polynomial.at(values, meter)?,
            is_equation: self.is_equation,
        })
    }

    /// What replaces the unknown x, if this fact is a·x + p for a number a ≠ 0 and p without x.
    ///
    /// An equation gives −p/a. So does a fact with no positive coefficient, since it can only be 0.
    /// Any other gives (x − p)/a, where the new x stands for the value of the fact.
    pub(super) fn solved_for(&self, unknown: usize, meter: &Meter) -> Result<Polynomial> {
        let alone = |(unknowns, _): &(&[u32], _)| matches!(unknowns, [x] if *x as usize == unknown);
        let factor = self.polynomial.monomials().find(alone);
        let (_, factor) = factor.ok_or(ShapeViolation::NotSolvable { unknown })?;
        let x = Polynomial::variable(unknown);
        let mut rest = self.polynomial.clone();
        rest.add(&ZERO.minus(factor, meter)?, &x, meter)?;
        require!(
            !mentions(&rest, unknown),
            ShapeViolation::NotSolvable { unknown }
        );
        let is_zero = self.is_equation || self.polynomial.monomials().all(|(_, it)| *it <= ZERO);
        let value = if is_zero { Polynomial::default() } else { x };
        let mut solution = Polynomial::default();
        solution.add(
            &ONE.over(factor, meter)?,
            &value.minus(&rest, meter)?,
            meter,
        )?;
        Ok(solution)
    }
}

/// What is known in one case.
#[derive(Clone, Default)]
pub(super) struct Knowledge {
    pub unknowns: usize,
    pub facts: Vec<Fact>,
}

impl Knowledge {
    pub(super) fn fresh(&mut self) -> Polynomial {
        self.unknowns += 1;
        Polynomial::variable(self.unknowns - 1)
    }

    /// Shows `goal` ≥ 0.
    pub(super) fn show(&self, mut goal: Polynomial, witness: &Witness, meter: &Meter) -> Result {
        for (fact, factor) in witness {
            let fact = numbered(&self.facts, "fact", *fact)?;
            let factor = read(factor, self.unknowns, meter)?;
            require!(
                fact.is_equation || is_nonnegative(&factor),
                ShapeViolation::NegativeMultiple
            );
            goal = goal.minus(&factor.times(&fact.polynomial, meter)?, meter)?;
        }
        require!(is_nonnegative(&goal), ShapeViolation::NotShown);
        Ok(())
    }

    /// Shows the `goals` with `values` for their unknowns.
    pub(super) fn show_all(
        &self,
        goals: &[Fact],
        values: &[Polynomial],
        witnesses: &[Witness],
        meter: &Meter,
    ) -> Result {
        let mut inequalities = Vec::new();
        for goal in goals {
            meter.spend(1)?;
            let value = goal.polynomial.at(values, meter)?;
            inequalities.push(value.clone());
            if goal.is_equation {
                inequalities.push(Polynomial::default().minus(&value, meter)?);
            }
        }
        require_count("witnesses", inequalities.len(), witnesses.len())?;
        (inequalities.into_iter().zip(witnesses))
            .try_for_each(|(goal, witness)| self.show(goal, witness, meter))
    }
}
