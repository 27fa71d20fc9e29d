//! Polynomial and matrix interpretations, as orders on terms with a degree.

mod matrices;
mod matrix;
mod polynomials;
mod values;

pub use values::{Value, values};

use crate::meter::Meter;
use crate::orders::number::Number;
use crate::state::Start;
use crate::violation::{Condition, Result, require};
use itertools::Itertools;
use matrices::Matrices;
use num_rational::BigRational;
use polynomials::Polynomials;
use popstar_schema::proof::{Carrier, Domain, Interpretation};
use popstar_schema::term::{Rule, Symbol};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum InterpretationViolation {
    #[error("{0} is interpreted twice")]
    InterpretedTwice(Symbol),
    #[error("delta is not positive")]
    DeltaNotPositive,
    #[error("the strict dimension is not between 1 and the dimension")]
    StrictDimension,
    #[error("the interpretation of {0} uses an argument that the symbol lacks")]
    NoSuchArgument(Symbol),
    #[error("the interpretation of {0} has a coefficient of the wrong dimension")]
    WrongDimension(Symbol),
    #[error("the interpretation of {0} has a fraction, but the domain is the natural numbers")]
    Fraction(Symbol),
    #[error("the matrix interpretation of {0} is not linear")]
    NotLinear(Symbol),
    #[error("the interpretation of {0} is negative or falls as an argument grows")]
    NotWeaklyMonotone(Symbol),
    #[error("the interpretation of {symbol} is not strictly monotone in argument {}", place + 1)]
    NotStrictlyMonotone { symbol: Symbol, place: usize },
    #[error("{0} does not decrease strictly")]
    NoStrictDecrease(Rule),
    #[error("{0} does not decrease weakly")]
    NoWeakDecrease(Rule),
    #[error("{0} can be nested in start terms, but grows faster than the sum of its arguments")]
    ConstructorTooSteep(Symbol),
    #[error("the maximum of the matrices of start terms has powers that grow exponentially")]
    ExponentialGrowth,
}

impl Condition for InterpretationViolation {}

/// How the value of a rule's right side relates to that of its left side, in all instances.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Decrease {
    None,
    /// It may be greater, but by no more than a constant.
    UpToConstant,
    Weak,
    Strict,
}

/// How a function passes on a decrease in one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Uses {
    Not,
    Weakly,
    Strictly,
    /// Strictly, and every change of weight is passed on as it is.
    Additively,
}

/// A well-formed interpretation that is weakly monotone in all arguments. A symbol that it does
/// not list is the sum of its arguments and one strict step.
pub(crate) struct Algebra<'a> {
    functions: Functions,
    meter: &'a Meter,
}

enum Functions {
    Polynomials(Polynomials),
    Matrices(Matrices),
}

impl<'a> Algebra<'a> {
    pub(crate) fn new(interpretation: &Interpretation, meter: &'a Meter) -> Result<Self> {
        let symbols = interpretation.functions.iter().map(|&(symbol, _)| symbol);
        if let Some(symbol) = symbols.duplicates().next() {
            return Err(InterpretationViolation::InterpretedTwice(symbol).into());
        }
        let functions = match interpretation.carrier {
            Carrier::Scalars => Functions::Polynomials(Polynomials::new(interpretation, meter)?),
            Carrier::Matrices {
                dimension,
                strict_dimension: strict,
            } => Functions::Matrices(Matrices::new(interpretation, dimension, strict, meter)?),
        };
        Ok(Self { functions, meter })
    }

    pub(crate) fn uses(&self, symbol: Symbol, place: usize) -> Uses {
        let listed = match &self.functions {
            Functions::Polynomials(polynomials) => polynomials.uses(symbol),
            Functions::Matrices(matrices) => matrices.uses(symbol),
        };
        listed.map_or(Uses::Additively, |uses| uses[place])
    }

    pub(crate) fn compare(&self, rule: &Rule) -> Result<Decrease> {
        match &self.functions {
            Functions::Polynomials(polynomials) => polynomials.compare(rule, self.meter),
            Functions::Matrices(matrices) => matrices.compare(rule, false, self.meter),
        }
    }

    /// Compares only the number that a strict decrease lowers. A context keeps this comparison
    /// only if it uses its hole [additively](Uses::Additively).
    pub(crate) fn compare_weights(&self, rule: &Rule) -> Result<Decrease> {
        match &self.functions {
            Functions::Polynomials(polynomials) => polynomials.compare(rule, self.meter),
            Functions::Matrices(matrices) => matrices.compare(rule, true, self.meter),
        }
    }

    /// A d such that start terms of size n admit O(n^d) strict decreases.
    pub(crate) fn degree(&self, start: &Start) -> Result<u32> {
        match &self.functions {
            Functions::Polynomials(polynomials) => polynomials.degree(start),
            Functions::Matrices(matrices) => matrices.degree(start, self.meter),
        }
    }

    pub(crate) fn require_strictly_monotone(&self, symbol: Symbol, place: usize) -> Result {
        require!(
            self.uses(symbol, place) >= Uses::Strictly,
            InterpretationViolation::NotStrictlyMonotone { symbol, place }
        );
        Ok(())
    }

    pub(crate) fn require_strict(&self, rule: &Rule) -> Result {
        require!(
            self.compare(rule)? == Decrease::Strict,
            InterpretationViolation::NoStrictDecrease(rule.clone())
        );
        Ok(())
    }

    pub(crate) fn require_weak(&self, rule: &Rule) -> Result {
        require!(
            self.compare(rule)? >= Decrease::Weak,
            InterpretationViolation::NoWeakDecrease(rule.clone())
        );
        Ok(())
    }
}

fn coefficient(value: &BigRational, symbol: Symbol, domain: &Domain) -> Result<Number> {
    require!(
        value.is_integer() || *domain != Domain::Naturals,
        InterpretationViolation::Fraction(symbol)
    );
    Ok(Number::new(value))
}

#[cfg(test)]
mod tests;
