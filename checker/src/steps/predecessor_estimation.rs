//! Tuples are counted through their predecessors (Avanzini and Moser, 2016).
//!
//! ```text
//! ⊢ S′/(R∖S′) : f
//! ───────────────   X ⊆ S,  S′ = (S∖X) ∪ (Pre(X)∖K)
//! ⊢ S/W : f
//! ```
//!
//! X is a set of tuples, and Pre(X) holds those with an edge into X.
//!
//! **Reason.** Every node but the root has a parent, which has at most k children. So #X ≤ 1 +
//! k·#Pre(X). Predecessors in K are bounded already, and need not count.
//!
//! **Example.**
//!
//! ```text
//! 1, weak:    f♯(s(x)) → com(f♯(x), g♯(x))
//! 2, strict:  g♯(x) → com
//! Only 1 calls 2, so #2 ≤ 1 + #1. Then 1 may count, and 2 becomes weak.
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::Result;
use popstar_schema::term::Rule;

pub(super) fn check(estimated: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    let tuples = Tuples::of(&state)?;
    let nodes = tuples.nodes(estimated)?;
    let estimated = state.select_strict(estimated)?;
    let graph = tuples.graph(&state, meter)?;
    let sources = nodes.iter().flat_map(|&node| graph.predecessors(node));
    let mut counted = tuples.rules_at(sources.copied());
    counted.retain(|tuple| !state.known.contains(tuple));
    state.weaken(&estimated);
    state.add_strict(counted);
    Ok(Inference::reduces_to(state))
}
