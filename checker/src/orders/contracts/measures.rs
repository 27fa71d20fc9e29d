//! Measures, and how fast they grow on the arguments of start terms.
//!
//! A measure of degree 0 has constant equations. For a degree d ≥ 1, let M(t) be the greatest value
//! that a measure of that degree has on t. Dropping negative monomials only raises an equation, as
//! atoms are natural numbers. What is left of it is at most Σ loadᵢ·M(xᵢ), plus monomials of lower
//! degrees, which are O(n^(d−1)) by induction on d. No load is above 1, so each of the n symbols
//! of a term adds O(n^(d−1)) to M once.
//!
//! With len(x:xs) = 1 + len(xs) of degree 1, pairs(x:xs) = len(xs) + pairs(xs) has degree 2.

use super::ContractViolation::{
    CountedTwice, GrowsTooFast, NegativeMeasure, NotConstant, TwoEquations,
};
use super::algebra::{Algebra, Atom, Atoms, Scope, has_negative_coefficient, positive};
use super::violation::{Place, look_up};
use crate::meter::Meter;
use crate::orders::number::ONE;
use crate::orders::polynomial::Polynomial;
use crate::violation::{Result, require};
use popstar_schema::proof::contracts as written;
use popstar_schema::term::{Map, Set, Symbol};

pub(crate) struct Measures<'a>(Vec<Measure<'a>>);

pub(crate) struct Measure<'a> {
    pub degree: u32,
    pub equations: Map<Symbol, &'a written::Polynomial>,
}

impl<'a> Measures<'a> {
    /// Measures into the natural numbers, which have their degrees on terms of `constructors`.
    pub(crate) fn checked(
        written: &'a [written::Measure],
        constructors: &Set<Symbol>,
        meter: &Meter,
    ) -> Result<Self> {
        let mut measures = Self(Vec::new());
        for (index, measure) in written.iter().enumerate() {
            let mut equations = Map::default();
            for (symbol, value) in &measure.equations {
                if equations.insert(*symbol, value).is_some() {
                    return Err(Place::Measure(index).of(TwoEquations(*symbol).into()));
                }
            }
            let degree = measure.degree;
            measures.0.push(Measure { degree, equations });
        }
        for (index, measure) in measures.0.iter().enumerate() {
            for (&symbol, value) in &measure.equations {
                let degree = constructors.contains(&symbol).then_some(measure.degree);
                (measures.require_equation(symbol, value, degree, meter))
                    .map_err(|cause| Place::Measure(index).of(cause))?;
            }
        }
        Ok(measures)
    }

    pub(crate) fn get(&self, index: usize) -> Result<&Measure<'a>> {
        look_up(&self.0, index, "measure")
    }

    fn require_equation(
        &self,
        symbol: Symbol,
        value: &written::Polynomial,
        degree: Option<u32>,
        meter: &Meter,
    ) -> Result {
        let mut algebra = Algebra::new(self, &[], meter);
        let variables = symbol.arity();
        let value = algebra.normalise(
            value,
            Scope::Literal {
                variables,
                calls: 0,
            },
        )?;
        require!(!has_negative_coefficient(&value), NegativeMeasure(symbol));
        match degree {
            None => {}
            Some(0) => require!(value.degree() == 0, NotConstant(symbol)),
            Some(degree) => {
                Degrees::new(&algebra.atoms, self).loaded(&value, degree.into(), symbol, meter)?;
            }
        }
        Ok(())
    }
}

/// The degree of each atom, in the size of the terms that it measures.
pub(super) struct Degrees<'a> {
    atoms: &'a Atoms,
    of_atoms: Vec<u64>,
}

impl<'a> Degrees<'a> {
    pub(super) fn new(atoms: &'a Atoms, measures: &Measures) -> Self {
        let of_atoms = Vec::new();
        let mut degrees = Self { atoms, of_atoms };
        for atom in atoms {
            let degree = match atom {
                Atom::Size { measure, .. } => measures.0[*measure].degree.into(),
                Atom::Cost { .. } => u64::MAX,
                Atom::Max(operands) => operands.iter().map(|it| degrees.of(it)).max().unwrap_or(0),
            };
            degrees.of_atoms.push(degree);
        }
        degrees
    }

    /// The greatest degree of a positive monomial.
    pub(super) fn of(&self, polynomial: &Polynomial) -> u64 {
        let degrees = positive(polynomial).map(|(factors, _)| self.of_product(factors));
        degrees.max().unwrap_or(0)
    }

    fn of_product(&self, factors: &[u32]) -> u64 {
        let degrees = factors.iter().map(|&atom| self.of_atoms[atom as usize]);
        degrees.fold(0, u64::saturating_add)
    }

    /// The arguments with load 1 in an equation of `symbol`. It fails if one has a greater load.
    fn loaded(
        &self,
        value: &Polynomial,
        degree: u64,
        symbol: Symbol,
        meter: &Meter,
    ) -> Result<Set<usize>> {
        let mut loaded = Set::default();
        for (factors, coefficient) in positive(value) {
            meter.spend(1 + factors.len())?;
            if self.of_product(factors) < degree {
                continue;
            }
            let is_single = factors.len() == 1 && self.of_product(factors) == degree;
            require!(is_single, GrowsTooFast(symbol));
            let mut arguments = Set::default();
            match &self.atoms[factors[0] as usize] {
                Atom::Size { variable, .. } => _ = arguments.insert(*variable),
                Atom::Cost { .. } => return Err(GrowsTooFast(symbol).into()),
                Atom::Max(operands) => {
                    for operand in operands {
                        arguments.extend(self.loaded(operand, degree, symbol, meter)?);
                    }
                }
            }
            meter.spend(arguments.len())?;
            for argument in arguments {
                let is_once = *coefficient == ONE && loaded.insert(argument);
                require!(is_once, CountedTwice(symbol, argument));
            }
        }
        Ok(loaded)
    }
}
