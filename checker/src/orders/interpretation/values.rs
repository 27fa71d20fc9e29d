//! The values of terms as plain data, for the pages that explain a proof.

use super::matrix::Matrix;
use super::{Algebra, Functions};
use crate::meter::Meter;
use crate::orders::number::Number;
use crate::violation::Result;
use itertools::Itertools;
use num_rational::BigRational;
use popstar_schema::proof::Interpretation;
use popstar_schema::term::{Rule, Set, Term, Var};
use std::cmp::Reverse;

const BUDGET: usize = 10_000_000;

/// A sum, highest degree first. Each summand is a product of variables with its coefficient: a
/// list of rows, which is 1×1 for a polynomial. No coefficient is zero.
pub type Value = Vec<(Vec<Var>, Vec<Vec<BigRational>>)>;

/// The values of both sides of each rule. The list ends early if they grow too large, and is empty
/// if the interpretation is invalid.
pub fn values(interpretation: &Interpretation, rules: &[Rule]) -> Vec<[Value; 2]> {
    let meter = Meter::new(BUDGET);
    let Ok(algebra) = Algebra::new(interpretation, &meter) else {
        return Vec::new();
    };
    let sides = |rule: &Rule| {
        let mut vars = rule.lhs.vars().collect();
        let left = algebra.value(&rule.lhs, &mut vars).ok()?;
        Some([left, algebra.value(&rule.rhs, &mut vars).ok()?])
    };
    rules.iter().map_while(sides).collect()
}

impl Algebra<'_> {
    fn value(&self, term: &Term, vars: &mut Set<Var>) -> Result<Value> {
        let row = |row: &[Number]| {
            row.iter()
                .map(|entry| entry.rational().into_owned())
                .collect()
        };
        let mut summands: Value = match &self.functions {
            Functions::Polynomials(polynomials) => {
                let value = polynomials.value(term, vars, self.meter)?;
                let summand = |(product, factor): (&[u32], &Number)| {
                    let product = product.iter().map(|&var| vars[var as usize]).collect();
                    (product, vec![row(std::slice::from_ref(factor))])
                };
                value.monomials().map(summand).collect()
            }
            Functions::Matrices(matrices) => {
                let value = matrices.value(term, vars, self.meter)?;
                let rows = |m: &Matrix| m.entries().chunks(m.dimension()).map(row).collect();
                (value.coefficients.iter().sorted_by_key(|(var, _)| **var))
                    .map(|(&var, factor)| (vec![vars[var]], factor))
                    .chain([(Vec::new(), &value.constant)])
                    .filter(|(_, factor)| !factor.is_zero())
                    .map(|(product, factor)| (product, rows(factor)))
                    .collect()
            }
        };
        summands.sort_by_key(|(product, _)| Reverse(product.len()));
        Ok(summands)
    }
}
