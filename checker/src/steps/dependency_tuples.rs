//! The tuple of l → r is l♯ → com(t₁♯, …, tₖ♯), for all subterms tᵢ of r with a defined root. The
//! innermost runtime cost of S/W is at most that of DT(S)/(S ∪ W ∪ DT(W)) on marked start terms
//! (Noschinski, Emmes and Giesl, *Analyzing Innermost Runtime Complexity of Term Rewriting by
//! Dependency Pairs*, 2013).

use super::shared::pairs::{Listing, outermost, rules};
use crate::meter::Meter;
use crate::state::{State, StateViolation};
use crate::steps::CpfViolation;
use crate::violation::{Result, require};
use itertools::Itertools;
use popstar_schema::proof::Pairs;
use popstar_schema::term::{Set, Symbol, Term};

pub(crate) fn dependency_tuples(pairs: &Pairs, state: &State, meter: &Meter) -> Result<State> {
    let listing = Listing::new(pairs, state)?;
    let listed = rules(&pairs.strict).chain(rules(&pairs.weak));
    if let Some(rule) = state.normal_forms.first_normal_lhs(listed, meter)? {
        return Err(StateViolation::NotInnermost(rule.clone()).into());
    }
    for &symbol in &listing.defined {
        require!(
            listing.start.defined.contains(&symbol),
            CpfViolation::NotAStartSymbol(symbol)
        );
        require!(
            !listing.start.constructors.contains(&symbol),
            CpfViolation::DefinedConstructor(symbol)
        );
        require!(
            !listing.symbols.contains(&symbol.marked()),
            CpfViolation::MarkNotFresh(symbol.marked())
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
        let components = outermost(tuple, |term| has_root_in(term, &marked));
        Ok(calls.iter().counts() == components.into_iter().counts())
    })?;
    listing.marked_problem(meter)
}
