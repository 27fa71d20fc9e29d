//! Matrix interpretations (Endrullis, Waldmann and Zantema, *Matrix Interpretations for Proving
//! Termination of Term Rewriting*, 2008), on square matrices as in CeTA.
//!
//! A value's weight is the sum of its upper left block, whose side is the strict dimension. Let M
//! bound the matrices of the symbols below the root of a start term, those at most the identity
//! aside. If ‖Mⁿ‖ ∈ O(n^(d−1)), start terms weigh O(n^d) (Neurauter, Zankl and Middeldorp,
//! *Revisiting Matrix Interpretations for Polynomial Derivational Complexity of Term Rewriting*,
//! 2010).

use super::matrix::Matrix;
use super::{Decrease, InterpretationViolation as Violation, Uses, coefficient};
use crate::meter::Meter;
use crate::orders::number::{Number, ONE, ZERO};
use crate::state::Start;
use crate::violation::{Result, Unsupported, require};
use itertools::iproduct;
use popstar_schema::limits::MATRIX_DIMENSION;
use popstar_schema::proof::{Domain, Expression, Interpretation};
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var, View};

pub(super) struct Matrices {
    strict_dimension: usize,
    dimension: usize,
    zero: Matrix,
    identity: Matrix,
    functions: Map<Symbol, (Linear, Vec<Uses>)>,
}

/// The function c + Σ Aᵢxᵢ. A missing coefficient is zero.
pub(super) struct Linear {
    pub constant: Matrix,
    pub coefficients: Map<usize, Matrix>,
}

impl Matrices {
    pub(super) fn new(
        interpretation: &Interpretation,
        dimension: usize,
        strict_dimension: usize,
        meter: &Meter,
    ) -> Result<Self> {
        require!(
            (1..=dimension).contains(&strict_dimension),
            Violation::StrictDimension
        );
        require!(
            dimension <= MATRIX_DIMENSION,
            Unsupported::TooLarge("a matrix")
        );
        let mut matrices = Self {
            strict_dimension,
            dimension,
            zero: Matrix::scalar(dimension, &ZERO, meter)?,
            identity: Matrix::scalar(dimension, &ONE, meter)?,
            functions: Map::default(),
        };
        for &(symbol, ref expression) in &interpretation.functions {
            let mut function =
                matrices.expand(expression, symbol, &interpretation.domain, meter)?;
            function.coefficients.retain(|_, matrix| !matrix.is_zero());
            let is_non_negative = |matrix: &Matrix| matrix.entries().iter().all(|e| *e >= ZERO);
            require!(
                function.coefficients.values().all(is_non_negative),
                Violation::NotWeaklyMonotone(symbol)
            );
            require!(
                is_non_negative(&function.constant),
                Unsupported::Feature("negative constants in matrix interpretations")
            );
            meter.spend(symbol.arity())?;
            let mut uses = vec![Uses::Not; symbol.arity()];
            for (&place, matrix) in &function.coefficients {
                uses[place] = matrices.use_by(matrix);
            }
            matrices.functions.insert(symbol, (function, uses));
        }
        Ok(matrices)
    }

    pub(super) fn uses(&self, symbol: Symbol) -> Option<&[Uses]> {
        Some(&self.functions.get(&symbol)?.1)
    }

    fn use_by(&self, matrix: &Matrix) -> Uses {
        let strict = || 0..self.strict_dimension;
        let mut strict_rows = iproduct!(strict(), 0..self.dimension);
        if strict_rows.all(|entry| matrix[entry] == self.identity[entry]) {
            Uses::Additively
        } else if strict().all(|column| strict().any(|row| matrix[(row, column)] >= ONE)) {
            Uses::Strictly
        } else {
            Uses::Weakly
        }
    }

    /// Compares whole values, or only the rows that make up their weight.
    pub(super) fn compare(
        &self,
        rule: &Rule,
        only_weight: bool,
        meter: &Meter,
    ) -> Result<Decrease> {
        let mut vars = Set::default();
        let left = self.value(&rule.lhs, &mut vars, meter)?;
        let right = self.value(&rule.rhs, &mut vars, meter)?;
        let strict = self.strict_dimension;
        let rows = if only_weight { strict } else { self.dimension };
        let at_least = |left: &Matrix, right: &Matrix| {
            iproduct!(0..rows, 0..self.dimension).all(|entry| left[entry] >= right[entry])
        };
        let left_factor = |var| left.coefficients.get(var).unwrap_or(&self.zero);
        let mut factors = right.coefficients.iter();
        let mut weight = iproduct!(0..strict, 0..strict);
        Ok(
            if !factors.all(|(var, right)| at_least(left_factor(var), right)) {
                Decrease::None
            } else if !at_least(&left.constant, &right.constant) {
                Decrease::UpToConstant
            } else if weight.any(|entry| left.constant[entry] > right.constant[entry]) {
                Decrease::Strict
            } else {
                Decrease::Weak
            },
        )
    }

