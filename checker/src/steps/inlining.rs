//! Inlining of a subterm u of a call, where no rule ever applies in the arguments of u.
//!
//! In a node of a tree, the instance of u is rewritten at its root or never.
//!
//! - If it is, it is not normal until then, so all earlier steps in the call are parallel to it. They
//!   commute with it and cost nothing. The tuple with the rule's right side for u stands for the node.
//! - If it is not, and is not normal either, the call has no child. Any case that applies will do,
//!   since all cases keep the other calls. This is all if some rule matches u outright.
//! - Otherwise it is normal, and is only copied or erased from then on. Put a constant in its place
//!   throughout the subtree. Every step still matches, since left sides are linear and lack the root
//!   of u in their arguments. Normal arguments stay normal, since the terms of Q are linear and lack
//!   the constant. Terms of Q whose root cannot occur in an argument do not matter.

use super::shared::transformation::Task;
use crate::rewriting::{Scope, match_term};
use crate::tuples::TupleViolation;
use crate::violation::{Result, require};
use popstar_schema::term::{Symbol, Term};

pub(super) fn inlining(
    task: &Task,
    component: usize,
    position: &[usize],
    stuck: Option<Symbol>,
) -> Result {
    let inlined = task.subterm(component, position)?;
    let Some(root) = inlined.root().filter(|_| !position.is_empty()) else {
        return Err(TupleViolation::NoSuchPosition(task.tuple.clone()).into());
    };
    let mut scope = Scope::new(&task.tuple.lhs);
    require!(
        task.estimator.cap_args(&mut scope, inlined)? == *inlined,
        TupleViolation::ArgumentsNotEvaluated(inlined.clone())
    );

    let mut always_matches = false;
    for found in task.estimator.matches(&scope, inlined) {
        let (number, unifier) = found?;
        let rule = scope.rename_apart(task.estimator.rules()[number])?;
        always_matches |= match_term(&rule.lhs, inlined, task.meter)?.is_some();
        let case = task.case_with(component, position, rule.rhs);
        task.require_covered(task.instance(&case, &unifier)?)?;
    }
    if always_matches {
        return Ok(());
    }

    let stuck = stuck.ok_or_else(|| TupleViolation::MayBeStuck(inlined.clone()))?;
    let shape = &task.tuples.shape;
    require!(
        stuck.arity() == 0
            && !task.state.start.roots().contains(&stuck)
            && !shape.compounds.contains(&stuck),
        TupleViolation::NotAStuckConstant(stuck)
    );
    for lhs in task.state.rules().map(|rule| &rule.lhs) {
        require!(
            lhs.is_linear() && lhs.symbols().skip(1).all(|symbol| symbol != root),
            TupleViolation::SeesStuckCall(lhs.clone())
        );
    }
    for pattern in task.state.normal_forms.patterns() {
        task.meter.spend(pattern.size())?;
        let never_occurs = |root| root != stuck && !shape.ordinary.contains(&root);
        require!(
            pattern.root().is_some_and(never_occurs)
                || (pattern.is_linear() && pattern.symbols().all(|symbol| symbol != stuck)),
            TupleViolation::SeesStuckCall(pattern.clone())
        );
    }
    task.require_covered(task.case_with(component, position, Term::app(stuck, [])))
}
