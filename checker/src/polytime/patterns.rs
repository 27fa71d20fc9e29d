//! Overlaps and completeness of left sides, whose arguments are linear constructor terms.

use super::PolytimeViolation as Violation;
use crate::meter::Meter;
use crate::violation::{Result, require};
use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use popstar_schema::proof::SymbolSort;
use popstar_schema::term::{Map, Rule, Symbol, Term};

/// The rules of each defined symbol. No two match one term.
pub(super) struct Definitions<'a>(Map<Symbol, Vec<&'a Rule>>);

impl<'a> Definitions<'a> {
    /// Variants of one rule are one rule.
    pub(super) fn without_overlaps(rules: &'a [Rule], meter: &Meter) -> Result<Self> {
        let mut definitions: Map<Symbol, Vec<&Rule>> = Map::default();
        for rule in rules.iter().unique_by(|&rule| rule.variant()) {
            let Some(earlier) = rule
                .lhs
                .root()
                .map(|root| definitions.entry(root).or_default())
            else {
                continue;
            };
            for &other in &*earlier {
                require!(
                    clash(&other.lhs, &rule.lhs, meter)?,
                    Violation::Overlap(other.clone(), rule.clone())
                );
            }
            earlier.push(rule);
        }
        Ok(Self(definitions))
    }

    /// Grow arguments at random, choosing evenly among the constructors of each sort. A left side
    /// matches with the product of the chances of its constructors. No two match at once, and every
    /// finite choice has some chance, so they match all values exactly if the chances add up to 1.
    /// A sort without constructors has one opaque value, which only variables match.
    pub(super) fn require_complete(&self, constructors: &[&SymbolSort], meter: &Meter) -> Result {
        let per_sort = constructors.iter().counts_by(|typing| &typing.result);
        let choices: Map<Symbol, usize> = constructors
            .iter()
            .map(|typing| (typing.symbol, per_sort[&typing.result]))
            .collect();
        for (&symbol, rules) in &self.0 {
            let mut chance = BigRational::zero();
            for rule in rules {
                let words = rule.lhs.size() / 4 + chance.denom().iter_u32_digits().len();
                meter.spend(words.saturating_mul(words))?;
                let one_in: BigInt = rule
                    .lhs
                    .symbols()
                    .skip(1)
                    .map(|constructor| choices[&constructor])
                    .product();
                chance += BigRational::new_raw(BigInt::one(), one_in);
            }
            require!(chance.is_one(), Violation::NotCompletelyDefined(symbol));
        }
        Ok(())
    }
}

/// Whether the terms have different symbols at some position. Linear terms unify otherwise.
fn clash(left: &Term, right: &Term, meter: &Meter) -> Result<bool> {
    meter.spend(1)?;
    match (left.root(), right.root()) {
        (Some(f), Some(g)) if f != g => Ok(true),
        _ => left
            .args()
            .iter()
            .zip(right.args())
            .try_fold(false, |found, (left, right)| {
                Ok(found || clash(left, right, meter)?)
            }),
    }
}
