//! The method direct.
//!
//! **Theorem** (4.3 of the paper). If POP* orients every rule of a constructor system, innermost
//! runtime is polynomial. In any other system, a defined symbol inside a left side counts as a
//! constructor. The order does not bound the steps at such a symbol: through ≈ its rules can walk
//! an exponentially large tree. So they must create no redex. Each of their steps then uses up a
//! symbol of the start term or of the right side of a step that is counted.

use crate::meter::Meter;
use crate::orders::path_order::{self, Demand, defined_symbols};
use crate::state::State;
use crate::steps::PaperViolation;
use crate::violation::Result;
use popstar_schema::UpperBound;
use popstar_schema::proof::PathOrder;
use popstar_schema::term::{Rule, Set, Symbol, Term};

/// Cost-free rules are counted like the others.
pub(crate) fn direct(order: &PathOrder, state: &State, meter: &Meter) -> Result<UpperBound> {
    state.require_well_formed()?;
    state.require_innermost(meter)?;
    state.require_value_arguments()?;
    if let Some(&(symbol, _)) = order.filtering.first() {
        return Err(PaperViolation::FilteringWithoutPairs(symbol).into());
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
            return Err(PaperViolation::ConstructorCreatesRedex { rule, call }.into());
        }
    }
    let demand = Demand {
        strict: rules,
        weak: Vec::new(),
        compounds: &Set::default(),
        counted: defined,
    };
    path_order::orient(order, &demand, meter)
}

fn has_root_in(term: &Term, symbols: &Set<Symbol>) -> bool {
    term.root().is_some_and(|root| symbols.contains(&root))
}
