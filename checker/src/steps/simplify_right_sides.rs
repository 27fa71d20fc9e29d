//! Calls that no tuple can answer may be dropped (Avanzini and Moser, 2016).
//!
//! ```text
//! ⊢ S′/W′ : f
//! ───────────   pure,  S′/W′ is S/W without some calls that have no successor
//! ⊢ S/W : f
//! ```
//!
//! **Reason.** Such a call has no child in any tree, and the steps in its arguments are free. So
//! both problems have the same trees. A new tuple is strict if one that it stands for is, and known
//! if all are.
//!
//! **Example.**
//!
//! ```text
//! f♯(s(x)) → com(f♯(x), g♯(x))
//! If g♯ has no tuple, this becomes f♯(s(x)) → com(f♯(x)).
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::State;
use crate::tuples::Tuples;
use crate::tuples::replace;
use crate::violation::{Condition, Result, require};
use itertools::Itertools;
use popstar_schema::term::{Rule, Term};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum SimplifyRightSidesViolation {
    #[error("{simplified} is not {tuple} with some calls left out")]
    NotASimplification { tuple: Rule, simplified: Rule },
    #[error("the call {call} of {tuple} is dropped, but may have a successor")]
    DropsLiveCall { tuple: Rule, call: Term },
}

impl Condition for SimplifyRightSidesViolation {}

pub(super) fn check(
    simplified: &[(Rule, Rule)],
    mut state: State,
    meter: &Meter,
) -> Result<Inference> {
    let tuples = Tuples::of_pure(&state)?;
    let graph = tuples.graph(&state, meter)?;
    for (tuple, simplified) in simplified {
        let node = tuples.node(tuple)?;
        let mut kept = tuples.calls(simplified).iter().counts();
        for (place, call) in tuples.calls(tuple).iter().enumerate() {
            match kept.get_mut(call) {
                Some(count @ 1..) => *count -= 1,
                _ => require!(
                    graph.successors_at(node, place).is_empty(),
                    SimplifyRightSidesViolation::DropsLiveCall {
                        tuple: tuple.clone(),
                        call: call.clone()
                    }
                ),
            }
        }
        require!(
            simplified.lhs == tuple.lhs && kept.values().all(|&count| count == 0),
            SimplifyRightSidesViolation::NotASimplification {
                tuple: tuple.clone(),
                simplified: simplified.clone()
            }
        );
    }
    let replaced = simplified.iter().map(|(tuple, _)| tuple.clone()).collect();
    replace(
        &mut state,
        simplified.iter().map(|(old, new)| (old, new)),
        &replaced,
    );
    // The new right sides must have compound symbols at their roots.
    Tuples::of(&state)?;
    Ok(Inference::reduces_to(state))
}
