//! In a pure innermost problem, a tuple may be replaced by others that cover all its uses
//! (Noschinski, Emmes and Giesl, 2013). Each kind of transformation names the cases to cover.
//!
//! A replacement covers a case if an instance of it has the case's left side and at least its
//! calls. Trees then carry over node by node, so replacements are strict, and known, as the tuple
//! was. Surplus replacements and surplus calls only add trees.

use crate::meter::Meter;
use crate::rewriting::{Estimator, Index, instantiate, match_term, require_copyable};
use crate::state::{Start, State};
use crate::tuples::{TupleViolation, Tuples, replace};
use crate::violation::{Condition, Result, require};
use itertools::Itertools;
use popstar_schema::term::{Rule, Substitution, Symbol, Term};
use std::rc::Rc;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum TransformationViolation {
    #[error("{0} has no such call, or no function at that position")]
    NoSuchPosition(Rule),
    #[error("no replacement covers the case {} with the calls [{}]", lhs, calls.iter().format(", "))]
    UncoveredCase { lhs: Term, calls: Vec<Term> },
}

impl Condition for TransformationViolation {}

/// A tuple and what is to stand in its place.
#[derive(Clone, Copy)]
pub(crate) struct Replacement<'a> {
    pub tuple: &'a Rule,
    pub replacements: &'a [Rule],
}

/// The problem after the replacement, which must cover the cases that `require_cases` names.
/// `start_symbol` joins D.
pub(crate) fn transform(
    Replacement {
        tuple,
        replacements,
    }: Replacement,
    start_symbol: Option<Symbol>,
    state: &State,
    meter: &Meter,
    require_cases: impl FnOnce(&Task) -> Result,
) -> Result<State> {
    let tuples = Tuples::of_pure(state)?;
    state.require_innermost(meter)?;
    tuples.node(tuple)?;
    for rule in replacements.iter().chain([tuple]) {
        require_copyable([&rule.lhs, &rule.rhs])?;
    }

    let mut result = state.fork(meter)?;
    if let Some(symbol) = start_symbol {
        add_start_symbol(symbol, tuple, &tuples, &mut result)?;
    }
    let arrivals = replacements.iter().map(|replacement| (tuple, replacement));
    replace(
        &mut result,
        arrivals,
        &[tuple.clone()].into_iter().collect(),
    );
    let new_tuples = Tuples::of(&result)?;
    new_tuples.nodes(replacements)?;

    let task = Task {
        tuple,
        state,
        tuples: &tuples,
        estimator: state.estimator(meter)?,
        replacements: replacements
            .iter()
            .map(|new| (&new.lhs, new_tuples.calls(new)))
            .collect(),
        index: Index::new(replacements.iter().map(|new| &new.lhs)),
        meter,
    };
    require_cases(&task)?;

    // This keeps the problem innermost. The roots of tuples occur in no argument, so it blocks no step.
    if result
        .normal_forms
        .first_normal_lhs(replacements, meter)?
        .is_some()
    {
        let left_sides = replacements.iter().map(|new| new.lhs.clone());
        result.normal_forms = Rc::new(result.normal_forms.with(left_sides, meter)?);
    }
    Ok(result)
}

fn add_start_symbol(symbol: Symbol, tuple: &Rule, tuples: &Tuples, state: &mut State) -> Result {
    let mut signature = state.require_runtime()?.clone();
    require!(
        symbol.arity() == tuple.lhs.args().len(),
        TupleViolation::StartSymbolNotFresh(symbol)
    );
    tuples.shape.add_root(symbol, &mut signature.defined)?;
    state.start = Rc::new(Start::Basic(signature));
    Ok(())
}

/// A tuple to replace, in its problem.
pub(crate) struct Task<'a> {
    pub tuple: &'a Rule,
    pub state: &'a State,
    pub tuples: &'a Tuples,
    pub estimator: Estimator<'a>,
    pub meter: &'a Meter,
    replacements: Vec<(&'a Term, &'a [Term])>,
    index: Index,
}

/// A tuple without its compound symbol.
#[derive(Clone)]
pub(crate) struct Case {
    pub lhs: Term,
    pub calls: Vec<Term>,
}

impl Task<'_> {
    /// The tuple as it is.
    pub(crate) fn case(&self) -> Case {
        Case {
            lhs: self.tuple.lhs.clone(),
            calls: self.tuples.calls(self.tuple).to_vec(),
        }
    }

    pub(crate) fn subterm(&self, index: usize, position: &[usize]) -> Result<&Term> {
        let call = self.tuples.calls(self.tuple).get(index);
        let subterm = call.and_then(|call| call.at(position));
        subterm.ok_or_else(|| TransformationViolation::NoSuchPosition(self.tuple.clone()).into())
    }

    /// The tuple with `term` at a position that [`Self::subterm`] has found.
    pub(crate) fn case_with(&self, index: usize, position: &[usize], term: Term) -> Case {
        let mut case = self.case();
        let changed = case.calls[index].replace_at(position, term);
        case.calls[index] = changed.expect("the position exists");
        case
    }

    pub(crate) fn instance(&self, case: &Case, by: &Substitution) -> Result<Case> {
        let calls = case
            .calls
            .iter()
            .map(|call| instantiate(call, by, self.meter));
        Ok(Case {
            lhs: instantiate(&case.lhs, by, self.meter)?,
            calls: calls.collect::<Result<_>>()?,
        })
    }

    /// A case needs no replacement if it never applies, or if it is a weak leaf.
    pub(crate) fn covers(&self, case: &Case) -> Result<bool> {
        if (case.calls.is_empty() && self.state.weak.contains(self.tuple))
            || !self
                .state
                .normal_forms
                .has_normal_args(&case.lhs, self.meter)?
        {
            return Ok(true);
        }
        let needed = case.calls.iter().counts();
        for number in self.index.may_generalise(&case.lhs) {
            let (lhs, calls) = self.replacements[number];
            if let Some(matcher) = match_term(lhs, &case.lhs, self.meter)? {
                let calls = calls
                    .iter()
                    .map(|call| instantiate(call, &matcher, self.meter));
                let offered = calls.process_results(|calls| calls.counts())?;
                if needed
                    .iter()
                    .all(|(&call, count)| offered.get(call) >= Some(count))
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    pub(crate) fn require_covered(&self, case: Case) -> Result {
        require!(
            self.covers(&case)?,
            TransformationViolation::UncoveredCase {
                lhs: case.lhs,
                calls: case.calls
            }
        );
        Ok(())
    }
}
