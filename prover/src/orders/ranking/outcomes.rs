//! The sizes that a term may evaluate to, case by case.

use super::polyhedron::{Form, MAX_COORDINATE, Point, Polyhedron, constant, substitute};
use super::region::Region;
use super::sizes::Sizes;
use super::summaries::Cases;
use crate::budget::Budget;
use crate::rewriting::System;
use popstar_schema::term::{Map, Symbol, Term, Var, View};
use std::cell::Cell;

const MAX_OUTCOMES: usize = 200;

/// The size of each variable of a rule.
pub(super) type Variables = Map<Var, Form>;

/// One case: what is known, and the sizes of some terms.
#[derive(Clone)]
pub(super) struct Outcome {
    pub known: Polyhedron,
    pub sizes: Vec<Form>,
}

impl Outcome {
    /// Nothing is known of `count` sizes.
    pub(super) fn of_variables(count: usize) -> Option<Self> {
        let mut known = Polyhedron::new();
        let sizes = (0..count)
            .map(|_| known.variable())
            .collect::<Option<_>>()?;
        Some(Self { known, sizes })
    }

    /// Points whose hull holds the vectors of sizes.
    pub(super) fn points(&self) -> Vec<Point> {
        self.known.image(&self.sizes)
    }

    /// Keeps the part where the last sizes lie in `region`, if any.
    pub(super) fn within(mut self, region: &Region, last: usize) -> Option<Self> {
        for constraint in region.constraints() {
            self.known.constrain(&substitute(
                constraint,
                &self.sizes[self.sizes.len() - last..],
            ));
        }
        (!self.known.is_empty()).then_some(self)
    }
}

/// A deterministic limit on the analysis.
pub(super) struct Work<'a> {
    pub left: Cell<usize>,
    pub budget: &'a Budget,
}

impl Work<'_> {
    pub(super) fn spend(&self, amount: usize) -> Option<()> {
        self.left.set(self.left.get().saturating_sub(amount));
        self.lasts().then_some(())
    }

    pub(super) fn lasts(&self) -> bool {
        self.left.get() > 0 && self.budget.check().is_ok()
    }
}

/// Its methods give `None` where there would be too many cases or variables.
pub(super) struct Evaluator<'a> {
    pub rules: &'a System,
    pub sizes: &'a Sizes,
    pub summaries: &'a Map<Symbol, Cases>,
    pub work: &'a Work<'a>,
}

impl Evaluator<'_> {
    fn construct(&self, symbol: Symbol, args: &[Form]) -> Option<Form> {
        let size = self
            .sizes
            .get(&symbol)
            .map_or(constant(0), |function| substitute(function, args));
        size.iter()
            .all(|&entry| entry < MAX_COORDINATE)
            .then_some(size)
    }

    /// The sizes of normal forms, whose variables are added to `known` as they come.
    pub(super) fn patterns<'t>(
        &self,
        patterns: impl IntoIterator<Item = &'t Term>,
        variables: &mut Variables,
        known: &mut Polyhedron,
    ) -> Option<Vec<Form>> {
        let mut size = |pattern: &Term| match pattern.view() {
            View::Var(var) if !variables.contains_key(&var) => {
                Some(variables.entry(var).or_insert(known.variable()?).clone())
            }
            View::Var(var) => Some(variables[&var].clone()),
            View::App(symbol, args) => {
                self.construct(symbol, &self.patterns(args, variables, known)?)
            }
        };
        patterns.into_iter().map(&mut size).collect()
    }

    /// The cases of `start`, each with the sizes of the normal forms of `terms` appended.
    pub(super) fn evaluate<'t>(
        &self,
        terms: impl IntoIterator<Item = &'t Term>,
        variables: &Variables,
        start: Outcome,
    ) -> Option<Vec<Outcome>> {
        let mut outcomes = vec![start];
        for term in terms {
            let mut extended = Vec::new();
            for outcome in outcomes {
                self.append(term, variables, outcome, &mut extended)?;
                if extended.len() > MAX_OUTCOMES {
                    return None;
                }
            }
            outcomes = extended;
        }
        Some(outcomes)
    }

    fn append(
        &self,
        term: &Term,
        variables: &Variables,
        mut outcome: Outcome,
        results: &mut Vec<Outcome>,
    ) -> Option<()> {
        let View::App(symbol, args) = term.view() else {
            outcome.sizes.push(variables.get(&term.as_var()?)?.clone());
            results.push(outcome);
            return Some(());
        };
        let first_arg = outcome.sizes.len();
        let is_defined = !self.rules.defining(symbol).is_empty();
        if is_defined && !self.summaries.contains_key(&symbol) {
            outcome.sizes.push(outcome.known.variable()?);
            results.push(outcome);
            return Some(());
        }
        for mut outcome in self.evaluate(args, variables, outcome)? {
            let size = if is_defined {
                outcome.known.variable()?
            } else {
                self.construct(symbol, &outcome.sizes[first_arg..])?
            };
            outcome.sizes.push(size);
            let mut finish = |mut outcome: Outcome| {
                outcome.sizes.drain(first_arg..first_arg + args.len());
                results.push(outcome);
            };
            match self.summaries.get(&symbol) {
                None => finish(outcome),
                Some(cases) => {
                    self.work.spend(cases.len() * outcome.known.generators())?;
                    cases
                        .values()
                        .filter_map(|case| outcome.clone().within(case, args.len() + 1))
                        .for_each(finish);
                }
            }
        }
        Some(())
    }
}
