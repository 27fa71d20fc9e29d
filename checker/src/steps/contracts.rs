//! Contracts: polynomial inequalities between the arguments, results and costs of calls.
//!
//! ```text
//! ───────────   innermost runtime complexity,  every contract holds,
//! ⊢ S/W : n^d   each function of a start term has a fact that gives cost ≤ P/k,  P is O(n^d)
//! ```
//!
//! The roots of R are the *functions*, and any term may be a *value*. An *evaluation* of the call
//! f(v₁, …, vₙ) is a finite tree, of one of two kinds:
//!
//! - *rule*: the call is lσ for a rule l → r. Then r is evaluated bottom-up with the values of σ,
//!   and each function in r is a call with an evaluation of its own. The cost is theirs, plus 1 if
//!   the rule is strict.
//! - *stop*: the call is its own result, at no cost. This needs f to lie on a cycle of the call
//!   graph, or no left side to match.
//!
//! A contract *holds* if none of its facts is negative, for any evaluations of its calls.
//!
//! **Reason.** Every call has an evaluation: it stops if it may, and else applies a rule, whose
//! calls lie lower in the call graph. An innermost derivation rewrites a call only once its
//! arguments are normal, and no left side matches a call that is left in those. So the derivation
//! is a part of an evaluation, which costs at least as much: evaluate the calls that it has not
//! reached in any way. Nothing here needs termination, confluence, or constructors in left sides.
//!
//! All contracts are proved together, by induction on the number of nodes in the evaluations of a
//! contract's calls. Unfolding a call distinguishes the roots that its evaluation may have, and
//! removes that node. So afterwards every fact may be assumed for distinct calls that are left.
//!
//! **Example.**
//!
//! ```text
//! plus(0, y) → y      plus(s(x), y) → s(plus(x, y))      |s(x)| = |x| + 1
//! plus(x, y) ⇒ r has the fact |x| + 1 − cost. The first rule leaves 0 + 1 − 1, and stopping leaves
//! |x| + 1. The second leaves |x| + 2 − (1 + cost′), the fact of the recursive call: O(n).
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::orders::contracts::ContractViolation;
use crate::orders::contracts::analysis::require_contract;
use crate::orders::contracts::bounds::CostBound;
use crate::orders::contracts::measures::Measures;
use crate::orders::contracts::program::Program;
use crate::state::State;
use crate::violation::{Result, require};
use popstar_schema::UpperBound;
use popstar_schema::proof::contracts::Contracts;
use popstar_schema::term::Set;

pub(super) fn check(proof: &Contracts, state: &State, meter: &Meter) -> Result<Inference> {
    state.require_well_formed()?;
    state.require_innermost(meter)?;
    let start = state.require_value_arguments()?;
    let program = Program::of(state)?;
    let measures = Measures::checked(&proof.measures, &start.constructors, meter)?;
    for index in 0..proof.contracts.len() {
        meter
            .with_bonus(|| require_contract(index, &proof.contracts, &program, &measures, meter))?;
    }
    let (mut bounded, mut degree) = (Set::default(), 0);
    for index in 0..proof.bounds.len() {
        let bound = CostBound::of(index, proof, &measures, meter)?;
        bounded.insert(bound.function);
        degree = degree.max(bound.degree);
    }
    for &root in start.defined.iter().filter(|&&root| program.defines(root)) {
        require!(bounded.contains(&root), ContractViolation::Unbounded(root));
    }
    Ok(Inference::closes(UpperBound::Degree(degree)))
}
