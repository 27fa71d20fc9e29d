//! Exact rational numbers, quick on the small integers that nearly all certificates use.

use crate::meter::Meter;
use crate::violation::{Result, Unsupported, require};
use num_rational::BigRational;
use num_traits::ToPrimitive;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

const GREATEST_BITS: usize = 1 << 16;

/// An integer that fits is always `Small`, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Number {
    Small(i64),
    Big(Box<BigRational>),
}

pub(crate) const ZERO: Number = Number::Small(0);
pub(crate) const ONE: Number = Number::Small(1);

impl Number {
    pub(crate) fn new(value: &BigRational) -> Self {
        let small = value.numer().to_i64().filter(|_| value.is_integer());
        small.map_or_else(|| Self::Big(Box::new(value.clone())), Self::Small)
    }

    pub(crate) fn plus(&self, other: &Self, meter: &Meter) -> Result<Self> {
        self.combine(other, i64::checked_add, |a, b| a.add(b), meter)
    }

    pub(crate) fn minus(&self, other: &Self, meter: &Meter) -> Result<Self> {
        self.combine(other, i64::checked_sub, |a, b| a.sub(b), meter)
    }

    pub(crate) fn times(&self, other: &Self, meter: &Meter) -> Result<Self> {
        self.combine(other, i64::checked_mul, |a, b| a.mul(b), meter)
    }

    /// `other` must not be zero.
    pub(crate) fn over(&self, other: &Self, meter: &Meter) -> Result<Self> {
        self.combine(other, |_, _| None, |a, b| a.div(b), meter)
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: impl Fn(&BigRational, &BigRational) -> BigRational,
        meter: &Meter,
    ) -> Result<Self> {
        if let (Self::Small(left), Self::Small(right)) = (self, other)
            && let Some(result) = small(*left, *right)
        {
            return Ok(Self::Small(result));
        }
        let (left, right) = (self.rational(), other.rational());
        let bits = |value: &BigRational| (value.numer().bits() + value.denom().bits()) as usize;
        let bits = bits(&left) + bits(&right);
        require!(bits <= GREATEST_BITS, Unsupported::TooLarge("a number"));
        // Reducing a fraction takes a round for each bit, and each round passes over all words.
        meter.spend(32 + bits * (1 + bits / 1024))?;
        Ok(Self::new(&big(&left, &right)))
    }

    /// The memory that a copy takes beyond the number's own.
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Small(_) => 0,
            Self::Big(value) => 64 + (value.numer().bits() + value.denom().bits()) as usize / 8,
        }
    }

    pub(crate) fn rational(&self) -> Cow<'_, BigRational> {
        match self {
            Self::Small(value) => Cow::Owned(BigRational::from_integer((*value).into())),
            Self::Big(value) => Cow::Borrowed(value),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Self::Small(left), Self::Small(right)) = (self, other) {
            return left.cmp(right);
        }
        // The library's own comparison recurses as deep as the continued fractions agree.
        let (left, right) = (self.rational(), other.rational());
        (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
