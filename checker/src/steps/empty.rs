//! A problem without strict rules.
//!
//! ```text
//! ─────────
//! ⊢ ∅/W : 1
//! ```
//!
//! **Reason.** Only steps with strict rules count.
//!
//! **Example.**
//!
//! ```text
//! weak:  f(x) → f(x)
//! f(0) rewrites for ever, and none of its steps counts: O(1).
//! ```

use super::{CONSTANT, Inference};
use crate::state::State;
use crate::violation::{Condition, Result};
use popstar_schema::term::Rule;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum EmptyViolation {
    #[error("the strict rule {0} is left")]
    StrictRuleLeft(Rule),
}

impl Condition for EmptyViolation {}

pub(super) fn check(state: &State) -> Result<Inference> {
    match state.strict.first() {
        Some(rule) => Err(EmptyViolation::StrictRuleLeft(rule.clone()).into()),
        None => Ok(Inference::closes(CONSTANT)),
    }
}
