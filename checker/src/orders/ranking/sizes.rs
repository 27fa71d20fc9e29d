//! The sizes of normal forms, and what is known of the size that a term evaluates to.

use super::RankingViolation;
use super::form::Form;
use super::polyhedron::Polyhedron;
use crate::meter::Meter;
use crate::state::State;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::proof::{Linear, Ranking};
use popstar_schema::term::{Map, Set, Symbol, Term, Var, View};

const MOST_VARIABLES: usize = 500;

/// A conjunction: no form is negative.
pub(crate) type Constraints = Vec<Form>;
/// The cases of one call. One of them holds if the call has a normal form.
pub(crate) type Cases = Vec<Constraints>;

pub(crate) struct Sizes<'a> {
    functions: Map<Symbol, &'a Linear>,
    pub summaries: Map<Symbol, &'a [Vec<Linear>]>,
    /// The roots of the rules.
    defined: Set<Symbol>,
    pub meter: &'a Meter,
}

/// Numbers the unknown sizes: those of a rule's variables and of the results of its calls.
#[derive(Default)]
pub(crate) struct Unknowns {
    of_vars: Map<Var, usize>,
    count: usize,
}

impl Unknowns {
    /// For another rule, whose variables are its own.
    pub(crate) fn apart(&self) -> Self {
        Self {
            of_vars: Map::default(),
            count: self.count,
        }
    }

    /// Leaves the numbers that `other` has used to it.
    pub(crate) fn skip(&mut self, other: &Self) {
        self.count = self.count.max(other.count);
    }

    fn fresh(&mut self) -> Result<usize> {
        self.count += 1;
        require!(
            self.count <= MOST_VARIABLES,
            Unsupported::TooLarge("a system of constraints")
        );
        Ok(self.count)
    }

    fn of(&mut self, var: Var) -> Result<usize> {
        if !self.of_vars.contains_key(&var) {
            let number = self.fresh()?;
            self.of_vars.insert(var, number);
        }
        Ok(self.of_vars[&var])
    }
}

impl<'a> Sizes<'a> {
    /// Sizes are natural numbers, and linear in the size of a start term.
    pub(crate) fn new(ranking: &'a Ranking, state: &State, meter: &'a Meter) -> Result<Self> {
        let mut sizes = Self {
            functions: Map::default(),
            summaries: Map::default(),
            defined: state.rules().filter_map(|rule| rule.lhs.root()).collect(),
            meter,
        };
        for &(symbol, ref size) in &ranking.sizes {
            let is_new = sizes.functions.insert(symbol, size).is_none();
            require!(is_new, RankingViolation::ListedTwice(symbol));
            require_variables([size], symbol.arity(), symbol)?;
            let mut factors = size.coefficients.iter();
            require!(
                size.constant >= 0 && factors.clone().all(|&factor| factor >= 0),
                RankingViolation::NegativeSize(symbol)
            );
            require!(
                !state.start.below_root().contains(&symbol) || factors.all(|&factor| factor <= 1),
                RankingViolation::SizeTooSteep(symbol)
            );
        }
        for summary in &ranking.summaries {
            let symbol = summary.symbol;
            let is_new = sizes.summaries.insert(symbol, &summary.cases).is_none();
            require!(is_new, RankingViolation::ListedTwice(symbol));
            require_variables(summary.cases.iter().flatten(), symbol.arity() + 1, symbol)?;
        }
        Ok(sizes)
    }

    /// The sizes of normal terms, such as the arguments of a left side.
    pub(crate) fn of_normal(&self, terms: &[Term], unknowns: &mut Unknowns) -> Result<Vec<Form>> {
        let size = |term: &Term| match term.view() {
            View::Var(var) => self.unknown(unknowns.of(var)?),
            View::App(symbol, args) => self.size(symbol, &self.of_normal(args, unknowns)?),
        };
        terms.iter().map(size).collect()
    }

    /// The sizes of the normal forms of terms whose variables are normal. Each occurrence of a call
    /// has a result of its own, and adds its cases to `calls`.
    pub(crate) fn of_results(
        &self,
        terms: &[Term],
        unknowns: &mut Unknowns,
        calls: &mut Vec<Cases>,
    ) -> Result<Vec<Form>> {
        let size = |term: &Term| {
            let (symbol, mut args) = match term.view() {
                View::Var(var) => return self.unknown(unknowns.of(var)?),
                View::App(symbol, args) => (symbol, self.of_results(args, unknowns, calls)?),
            };
            if !self.defined.contains(&symbol) {
                return self.size(symbol, &args);
            }
            let result = self.unknown(unknowns.fresh()?)?;
            if let Some(cases) = self.summaries.get(&symbol) {
                args.push(result.clone());
                calls.push(self.cases_at(cases, &args)?);
            }
            Ok(result)
        };
        terms.iter().map(size).collect()
    }

    pub(crate) fn constraints_at(
        &self,
        constraints: &[Linear],
        args: &[Form],
    ) -> Result<Constraints> {
        self.meter.spend(16)?;
        constraints
            .iter()
            .map(|linear| Form::applied(linear, args, self.meter))
            .collect()
    }

    pub(crate) fn cases_at(&self, cases: &[Vec<Linear>], args: &[Form]) -> Result<Cases> {
        cases
            .iter()
            .map(|case| self.constraints_at(case, args))
            .collect()
    }

    /// Calls `check` for each choice of one case for each call that `given` admits.
    pub(crate) fn for_each_outcome(
        &self,
        calls: &[Cases],
        given: &Polyhedron,
        check: &mut dyn FnMut(&Polyhedron) -> Result,
    ) -> Result {
        let Some((cases, later)) = calls.split_first() else {
            return check(given);
        };
        for case in cases {
            self.meter.spend(16)?;
            if let Some(narrowed) = given.with(case, self.meter)? {
                self.for_each_outcome(later, &narrowed, check)?;
            }
        }
        Ok(())
    }

    fn unknown(&self, number: usize) -> Result<Form> {
        self.meter.spend(16 + 8 * number)?;
        Ok(Form::variable(number))
    }

    fn size(&self, symbol: Symbol, args: &[Form]) -> Result<Form> {
        match self.functions.get(&symbol) {
            Some(function) => Form::applied(function, args, self.meter),
            None => self.meter.spend(16).map(|()| Form::constant(0)),
        }
    }
}

pub(crate) fn require_variables<'a>(
    functions: impl IntoIterator<Item = &'a Linear>,
    count: usize,
    symbol: Symbol,
) -> Result {
    let mut functions = functions.into_iter();
    require!(
        functions.all(|function| function.coefficients.len() == count),
        RankingViolation::WrongLength(symbol)
    );
    Ok(())
}
