//! A problem without strict rules costs nothing.

use super::CpfViolation;
use crate::state::State;
use crate::violation::Result;

pub(crate) fn empty(state: &State) -> Result {
    match state.strict.first() {
        Some(rule) => Err(CpfViolation::StrictRuleLeft(rule.clone()).into()),
        None => Ok(()),
    }
}
