//! Strongly linear interpretations: a weight for each symbol, so that every rule loses weight.

use crate::budget::{Budget, Found, Stopped};
use crate::sat::{Formula, Lit};
use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use popstar_schema::limits;
use popstar_schema::term::{Map, Rule, Set, Symbol};
use std::collections::VecDeque;

pub(crate) type Weights = Vec<(Symbol, BigUint)>;

/// The widths of the weights that the solver is asked for, each with its conflicts.
const WIDTHS: [(usize, u32); 3] = [(2, 2_000), (4, 2_000), (8, 2_000)];
/// A number of this many bits still fits a certificate.
const MAX_BITS: u64 = 3 * limits::NUMBER_DIGITS as u64;

/// How much more often each symbol occurs on the left of a rule than on the right.
struct Balance<'a> {
    rule: &'a Rule,
    surplus: Map<Symbol, i64>,
}

impl<'a> Balance<'a> {
    fn of(rule: &'a Rule) -> Self {
        let mut surplus: Map<Symbol, i64> = Map::default();
        for (side, sign) in [(&rule.lhs, 1), (&rule.rhs, -1)] {
            side.symbols()
                .for_each(|symbol| *surplus.entry(symbol).or_default() += sign);
        }
        surplus.retain(|_, count| *count != 0);
        Self { rule, surplus }
    }

    fn symbols(&self, sign: i64) -> impl Iterator<Item = Symbol> {
        self.surplus
            .iter()
            .filter(move |(_, count)| count.signum() == sign)
            .map(|(&symbol, _)| symbol)
    }
}

/// Weights for rules that duplicate no variable, or the rules for which none were found.
pub(crate) fn search<'a>(
    rules: &'a [Rule],
    budget: &Budget,
) -> Result<Result<Weights, Vec<&'a Rule>>, Stopped> {
    let mut open = rules.iter().map(Balance::of).collect_vec();
    if let Some(hopeless) = open
        .iter()
        .find(|balance| balance.symbols(1).next().is_none())
    {
        return Ok(Err(vec![hopeless.rule]));
    }
    // A symbol that no open rule gains can be as heavy as it takes, which settles its rules.
    let mut settled = Vec::new();
    loop {
        budget.check()?;
        let gained: Set<Symbol> = open
            .iter()
            .flat_map(|balance| balance.symbols(-1))
            .collect();
        let before = settled.len();
        for balance in std::mem::take(&mut open) {
            let payer = balance.symbols(1).find(|symbol| !gained.contains(symbol));
            match payer {
                Some(payer) => settled.push((payer, balance)),
                None => open.push(balance),
            }
        }
        if settled.len() == before {
            break;
        }
    }
    let Some(mut weights) = solve(&open, budget)? else {
        return Ok(Err(open.iter().map(|balance| balance.rule).collect()));
    };
    for (payer, balance) in settled.iter().rev() {
        let lost: BigInt = balance
            .surplus
            .iter()
            .filter_map(|(symbol, &count)| Some(weights.get(symbol)? * count))
            .sum();
        let count = balance.surplus[payer];
        let weight = weights.entry(*payer).or_default();
        *weight += ((count - lost) / count).max(BigInt::ZERO);
        if weight.bits() > MAX_BITS {
            return Ok(Err(vec![balance.rule]));
        }
    }
    Ok(Ok(weights
        .into_iter()
        .filter(|(_, weight)| !weight.is_zero())
        .map(|(symbol, weight)| (symbol, weight.into_parts().1))
        .collect()))
}

