//! If S is S₁ ∪ S₂, the cost of S/W is at most that of S₁/(W ∪ S₂) plus that of S₂/(W ∪ S₁)
//! (Zankl and Korp, *Modular Complexity Analysis via Relative Complexity*, 2010).
//!
//! The second proof may rely on the first, so S₁ is known there. The converse would be circular.

use crate::meter::Meter;
use crate::state::State;
use crate::violation::Result;
use popstar_schema::term::Rule;

pub(crate) fn split(rules: &[Rule], state: State, meter: &Meter) -> Result<Vec<State>> {
    let counted = state.select_strict(rules)?;
    let (mut first, mut second) = (state.fork(meter)?, state);
    second.settle(&counted);
    first.weaken(&second.strict);
    Ok(vec![first, second])
}
