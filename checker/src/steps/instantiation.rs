//! Instantiation: a tuple is specialised to the ways in which it is called (Noschinski, Emmes and
//! Giesl, 2013).
//!
//! ```text
//! ⊢ S/W with X in the place of p : f
//! ──────────────────────────────────   pure, innermost,  X covers the cases below
//! ⊢ S/W : f
//! ```
//!
//! The cases are p under the unifier of each edge into it and, if its left side is basic, p itself,
//! perhaps under a new start symbol. [Covering](super::shared::transformation) is the same for all
//! transformations.
//!
//! **Reason.** A node with a parent is an instance of p under the unifier of that edge. A node at
//! the root needs a basic left side, and p itself. The copy under a new start symbol serves there,
//! and has no predecessor.
//!
//! **Example.**
//!
//! ```text
//! f♯(x) → g♯(0, x)      p:  g♯(y, x) → h♯(y)
//! X:  g♯(0, x) → h♯(0)      g′(y, x) → h♯(y)
//! The first tuple is for the call from f♯, and the second for start terms.
//! ```

use super::Inference;
use super::shared::transformation::{Case, Replacement, Task, transform};
use crate::meter::Meter;
use crate::rewriting::{Scope, instantiate, match_term};
use crate::state::State;
use crate::violation::Result;
use popstar_schema::term::{Symbol, Term};

pub(super) fn check(
    start_symbol: Option<Symbol>,
    replacement: Replacement,
    state: &State,
    meter: &Meter,
) -> Result<Inference> {
    let cases = |task: &Task| require_cases(task, start_symbol);
    transform(replacement, start_symbol, state, meter, cases).map(Inference::reduces_to)
}

fn require_cases(task: &Task, start_symbol: Option<Symbol>) -> Result {
    let lhs = &task.tuple.lhs;
    for caller in task.tuples.rules() {
        let mut scope = Scope::new(&caller.lhs);
        let calls = task.tuples.calls(caller).iter();
        for call in calls.filter(|call| call.root() == lhs.root()) {
            let call = task.estimator.cap_args(&mut scope, call)?;
            if let Some(unifier) = task.estimator.unifier(&scope, &call, lhs)? {
                let redex = instantiate(&call, &unifier, task.meter)?;
                let matcher = match_term(lhs, &redex, task.meter)?;
                let matcher = matcher.expect("the unifier gives an instance of the left side");
                task.require_covered(task.instance(&task.case(), &matcher)?)?;
            }
        }
    }
    if task.state.start.contains(lhs) {
        let copy = |symbol| Term::app(symbol, lhs.args().iter().cloned());
        task.require_covered(Case {
            lhs: start_symbol.map_or_else(|| lhs.clone(), copy),
            ..task.case()
        })?;
    }
    Ok(())
}
