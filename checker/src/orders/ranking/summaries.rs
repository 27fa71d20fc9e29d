//! A summary of f holds if, whenever f(v₁, …, vₙ) with normal arguments has the normal form w, one
//! of its cases holds of (|v₁|, …, |vₙ|, |w|). By induction on the derivation, it is enough to test
//! this for a call that is normal itself, and for each rule with the summaries assumed for the
//! calls of its right side. "Normal" refers to Q, as it does for the arguments of a tuple.

use super::RankingViolation;
use super::polyhedron::Polyhedron;
use super::sizes::{Cases, Sizes, Unknowns};
use crate::rewriting::FreshVars;
use crate::state::State;
use crate::violation::{Result, require};
use popstar_schema::term::Term;
use std::slice;

pub(crate) fn require_summaries(sizes: &Sizes, state: &State) -> Result {
    let unconstrained = Polyhedron::default();
    for (&symbol, cases) in &sizes.summaries {
        let mut fresh = FreshVars::avoiding([]);
        let call = Term::app(symbol, (0..symbol.arity()).map(|_| fresh.take()));
        if state.normal_forms.is_normal(&call, sizes.meter)? {
            let terms = [call.args(), slice::from_ref(&call)].concat();
            let cases =
                sizes.cases_at(cases, &sizes.of_normal(&terms, &mut Unknowns::default())?)?;
            require!(
                entails_one(&unconstrained, &cases, sizes)?,
                RankingViolation::StuckCallUncovered(symbol)
            );
        }
    }
    for rule in state.rules() {
        let Some(cases) = rule.lhs.root().and_then(|root| sizes.summaries.get(&root)) else {
            continue;
        };
        let (mut unknowns, mut calls) = (Unknowns::default(), Vec::new());
        let mut values = sizes.of_normal(rule.lhs.args(), &mut unknowns)?;
        values.extend(sizes.of_results(slice::from_ref(&rule.rhs), &mut unknowns, &mut calls)?);
        let cases = sizes.cases_at(cases, &values)?;
        sizes.for_each_outcome(&calls, &unconstrained, &mut |outcome| {
            require!(
                entails_one(outcome, &cases, sizes)?,
                RankingViolation::RuleUncovered(rule.clone())
            );
            Ok(())
        })?;
    }
    Ok(())
}

fn entails_one(given: &Polyhedron, cases: &Cases, sizes: &Sizes) -> Result<bool> {
    for case in cases {
        if given.entails_all(case, sizes.meter)? {
            return Ok(true);
        }
    }
    Ok(false)
}
