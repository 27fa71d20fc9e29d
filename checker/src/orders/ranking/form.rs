//! Linear expressions with integer coefficients.

use crate::meter::Meter;
use crate::violation::{Result, Unsupported};
use popstar_schema::proof::Linear;

/// The constant, then the coefficients of the variables 1, 2, …. Missing ones are 0.
#[derive(Clone)]
pub(crate) struct Form(pub Vec<i128>);

impl Form {
    pub(crate) fn constant(value: i128) -> Self {
        Self(vec![value])
    }

    pub(crate) fn variable(number: usize) -> Self {
        let mut entries = vec![0; number];
        entries.push(1);
        Self(entries)
    }

    /// The value of `function` at `args`.
    pub(crate) fn applied(function: &Linear, args: &[Self], meter: &Meter) -> Result<Self> {
        meter.spend(16 + args.len())?;
        let mut sum = Self::constant(function.constant.into());
        for (&factor, arg) in function.coefficients.iter().zip(args) {
            if factor != 0 {
                sum.combine(1, factor.into(), arg, meter)?;
            }
        }
        // Results are kept, at 16 bytes an entry.
        meter.spend(8 * sum.0.len())?;
        Ok(sum)
    }

    pub(crate) fn at(&self, place: usize) -> i128 {
        self.0.get(place).copied().unwrap_or(0)
    }

    /// The variables that occur, with their coefficients.
    pub(crate) fn summands(&self) -> impl Iterator<Item = (usize, i128)> {
        let entries = self.0.iter().copied().enumerate().skip(1);
        entries.filter(|&(_, factor)| factor != 0)
    }

    pub(crate) fn minus(&self, other: &Self, meter: &Meter) -> Result<Self> {
        let mut difference = self.clone();
        difference.combine(1, -1, other, meter)?;
        Ok(difference)
    }

    /// Becomes `own` times itself plus `factor` times `other`.
    pub(crate) fn combine(
        &mut self,
        own: i128,
        factor: i128,
        other: &Self,
        meter: &Meter,
    ) -> Result {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        meter.spend(self.0.len())?;
        for (place, entry) in self.0.iter_mut().enumerate() {
            // No product comes near the limit of i128, so the sum fits.
            *entry = product(own, *entry)? + product(factor, other.at(place))?;
        }
        Ok(())
    }
}

/// The product, if it is small enough to be added to another and to be negated.
pub(crate) fn product(left: i128, right: i128) -> Result<i128> {
    match left.checked_mul(right) {
        Some(product) if product.unsigned_abs() < 1 << 126 => Ok(product),
        _ => Err(Unsupported::TooLarge("a number").into()),
    }
}
