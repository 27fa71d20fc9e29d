//! The weak dependency pair of l → r is l♯ → com(u₁♯, …, uₖ♯), where the uᵢ are the outermost
//! subterms of r that are variables or have a defined root. Under any strategy, the runtime cost
//! of S/W is at most that of (S ∪ WDP(S))/(W ∪ WDP(W)) on marked start terms (Hirokawa and Moser,
//! *Automated Complexity Analysis Based on the Dependency Pair Method*, 2008).
//!
//! Marked symbols need not be fresh here. Every derivation is simulated step by step, a clash only
//! adds derivations, and Q gains no term with an old root.

use super::shared::pairs::{Listing, outermost, rules};
use crate::meter::Meter;
use crate::state::State;
use crate::steps::CpfViolation;
use crate::violation::{Result, require};
use popstar_schema::proof::Pairs;
use popstar_schema::term::{Rule, Set, Symbol, Term};

pub(crate) fn weak_dependency_pairs(
    compounds: &[Symbol],
    pairs: &Pairs,
    state: &State,
    meter: &Meter,
) -> Result<State> {
    let listing = Listing::new(pairs, state)?;
    let is_defined = |f: &Symbol| listing.defined.contains(f) || listing.start.defined.contains(f);
    let listed = rules(&pairs.strict).chain(rules(&pairs.weak));
    let constructors = listed.flat_map(Rule::symbols).filter(|f| !is_defined(f));
    let context: Set<Symbol> = compounds.iter().copied().chain(constructors).collect();
    let marked: Set<Symbol> = listing.symbols.iter().map(|f| f.marked()).collect();
    for symbol in &context {
        require!(
            !is_defined(symbol) && !marked.contains(symbol),
            CpfViolation::CompoundNotFresh(*symbol)
        );
    }
    let is_part = |term: &Term| term.root().is_none_or(|root| !context.contains(&root));
    listing.require_pairs(|rhs, pair| {
        let parts = outermost(rhs, is_part).into_iter().map(Term::marked);
        Ok(parts.eq(outermost(pair, is_part).into_iter().cloned()))
    })?;
    let mut marked = listing.marked_problem(meter)?;
    marked.add_strict(rules(&pairs.strict).cloned());
    Ok(marked)
}
