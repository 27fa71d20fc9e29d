//! Finding lower bounds.

mod induction;
mod loops;
mod names;
mod recursion;
mod rules;
mod shapes;
mod sorts;
#[cfg(test)]
mod tests;
mod weak_termination;
mod widening;
pub(crate) mod words;

use crate::budget::{Budget, Found};
use crate::rewriting::Slice;
use loops::Limits;
use popstar_schema::term::Rule;
use popstar_schema::{LowerBound, Problem, proof::LowerProof};
use recursion::Recursion;
use rules::Rules;
pub(crate) use shapes::Gap;
pub(crate) use widening::Widening;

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

/// How long the search for lemmas on shapes goes on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Patience {
    /// A few milliseconds if no family seems to beat the bound, and else up to about 50.
    Little,
    /// Up to a few hundred milliseconds.
    Some,
    /// Up to about two seconds.
    Much,
}

/// A bound above `gap.lower`, by lemmas on shapes.
pub(crate) fn by_shapes(
    problem: &Problem,
    gap: Gap,
    patience: Patience,
    budget: &Budget,
) -> Found<(LowerBound, LowerProof)> {
    let Some(rules) = Rules::of(problem) else {
        return Ok(None);
    };
    // A small problem has few families of start terms.
    let (per_symbol, most, most_for_families) = match patience {
        Patience::Little => (20_000, 1_500_000, 180_000),
        Patience::Some => (100_000, 8_000_000, 2_000_000),
        Patience::Much => (600_000, 50_000_000, 16_000_000),
    };
    let size: usize = problem.rules().map(Rule::size).sum();
    let in_all = size.saturating_mul(per_symbol).min(most);
    let work = shapes::Limits {
        in_all,
        for_families: most_for_families.min(in_all / 3),
    };
    let found = shapes::search(problem, &rules, gap, work, budget)?;
    Ok(found.map(|(bound, proof)| (bound, LowerProof::Shapes(proof))))
}