fn solve(balances: &[Balance], budget: &Budget) -> Found<Map<Symbol, BigInt>> {
    if balances.is_empty() {
        return Ok(Some(Map::default()));
    }
    // Weight on a symbol that no rule loses would only do harm.
    let lost: Set<Symbol> = balances
        .iter()
        .flat_map(|balance| balance.symbols(1))
        .collect();
    for (width, conflicts) in WIDTHS {
        let mut formula = Formula::new();
        let bits: Map<Symbol, Vec<Lit>> = lost
            .iter()
            .map(|&symbol| (symbol, (0..width).map(|_| formula.fresh()).collect()))
            .collect();
        for balance in balances {
            budget.check()?;
            let [left, right] = [1, -1].map(|sign| {
                let terms = balance.symbols(sign).filter_map(|symbol| {
                    Some((
                        balance.surplus[&symbol].unsigned_abs(),
                        &bits.get(&symbol)?[..],
                    ))
                });
                weighted_sum(&mut formula, terms)
            });
            let digits = left
                .into_iter()
                .zip_longest(right)
                .map(|digits| digits.or(Lit::FALSE, Lit::FALSE));
            let exceeds = digits.fold(Lit::FALSE, |below, (left, right)| {
                majority(&mut formula, [left, !right, below])
            });
            formula.clause(&[exceeds]);
            if formula.is_too_large() {
                return Ok(None);
            }
        }
        if formula.solve(&[], conflicts, budget)? == Some(true) {
            let value = |bits: &[Lit]| {
                bits.iter()
                    .rev()
                    .fold(0, |high, &bit| 2 * high + u32::from(formula.value(bit)))
            };
            return Ok(Some(
                bits.iter()
                    .map(|(&symbol, bits)| (symbol, value(bits).into()))
                    .collect(),
            ));
        }
    }
    Ok(None)
}

/// The binary digits of Σ factor·number, least significant first.
fn weighted_sum<'a>(
    formula: &mut Formula,
    terms: impl Iterator<Item = (u64, &'a [Lit])>,
) -> Vec<Lit> {
    let mut columns: VecDeque<VecDeque<Lit>> = VecDeque::new();
    for (factor, number) in terms {
        for shift in (0..u64::BITS as usize).filter(|shift| factor >> shift & 1 == 1) {
            columns.resize(columns.len().max(shift + number.len()), VecDeque::new());
            columns
                .iter_mut()
                .skip(shift)
                .zip(number)
                .for_each(|(column, &bit)| column.push_back(bit));
        }
    }
    let mut digits = Vec::new();
    while let Some(mut column) = columns.pop_front() {
        while column.len() > 1 {
            let inputs = [(); 3].map(|()| column.pop_front().unwrap_or(Lit::FALSE));
            column.push_back(
                inputs
                    .into_iter()
                    .fold(Lit::FALSE, |sum, bit| exclusive_or(formula, sum, bit)),
            );
            columns.resize(columns.len().max(1), VecDeque::new());
            columns[0].push_back(majority(formula, inputs));
        }
        digits.push(column.pop_front().unwrap_or(Lit::FALSE));
    }
    digits
}

fn exclusive_or(formula: &mut Formula, a: Lit, b: Lit) -> Lit {
    let (some, both) = (formula.or([a, b]), formula.and([a, b]));
    formula.and([some, !both])
}

fn majority(formula: &mut Formula, [a, b, c]: [Lit; 3]) -> Lit {
    let (some, both) = (formula.or([a, b]), formula.and([a, b]));
    let with_third = formula.and([some, c]);
    formula.or([both, with_third])
}

#[cfg(test)]
mod tests {
    use super::*;
    use popstar_schema::input::parse_rules;
    use popstar_schema::term::Term;

    /// Whether weights were found, which must then orient every rule.
    fn has_weights(text: &str) -> bool {
        let rules = parse_rules("x", text);
        let Ok(weights) = search(&rules, &Budget::default()).unwrap() else {
            return false;
        };
        let weights: Map<Symbol, BigUint> = weights.into_iter().collect();
        let weigh = |term: &Term| -> BigUint {
            term.symbols()
                .filter_map(|symbol| weights.get(&symbol))
                .sum()
        };
        assert!(
            rules.iter().all(|rule| weigh(&rule.lhs) > weigh(&rule.rhs)),
            "{weights:?}"
        );
        true
    }

    #[test]
    fn the_solver_balances_symbols_that_are_both_gained_and_lost() {
        assert!(has_weights(
            "a(a(a(x))) -> b(b(x))  b(b(b(x))) -> a(a(a(a(x))))  f(x) -> a(b(x))"
        ));
        assert!(!has_weights("a(a(a(x))) -> b(b(x))  b(b(x)) -> a(a(a(x)))"));
        assert!(!has_weights("f(s(x)) -> s(f(x))"));
    }

    #[test]
    fn weights_may_outgrow_machine_words() {
        let doubling = (0..80).map(|n| format!("f{}(x) -> f{n}(f{n}(x))", n + 1));
        assert!(has_weights(&doubling.format(" ").to_string()));
    }
}
