//! A rule whose left side has an argument that is not normal never applies, and may be deleted.

use crate::meter::Meter;
use crate::state::State;
use crate::steps::CpfViolation;
use crate::violation::{Result, require};
use popstar_schema::term::Rule;

pub(crate) fn non_applicable_rules(removed: &[Rule], state: &mut State, meter: &Meter) -> Result {
    for rule in removed {
        require!(
            !state.normal_forms.has_normal_args(&rule.lhs, meter)?,
            CpfViolation::Applicable(rule.clone())
        );
    }
    state.remove(&removed.iter().cloned().collect());
    Ok(())
}
