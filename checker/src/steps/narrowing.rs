//! Narrowing: a call of a tuple takes its first step in advance (Noschinski, Emmes and Giesl,
//! 2013).
//!
//! ```text
//! ⊢ S/W with X in the place of p : f
//! ──────────────────────────────────   pure, innermost,  X covers the cases below
//! ⊢ S/W : f
//! ```
//!
//! p is l → com(t₁, …, tₖ), and no tuple applies to its call tᵢ as it stands. The cases are p after
//! each narrowing step in tᵢ, and p without tᵢ. [Covering](super::shared::transformation) is the
//! same for all transformations.
//!
//! **Reason.** The values of variables are normal. So in a node of a tree, either tᵢ takes a first
//! step at one of its own positions, and the narrowed tuple can stand for the node. Or it takes
//! none and has no child, and the tuple without tᵢ can. That last case may also leave out a call
//! whose every first step falls under some replacement.
//!
//! **Example.**
//!
//! ```text
//! p:  f♯(s(x)) → f♯(pred(s(x)))      weak:  pred(s(x)) → x
//! No tuple applies to the call until pred has been evaluated.
//! X:  f♯(s(x)) → f♯(x)
//! ```

use super::Inference;
use super::shared::transformation::{Case, Replacement, Task, transform};
use crate::meter::Meter;
use crate::rewriting::Scope;
use crate::state::State;
use crate::violation::{Condition, Result};
use popstar_schema::term::{Position, Rule, Term};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum NarrowingViolation {
    #[error("{successor} may apply to the call {call} before it is narrowed")]
    CalledWithoutStep { call: Term, successor: Rule },
}

impl Condition for NarrowingViolation {}

pub(super) fn check(
    index: usize,
    replacement: Replacement,
    state: &State,
    meter: &Meter,
) -> Result<Inference> {
    let cases = |task: &Task| require_cases(task, index);
    transform(replacement, None, state, meter, cases).map(Inference::reduces_to)
}

fn require_cases(task: &Task, index: usize) -> Result {
    let scope = Scope::new(&task.tuple.lhs);
    let call = task.subterm(index, &[])?;
    if let Some(found) = task.estimator.matches(&scope, call).next() {
        let (call, successor) = (call.clone(), task.estimator.rules()[found?.0].clone());
        return Err(NarrowingViolation::CalledWithoutStep { call, successor }.into());
    }
    require_steps_covered(call, index, &mut Vec::new(), &scope, task)?;

    let mut others = task.case();
    others.calls.remove(index);
    if task.covers(&others)? {
        return Ok(());
    }
    let mut residual = Vec::new();
    for other in &others.calls {
        if !is_covered_when_active(other, &others, &scope, task)? {
            residual.push(other.clone());
        }
    }
    task.require_covered(Case {
        calls: residual,
        ..others
    })
}

/// Every narrowing step within `term`, which is at `position` of the call, is covered.
fn require_steps_covered(
    term: &Term,
    index: usize,
    position: &mut Position,
    scope: &Scope,
    task: &Task,
) -> Result {
    if term.root().is_none() {
        return Ok(());
    }
    for found in task.estimator.matches(scope, term) {
        let (number, unifier) = found?;
        let rule = scope.rename_apart(task.estimator.rules()[number])?;
        let narrowed = task.case_with(index, position, rule.rhs);
        task.require_covered(task.instance(&narrowed, &unifier)?)?;
    }
    for (place, arg) in term.args().iter().enumerate() {
        position.push(place);
        require_steps_covered(arg, index, position, scope, task)?;
        position.pop();
    }
    Ok(())
}

/// Whether `others` is covered in every instance in which some rule or tuple applies in `call`.
fn is_covered_when_active(call: &Term, others: &Case, scope: &Scope, task: &Task) -> Result<bool> {
    for subterm in call.subterms().filter(|subterm| subterm.root().is_some()) {
        for found in task.estimator.matches(scope, subterm) {
            if !task.covers(&task.instance(others, &found?.1)?)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
