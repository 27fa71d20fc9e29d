//! Rules that no derivation from a start term uses may be deleted.
//!
//! ```text
//! ⊢ (S ∩ U)/(W ∩ U) : f
//! ─────────────────────   U holds the usable rules
//! ⊢ S/W : f
//! ```
//!
//! U may meet either criterion:
//!
//! - by symbols: U has every rule whose left side is built from the symbols of start terms and of
//!   U's right sides, and no extra variables; or
//! - by unification, for innermost runtime complexity: U has every rule that applies to a start
//!   term, and every rule that may apply in a right side of U.
//!
//! **Reason.** By induction on a derivation, each step is with U. By symbols: no term ever has a
//! symbol other than those named. By unification: the values of variables are normal, so every
//! redex is the start term or stems from a right side.
//!
//! **Example.**
//!
//! ```text
//! f(x) → g(a)      g(a) → a      g(b) → g(b)
//! Let the problem be innermost, and let only calls of f start.
//! The only call of g is g(a), which does not unify with g(b), so the third rule goes.
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::orders::replacement_map::has_normal_variables;
use crate::rewriting::Estimator;
use crate::state::{State, require_well_formed};
use crate::violation::{Condition, Result, require};
use popstar_schema::term::{Rule, Set, Symbol};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum UsableRulesViolation {
    #[error("{0} applies to a start term, but is not among the usable rules")]
    StartRuleNotUsable(Rule),
    #[error("{callee} may apply after {caller}, but is not among the usable rules")]
    CalledRuleNotUsable { caller: Rule, callee: Rule },
    #[error("{0} is not among the usable rules, but all symbols of its left side can occur")]
    SymbolsOccur(Rule),
}

impl Condition for UsableRulesViolation {}

pub(super) fn check(removed: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    let removed = state.select(removed)?;
    if let Err(violation) = by_symbols(&removed, &state) {
        if state.require_well_formed().is_err() {
            return Err(violation);
        }
        let estimator = state.estimator(meter)?;
        require!(has_normal_variables(&state, &estimator), violation);
        by_unification(
            |rule| !removed.contains(rule),
            |_, _| true,
            &state,
            &estimator,
        )?;
    }
    state.remove(&removed);
    Ok(Inference::reduces_to(state))
}

fn by_symbols(removed: &Set<Rule>, state: &State) -> Result {
    let usable = state.rules().filter(|rule| !removed.contains(*rule));
    require_well_formed(usable.clone())?;
    let created = usable.flat_map(|rule| rule.rhs.symbols());
    let occurring: Set<Symbol> = state.start.symbols().chain(created).collect();
    for rule in removed {
        require!(
            rule.lhs
                .symbols()
                .any(|symbol| !occurring.contains(&symbol)),
            UsableRulesViolation::SymbolsOccur(rule.clone())
        );
    }
    Ok(())
}

/// Every step at a position reached through `enters` is by a usable rule.
pub(super) fn by_unification(
    is_usable: impl Fn(&Rule) -> bool,
    enters: impl Fn(Symbol, usize) -> bool,
    state: &State,
    estimator: &Estimator,
) -> Result {
    let rules = estimator.rules();
    let is_usable: Vec<bool> = rules.iter().map(|rule| is_usable(rule)).collect();
    for (number, &rule) in rules.iter().enumerate() {
        if !is_usable[number] {
            require!(
                !state.start.contains(&rule.lhs),
                UsableRulesViolation::StartRuleNotUsable(rule.clone())
            );
        } else if let Some(calls) = estimator.calls_in(number)? {
            for callee in calls.rules_within(&enters) {
                require!(
                    is_usable[callee],
                    UsableRulesViolation::CalledRuleNotUsable {
                        caller: rule.clone(),
                        callee: rules[callee].clone(),
                    }
                );
            }
        }
    }
    Ok(())
}
