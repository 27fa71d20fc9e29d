//! Rational numbers that are machine words until they outgrow them.

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A number that fits is always `Small`, in lowest terms, so equality is structural.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Ratio {
    Small(i64, i64),
    Big(Box<BigRational>),
}

impl Ratio {
    pub const ZERO: Self = Self::Small(0, 1);
    pub const ONE: Self = Self::Small(1, 1);

    pub const fn whole(value: i32) -> Self {
        Self::Small(value as i64, 1)
    }

    /// `denominator` must be positive.
    #[inline]
    pub fn new(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(1)) => Self::Small(numerator, 1),
            (Ok(numerator), Ok(denominator)) => {
                let common = (numerator % denominator).gcd(&denominator);
                Self::Small(numerator / common, denominator / common)
            }
            _ => Self::from_wide(numerator, denominator),
        }
    }

    #[cold]
    fn from_wide(numerator: i128, denominator: i128) -> Self {
        let common = numerator.gcd(&denominator);
        let (numerator, denominator) = (numerator / common, denominator / common);
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(numerator), Ok(denominator)) => Self::Small(numerator, denominator),
            _ => Self::from_big(BigRational::new_raw(numerator.into(), denominator.into())),
        }
    }

    fn from_big(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Big(Box::new(value)),
        }
    }

    pub fn to_big(&self) -> BigRational {
        match self {
            Self::Small(top, bottom) => BigRational::new_raw((*top).into(), (*bottom).into()),
            Self::Big(value) => (**value).clone(),
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Self::Small(top, bottom) => *top as f64 / *bottom as f64,
            Self::Big(value) => value.to_f64().unwrap_or(0.0),
        }
    }

    /// The greatest whole number that is not above this one, if it is small.
    pub fn floor(&self) -> Option<i32> {
        match self {
            Self::Small(top, bottom) => top.div_euclid(*bottom).to_i32(),
            Self::Big(value) => value.floor().to_i32(),
        }
    }

    /// The work of an operation on this number.
    pub fn work(&self) -> usize {
        match self {
            Self::Small(_, bottom) => 1 + bottom.ilog2() as usize / 4,
            Self::Big(value) => 100 + (value.numer().bits() + value.denom().bits()) as usize,
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0, _))
    }

    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Small(top, _) => *top < 0,
            Self::Big(value) => value.is_negative(),
        }
    }

    #[inline]
    fn parts(&self) -> Option<(i128, i128)> {
        match *self {
            Self::Small(top, bottom) => Some((top.into(), bottom.into())),
            Self::Big(_) => None,
        }
    }
}

macro_rules! operation {
    ($name:ident, $method:ident, $small:expr) => {
        impl $name for &Ratio {
            type Output = Ratio;

            #[inline]
            fn $method(self, other: Self) -> Ratio {
                let small: fn((i128, i128), (i128, i128)) -> (i128, i128) = $small;
                match (self.parts(), other.parts()) {
                    (Some(left), Some(right)) => {
                        let (numerator, denominator) = small(left, right);
                        Ratio::new(numerator, denominator)
                    }
                    _ => Ratio::from_big(self.to_big().$method(other.to_big())),
                }
            }
        }
    };
}

operation!(Add, add, |(a, b), (c, d)| (a * d + c * b, b * d));
operation!(Sub, sub, |(a, b), (c, d)| (a * d - c * b, b * d));
operation!(Mul, mul, |(a, b), (c, d)| (a * c, b * d));
operation!(Div, div, |(a, b), (c, d)| (a * d * c.signum(), b * c.abs()));

impl Neg for &Ratio {
    type Output = Ratio;

    fn neg(self) -> Ratio {
        &Ratio::ZERO - self
    }
}

impl Ord for Ratio {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.parts(), other.parts()) {
            (Some((a, b)), Some((c, d))) => (a * d).cmp(&(c * b)),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Ratio {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_outgrow_machine_words_and_come_back() {
        let (large, third) = (Ratio::new(i64::MIN.into(), 1), Ratio::new(-1, 3));
        let square = &large * &large;
        assert!(matches!(square, Ratio::Big(_)) && square > Ratio::whole(i32::MAX));
        assert_eq!(&square / &large, large);
        assert_eq!(&(&square + &third) - &square, third);
        assert_eq!(&Ratio::ONE / &third, Ratio::whole(-3));
        assert_eq!(third.floor(), Some(-1));
    }
}
