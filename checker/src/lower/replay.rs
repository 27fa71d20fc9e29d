//! Replays moves on a term whose variables stand for arbitrary normal forms.
//!
//! Write cost(t) for the supremum of strict steps in innermost derivations from t.
//!
//! **Lemma.** Let moves lead from s to t, and let τ map variables to normal forms. Then cost(sτ) is
//! infinite, or at least the number of strict rewrite moves plus the costs of the subterms that were
//! replaced by results, each under an extension of τ that maps results to normal forms. It needs:
//!
//! 1. Each rewrite move applies a well-formed rule of the problem to a redex with inert arguments.
//!    So it is an innermost step in every instance.
//! 2. Each result has a new name.
//! 3. If a move acts on a subterm that holds a result, the cost-free rules terminate. Then each term
//!    has infinite cost, or a costliest derivation that ends in a normal form. Without such a move,
//!    the replaced subterms are parallel to all that follows, and need not reach a normal form.

use super::system::{System, bounded, extend_match};
use super::violation::{LowerViolation, Place};
use crate::violation::{Result, require};
use popstar_schema::proof::{Action, Move};
use popstar_schema::term::{Rule, Set, Substitution, Term, Var};

pub(super) struct Replayed {
    pub end: Term,
    pub has_strict_step: bool,
    /// Whether condition 3 asks for termination.
    pub uses_results: bool,
}

/// `reserved` holds the variables that no result may be named after. `special` judges the calls and
/// the uses of lemmas, and gives what replaces the subterm if that is not a result.
pub(super) fn replay(
    system: &System,
    place: Place,
    start: Term,
    moves: &[Move],
    reserved: &Set<Var>,
    mut special: impl FnMut(&Action, &Term) -> Result<Option<Term>>,
) -> Result<Replayed> {
    let mut state = Replayed {
        end: system.admit(start)?,
        has_strict_step: false,
        uses_results: false,
    };
    let mut results = Set::default();
    let mut play = |Move { position, action }: &Move| -> Result {
        let no_position = || LowerViolation::NoSuchPosition {
            term: state.end.clone(),
        };
        let subject = state.end.at(position).ok_or_else(no_position)?;
        state.uses_results |= subject.vars().any(|var| results.contains(&var));
        let (known, result) = match action {
            Action::Rewrite(rule) => {
                state.has_strict_step |= system.is_strict(rule)?;
                (Some(rewrite(system, rule, subject)?), None)
            }
            Action::Evaluate { result } => (None, Some(*result)),
            Action::Call { result, .. } => (special(action, subject)?, Some(*result)),
            Action::Apply { result, .. } => (special(action, subject)?, *result),
        };
        let replacement = match (known, result) {
            (Some(known), None) => known,
            (None, Some(var)) => {
                // Unnamed variables are the checker's own.
                let is_new =
                    matches!(var, Var::Named(_)) && !reserved.contains(&var) && results.insert(var);
                require!(is_new, LowerViolation::ResultNotFresh { var });
                Term::var(var)
            }
            _ => return Err(LowerViolation::ResultMismatch.into()),
        };
        state.end = system.admit(
            state
                .end
                .replace_at(position, replacement)
                .ok_or_else(no_position)?,
        )?;
        Ok(())
    };
    for (number, step) in (1..).zip(moves) {
        play(step).map_err(|cause| match cause.condition::<LowerViolation>() {
            Some(cause) => LowerViolation::InMove {
                place,
                number,
                cause: Box::new(cause.clone()),
            }
            .into(),
            None => cause,
        })?;
    }
    Ok(state)
}

pub(super) fn rewrite(system: &System, rule: &Rule, redex: &Term) -> Result<Term> {
    require!(
        rule.is_well_formed(),
        LowerViolation::ExtraVariable { rule: rule.clone() }
    );
    let mut instance = Substitution::default();
    require!(
        extend_match(&rule.lhs, redex, &mut instance),
        LowerViolation::NoInstance {
            term: redex.clone(),
            pattern: rule.lhs.clone(),
        }
    );
    redex
        .args()
        .iter()
        .try_for_each(|arg| system.check_inert(arg))?;
    Ok(bounded(rule.rhs.clone())?.apply(&instance))
}
