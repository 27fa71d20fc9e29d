//! The method direct: a path order orients every rule (Avanzini and Moser, *Dependency Pairs and
//! Polynomial Path Orders*, 2009, Theorem 4.3).
//!
//! ```text
//! ─────────   innermost runtime complexity,  R ⊆ >
//! ⊢ S/W : g
//! ```
//!
//! The order has no filtering, and g is its bound. A rule whose root counts as a constructor
//! creates no redex.
//!
//! **Reason.** In a constructor system this is the theorem of [`crate::orders::path_order`]. In any
//! other system, a defined symbol inside a left side counts as a constructor. The order does not
//! bound the steps at such a symbol: through ≈ its rules can walk an exponentially large tree. So
//! they must create no redex. Each of their steps then uses up a symbol of the start term or of the
//! right side of a step that is counted.
//!
//! **Example.**
//!
//! ```text
//! plus(0; y) > y
//! plus(s(x); y) > s(plus(x; y))
//! The normal argument, before the semicolon, shrinks at each recursive call: O(n).
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::orders::path_order::{self, Demand, defined_symbols};
use crate::state::State;
use crate::violation::{Condition, Result};
use popstar_schema::proof::PathOrder;
use popstar_schema::term::{Rule, Set, Symbol, Term};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum DirectViolation {
    #[error("an order on the rules themselves must not filter arguments, as it does for {0}")]
    FilteringWithoutPairs(Symbol),
    #[error(
        "the root of {rule} counts as a constructor, so the rule must not create the redex {call}"
    )]
    ConstructorCreatesRedex { rule: Rule, call: Term },
}

impl Condition for DirectViolation {}

/// Cost-free rules are counted like the others.
pub(super) fn check(order: &PathOrder, state: &State, meter: &Meter) -> Result<Inference> {
    state.require_well_formed()?;
    state.require_innermost(meter)?;
    state.require_value_arguments()?;
    if let Some(&(symbol, _)) = order.filtering.first() {
        return Err(DirectViolation::FilteringWithoutPairs(symbol).into());
    }
    let rules: Vec<&Rule> = state.rules().collect();
    let roots: Set<Symbol> = rules.iter().filter_map(|rule| rule.lhs.root()).collect();
    let defined = defined_symbols(&rules);
    for &rule in rules
        .iter()
        .filter(|rule| !has_root_in(&rule.lhs, &defined))
    {
        let normal_forms: Set<&Term> = rule.lhs.subterms().skip(1).collect();
        let may_be_redex = |term: &&Term| has_root_in(term, &roots) && !normal_forms.contains(term);
        if let Some(call) = rule.rhs.subterms().find(may_be_redex) {
            let (rule, call) = (rule.clone(), call.clone());
            return Err(DirectViolation::ConstructorCreatesRedex { rule, call }.into());
        }
    }
    let demand = Demand {
        strict: rules,
        weak: Vec::new(),
        compounds: &Set::default(),
        counted: defined,
    };
    path_order::orient(order, &demand, meter).map(Inference::closes)
}

fn has_root_in(term: &Term, symbols: &Set<Symbol>) -> bool {
    term.root().is_some_and(|root| symbols.contains(&root))
}
