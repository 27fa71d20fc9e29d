//! Rules that the strategy never lets apply may be deleted.
//!
//! ```text
//! ⊢ (S∖X)/(W∖X) : f
//! ─────────────────   each left side of X has an argument that is not normal
//! ⊢ S/W : f
//! ```
//!
//! **Reason.** A redex needs normal arguments, and no instance of a term that is not normal is
//! normal.
//!
//! **Example.**
//!
//! ```text
//! a → b      f(a) → f(a)
//! Innermost rewriting turns f(a) into f(b) first, so the second rule goes.
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::State;
use crate::violation::{Condition, Result, require};
use popstar_schema::term::Rule;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum NonApplicableRulesViolation {
    #[error("{0} may apply: its left side has normal arguments")]
    Applicable(Rule),
}

impl Condition for NonApplicableRulesViolation {}

pub(super) fn check(removed: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    for rule in removed {
        require!(
            !state.normal_forms.has_normal_args(&rule.lhs, meter)?,
            NonApplicableRulesViolation::Applicable(rule.clone())
        );
    }
    state.remove(&removed.iter().cloned().collect());
    Ok(Inference::reduces_to(state))
}
