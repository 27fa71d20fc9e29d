//! Decomposition inside a cycle. Deleting the nodes of the *cut* tuples from a tree leaves pieces,
//! its *phases*.
//!
//! ```text
//! ⊢ upper : f      ⊢ lower : g
//! ────────────────────────────   pure
//! ⊢ S/W : f · g
//! ```
//!
//! - The upper problem has the same tuples, with exactly the cut ones strict.
//! - The lower problem lacks the cut tuples. It has weak copies under new symbols: l′ → t′ for
//!   each call t of each tuple, and l′ → t where the tuple is cut. f′ is a start symbol if f is.
//!
//! **Reason.** f counts the cut nodes, so there are at most 1 + k·f phases. The weak copies lead
//! from a start term to any one phase, so g bounds each. The cost is at most f + (1 + k·f)·g. The
//! share of K must not be multiplied, so both problems start with an empty K.
//!
//! **Example.**
//!
//! ```text
//! f♯(x, s(y)) → f♯(x, y)      cut:  f♯(s(x), y) → f♯(x, x)
//! The cut tuple applies O(n) times, and between two such steps the other counts down from O(n).
//! The cost is O(n²).
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::{RULE_COPY, Start, State};
use crate::tuples::Tuples;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::term::{Rule, Set, Term};
use std::rc::Rc;

/// Each use of this step doubles the marks.
const MOST_MARKS: u32 = 1 << 10;

pub(super) fn check(cut: &[Rule], mut state: State, meter: &Meter) -> Result<Inference> {
    let tuples = Tuples::of_pure(&state)?;
    let cut = tuples.rules_at(tuples.nodes(cut)?);
    let mut signature = state.require_runtime()?.clone();
    let mut inner = Set::clone(&state.inner);
    let roots = tuples.shape.roots.iter();
    let marks = roots.map(|f| f.marks()).fold(1, u32::max);
    require!(
        marks <= MOST_MARKS,
        Unsupported::TooLarge("a number of marks")
    );
    for (old, new) in [
        (state.start.roots(), &mut signature.defined),
        (&state.inner, &mut inner),
    ] {
        for symbol in old {
            meter.spend(2 * RULE_COPY)?;
            tuples.shape.add_root(symbol.with_more_marks(marks), new)?;
        }
    }
    let primed = |call: &Term| -> Result<Term> {
        meter.spend(RULE_COPY + 8 * call.args().len())?;
        let root = call
            .root()
            .expect("a call has a root")
            .with_more_marks(marks);
        Ok(Term::app(root, call.args().iter().cloned()))
    };

    state.known.clear();
    let (mut upper, mut lower) = (state.fork(meter)?, state);
    upper.weaken(tuples.rules());
    upper.add_strict(cut.iter().cloned());
    lower.remove(&cut);
    let mut left_sides = Vec::new();
    for tuple in tuples.rules() {
        let lhs = primed(&tuple.lhs)?;
        for call in tuples.calls(tuple) {
            let entry = cut.contains(tuple).then(|| call.clone());
            let targets = [primed(call)?].into_iter().chain(entry);
            lower.add_weak(targets.map(|target| Rule::new(lhs.clone(), target)));
        }
        left_sides.push(lhs);
    }
    lower.start = Rc::new(Start::Basic(signature));
    lower.inner = Rc::new(inner);
    lower.normal_forms = Rc::new(lower.normal_forms.with(left_sides, meter)?);
    Ok(Inference::product(upper, lower))
}
