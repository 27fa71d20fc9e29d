//! Weak dependency pairs (Hirokawa and Moser, *Automated Complexity Analysis Based on the
//! Dependency Pair Method*, 2008).
//!
//! ```text
//! ⊢ (WDP(S) ∪ S)/(WDP(W) ∪ W) : f
//! ───────────────────────────────   runtime complexity, under any strategy
//! ⊢ S/W : f
//! ```
//!
//! The pair of l → r is l♯ → com(u₁♯, …, uₖ♯), where the uᵢ are the outermost subterms of r that
//! are variables or have a defined root. The new start terms are the old ones, marked. K is
//! emptied.
//!
//! **Reason.** The pairs drop the constructors at the top of a term, at which no step happens. An
//! outermost step becomes a step with a pair, and any other stays a step with its rule.
//!
//! Marked symbols need not be fresh here. Every derivation is simulated step by step, a clash only
//! adds derivations, and Q gains no term with an old root.
//!
//! **Example.**
//!
//! ```text
//! rule:  f(s(x)) → cons(g(g(x)), f(x))
//! pair:  f♯(s(x)) → com(g♯(g(x)), f♯(x))
//! The inner g(x) has no call of its own, so the rules of g still count.
//! ```

use super::Inference;
use super::shared::pairs::{Listing, outermost, rules};
use crate::meter::Meter;
use crate::state::State;
use crate::violation::{Condition, Result, require};
use popstar_schema::proof::Pairs;
use popstar_schema::term::{Rule, Set, Symbol, Term};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum WeakDependencyPairsViolation {
    #[error("{0} counts as a compound symbol, but is a defined or marked one")]
    CompoundNotFresh(Symbol),
}

impl Condition for WeakDependencyPairsViolation {}

pub(super) fn check(
    compounds: &[Symbol],
    pairs: &Pairs,
    state: &State,
    meter: &Meter,
) -> Result<Inference> {
    let listing = Listing::new(pairs, state)?;
    let is_defined = |f: &Symbol| listing.defined.contains(f) || listing.start.defined.contains(f);
    let listed = rules(&pairs.strict).chain(rules(&pairs.weak));
    let constructors = listed.flat_map(Rule::symbols).filter(|f| !is_defined(f));
    let context: Set<Symbol> = compounds.iter().copied().chain(constructors).collect();
    let marked: Set<Symbol> = listing.symbols.iter().map(|f| f.marked()).collect();
    for symbol in &context {
        require!(
            !is_defined(symbol) && !marked.contains(symbol),
            WeakDependencyPairsViolation::CompoundNotFresh(*symbol)
        );
    }
    let is_part = |term: &Term| term.root().is_none_or(|root| !context.contains(&root));
    listing.require_pairs(|rhs, pair| {
        let parts = outermost(rhs, is_part).into_iter().map(Term::marked);
        Ok(parts.eq(outermost(pair, is_part).into_iter().cloned()))
    })?;
    let mut marked = listing.marked_problem(meter)?;
    marked.add_strict(rules(&pairs.strict).cloned());
    Ok(Inference::reduces_to(marked))
}
