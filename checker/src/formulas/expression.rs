//! Polynomials with maxima as trees, to be printed or evaluated.

use crate::orders::contracts::algebra::{Atom, Atoms};
use crate::orders::contracts::bounds::CostBound;
use crate::orders::polynomial::Polynomial;
use itertools::Itertools;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use popstar_schema::proof::contracts as written;
use popstar_schema::term::{Map, Symbol, Term};
use std::collections::{BTreeMap, BTreeSet};

/// Each product once, with its factors in order and a coefficient that is not 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Expression(pub Vec<(Vec<Factor>, BigRational)>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Factor {
    Unknown(Unknown),
    /// The greatest of 0 and the operands.
    Max(Vec<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Unknown {
    Cost(usize),
    Size { variable: usize, measure: usize },
}

/// The definition of a measure.
pub(super) type Equations = Map<Symbol, Expression>;

impl FromIterator<(Vec<Factor>, BigRational)> for Expression {
    fn from_iter<I: IntoIterator<Item = (Vec<Factor>, BigRational)>>(monomials: I) -> Self {
        let mut sum: BTreeMap<_, BigRational> = BTreeMap::new();
        for (mut factors, coefficient) in monomials {
            factors.sort();
            *sum.entry(factors).or_insert_with(Zero::zero) += coefficient;
        }
        Self(sum.into_iter().filter(|(_, it)| !it.is_zero()).collect())
    }
}

impl Factor {
    /// No unknown is negative, so max(0, n) is n.
    fn greatest(operands: Vec<Expression>) -> Self {
        if let [Expression(monomials)] = &operands[..]
            && let [(factors, coefficient)] = &monomials[..]
            && let [factor] = &factors[..]
            && *coefficient == BigRational::from_integer(1.into())
        {
            return factor.clone();
        }
        Self::Max(operands)
    }
}

impl Expression {
    pub(super) fn of_written(polynomial: &written::Polynomial) -> Self {
        let factor = |atom: &written::Atom| match *atom {
            written::Atom::Size { measure, variable } => {
                Factor::Unknown(Unknown::Size { variable, measure })
            }
            written::Atom::Cost { call } => Factor::Unknown(Unknown::Cost(call)),
            written::Atom::Max(ref operands) => {
                Factor::Max(operands.iter().map(Self::of_written).collect())
            }
        };
        let monomial = |it: &written::Monomial| {
            let coefficient = BigRational::from_integer(it.coefficient.into());
            (it.factors.iter().map(factor).collect(), coefficient)
        };
        polynomial.0.iter().map(monomial).collect()
    }

    pub(super) fn of_bound(bound: &CostBound) -> Self {
        Self::of_normal(&bound.numerator, &bound.atoms).over(&bound.denominator.rational())
    }

    fn of_normal(polynomial: &Polynomial, atoms: &Atoms) -> Self {
        let factor = |&number: &u32| match atoms[number as usize] {
            Atom::Size { measure, variable } => {
                Factor::Unknown(Unknown::Size { variable, measure })
            }
            Atom::Cost { call } => Factor::Unknown(Unknown::Cost(call)),
            Atom::Max(ref operands) => Factor::greatest(
                operands
                    .iter()
                    .map(|it| Self::of_normal(it, atoms))
                    .collect(),
            ),
        };
        (polynomial.monomials())
            .map(|(factors, it)| {
                (
                    factors.iter().map(factor).collect(),
                    it.rational().into_owned(),
                )
            })
            .collect()
    }

    /// `divisor` must not be 0.
    pub(super) fn over(mut self, divisor: &BigRational) -> Self {
        self.0.iter_mut().for_each(|(_, it)| *it /= divisor);
        self
    }

    pub(super) fn unknowns(&self) -> Vec<Unknown> {
        let factors = self.0.iter().flat_map(|(factors, _)| factors);
        factors.flat_map(Factor::unknowns).collect()
    }

    /// The unknowns whose growth may lower the value.
    pub(super) fn subtracted(&self) -> BTreeSet<Unknown> {
        let mut found = BTreeSet::new();
        for (factors, coefficient) in &self.0 {
            for factor in factors {
                match factor {
                    _ if coefficient.is_negative() => found.extend(factor.unknowns()),
                    Factor::Max(operands) => {
                        found.extend(operands.iter().flat_map(Self::subtracted))
                    }
                    Factor::Unknown(_) => {}
                }
            }
        }
        found
    }

    /// Each pair of a variable and a measure once, in order.
    pub(super) fn sizes(&self) -> Vec<(usize, usize)> {
        let size = |unknown| match unknown {
            Unknown::Size { variable, measure } => Some((variable, measure)),
            Unknown::Cost(_) => None,
        };
        let sizes = self.unknowns().into_iter().filter_map(size);
        sizes.sorted_unstable().dedup().collect()
    }
}

impl Factor {
    pub(super) fn unknowns(&self) -> Vec<Unknown> {
        match self {
            Self::Unknown(unknown) => vec![*unknown],
            Self::Max(operands) => operands.iter().flat_map(Expression::unknowns).collect(),
        }
    }
}

/// Computes checked measures on terms.
pub(super) struct Valuation<'a> {
    measures: &'a [Equations],
    known: Map<(usize, Term), BigRational>,
}

impl<'a> Valuation<'a> {
    pub(super) fn new(measures: &'a [Equations]) -> Self {
        let known = Map::default();
        Self { measures, known }
    }

    /// The value of an expression without costs, with these terms for its variables.
    pub(super) fn of(&mut self, expression: &Expression, terms: &[Term]) -> BigRational {
        let mut sum = BigRational::zero();
        for (factors, coefficient) in &expression.0 {
            let values = factors.iter().map(|factor| self.of_factor(factor, terms));
            sum += values.product::<BigRational>() * coefficient;
        }
        sum
    }

    fn of_factor(&mut self, factor: &Factor, terms: &[Term]) -> BigRational {
        match *factor {
            Factor::Max(ref operands) => (operands.iter().map(|operand| self.of(operand, terms)))
                .fold(BigRational::zero(), Ord::max),
            Factor::Unknown(Unknown::Size { variable, measure }) => {
                self.measure(measure, &terms[variable])
            }
            Factor::Unknown(Unknown::Cost(_)) => unreachable!("no bound or measure has a cost"),
        }
    }

    fn measure(&mut self, measure: usize, term: &Term) -> BigRational {
        let Some(equation) = term.root().and_then(|it| self.measures[measure].get(&it)) else {
            return BigRational::zero();
        };
        let key = (measure, term.clone());
        if let Some(value) = self.known.get(&key) {
            return value.clone();
        }
        let value = self.of(equation, term.args());
        self.known.insert(key, value.clone());
        value
    }
}
