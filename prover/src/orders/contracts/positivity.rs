//! Showing that a polynomial is not negative, by linear programming.
//!
//! A goal is written as a sum of premises times monomials, plus a rest without negative
//! coefficients (after Farkas and Handelman). A product is tried only if it can cancel a monomial
//! that may be negative. The solver works in floating point, so its answers are rounded to
//! fractions and tested exactly.

use super::polynomial::{Atom, Monomial, Polynomial, product, quotient};
use microlp::{ComparisonOp, OptimizationDirection, Problem, Variable};
use num_integer::Integer;
use popstar_schema::term::Map;
use std::time::Duration;

const GREATEST_DENOMINATOR: i128 = 1 << 20;
const GREATEST_NUMERATOR: i128 = 1 << 40;
/// The solver cannot be interrupted, and a degenerate program can hold it up for many seconds.
const PATIENCE_PER_ENTRY: Duration = Duration::from_micros(15);
const TOLERANCE: f64 = 1e-7;

/// The degree of each bounded atom, in the sizes of the contract's arguments.
pub(super) type Degrees = Map<Atom, u32>;

pub(super) fn degree_of(monomial: &[Atom], degrees: &Degrees) -> Option<u32> {
    monomial.iter().map(|atom| degrees.get(atom)).sum()
}

/// The greatest degree among the monomials.
pub(super) fn greatest_degree<'a>(
    mut monomials: impl Iterator<Item = &'a Monomial>,
    degrees: &Degrees,
) -> Option<u32> {
    monomials.try_fold(0, |most, it| Some(degree_of(it, degrees)?.max(most)))
}

/// What a goal may be proved from.
#[derive(Clone, Copy)]
pub(super) struct Given<'a> {
    pub premises: &'a [Polynomial],
    /// If present, premises are also multiplied by monomials, up to this degree.
    pub products: Option<(&'a Degrees, u32)>,
}

/// `fixed` plus each polynomial times its unknown, which is not negative.
pub(super) struct Goal {
    pub fixed: Polynomial,
    pub unknown: Vec<(Variable, Polynomial)>,
}

#[derive(Default)]
struct Row {
    constant: i128,
    terms: Vec<(Variable, f64)>,
    may_be_negative: bool,
}

pub(super) struct Lp {
    problem: Problem,
    entries_left: usize,
}

/// scale·goal − Σ factor·premise has no negative coefficient.
pub(super) struct Witness {
    pub scale: i128,
    pub products: Map<usize, Polynomial>,
}

impl Lp {
    /// It gives up beyond `most_entries` entries of its matrix.
    pub(super) fn new(most_entries: usize) -> Self {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        problem.set_time_limit(PATIENCE_PER_ENTRY * most_entries as u32);
        Self {
            problem,
            entries_left: most_entries,
        }
    }

    pub(super) fn unknown(&mut self, price: f64) -> Variable {
        self.unknown_up_to(f64::INFINITY, price)
    }

    pub(super) fn unknown_up_to(&mut self, most: f64, price: f64) -> Variable {
        self.problem.add_var(price, (0.0, most))
    }

    /// Gives the products that may be used, or nothing if the goal is hopeless or too large.
    pub(super) fn require(
        &mut self,
        goal: &Goal,
        given: Given,
        price: impl Fn(usize) -> f64,
    ) -> Option<Map<(usize, Monomial), Variable>> {
        let mut rows: Map<Monomial, Row> = Map::default();
        let mut pending = Vec::new();
        let mut enter = |monomial: Monomial, unknown, value: i128, pending: &mut Vec<Monomial>| {
            let entry = rows.entry(monomial);
            let monomial = (value < 0).then(|| entry.key().clone());
            let row = entry.or_default();
            match unknown {
                Some(unknown) => row.terms.push((unknown, value as f64)),
                None => row.constant = value,
            }
            if !row.may_be_negative {
                row.may_be_negative = value < 0;
                pending.extend(monomial);
            }
        };
        let unknown = goal.unknown.iter().map(|it| (Some(it.0), &it.1));
        for (unknown, polynomial) in unknown.chain([(None, &goal.fixed)]) {
            for (monomial, value) in polynomial.terms() {
                self.entries_left = self.entries_left.checked_sub(1)?;
                enter(monomial.clone(), unknown, value, &mut pending);
            }
        }
        let room = |premise: &Polynomial| {
            let (degrees, most) = given.products?;
            most.checked_sub(greatest_degree(premise.positive(), degrees)?)
        };
        let rooms: Vec<Option<u32>> = given.premises.iter().map(room).collect();
        let mut products = Map::default();
        while let Some(monomial) = pending.pop() {
            for (index, premise) in given.premises.iter().enumerate() {
                let fits = |factor: &Monomial| {
                    let degree = || degree_of(factor, given.products?.0);
                    factor.is_empty() || degree().zip(rooms[index]).is_some_and(|it| it.0 <= it.1)
                };
                let factors = premise.negative().filter_map(|it| quotient(&monomial, it));
                for factor in factors.filter(fits) {
                    let key = (index, factor);
                    if products.contains_key(&key) {
                        continue;
                    }
                    let multiplier = self.unknown(price(index));
                    for (term, value) in premise.terms() {
                        self.entries_left = self.entries_left.checked_sub(1)?;
                        enter(
                            product(term, &key.1),
                            Some(multiplier),
                            -value,
                            &mut pending,
                        );
                    }
                    products.insert(key, multiplier);
                }
            }
        }
        for row in rows.into_values().filter(|row| row.may_be_negative) {
            if row.constant < 0 && row.terms.iter().all(|term| term.1 < 0.0) {
                return None;
            }
            let least = -row.constant as f64;
            self.problem
                .add_constraint(row.terms, ComparisonOp::Ge, least);
        }
        Some(products)
    }

