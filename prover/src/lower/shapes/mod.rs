//! Lower bounds from lemmas about calls whose arguments have given shapes.
//!
//! [`starts`] finds families of start terms that seem costly. For each, [`analysis`] finds the shapes
//! and the lemmas, with linear facts about their measures. [`floors`] then bounds costs and sizes.

mod agenda;
mod algebra;
mod analysis;
mod assemble;
mod case;
mod floors;
mod grammar;
mod hypotheses;
mod invariant;
mod levels;
mod program;
mod sorts;
mod starts;
#[cfg(test)]
mod tests;
mod work;

use super::names::Names;
use super::recursion::Recursion;
use super::rules::Rules;
use super::weak_termination;
use crate::budget::{Budget, Found};
use agenda::{Agenda, Report, Way};
use analysis::{Analysis, START};
use floors::{Floors, Growth, POWER};
use grammar::Grammar;
use itertools::Itertools;
use popstar_schema::proof::shapes::ShapeProof;
use popstar_schema::term::{Rule, Symbol};
use popstar_schema::{LowerBound, Problem, UpperBound};
use program::Program;
use starts::{Candidate, Explorer, Guess, Start};
use work::Work;

/// A larger problem would spend its work on being read.
const WORK_PER_SYMBOL: usize = 400;
/// The work of the first round of looking for families. Each round has twice that of the last.
const FIRST_ROUND: usize = 60_000;
/// A round may spend so many times as much on proofs.
const PROOF_SHARE: usize = 3;
/// A proof may always take so much work.
const LEAST_ALLOWANCE: usize = 400_000;
/// Floors have at most this degree.
const GREATEST_DEGREE: usize = 6;

/// The bounds that are already proved.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gap {
    pub lower: Option<LowerBound>,
    pub upper: Option<UpperBound>,
}

/// Units of work.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub in_all: usize,
    /// The search costs no more than this where no family seems to beat the bound.
    pub for_families: usize,
}

struct Search<'a> {
    problem: &'a Problem,
    program: &'a Program<'a>,
    names: Names,
    gap: Gap,
    best: Option<ShapeProof>,
}

/// A proof of a bound above `gap.lower`, if there is one within the limits.
pub(super) fn search(
    problem: &Problem,
    rules: &Rules,
    gap: Gap,
    limits: Limits,
    budget: &Budget,
) -> Found<(LowerBound, ShapeProof)> {
    let recursion = Recursion::of(rules);
    let roots = recursion
        .costly_loop_callers()
        .filter(|&root| rules.is_start_symbol(root))
        .collect_vec();
    let size: usize = problem.rules().map(Rule::size).sum();
    if roots.is_empty() || size.saturating_mul(WORK_PER_SYMBOL) > limits.in_all {
        return Ok(None);
    }
    let Some(termination) = weak_termination::search(&problem.weak) else {
        return Ok(None);
    };
    let program = Program::of(problem, rules);
    let mut search = Search {
        problem,
        program: &program,
        names: Names::avoiding(problem),
        gap,
        best: None,
    };
    search.run(
        &roots,
        limits.for_families,
        &Work::new(limits.in_all, budget),
    );
    // A proof that was found is worth keeping when the time runs out.
    let Some((bound, mut proof)) = search.gap.lower.zip(search.best) else {
        return budget.check().map(|()| None);
    };
    proof.weak_termination = (!problem.weak.is_empty()).then_some(termination);
    Ok(Some((bound, proof)))
}

