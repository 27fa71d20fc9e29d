//! Runs families of start terms symbolically, and proves lemmas by induction for the calls on the way.

mod assemble;
mod conjecture;
mod evaluation;
mod generators;
mod heights;
mod lemmas;
mod towers;

use super::recursion::Recursion;
use super::rules::Rules;
use super::{sorts, weak_termination};
use crate::budget::{Budget, Found};
use generators::{Generators, choices};
use itertools::Itertools;
use lemmas::Lemmas;
use popstar_schema::proof::Induction;
use popstar_schema::term::{Rule, Substitution, Term};
use popstar_schema::{LowerBound, Problem};
use std::cmp::Reverse;

/// The start terms of a symbol are tried by rank, which grows with each less promising argument.
const MAX_RANK: usize = 6;
const MAX_STARTS_PER_RANK: usize = 12;

/// `work` is counted in the symbols of the terms that are handled.
pub(super) fn search(
    problem: &Problem,
    rules: &Rules,
    recursion: &Recursion,
    work: usize,
    budget: &Budget,
) -> Found<(LowerBound, Induction)> {
    // Inferring sorts takes time for every rule.
    let size: usize = problem.rules().map(Rule::size).sum();
    if size >= work || !rules.defined().any(|symbol| recursion.is_recursive(symbol)) {
        return Ok(None);
    }
    let mut lemmas = Lemmas::new(
        rules,
        recursion,
        Generators::of(problem, rules),
        work - size,
        budget,
    );
    study_start_terms(&mut lemmas);
    budget.check()?;

    let termination = (!problem.weak.is_empty()).then(|| weak_termination::search(&problem.weak));
    let Lemmas {
        proved, mut towers, ..
    } = lemmas;
    let ranked = proved
        .iter()
        .enumerate()
        .filter_map(|(number, lemma)| Some((Reverse(lemma.bound()?), number)));
    Ok(ranked.sorted().find_map(|(Reverse(bound), number)| {
        let lemma = &proved[number];
        let twos = vec![heights::constant(2); lemma.statement.indices];
        let start = towers.instantiate(&lemma.statement.lhs, &twos, &Substitution::default())?;
        let weak_termination = match &termination {
            Some(found) if lemma.has_unknowns() => Some(found.clone()?),
            _ => None,
        };
        (rules.is_start_symbol(start.root()?) && sorts::admits(problem, &start)).then(|| {
            let lemmas = assemble::assemble(problem, &towers, &proved, number);
            (
                bound,
                Induction {
                    lemmas,
                    doubling: lemma.doubling.clone(),
                    weak_termination,
                },
            )
        })
    }))
}

/// Ends early when the work is used up, or no better bound can come.
fn study_start_terms(lemmas: &mut Lemmas) -> Option<()> {
    let mut arguments = Vec::new();
    for symbol in lemmas.rules.start_symbols() {
        lemmas.spend(20 * symbol.arity())?;
        arguments.extend(
            lemmas
                .generators
                .arguments(symbol, &mut lemmas.towers)
                .map(|options| (symbol, options)),
        );
    }
    for rank in 0..=MAX_RANK {
        for (symbol, options) in &arguments {
            for args in choices(options, rank, MAX_STARTS_PER_RANK) {
                let start = Term::app(*symbol, args);
                lemmas.spend(start.size())?;
                let known = lemmas.proved.len();
                if !start.is_ground() {
                    lemmas.study(start);
                }
                if lemmas.proved[known..]
                    .iter()
                    .any(|lemma| lemma.bound() == Some(LowerBound::NonPolynomial))
                {
                    return None;
                }
            }
        }
    }
    Some(())
}
