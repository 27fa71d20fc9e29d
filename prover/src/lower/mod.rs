//! Finding lower bounds.

mod induction;
mod loops;
mod names;
mod recursion;
mod rules;
mod sorts;
#[cfg(test)]
mod tests;
mod weak_termination;
pub(crate) mod words;

use crate::budget::{Budget, Found};
use crate::rewriting::Slice;
use loops::Limits;
use popstar_schema::{LowerBound, Problem, proof::LowerProof};
use recursion::Recursion;
use rules::Rules;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// About a millisecond.
    Quick,
    /// Up to a few hundred milliseconds.
    Thorough,
}

/// The best lower bound that `effort` finds, with its proof.
pub(crate) fn search(
    problem: &Problem,
    effort: Effort,
    budget: &Budget,
) -> Found<(LowerBound, LowerProof)> {
    // A proof that cost-free rules terminate must cover them all.
    let weak_roots = problem.weak.iter().filter_map(|rule| rule.lhs.root());
    let problem = &*Slice::keeping(problem, weak_roots).problem;
    let Some(rules) = Rules::of(problem) else {
        return Ok(None);
    };
    let (until_first_bound, for_better_bounds, rank, for_lemmas) = match effort {
        Effort::Quick => (30_000, 4_000, 10, 2_000),
        Effort::Thorough => (1_000_000, 600_000, 26, 200_000),
    };
    let recursion = Recursion::of(&rules);
    let limits = Limits {
        until_first_bound,
        for_better_bounds,
        rank,
    };
    let by_loop = loops::search(problem, &rules, &recursion, limits, budget)?;
    let by_loop = by_loop.map(|(bound, proof)| (bound, LowerProof::Loop(proof)));
    let known = by_loop.as_ref().map(|&(bound, _)| bound);
    if known >= Some(LowerBound::NonPolynomial) {
        return Ok(by_loop);
    }
    let by_lemmas = induction::search(problem, &rules, &recursion, for_lemmas, budget)?;
    let better = by_lemmas.filter(|&(bound, _)| Some(bound) > known);
    Ok(better
        .map(|(bound, proof)| (bound, LowerProof::Induction(proof)))
        .or(by_loop))
}