    pub(super) fn solve(&self, unknowns: impl Iterator<Item = Variable>) -> Option<Vec<f64>> {
        let solution = self.problem.solve().ok()?.into_solution().ok()?;
        Some(unknowns.map(|it| solution.var_value(it)).collect())
    }
}

/// The nearby fraction with the least denominator, by continued fractions.
fn denominator(value: f64) -> Option<i128> {
    let (mut rest, mut previous, mut current) = (value, 0, 1);
    while (value * current as f64 - (value * current as f64).round()).abs()
        > TOLERANCE * current as f64
    {
        rest = rest.fract().recip();
        (previous, current) = (current, (rest as i64 as i128) * current + previous);
        if !(1..=GREATEST_DENOMINATOR).contains(&current) {
            return None;
        }
    }
    Some(current)
}

/// A common denominator of the values, and their numerators.
pub(super) fn fractions(values: &[f64]) -> Option<(i128, Vec<i128>)> {
    let widen = |common: i128, value: &f64| {
        Some(common.lcm(&denominator(value.abs())?)).filter(|&it| it <= GREATEST_DENOMINATOR)
    };
    let common = values.iter().try_fold(1, widen)?;
    let numerator = |value: &f64| {
        Some((value * common as f64).round() as i128).filter(|it| it.abs() <= GREATEST_NUMERATOR)
    };
    Some((common, values.iter().map(numerator).collect::<Option<_>>()?))
}

pub(super) fn witness(
    goal: &Polynomial,
    given: Given,
    most_entries: usize,
    price: impl Fn(usize) -> f64,
) -> Option<Witness> {
    let mut witness = Witness {
        scale: 1,
        products: Map::default(),
    };
    if !goal.has_negative_coefficient() {
        return Some(witness);
    }
    let mut lp = Lp::new(most_entries);
    let fixed = Goal {
        fixed: goal.clone(),
        unknown: Vec::new(),
    };
    let products = lp.require(&fixed, given, price)?;
    let (scale, multipliers) = fractions(&lp.solve(products.values().copied())?)?;
    witness.scale = scale;
    for ((premise, factor), multiplier) in products.into_keys().zip(multipliers) {
        if multiplier > 0 {
            let sum = witness.products.entry(premise).or_default();
            sum.add_term(multiplier, factor);
        }
    }
    let mut rest = goal.scaled(scale);
    for (&premise, factor) in &witness.products {
        rest.add(-1, &given.premises[premise].times(factor));
    }
    (!rest.has_negative_coefficient()).then_some(witness)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_recovers_small_fractions() {
        let values = [1.0 / 3.0 + 1e-10, -2.5, 7.0 - 1e-10, 0.0];
        assert_eq!(fractions(&values), Some((6, vec![2, -15, 42, 0])));
    }

    #[test]
    fn a_square_is_monotone_only_with_products() {
        let [x, y] = [0, 1].map(|it| Polynomial::from(Atom::Cost(it)));
        let (premises, goal) = ([y.minus(&x)], y.times(&y).minus(&x.times(&x)));
        let degrees = Degrees::from_iter([(Atom::Cost(0), 1), (Atom::Cost(1), 1)]);
        let proves = |products| {
            let given = Given {
                premises: &premises,
                products,
            };
            witness(&goal, given, 100, |_| 1.0).is_some()
        };
        assert!(proves(Some((&degrees, 2))));
        assert!(!proves(None));
    }
}
