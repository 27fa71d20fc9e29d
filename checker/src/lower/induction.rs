//! Lower bounds from lemmas about families of terms.
//!
//! **Theorem.** Let the lemmas hold in order, let the last left side be a start term whose heights are
//! linear, and give all indices the value n. The start terms then have linear size, and:
//!
//! 1. If M is a cost of the last lemma, they cost Ω(n^degree(M)).
//! 2. If its step has a strict rewrite move and uses the hypothesis twice, they cost at least 2ⁿ − 1.
//! 3. If a cost of its step has a doubling index e as a factor, they cost Ω(2ⁿ). Here e is not the
//!    first index and not on the left side, and the hypothesis is used with every index unchanged.
//!    The base case ends in the right side for a value of e that is at least 1, and the step for one
//!    that is at least 2e. So for each n the lemma holds with some e ≥ 2ⁿ.
//!
//! The cost-free rules must terminate if any moves need that.

use super::lemmas::{Case, Lemmas, MAX_INDICES, Proved, unchanged};
use super::system::{System, at_most};
use super::towers::Towers;
use super::violation::LowerViolation;
use super::weak_termination;
use crate::rewriting::require_copyable;
use crate::violation::{Result, require};
use popstar_schema::proof::{Doubling, Induction, Monomial, Tower};
use popstar_schema::term::Term;
use popstar_schema::{LowerBound, limits};

pub(super) fn check(system: &System, proof: &Induction) -> Result<LowerBound> {
    let (last, earlier) = proof.lemmas.split_last().ok_or(LowerViolation::NoLemma)?;
    // The copies of contexts are kept to the end.
    let towers = proof.lemmas.iter().flat_map(|lemma| &lemma.towers);
    let sides = proof
        .lemmas
        .iter()
        .flat_map(|lemma| lemma.rhs.iter().chain([&lemma.lhs]));
    require_copyable(
        towers
            .flat_map(|tower| [&tower.context, &tower.core])
            .chain(sides),
    )?;
    let mut lemmas = Lemmas::new(system);
    for lemma in earlier {
        lemmas.check(lemma, None)?;
    }
    let step = lemmas.check(last, proof.doubling.as_ref())?;
    weak_termination::check(
        system,
        proof.weak_termination.as_deref(),
        lemmas.uses_results,
    )?;

    let Proved { towers, costs, .. } = &lemmas.proved[earlier.len()];
    let (start_towers, vars) = towers.reached_from(&last.lhs);
    let is_linear = start_towers
        .iter()
        .flat_map(|tower| &tower.height)
        .all(|monomial| monomial.len() <= 1);
    require!(
        is_linear,
        LowerViolation::StartNotLinear {
            term: last.lhs.clone()
        }
    );
    // Two layers have every symbol below every parent that it has in higher towers.
    let twos = vec![vec![Monomial::new(); 2]; MAX_INDICES];
    let same_vars = vars.into_iter().map(|var| (var, Term::var(var))).collect();
    system.check_start_term(&Towers::new(system).build(&last.lhs, towers, &twos, &same_vars)?)?;

    if let Some(doubling) = &proof.doubling {
        require!(last.base.is_some(), LowerViolation::DoublingIndexInUse);
        check_doubling(doubling, &start_towers, &step)?;
        return Ok(LowerBound::NonPolynomial);
    }
    if step.hypotheses.len() >= 2 && step.costs.contains(&Monomial::new()) {
        return Ok(LowerBound::NonPolynomial);
    }
    let degree = costs.iter().map(Vec::len).max().unwrap_or(0);
    at_most(degree, "a degree", limits::DEGREE as usize)?;
    require!(degree > 0, LowerViolation::NoGrowth);
    Ok(LowerBound::Degree(degree as u32))
}

fn check_doubling(doubling: &Doubling, start_towers: &[&Tower], step: &Case) -> Result {
    let index = doubling.index;
    let on_the_left = start_towers
        .iter()
        .flat_map(|tower| &tower.height)
        .any(|monomial| monomial.contains(&index));
    require!(
        index != 0 && !on_the_left,
        LowerViolation::DoublingIndexInUse
    );
    for values in &step.hypotheses {
        require!(
            *values == unchanged(values.len()),
            LowerViolation::HypothesisMoved
        );
    }
    let copies = doubling
        .step
        .iter()
        .filter(|monomial| **monomial == [index])
        .count();
    require!(
        doubling.base.contains(&Monomial::new()) && copies >= 2,
        LowerViolation::NotDoubling
    );
    require!(
        step.costs.iter().any(|cost| cost.contains(&index)),
        LowerViolation::NoGrowth
    );
    Ok(())
}
