//! Polynomial interpretations over the natural or the non-negative rational numbers.
//!
//! If the symbols below the root of a start term are interpreted as c + Σ aᵢxᵢ with all aᵢ ≤ 1,
//! its arguments have values in O(n). Its own value is then in O(n^d), for the degree d of its
//! root (Bonfante, Cichon, Marion and Touzet, *Algorithms with Polynomial Interpretation
//! Termination Proof*, 2001).

use super::{Decrease, InterpretationViolation as Violation, Uses, coefficient};
use crate::meter::Meter;
use crate::orders::number::{Number, ONE, ZERO};
use crate::orders::polynomial::Polynomial;
use crate::state::Start;
use crate::violation::{Result, require};
use popstar_schema::proof::{Domain, Expression, Interpretation};
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var, View};

pub(super) struct Polynomials {
    /// A strict decrease is one by at least this much.
    delta: Number,
    functions: Map<Symbol, (Polynomial, Vec<Uses>)>,
}

impl Polynomials {
    pub(super) fn new(interpretation: &Interpretation, meter: &Meter) -> Result<Self> {
        let domain = &interpretation.domain;
        let delta = match domain {
            Domain::Naturals => ONE,
            Domain::Rationals { delta } => Number::new(delta),
        };
        require!(delta > ZERO, Violation::DeltaNotPositive);
        let mut functions = Map::default();
        for &(symbol, ref expression) in &interpretation.functions {
            let function = expand(expression, symbol, domain, meter)?;
            let uses = uses(&function, symbol, domain, &delta, meter)?;
            functions.insert(symbol, (function, uses));
        }
        Ok(Self { delta, functions })
    }

    pub(super) fn uses(&self, symbol: Symbol) -> Option<&[Uses]> {
        Some(&self.functions.get(&symbol)?.1)
    }

    pub(super) fn compare(&self, rule: &Rule, meter: &Meter) -> Result<Decrease> {
        let mut vars = Set::default();
        let left = self.value(&rule.lhs, &mut vars, meter)?;
        let gap = left.minus(&self.value(&rule.rhs, &mut vars, meter)?, meter)?;
        let mut factors = gap.monomials().filter(|(vars, _)| !vars.is_empty());
        Ok(match gap.constant_part() {
            _ if factors.any(|(_, factor)| *factor < ZERO) => Decrease::None,
            constant if *constant >= self.delta => Decrease::Strict,
            constant if *constant >= ZERO => Decrease::Weak,
            _ => Decrease::UpToConstant,
        })
    }

    pub(super) fn degree(&self, start: &Start) -> Result<u32> {
        for &symbol in start.below_root() {
            if let Some((function, _)) = self.functions.get(&symbol) {
                let mut factors = function.monomials().filter(|(vars, _)| !vars.is_empty());
                require!(
                    factors.all(|(vars, factor)| vars.len() == 1 && *factor <= ONE),
                    Violation::ConstructorTooSteep(symbol)
                );
            }
        }
        let degree = |symbol: &Symbol| match self.functions.get(symbol) {
            Some((function, _)) => function.degree(),
            None => symbol.arity().min(1),
        };
        Ok(start.roots().iter().map(degree).max().unwrap_or(0) as u32)
    }

    pub(super) fn value(
        &self,
        term: &Term,
        vars: &mut Set<Var>,
        meter: &Meter,
    ) -> Result<Polynomial> {
        meter.spend(1)?;
        let (symbol, args) = match term.view() {
            View::Var(var) => return Ok(Polynomial::variable(vars.insert_full(var).0)),
            View::App(symbol, args) => (symbol, args),
        };
        let Some((function, uses)) = self.functions.get(&symbol) else {
            let mut sum = Polynomial::constant(self.delta.clone());
            for arg in args {
                sum.add(&ONE, &self.value(arg, vars, meter)?, meter)?;
            }
            return Ok(sum);
        };
        let values = args.iter().zip(uses).map(|(arg, uses)| match uses {
            Uses::Not => Ok(Polynomial::default()),
            _ => self.value(arg, vars, meter),
        });
        function.at(&values.collect::<Result<Vec<_>>>()?, meter)
    }
}

fn expand(
    expression: &Expression,
    symbol: Symbol,
    domain: &Domain,
    meter: &Meter,
) -> Result<Polynomial> {
    let expand = |part| expand(part, symbol, domain, meter);
    match expression {
        Expression::Number(value) => Ok(Polynomial::constant(coefficient(value, symbol, domain)?)),
        Expression::Argument(place) => {
            require!(*place < symbol.arity(), Violation::NoSuchArgument(symbol));
            Ok(Polynomial::variable(*place))
        }
        Expression::Sum(parts) => {
            let mut sum = Polynomial::default();
            for part in parts {
                sum.add(&ONE, &expand(part)?, meter)?;
            }
            Ok(sum)
        }
        Expression::Product(parts) => {
            let mut factors = parts.iter().map(expand);
            let first = factors
                .next()
                .unwrap_or_else(|| Ok(Polynomial::constant(ONE)))?;
            factors.try_fold(first, |product, factor| product.times(&factor?, meter))
        }
        Expression::Vector(_) | Expression::Matrix(_) => {
            Err(Violation::WrongDimension(symbol).into())
        }
    }
}

/// How `function` uses each argument. It must map the carrier to itself, weakly monotonically.
fn uses(
    function: &Polynomial,
    symbol: Symbol,
    domain: &Domain,
    delta: &Number,
    meter: &Meter,
) -> Result<Vec<Uses>> {
    let is_non_negative = |p: &Polynomial| p.monomials().all(|(_, factor)| *factor > ZERO);
    meter.spend(symbol.arity())?;
    let mut uses = vec![Uses::Not; symbol.arity()];
    for (vars, factor) in function.monomials() {
        for &var in vars {
            let is_alone = vars.iter().all(|&other| other == var);
            let is_steep = is_alone && *factor >= ONE && (vars.len() == 1 || *delta >= ONE);
            let earlier = &mut uses[var as usize];
            *earlier = match *earlier {
                Uses::Not if vars.len() == 1 && *factor == ONE => Uses::Additively,
                Uses::Not | Uses::Weakly if !is_steep => Uses::Weakly,
                _ => Uses::Strictly,
            };
        }
    }
    if is_non_negative(function) {
        return Ok(uses);
    }

    // On the natural numbers, x² − x is monotone too: look at what a step of 1 adds.
    require!(
        *domain == Domain::Naturals && *function.constant_part() >= ZERO,
        Violation::NotWeaklyMonotone(symbol)
    );
    for (place, uses) in uses.iter_mut().enumerate() {
        meter.spend(16 * symbol.arity())?;
        let mut next: Vec<_> = (0..symbol.arity()).map(Polynomial::variable).collect();
        next[place].add(&ONE, &Polynomial::constant(ONE), meter)?;
        let increase = function.at(&next, meter)?.minus(function, meter)?;
        require!(
            is_non_negative(&increase),
            Violation::NotWeaklyMonotone(symbol)
        );
        if *uses == Uses::Strictly && *increase.constant_part() == ZERO {
            *uses = Uses::Weakly;
        }
    }
    Ok(uses)
}
