//! Dependency tuples (Noschinski, Emmes and Giesl, *Analyzing Innermost Runtime Complexity of Term
//! Rewriting by Dependency Pairs*, 2013).
//!
//! ```text
//! ⊢ DT(S)/(DT(W) ∪ R) : f
//! ───────────────────────   innermost runtime complexity
//! ⊢ S/W : f
//! ```
//!
//! The tuple of l → r is l♯ → com(t₁♯, …, tₖ♯), for all subterms tᵢ of r with a defined root. The
//! new start terms are the old ones, marked. K is emptied. CPF demands that every defined symbol be
//! a start symbol. Beyond CPF, the step may list those that are not, and their marked forms are I.
//!
//! **Reason.** Under innermost rewriting the values of variables are normal. So each step but the
//! first reduces some tᵢ of an earlier step, once its arguments are evaluated. The tuple has a call
//! for that tᵢ, whose arguments R evaluates for free. Each step with a rule thus has its own step
//! with the tuple of that rule.
//!
//! **Example.**
//!
//! ```text
//! rule:   times(s(x), y) → plus(y, times(x, y))
//! tuple:  times♯(s(x), y) → com(plus♯(y, times(x, y)), times♯(x, y))
//! The tuple counts, and the rule only computes the argument of plus♯.
//! ```

use super::Inference;
use super::shared::pairs::{Listing, outermost, rules};
use crate::meter::Meter;
use crate::state::{State, StateViolation};
use crate::violation::{Condition, Result, require};
use itertools::Itertools;
use popstar_schema::proof::Pairs;
use popstar_schema::term::{Set, Symbol, Term};
use std::rc::Rc;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum DependencyTuplesViolation {
    #[error("{0} has a rule, but is not among the defined symbols of start terms")]
    NotAStartSymbol(Symbol),
    #[error("{0} is listed as an inner symbol, but has no rule or is a start symbol")]
    NotInner(Symbol),
    #[error("{0} has a rule, but is among the constructors of start terms")]
    DefinedConstructor(Symbol),
    #[error("the marked symbol {0} already occurs in the problem")]
    MarkNotFresh(Symbol),
}

impl Condition for DependencyTuplesViolation {}

pub(super) fn check(
    inner: &[Symbol],
    pairs: &Pairs,
    state: &State,
    meter: &Meter,
) -> Result<Inference> {
    let listing = Listing::new(pairs, state)?;
    let listed = rules(&pairs.strict).chain(rules(&pairs.weak));
    if let Some(rule) = state.normal_forms.first_normal_lhs(listed, meter)? {
        return Err(StateViolation::NotInnermost(rule.clone()).into());
    }
    let inner: Set<Symbol> = inner.iter().copied().collect();
    for &symbol in &inner {
        require!(
            listing.defined.contains(&symbol) && !listing.start.defined.contains(&symbol),
            DependencyTuplesViolation::NotInner(symbol)
        );
    }
    for &symbol in &listing.defined {
        require!(
            listing.start.defined.contains(&symbol) || inner.contains(&symbol),
            DependencyTuplesViolation::NotAStartSymbol(symbol)
        );
        require!(
            !listing.start.constructors.contains(&symbol),
            DependencyTuplesViolation::DefinedConstructor(symbol)
        );
        require!(
            !listing.symbols.contains(&symbol.marked()),
            DependencyTuplesViolation::MarkNotFresh(symbol.marked())
        );
    }
    let marked: Set<Symbol> = listing.defined.iter().map(|f| f.marked()).collect();
    let has_root_in =
        |term: &Term, roots: &Set<Symbol>| term.root().is_some_and(|f| roots.contains(&f));
    listing.require_pairs(|rhs, tuple| {
        let mut calls = Vec::new();
        for call in rhs
            .subterms()
            .filter(|term| has_root_in(term, &listing.defined))
        {
            meter.spend(call.size())?;
            calls.push(call.marked());
        }
        let listed = outermost(tuple, |term| has_root_in(term, &marked));
        Ok(calls.iter().counts() == listed.into_iter().counts())
    })?;
    Ok(Inference::reduces_to(State {
        inner: Rc::new(inner.iter().map(|f| f.marked()).collect()),
        ..listing.marked_problem(meter)?
    }))
}
