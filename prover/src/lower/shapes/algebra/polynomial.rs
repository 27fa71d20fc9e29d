//! Polynomials in numbered unknowns.

use super::Ratio;
use itertools::{EitherOrBoth, Itertools};
use popstar_schema::proof::shapes;
use smallvec::{SmallVec, smallvec};

pub(crate) type Unknown = u16;

/// The factors in ascending order.
pub(crate) type Monomial = SmallVec<[Unknown; 4]>;

/// Sorted by monomial. No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(Vec<(Monomial, Ratio)>);

impl Polynomial {
    pub fn constant(value: Ratio) -> Self {
        Self::from_iter([(Monomial::new(), value)])
    }

    pub fn unknown(unknown: Unknown) -> Self {
        Self::monomial(smallvec![unknown])
    }

    pub fn monomial(monomial: Monomial) -> Self {
        Self(vec![(monomial, Ratio::ONE)])
    }

    pub fn summands(&self) -> &[(Monomial, Ratio)] {
        &self.0
    }

    /// The summands of degree 1.
    pub fn slopes(&self) -> impl DoubleEndedIterator<Item = (Unknown, &Ratio)> + Clone {
        let linear = self.0.iter().filter(|(monomial, _)| monomial.len() == 1);
        linear.map(|(monomial, factor)| (monomial[0], factor))
    }

    pub fn slope(&self, unknown: Unknown) -> Ratio {
        let slope = self.slopes().find(|&(other, _)| other == unknown);
        slope.map_or(Ratio::ZERO, |(_, factor)| factor.clone())
    }

    pub fn constant_part(&self) -> Ratio {
        let constant = self.0.first().filter(|(monomial, _)| monomial.is_empty());
        constant.map_or(Ratio::ZERO, |(_, value)| value.clone())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has_negative(&self) -> bool {
        self.0.iter().any(|(_, factor)| factor.is_negative())
    }

    pub fn has_positive(&self) -> bool {
        self.0.iter().any(|(_, factor)| factor.is_positive())
    }

    pub fn mentions(&self, unknown: Unknown) -> bool {
        self.0
            .iter()
            .any(|(monomial, _)| monomial.contains(&unknown))
    }

    pub fn degree(&self) -> usize {
        self.0.iter().map(|(it, _)| it.len()).max().unwrap_or(0)
    }

    #[must_use]
    pub fn plus_multiple(&self, factor: &Ratio, other: &Self) -> Self {
        let pairs = (self.0.iter()).merge_join_by(&other.0, |left, right| left.0.cmp(&right.0));
        let sums = pairs.map(|pair| match pair {
            EitherOrBoth::Left(left) => left.clone(),
            EitherOrBoth::Right((monomial, right)) => (monomial.clone(), factor * right),
            EitherOrBoth::Both((monomial, left), (_, right)) => {
                (monomial.clone(), left + &(factor * right))
            }
        });
        Self(sums.filter(|(_, sum)| !sum.is_zero()).collect())
    }

    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        self.plus_multiple(&Ratio::ONE, other)
    }

    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(&Ratio::whole(-1), other)
    }

    #[must_use]
    pub fn shifted(&self, by: i32) -> Self {
        self.plus(&Self::constant(Ratio::whole(by)))
    }

    #[must_use]
    pub fn scaled(&self, factor: &Ratio) -> Self {
        Self::default().plus_multiple(factor, self)
    }

    #[must_use]
    pub fn negated(&self) -> Self {
        Self::default().minus(self)
    }

    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().cartesian_product(&other.0);
        pairs
            .map(|((left, a), (right, b))| (left.iter().merge(right).copied().collect(), a * b))
            .collect()
    }

    /// This polynomial with `values[i]` for the unknown i.
    #[must_use]
    pub fn at(&self, values: &[Self]) -> Self {
        let mut sum = Self::default();
        for (monomial, factor) in &self.0 {
            sum = match monomial[..] {
                [] => Self::constant(factor.clone()),
                [only] => sum.plus_multiple(factor, &values[usize::from(only)]),
                [first, ref rest @ ..] => {
                    let first = values[usize::from(first)].clone();
                    let times = |product: Self, &it| product.times(&values[usize::from(it)]);
                    sum.plus_multiple(factor, &rest.iter().fold(first, times))
                }
            };
        }
        sum
    }

    /// Replaces an unknown of a linear polynomial.
    pub fn substitute(&mut self, unknown: Unknown, value: &Self) {
        if let Some(index) = self.0.iter().position(|(it, _)| it[..] == [unknown]) {
            let (_, slope) = self.0.remove(index);
            *self = self.plus_multiple(&slope, value);
        }
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        let summand = |(monomial, factor): &(Monomial, Ratio)| {
            let factors = monomial.iter().map(|&it| point[usize::from(it)]);
            factor.to_f64() * factors.product::<f64>()
        };
        self.0.iter().map(summand).sum()
    }

    pub fn written(&self) -> shapes::Polynomial {
        let summand = |(monomial, factor): &(Monomial, Ratio)| {
            let unknowns = monomial.iter().map(|&unknown| unknown.into());
            (factor.to_big(), unknowns.collect())
        };
        self.0.iter().map(summand).collect()
    }
}

impl FromIterator<(Monomial, Ratio)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Ratio)>>(summands: I) -> Self {
        let mut summands = Vec::from_iter(summands);
        summands.sort_unstable_by(|left, right| left.0.cmp(&right.0));
        summands.dedup_by(|later, kept| {
            let is_same = later.0 == kept.0;
            if is_same {
                kept.1 = &kept.1 + &later.1;
            }
            is_same
        });
        summands.retain(|(_, factor)| !factor.is_zero());
        Self(summands)
    }
}
