//! Shapes, and the measures of a term that has one.

use super::arithmetic::{is_nonnegative, read};
use super::keeping;
use super::violation::{ShapeViolation, numbered, require_count};
use crate::lower::system::System;
use crate::meter::Meter;
use crate::orders::polynomial::Polynomial;
use crate::violation::{Result, require};
use popstar_schema::proof::shapes::{Shape, ShapeOrAny};
use popstar_schema::term::{Map, Term, Var, View};

/// An unknown for a measure is kept twice: for its variable, and among the values of a call.
const MEASURE: usize = 2 * keeping::POLYNOMIAL;

/// The shape and the measures of each variable. One that is not listed is any normal form.
pub(super) type Typing = Map<Var, (usize, Vec<Polynomial>)>;

pub(super) struct Grammar<'a> {
    pub shapes: &'a [Shape],
    /// By shape and production.
    pub measures: Vec<Vec<Vec<Polynomial>>>,
    system: &'a System<'a>,
    meter: &'a Meter,
}

impl<'a> Grammar<'a> {
    pub(super) fn check(
        system: &'a System<'a>,
        shapes: &'a [Shape],
        meter: &'a Meter,
    ) -> Result<Self> {
        let mut grammar = Self {
            shapes,
            measures: Vec::new(),
            system,
            meter,
        };
        for shape in shapes {
            let mut by_production = Vec::new();
            for production in &shape.productions {
                let symbol = production.constructor;
                require!(
                    system.is_constructor(symbol),
                    ShapeViolation::NotConstructor { symbol }
                );
                require_count("children", symbol.arity(), production.children.len())?;
                require_count("measures", shape.measures, production.measures.len())?;
                let unknowns = grammar.count(&production.children)?;
                let measures = production.measures.iter();
                let measures = measures.map(|measure| read(measure, unknowns, meter));
                let measures: Vec<_> = measures.collect::<Result<_>>()?;
                require!(
                    measures.iter().all(is_nonnegative),
                    ShapeViolation::NegativeMeasure { symbol }
                );
                by_production.push(measures);
            }
            grammar.measures.push(by_production);
        }
        Ok(grammar)
    }

    /// How many measures these shapes have together.
    pub(super) fn count(&self, shapes: &[ShapeOrAny]) -> Result<usize> {
        let mut count = 0;
        for &shape in shapes.iter().flatten() {
            let measures = numbered(self.shapes, "shape", shape)?.measures;
            self.meter.spend(measures.saturating_mul(MEASURE))?;
            count += measures;
        }
        Ok(count)
    }

    /// The measures of `terms`, from left to right. They must be normal forms of these shapes.
    pub(super) fn measure(
        &self,
        terms: &[Term],
        shapes: &[ShapeOrAny],
        typing: &Typing,
    ) -> Result<Vec<Polynomial>> {
        let mut measures = Vec::new();
        for (term, &shape) in terms.iter().zip(shapes) {
            self.system.check_inert(term)?;
            if let Some(shape) = shape {
                let derived = self.derive(term, shape, typing)?;
                measures.extend(derived.ok_or_else(|| ShapeViolation::WrongShape {
                    term: term.clone(),
                    shape,
                })?);
            }
        }
        Ok(measures)
    }

    /// The measures under the first production that fits. Only a variable without a shape fits a
    /// child without one, so in a deterministic grammar no second production fits.
    fn derive(
        &self,
        term: &Term,
        shape: usize,
        typing: &Typing,
    ) -> Result<Option<Vec<Polynomial>>> {
        let (symbol, args) = match term.view() {
            View::App(symbol, args) => (symbol, args),
            View::Var(var) => {
                let typed = typing.get(&var).filter(|(own, _)| *own == shape);
                let Some((_, measures)) = typed else {
                    return Ok(None);
                };
                self.meter.spend(keeping::polynomials(measures))?;
                return Ok(Some(measures.clone()));
            }
        };
        let productions = self.shapes[shape].productions.iter();
        'productions: for (production, measures) in productions.zip(&self.measures[shape]) {
            self.meter.spend(1 + args.len())?;
            if production.constructor != symbol {
                continue;
            }
            let mut below = Vec::new();
            for (arg, child) in args.iter().zip(&production.children) {
                let measures = match *child {
                    Some(child) => self.derive(arg, child, typing)?,
                    None => (arg.as_var().filter(|it| !typing.contains_key(it))).map(|_| vec![]),
                };
                match measures {
                    Some(measures) => below.extend(measures),
                    None => continue 'productions,
                }
            }
            self.meter.spend(keeping::POLYNOMIAL * measures.len())?;
            let measures = measures.iter().map(|it| it.at(&below, self.meter));
            return measures.collect::<Result<_>>().map(Some);
        }
        Ok(None)
    }
}
