//! How fast products of the constructors' triangular matrices grow.
//!
//! Leave out the diagonal matrices, which cannot add to a product, and take the entrywise maximum
//! of the others. The degree is the most diagonal ones on a path through its positive entries.

use super::polynomial::{Value, coefficient, linear};
use crate::sat::{Arithmetic, Formula, Lit};

/// For each entry of the maximum, whether it may be positive. Empty if any maximum will do.
pub(super) struct Growth {
    positive: Vec<Vec<Lit>>,
}

impl Growth {
    pub(super) fn new(dimension: usize, degree: usize, formula: &mut Formula) -> Self {
        if degree >= dimension || dimension == 1 {
            return Self {
                positive: Vec::new(),
            };
        }
        let mut fresh = |count: usize| (0..count).map(|_| formula.fresh()).collect::<Vec<_>>();
        let positive: Vec<_> = (0..dimension).map(|_| fresh(dimension)).collect();
        // ones[i][k]: some path from i has at least k diagonal ones.
        let ones: Vec<_> = (0..dimension)
            .map(|_| [vec![Lit::TRUE], fresh(degree), vec![Lit::FALSE]].concat())
            .collect();
        for row in 0..dimension {
            formula.clause(&[!positive[row][row], ones[row][1]]);
            for (column, count) in itertools::iproduct!(row + 1..dimension, 1..=degree) {
                let (edge, later) = (positive[row][column], ones[column][count]);
                formula.clause(&[!edge, !later, ones[row][count]]);
                formula.clause(&[!edge, !later, !positive[row][row], ones[row][count + 1]]);
            }
        }
        Self { positive }
    }

    /// Keeps the matrices of a constructor within the degree.
    pub(super) fn limit(&self, function: &Value, arity: usize, arithmetic: &mut Arithmetic) {
        let dimension = self.positive.len();
        for arg in (0..arity).filter(|_| dimension > 0) {
            let diagonal = arithmetic.formula.fresh();
            for (row, column) in itertools::iproduct!(0..dimension, 0..dimension) {
                let entry = arithmetic.is_positive(coefficient(
                    &function[row],
                    &linear(arg * dimension + column),
                ));
                arithmetic
                    .formula
                    .clause(&[!entry, diagonal, self.positive[row][column]]);
                if row != column {
                    arithmetic.formula.clause(&[!entry, !diagonal]);
                }
            }
        }
    }
}

/// The degree for these upper triangular matrices.
pub(super) fn degree(matrices: &[Vec<Vec<usize>>], dimension: usize) -> usize {
    let is_diagonal = |matrix: &&Vec<Vec<usize>>| {
        (0..dimension).all(|row| matrix[row][row + 1..].iter().all(|&entry| entry == 0))
    };
    let counted: Vec<_> = matrices
        .iter()
        .filter(|matrix| !is_diagonal(matrix))
        .collect();
    let positive = |row: usize, column: usize| counted.iter().any(|matrix| matrix[row][column] > 0);
    let mut ones = vec![0; dimension];
    for row in (0..dimension).rev() {
        let later = (row + 1..dimension)
            .filter(|&column| positive(row, column))
            .map(|column| ones[column])
            .max();
        ones[row] = usize::from(positive(row, row)) + later.unwrap_or(0);
    }
    ones.into_iter().fold(1, usize::max)
}
