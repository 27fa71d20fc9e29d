//! Constraints that make rules decrease, coefficient by coefficient.

use super::Template;
use super::functions::Functions;
use super::polynomial::{Estimator, Polynomial, Value, coefficient, linear};
use crate::orders::orientation::Orientation;
use crate::sat::{Arithmetic, Estimate, Lit, Number};
use popstar_schema::term::{Rule, Symbol, Term, Var, View};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub(super) struct Encoder<'a> {
    pub arithmetic: Arithmetic,
    pub functions: Functions<'a>,
    pub dimension: usize,
    /// Rules are renamed canonically first, so that they share subterms. `None` is too large.
    values: FxHashMap<(Term, Estimate), Option<Rc<Value>>>,
}

impl<'a> Encoder<'a> {
    pub(super) fn new(orientation: &'a Orientation<'a>, template: Template) -> Self {
        let mut arithmetic = Arithmetic::new(template.range.value);
        let functions = Functions::new(orientation, template, &mut arithmetic);
        Self {
            arithmetic,
            functions,
            dimension: template.shape.dimension(),
            values: FxHashMap::default(),
        }
    }

    /// Demands a weak decrease if `weakly` holds, and also a strict one if `strictly` does.
    pub(super) fn orient(&mut self, rule: &Rule, weakly: Lit, strictly: Lit) {
        if weakly == Lit::FALSE {
            return;
        }
        let Some((left, right)) = self.sides(rule) else {
            return self.arithmetic.formula.clause(&[!weakly]);
        };
        for (left, right) in left.iter().zip(right.iter()) {
            for (monomial, over) in right {
                self.arithmetic
                    .require_at_least(weakly, coefficient(left, monomial), *over, 0);
            }
        }
        self.arithmetic.require_at_least(
            strictly,
            coefficient(&left[0], &[]),
            coefficient(&right[0], &[]),
            1,
        );
    }

    /// Demands that no variable weighs more on the right and, if `condition` holds, that the
    /// constant weight falls by `loss`.
    pub(super) fn weigh(&mut self, rule: &Rule, condition: Lit, loss: usize) {
        let Some((left, right)) = self.sides(rule) else {
            return self.arithmetic.formula.clause(&[]);
        };
        for (monomial, over) in right[0].iter().filter(|(monomial, _)| !monomial.is_empty()) {
            self.arithmetic
                .require_at_least(Lit::TRUE, coefficient(&left[0], monomial), *over, 0);
        }
        self.arithmetic.require_at_least(
            condition,
            coefficient(&left[0], &[]),
            coefficient(&right[0], &[]),
            loss,
        );
    }

    /// Demands that the first row of the argument's coefficient is (1, 0, …, 0).
    pub(super) fn pass_weight_on(&mut self, symbol: Symbol, arg: usize) {
        let function = self.functions.of(symbol, &mut self.arithmetic);
        for column in 0..self.dimension {
            let greatest = if column == 0 {
                Number::ONE
            } else {
                Number::ZERO
            };
            let entry = coefficient(&function[0], &linear(arg * self.dimension + column));
            self.arithmetic
                .require_at_least(Lit::TRUE, greatest, entry, 0);
        }
    }

    /// New literals of which, if there are any, at least one holds.
    pub(super) fn choose_some(&mut self, count: usize) -> Vec<Lit> {
        let lits: Vec<Lit> = (0..count)
            .map(|_| self.arithmetic.formula.fresh())
            .collect();
        if count > 0 {
            self.arithmetic.formula.clause(&lits);
        }
        lits
    }

    /// An underestimate of the left side and an overestimate of the right.
    fn sides(&mut self, rule: &Rule) -> Option<(Rc<Value>, Rc<Value>)> {
        let rule = rule.canonical();
        self.value(&rule.lhs, Estimate::Under)
            .zip(self.value(&rule.rhs, Estimate::Over))
    }

    /// Whether the function of `symbol` depends on this argument.
    pub(super) fn regards(&mut self, symbol: Symbol, arg: usize) -> Lit {
        let function = self.functions.of(symbol, &mut self.arithmetic);
        let mentions = |monomial: &[u32]| {
            monomial
                .iter()
                .any(|&variable| variable as usize / self.dimension == arg)
        };
        let terms = function
            .iter()
            .flatten()
            .filter(|(monomial, _)| mentions(monomial));
        let positive: Vec<Lit> = terms
            .map(|&(_, number)| self.arithmetic.is_positive(number))
            .collect();
        self.arithmetic.formula.or(positive)
    }

    fn value(&mut self, term: &Term, estimate: Estimate) -> Option<Rc<Value>> {
        let key = (term.clone(), estimate);
        if let Some(known) = self.values.get(&key) {
            return known.clone();
        }
        let value = self.compute(term, estimate).map(Rc::new);
        self.values.insert(key, value.clone());
        value
    }

    fn compute(&mut self, term: &Term, estimate: Estimate) -> Option<Value> {
        match term.view() {
            View::Var(Var::Named(_)) => unreachable!("canonical rules have no named variable"),
            View::Var(Var::Fresh(index)) => {
                let entry =
                    |row| vec![(linear(index as usize * self.dimension + row), Number::ONE)];
                Some((0..self.dimension).map(entry).collect())
            }
            View::App(symbol, args) => {
                let function = self.functions.of(symbol, &mut self.arithmetic);
                let args: Vec<Rc<Value>> = args
                    .iter()
                    .map(|arg| self.value(arg, estimate))
                    .collect::<Option<_>>()?;
                let arguments: Vec<&Polynomial> =
                    args.iter().flat_map(|value| value.iter()).collect();
                let mut estimator = Estimator {
                    arithmetic: &mut self.arithmetic,
                    estimate,
                };
                function
                    .iter()
                    .map(|row| estimator.compose(row, &arguments))
                    .collect()
            }
        }
    }
}