    pub(super) fn degree(&self, start: &Start, meter: &Meter) -> Result<u32> {
        let mut maximum = self.zero.clone();
        let mut is_bounded = true;
        for symbol in start.below_root() {
            let Some((function, _)) = self.functions.get(symbol) else {
                is_bounded &= symbol.arity() == 0;
                continue;
            };
            for matrix in function.coefficients.values() {
                is_bounded = false;
                let mut entries = matrix.entries().iter().zip(self.identity.entries());
                if entries.any(|(entry, identity)| entry > identity) {
                    maximum = Matrix::from_fn(self.dimension, meter, |row, column| {
                        Ok(Ord::max(&maximum[(row, column)], &matrix[(row, column)]).clone())
                    })?;
                }
            }
        }
        if is_bounded {
            return Ok(0);
        }
        let growth = maximum.growth(meter)?;
        Ok(growth.ok_or(Violation::ExponentialGrowth)?.max(1))
    }

    pub(super) fn value(&self, term: &Term, vars: &mut Set<Var>, meter: &Meter) -> Result<Linear> {
        let (symbol, args) = match term.view() {
            View::Var(var) => return self.variable(vars.insert_full(var).0, meter),
            View::App(symbol, args) => (symbol, args),
        };
        let function = self.functions.get(&symbol).map(|(function, _)| function);
        let mut sum = Linear::constant(function.map_or(&self.identity, |f| &f.constant).clone());
        meter.spend(8 * self.zero.entries().len() + args.len())?;
        for (place, arg) in args.iter().enumerate() {
            let factor = function.map_or(Some(&self.identity), |f| f.coefficients.get(&place));
            if let Some(factor) = factor {
                sum.add(factor, &self.value(arg, vars, meter)?, meter)?;
            }
        }
        Ok(sum)
    }

    fn variable(&self, number: usize, meter: &Meter) -> Result<Linear> {
        let mut variable = Linear::constant(Matrix::scalar(self.dimension, &ZERO, meter)?);
        variable.coefficients.insert(number, self.identity.clone());
        Ok(variable)
    }

    /// A number stands for that multiple of the identity, and a vector for a first column.
    fn expand(
        &self,
        expression: &Expression,
        symbol: Symbol,
        domain: &Domain,
        meter: &Meter,
    ) -> Result<Linear> {
        let dimension = self.dimension;
        let number = |value| coefficient(value, symbol, domain);
        let scalar = |value: &Number| Matrix::scalar(dimension, value, meter).map(Linear::constant);
        match expression {
            Expression::Number(value) => scalar(&number(value)?),
            Expression::Vector(entries) => {
                require!(
                    entries.len() == dimension,
                    Violation::WrongDimension(symbol)
                );
                let entry = |row: usize, column| match column {
                    0 => number(&entries[row]),
                    _ => Ok(ZERO),
                };
                Matrix::from_fn(dimension, meter, entry).map(Linear::constant)
            }
            Expression::Matrix(rows) => {
                require!(
                    rows.len() == dimension && rows.iter().all(|row| row.len() == dimension),
                    Violation::WrongDimension(symbol)
                );
                let entry = |row: usize, column: usize| number(&rows[row][column]);
                Matrix::from_fn(dimension, meter, entry).map(Linear::constant)
            }
            Expression::Argument(place) => {
                require!(*place < symbol.arity(), Violation::NoSuchArgument(symbol));
                self.variable(*place, meter)
            }
            Expression::Sum(parts) => {
                let mut sum = scalar(&ZERO)?;
                for part in parts {
                    let part = self.expand(part, symbol, domain, meter)?;
                    sum.add(&self.identity, &part, meter)?;
                }
                Ok(sum)
            }
            Expression::Product(parts) => parts.iter().try_fold(scalar(&ONE)?, |left, part| {
                let right = self.expand(part, symbol, domain, meter)?;
                let (factor, function) = if left.coefficients.is_empty() {
                    (left, right)
                } else {
                    (right, left)
                };
                require!(factor.coefficients.is_empty(), Violation::NotLinear(symbol));
                let mut product = scalar(&ZERO)?;
                product.add(&factor.constant, &function, meter)?;
                Ok(product)
            }),
        }
    }
}

impl Linear {
    fn constant(constant: Matrix) -> Self {
        Self {
            constant,
            coefficients: Map::default(),
        }
    }

    /// Adds `factor` times `other`.
    fn add(&mut self, factor: &Matrix, other: &Self, meter: &Meter) -> Result {
        self.constant.add_product(factor, &other.constant, meter)?;
        for (&var, matrix) in &other.coefficients {
            let zero = Matrix::scalar(factor.dimension(), &ZERO, meter)?;
            let sum = self.coefficients.entry(var).or_insert(zero);
            sum.add_product(factor, matrix, meter)?;
        }
        Ok(())
    }
}
