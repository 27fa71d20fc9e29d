//! Inlining: a function in the arguments of a call is replaced by its right sides.
//!
//! ```text
//! ⊢ S/W with X in the place of p : f
//! ──────────────────────────────────   pure, innermost,  X covers the cases below
//! ⊢ S/W : f
//! ```
//!
//! u is a proper subterm of a call of p, and no rule ever applies in the arguments of u. The cases
//! are p with u rewritten by each rule that may apply to it. Unless some rule matches u outright,
//! one more case has a constant in the place of the *stuck* u, and no left side may tell the two
//! apart. [Covering](super::shared::transformation) is the same for all transformations.
//!
//! **Reason.** In a node of a tree, the instance of u is rewritten at its root or never.
//!
//! - If it is, it is not normal until then, so all earlier steps in the call are parallel to it.
//!   They commute with it and cost nothing. The tuple with the rule's right side for u stands for
//!   the node.
//! - If it is not, and is not normal either, the call has no child. Any case that applies will do,
//!   since all cases keep the other calls. This is all if some rule matches u outright.
//! - Otherwise it is normal, and is only copied or erased from then on. Put the constant in its
//!   place throughout the subtree. Every step still matches, since left sides are linear and lack
//!   the root of u in their arguments. Normal arguments stay normal, since the terms of Q are
//!   linear and lack the constant. Terms of Q whose root cannot occur in an argument do not matter.
//!
//! **Example.**
//!
//! ```text
//! p:  f♯(x) → g♯(zero(x), x)      weak:  zero(0) → true      zero(s(y)) → false
//! X:  f♯(0) → g♯(true, 0)      f♯(s(y)) → g♯(false, s(y))      f♯(x) → g♯(stuck, x)
//! The last tuple is for an x that neither rule of zero matches.
//! ```

use super::Inference;
use super::shared::transformation::{Replacement, Task, TransformationViolation, transform};
use crate::meter::Meter;
use crate::rewriting::{Scope, match_term};
use crate::state::State;
use crate::violation::{Condition, Result, require};
use popstar_schema::term::{Symbol, Term};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum InliningViolation {
    #[error("a rule may apply in an argument of {0}")]
    ArgumentsNotEvaluated(Term),
    #[error("{0} may stay unevaluated, and no constant is given for that case")]
    MayBeStuck(Term),
    #[error("the left side {0} could tell the unevaluated call from the constant in its place")]
    SeesStuckCall(Term),
    #[error("{0} is not a constant that could stand in an argument")]
    NotAStuckConstant(Symbol),
}

impl Condition for InliningViolation {}

pub(super) fn check(
    index: usize,
    position: &[usize],
    stuck: Option<Symbol>,
    replacement: Replacement,
    state: &State,
    meter: &Meter,
) -> Result<Inference> {
    let cases = |task: &Task| require_cases(task, index, position, stuck);
    transform(replacement, None, state, meter, cases).map(Inference::reduces_to)
}

fn require_cases(task: &Task, index: usize, position: &[usize], stuck: Option<Symbol>) -> Result {
    let inlined = task.subterm(index, position)?;
    let Some(root) = inlined.root().filter(|_| !position.is_empty()) else {
        return Err(TransformationViolation::NoSuchPosition(task.tuple.clone()).into());
    };
    let mut scope = Scope::new(&task.tuple.lhs);
    require!(
        task.estimator.cap_args(&mut scope, inlined)? == *inlined,
        InliningViolation::ArgumentsNotEvaluated(inlined.clone())
    );

    let mut always_matches = false;
    for found in task.estimator.matches(&scope, inlined) {
        let (number, unifier) = found?;
        let rule = scope.rename_apart(task.estimator.rules()[number])?;
        always_matches |= match_term(&rule.lhs, inlined, task.meter)?.is_some();
        let case = task.case_with(index, position, rule.rhs);
        task.require_covered(task.instance(&case, &unifier)?)?;
    }
    if always_matches {
        return Ok(());
    }

    let stuck = stuck.ok_or_else(|| InliningViolation::MayBeStuck(inlined.clone()))?;
    let shape = &task.tuples.shape;
    require!(
        stuck.arity() == 0 && !shape.roots.contains(stuck) && !shape.compounds.contains(&stuck),
        InliningViolation::NotAStuckConstant(stuck)
    );
    for lhs in task.state.rules().map(|rule| &rule.lhs) {
        require!(
            lhs.is_linear() && lhs.symbols().skip(1).all(|symbol| symbol != root),
            InliningViolation::SeesStuckCall(lhs.clone())
        );
    }
    for pattern in task.state.normal_forms.patterns() {
        task.meter.spend(pattern.size())?;
        let never_occurs = |root| root != stuck && !shape.ordinary.contains(&root);
        require!(
            pattern.root().is_some_and(never_occurs)
                || (pattern.is_linear() && pattern.symbols().all(|symbol| symbol != stuck)),
            InliningViolation::SeesStuckCall(pattern.clone())
        );
    }
    task.require_covered(task.case_with(index, position, Term::app(stuck, [])))
}
