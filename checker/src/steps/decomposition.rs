//! Dependency graph decomposition: callers and callees are bounded apart (Avanzini and Moser,
//! 2016).
//!
//! ```text
//! ⊢ upper : f      ⊢ lower : g
//! ────────────────────────────   the set Low of tuples is closed under successors
//! ⊢ S/W : f · g
//! ```
//!
//! - The upper problem lacks Low. Its tuples with an edge into Low become strict.
//! - The lower problem has Low, and in the place of each other tuple a weak rule l → t for each of
//!   its calls t.
//!
//! **Reason.** A tree is a top part without Low, from which subtrees of Low hang. f counts their
//! parents, so there are at most 1 + k·f of them. The weak rules l → t lead from the start term to
//! any one of them, so g bounds each. The cost is at most f + (1 + k·f)·g. The share of K must not
//! be multiplied, so both problems start with an empty K.
//!
//! **Example.**
//!
//! ```text
//! f♯(s(x)) → com(f♯(x), g♯(x))      Low:  g♯(s(x)) → g♯(x)
//! The upper problem calls g♯ O(n) times, and in the lower one each such call costs O(n).
//! The cost is O(n²).
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::{RULE_COPY, State};
use crate::tuples::Tuples;
use crate::violation::Result;
use popstar_schema::term::Rule;

pub(super) fn check(lower_tuples: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    let tuples = Tuples::of(&state)?;
    let low = tuples.nodes(lower_tuples)?;
    let graph = tuples.graph(&state, meter)?;
    tuples.require_closed(&low, &graph)?;
    let up = graph.nodes().filter(|node| !low.contains(node));
    let entering = up
        .clone()
        .filter(|&node| graph.successors(node).any(|next| low.contains(&next)));
    let (up, entering) = (tuples.rules_at(up), tuples.rules_at(entering));

    state.known.clear();
    let (mut upper, mut lower) = (state.fork(meter)?, state);
    upper.remove(&tuples.rules_at(low));
    upper.add_strict(entering);
    lower.remove(&up);
    for tuple in &up {
        let calls = tuples.calls(tuple);
        meter.spend(RULE_COPY * calls.len())?;
        lower.add_weak(
            calls
                .iter()
                .map(|call| Rule::new(tuple.lhs.clone(), call.clone())),
        );
    }
    Ok(Inference::product(upper, lower))
}
