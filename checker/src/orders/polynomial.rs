//! Polynomials in several variables.

use super::number::{Number, ONE, ZERO};
use crate::meter::Meter;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::limits::DEGREE;
use smallvec::{SmallVec, smallvec};
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// The work of computing one monomial, its variables aside.
const MONOMIAL: usize = 16;
/// Beyond so many monomials, a polynomial also pays for their memory.
const FEW_MONOMIALS: usize = 8;
const KEPT_MONOMIAL: usize = 128;
const MOST_MONOMIALS: usize = 1 << 18;

/// The variables of a product in ascending order, each as often as its exponent says.
type Monomial = SmallVec<[u32; 4]>;

/// No coefficient is zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Polynomial(BTreeMap<Monomial, Number>);

impl Polynomial {
    pub(crate) fn constant(value: Number) -> Self {
        Self::term(Monomial::new(), value)
    }

    pub(crate) fn variable(number: usize) -> Self {
        Self::term(smallvec![number as u32], ONE)
    }

    fn term(monomial: Monomial, factor: Number) -> Self {
        let mut term = Self::default();
        if factor != ZERO {
            term.0.insert(monomial, factor);
        }
        term
    }

    pub(crate) fn monomials(&self) -> impl Iterator<Item = (&[u32], &Number)> {
        self.0.iter().map(|(vars, factor)| (&vars[..], factor))
    }

    pub(crate) fn constant_part(&self) -> &Number {
        self.0.get(&[][..]).unwrap_or(&ZERO)
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.keys().map(Monomial::len).max().unwrap_or(0)
    }

    /// Adds `factor` times `other`.
    pub(crate) fn add(&mut self, factor: &Number, other: &Self, meter: &Meter) -> Result {
        self.add_multiple(&[], factor, other, meter)
    }

    pub(crate) fn add_monomial(&mut self, vars: &[u32], factor: &Number, meter: &Meter) -> Result {
        self.add_multiple(vars, factor, &Self::constant(ONE), meter)
    }

    pub(crate) fn minus(mut self, other: &Self, meter: &Meter) -> Result<Self> {
        self.add(&Number::Small(-1), other, meter)?;
        Ok(self)
    }

    pub(crate) fn times(&self, other: &Self, meter: &Meter) -> Result<Self> {
        let mut product = Self::default();
        for (vars, factor) in self.monomials() {
            product.add_multiple(vars, factor, other, meter)?;
        }
        Ok(product)
    }

    /// This polynomial with `values[i]` for the variable i.
    pub(crate) fn at(&self, values: &[Self], meter: &Meter) -> Result<Self> {
        let mut sum = Self::default();
        for (vars, factor) in self.monomials() {
            meter.spend(1 + vars.len())?;
            if let [var] = vars {
                sum.add(factor, &values[*var as usize], meter)?;
                continue;
            }
            let mut product = Self::constant(ONE);
            for &var in vars {
                product = product.times(&values[var as usize], meter)?;
            }
            sum.add(factor, &product, meter)?;
        }
        Ok(sum)
    }

    fn add_multiple(
        &mut self,
        vars: &[u32],
        factor: &Number,
        other: &Self,
        meter: &Meter,
    ) -> Result {
        for (other_vars, other_factor) in other.monomials() {
            let mut monomial = Monomial::from_slice(other_vars);
            monomial.extend(vars.iter().copied());
            meter.spend(MONOMIAL + 2 * monomial.len())?;
            require!(
                monomial.len() <= DEGREE as usize && self.0.len() < MOST_MONOMIALS,
                Unsupported::TooLarge("a polynomial")
            );
            monomial.sort_unstable();
            let summand = factor.times(other_factor, meter)?;
            let is_large = self.0.len() >= FEW_MONOMIALS;
            let mut entry = match self.0.entry(monomial) {
                Entry::Occupied(entry) => entry,
                Entry::Vacant(entry) => {
                    if summand != ZERO {
                        meter.spend(if is_large { KEPT_MONOMIAL } else { 0 })?;
                        entry.insert(summand);
                    }
                    continue;
                }
            };
            match entry.get().plus(&summand, meter)? {
                Number::Small(0) => entry.remove(),
                sum => entry.insert(sum),
            };
        }
        Ok(())
    }
}
