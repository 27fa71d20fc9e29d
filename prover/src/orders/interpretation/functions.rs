//! The function of each symbol, with unknown coefficients.

use super::growth::Growth;
use super::polynomial::{Monomial, Polynomial, Value, linear};
use super::{Shape, Template};
use crate::orders::orientation::Orientation;
use crate::sat::{Arithmetic, Number};
use itertools::Itertools;
use popstar_schema::term::{Map, Symbol, Term};
use std::rc::Rc;

/// Symbols with more arguments stay linear, or their monomials alone would swamp the solver.
const MAX_NONLINEAR_ARITY: usize = 16;

pub(super) struct Functions<'a> {
    orientation: &'a Orientation<'a>,
    template: Template,
    /// Whether marked symbols are only ever compared with each other, so that the first entry
    /// of their values is all that matters.
    marked_are_scalar: bool,
    growth: Growth,
    known: Map<Symbol, Rc<Value>>,
}

impl<'a> Functions<'a> {
    pub(super) fn new(
        orientation: &'a Orientation<'a>,
        template: Template,
        arithmetic: &mut Arithmetic,
    ) -> Self {
        let is_marked = |term: &Term| term.root().is_some_and(|root| root.marks() > 0);
        let only_calls = |rhs: &Term| match rhs.root() {
            Some(root) if orientation.compounds.contains(&root) => rhs.args().iter().all(is_marked),
            _ => is_marked(rhs),
        };
        Self {
            orientation,
            template,
            marked_are_scalar: orientation
                .rules()
                .all(|rule| is_marked(&rule.lhs) == only_calls(&rule.rhs)),
            growth: Growth::new(
                template.shape.dimension(),
                template.degree as usize,
                &mut arithmetic.formula,
            ),
            known: Map::default(),
        }
    }

    pub(super) fn of(&mut self, symbol: Symbol, arithmetic: &mut Arithmetic) -> Rc<Value> {
        if let Some(function) = self.known.get(&symbol) {
            return function.clone();
        }
        let dimension = self.template.shape.dimension();
        let function: Value = (0..dimension)
            .map(|row| self.row(symbol, row, arithmetic))
            .collect();
        if self.orientation.signature.constructors.contains(&symbol) {
            self.growth.limit(&function, symbol.arity(), arithmetic);
        }
        self.known
            .entry(symbol)
            .or_insert(Rc::new(function))
            .clone()
    }

    /// The function of a symbol that has been met.
    pub(super) fn get(&self, symbol: Symbol) -> &Value {
        &self.known[&symbol]
    }

    fn row(&self, symbol: Symbol, row: usize, arithmetic: &mut Arithmetic) -> Polynomial {
        let (dimension, range) = (self.template.shape.dimension(), self.template.range);
        if self.orientation.compounds.contains(&symbol) {
            return (0..symbol.arity())
                .map(|arg| (linear(arg * dimension + row), Number::ONE))
                .collect();
        }
        if row > 0 && symbol.marks() > 0 && self.marked_are_scalar {
            return Polynomial::new();
        }
        let is_constructor = self.orientation.signature.constructors.contains(&symbol);
        let variables = 0..(symbol.arity() * dimension) as u32;
        let monomials = (0..=self.degree_of(symbol))
            .flat_map(|degree| variables.clone().combinations_with_replacement(degree));
        let mut polynomial = Polynomial::new();
        for monomial in monomials.map(Monomial::from_vec) {
            let (least, greatest) = match monomial[..] {
                [] => (0, range.constant),
                [variable] => {
                    let (arg, column) =
                        (variable as usize / dimension, variable as usize % dimension);
                    let monotone = row == 0
                        && column == 0
                        && self.orientation.monotone.contains(&(symbol, arg));
                    match is_constructor {
                        true if column < row => continue,
                        true if column == row => (usize::from(monotone), 1),
                        _ => (usize::from(monotone), range.coefficient),
                    }
                }
                _ => (0, range.coefficient),
            };
            polynomial.push((monomial, arithmetic.unknown(least, greatest)));
        }
        polynomial.sort_by(|a, b| a.0.cmp(&b.0));
        polynomial
    }

    fn degree_of(&self, symbol: Symbol) -> usize {
        let (signature, degree) = (self.orientation.signature, self.template.degree as usize);
        let is_start = signature.defined.contains(&symbol);
        let must_be_monotone =
            || (0..symbol.arity()).any(|arg| self.orientation.monotone.contains(&(symbol, arg)));
        match self.template.shape {
            Shape::Matrix { .. } => 1,
            _ if signature.constructors.contains(&symbol) => 1,
            _ if is_start && degree == 0 && !must_be_monotone() => 0,
            _ if symbol.arity() > MAX_NONLINEAR_ARITY => 1,
            Shape::LinearCalls if !is_start && symbol.marks() == 0 => 1,
            Shape::LinearCalls | Shape::Polynomial => degree.max(1),
        }
    }
}
