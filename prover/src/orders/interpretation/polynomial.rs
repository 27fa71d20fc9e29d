//! Polynomials whose coefficients are unknown numbers.

use crate::sat::{Arithmetic, Estimate, Number};
use smallvec::SmallVec;

/// A sorted list of variables. Variable `v * dimension + i` is entry i of term variable or
/// argument v.
pub(super) type Monomial = SmallVec<[u32; 4]>;

/// Monomials in ascending order, each with its coefficient.
pub(super) type Polynomial = Vec<(Monomial, Number)>;

/// One polynomial for each entry of the carrier.
pub(super) type Value = Vec<Polynomial>;

/// A product with more monomials than this is given up.
const MAX_MONOMIALS: usize = 2_000;

pub(super) fn linear(variable: usize) -> Monomial {
    Monomial::from_slice(&[variable as u32])
}

pub(super) fn coefficient(polynomial: &Polynomial, monomial: &[u32]) -> Number {
    let found = polynomial.binary_search_by(|(other, _)| other[..].cmp(monomial));
    found.map_or(Number::ZERO, |index| polynomial[index].1)
}

/// Computes with polynomials, erring in one direction.
pub(super) struct Estimator<'a> {
    pub arithmetic: &'a mut Arithmetic,
    pub estimate: Estimate,
}

impl Estimator<'_> {
    /// `function` with `arguments[v]` for each of its variables v, unless that is too large.
    pub(super) fn compose(
        &mut self,
        function: &Polynomial,
        arguments: &[&Polynomial],
    ) -> Option<Polynomial> {
        let mut terms = Vec::new();
        for (monomial, coefficient) in function {
            let mut power = vec![(Monomial::new(), Number::ONE)];
            for &variable in monomial {
                power = self.product(&power, arguments[variable as usize])?;
            }
            for (monomial, factor) in power {
                terms.push((
                    monomial,
                    self.arithmetic
                        .multiply(*coefficient, factor, self.estimate),
                ));
            }
            if self.arithmetic.formula.is_too_large() {
                return None;
            }
        }
        Some(self.sum(terms))
    }

    fn product(&mut self, left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
        if left.len() * right.len() > MAX_MONOMIALS {
            return None;
        }
        let mut terms = Vec::with_capacity(left.len() * right.len());
        for ((left_monomial, a), (right_monomial, b)) in itertools::iproduct!(left, right) {
            let mut monomial = left_monomial.clone();
            monomial.extend_from_slice(right_monomial);
            monomial.sort_unstable();
            terms.push((monomial, self.arithmetic.multiply(*a, *b, self.estimate)));
        }
        Some(self.sum(terms))
    }

    fn sum(&mut self, mut terms: Polynomial) -> Polynomial {
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = self.arithmetic.add(kept.1, next.1, self.estimate);
            }
            same
        });
        terms
    }
}