impl Search<'_> {
    /// What a family must seem to exceed, unless no better bound is possible.
    fn known(&self) -> Option<Guess> {
        let degree = match self.gap.lower {
            None => 0,
            Some(LowerBound::Degree(degree)) => degree as usize,
            Some(_) => return None,
        };
        (degree < self.ceiling()).then_some(Guess::Degree(degree))
    }

    fn ceiling(&self) -> usize {
        match self.gap.upper {
            Some(UpperBound::Degree(degree)) => degree as usize,
            _ => usize::MAX,
        }
    }

    /// Ends when the work is used up, or no better bound can come.
    fn run(&mut self, roots: &[Symbol], mut for_families: usize, work: &Work) -> Option<()> {
        let ceiling = self
            .gap
            .upper
            .map_or(Guess::Endless, |_| Guess::Degree(self.ceiling()));
        let seed = work.left() as u64;
        let mut explorer = Explorer::new(self.problem, self.program, roots, ceiling, seed);
        let mut agenda = Agenda::default();
        let (mut round, least_allowance) = (FIRST_ROUND, LEAST_ALLOWANCE.max(work.left() / 24));
        loop {
            let (known, mut found) = (self.known()?, Vec::new());
            let before = work.left();
            while before - work.left() < round.min(for_families) {
                found.extend(explorer.step(known, work)?);
            }
            for_families = for_families.saturating_sub(before - work.left());
            agenda.extend(found);
            let until = work.left().saturating_sub(PROOF_SHARE * round);
            let allowance = (4 * round).min(work.left() / 2).max(least_allowance);
            while work.left() > until
                && let Some(attempt) = agenda.next(self.known()?, allowance)
            {
                let (candidate, way) = (&attempt.candidate, attempt.way);
                let mut report = Report::default();
                work.limited(allowance, |work| {
                    self.attempt(candidate, way, &mut report, work);
                    report.cut_short_at = (work.left() == 0).then_some(allowance);
                });
                agenda.follow_up(attempt, report);
            }
            if 4 * round >= work.left() / 2 {
                agenda.drop_those_above(allowance);
            }
            work.spend(1)?;
            (for_families > 0 || !agenda.is_empty()).then_some(())?;
            round = (2 * round).min(work.left()).max(FIRST_ROUND);
        }
    }

    fn attempt(
        &mut self,
        candidate: &Candidate,
        way: Way,
        report: &mut Report,
        work: &Work,
    ) -> Option<()> {
        let mut grammar = Grammar::new(self.program, way.precision);
        let start = Start::of(
            &candidate.sketch,
            way.is_exact,
            &mut grammar,
            self.names.clone(),
        )?;
        super::sorts::admits(self.problem, &start.sample()).then_some(())?;
        let policy = &self.program.policies[candidate.policy];
        let analysis = Analysis::run(
            self.program,
            policy,
            grammar,
            start.case.clone(),
            way.tells_exits,
            work,
        )?;
        report.finer = Some(way.finer(&analysis));
        if start.blocks.is_empty() && !analysis.lemmas[START].outcomes.is_empty() {
            return None;
        }
        let is_fast = candidate.guess >= Guess::Degree(4) && self.gap.upper.is_none();
        if is_fast {
            work.limited(work.left() * 3 / 4, |work| {
                self.bound_costs(&analysis, &start, Growth::Geometric, work)
            });
        }
        // Low degrees take little work, and a family that misses one misses those above.
        while let Guess::Degree(known) = self.known()?
            && known < GREATEST_DEGREE
            && (is_fast || Guess::Degree(known) < candidate.guess)
        {
            self.bound_costs(&analysis, &start, Growth::Degree(known + 1), work)?;
            (self.known()? > Guess::Degree(known)).then_some(())?;
        }
        Some(())
    }

    fn bound_costs(
        &mut self,
        analysis: &Analysis,
        start: &Start,
        growth: Growth,
        work: &Work,
    ) -> Option<()> {
        let floors = match analysis.lemmas[START].outcomes.is_empty() {
            true => Floors::default(),
            false => Floors::find(analysis, growth, work)?,
        };
        let bound = bound(analysis, &floors);
        if bound > self.gap.lower {
            let (term, blocks) = (start.case.term.clone(), start.blocks.clone());
            self.best = Some(assemble::assemble(analysis, &floors, term, blocks, work)?);
            self.gap.lower = bound;
        }
        Some(())
    }
}

fn bound(analysis: &Analysis, floors: &Floors) -> Option<LowerBound> {
    let start = &analysis.lemmas[START];
    if start.outcomes.is_empty() {
        return Some(LowerBound::Infinite);
    }
    let summands = floors
        .floors
        .get(&(START, 0, start.cost()))?
        .summands()
        .iter();
    let ranked = summands.map(|(monomial, factor)| {
        let powers = monomial.iter().filter(|&&it| it == POWER).count();
        (powers, monomial.len(), factor)
    });
    match ranked.max().filter(|(.., factor)| factor.is_positive())? {
        (1.., ..) => Some(LowerBound::NonPolynomial),
        (_, degree, _) => (degree > 0).then_some(LowerBound::Degree(degree as u32)),
    }
}
