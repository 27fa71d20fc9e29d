//! Narrowing at the call tᵢ of l → com(t₁, …, tₖ), to which no tuple applies as it stands.
//!
//! The values of variables are normal. So in a node of a tree, either tᵢ takes a first step at one
//! of its own positions, and the narrowed tuple can stand for the node. Or it takes none and has no
//! child, and the tuple without tᵢ can. That residual may also leave out a call whose every first
//! step falls under some replacement.

use super::shared::transformation::{Case, Task};
use crate::rewriting::Scope;
use crate::tuples::TupleViolation;
use crate::violation::Result;
use popstar_schema::term::{Position, Term};

pub(super) fn narrowing(task: &Task, component: usize) -> Result {
    let scope = Scope::new(&task.tuple.lhs);
    let call = task.subterm(component, &[])?;
    if let Some(found) = task.estimator.matches(&scope, call).next() {
        let (component, successor) = (call.clone(), task.estimator.rules()[found?.0].clone());
        return Err(TupleViolation::CalledWithoutStep {
            component,
            successor,
        }
        .into());
    }
    require_steps_covered(call, component, &mut Vec::new(), &scope, task)?;

    let mut others = task.case();
    others.components.remove(component);
    if task.covers(&others)? {
        return Ok(());
    }
    let mut residual = Vec::new();
    for other in &others.components {
        if !is_covered_when_active(other, &others, &scope, task)? {
            residual.push(other.clone());
        }
    }
    task.require_covered(Case {
        components: residual,
        ..others
    })
}

/// Every narrowing step within `term`, which is at `position` of the component, is covered.
fn require_steps_covered(
    term: &Term,
    component: usize,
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
        let narrowed = task.case_with(component, position, rule.rhs);
        task.require_covered(task.instance(&narrowed, &unifier)?)?;
    }
    for (place, arg) in term.args().iter().enumerate() {
        position.push(place);
        require_steps_covered(arg, component, position, scope, task)?;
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
