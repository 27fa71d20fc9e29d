//! A search for the costliest start term of each size.

use super::Cost;
use super::grammar::Grammar;
use super::machine::{Choices, Machine};
use fastrand::Rng;
use popstar_schema::Problem;
use popstar_schema::limits::on_large_stack;
use popstar_schema::term::{Map, Symbol, Term};

/// One start term may take this fraction of the work for its size, in case it never ends.
const LEAST_TRIES: u64 = 4;
/// A new term is made from a champion that is at most this much smaller.
const LONGEST_STRIDE: usize = 4;
/// A term is stretched from the densest of so many champions.
const PUMPED_DRAWS: usize = 3;

#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// At most `limits::TERM_DEPTH`.
    pub max_size: usize,
    /// For all sizes together.
    pub work: u64,
    pub seed: u64,
}

/// The costliest start term found among those with at most `size` symbols and variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    pub size: usize,
    pub cost: Cost,
    pub term: Term,
}

/// One sample for each size, from the least that has a start term. An infinite cost ends the list.
pub fn measure(problem: &Problem, effort: &Effort) -> Vec<Sample> {
    on_large_stack(|| {
        let mut search = Search {
            grammar: Grammar::of(problem),
            machine: Machine::new(problem, Choices::All),
            rng: Rng::with_seed(effort.seed),
            champions: Map::default(),
            best: None,
        };
        let mut samples = Vec::new();
        for size in 1..=effort.max_size {
            // Larger terms need more work, so the shares grow with the size.
            let parts = (effort.max_size * (effort.max_size + 1) / 2) as u64;
            search.explore(size, (effort.work / parts).max(1) * size as u64);
            if let Some((cost, term)) = search.best.clone() {
                samples.push(Sample { size, cost, term });
                if cost == Cost::Infinite {
                    break;
                }
            }
        }
        samples
    })
}

struct Search {
    grammar: Grammar,
    machine: Machine,
    rng: Rng,
    /// By root and size. A root that is cheap on small terms may yet win on large ones.
    champions: Map<(Symbol, usize), (Cost, Term)>,
    best: Option<(Cost, Term)>,
}

impl Search {
    fn explore(&mut self, size: usize, work: u64) {
        let roots = self.grammar.defined.iter().copied();
        let roots: Vec<Symbol> = roots.filter(|root| root.arity() < size).collect();
        let mut spent = 0;
        while spent < work && !matches!(self.best, Some((Cost::Infinite, _))) {
            let leader = self.best.as_ref().and_then(|(_, term)| term.root());
            let root = leader.filter(|_| self.rng.u32(..3) == 0);
            let Some(root) = root.or_else(|| self.rng.choice(&roots).copied()) else {
                return;
            };
            let term = self.candidate(root, size);
            let building = 2 * term.size() as u64;
            let (outcomes, used) = self
                .machine
                .evaluate(&term, work / LEAST_TRIES + 2 * building);
            spent += building + used;
            self.record(root, outcomes.cost(), term);
        }
    }

    fn candidate(&mut self, root: Symbol, size: usize) -> Term {
        if self.rng.u32(..3) == 0
            && let Some(pumped) = self.pumped(root, size)
        {
            return pumped;
        }
        let growth = self.rng.usize(..=LONGEST_STRIDE.min(size));
        let parent = self.champions.get(&(root, size - growth));
        let parent = parent.filter(|_| self.rng.u32(..5) > 0);
        let varied = parent.and_then(|(_, term)| self.grammar.vary(term, growth, &mut self.rng));
        varied.unwrap_or_else(|| self.grammar.with_root(root, size, &mut self.rng))
    }

    /// A smaller champion, stretched. Changing terms bit by bit loses a costly pattern when there
    /// is little work for each size.
    fn pumped(&mut self, root: Symbol, size: usize) -> Option<Term> {
        let drawn =
            [(); PUMPED_DRAWS].map(|()| self.champions.get(&(root, self.rng.usize(..size))));
        let steps_per_symbol = |(cost, term): &&(Cost, Term)| {
            cost.steps().unwrap_or(u64::MAX).saturating_mul(size as u64) / term.size() as u64
        };
        let (_, parent) = drawn.into_iter().flatten().max_by_key(steps_per_symbol)?;
        let mut term = parent.clone();
        // Some costs need two arguments to grow together.
        for part in (1..=self.rng.usize(1..=2)).rev() {
            let growth = (size - term.size()) / part;
            term = self
                .grammar
                .pump(&term, growth, &mut self.rng)
                .unwrap_or(term);
        }
        (term.size() > parent.size()).then_some(term)
    }

    fn record(&mut self, root: Symbol, cost: Cost, term: Term) {
        if self
            .best
            .as_ref()
            .is_none_or(|(best, _)| cost.exceeds(*best))
        {
            self.best = Some((cost, term.clone()));
        }
        // A tie replaces the champion, so that the search drifts across plateaus.
        let key = (root, term.size());
        if !self
            .champions
            .get(&key)
            .is_some_and(|(held, _)| held.exceeds(cost))
        {
            self.champions.insert(key, (cost, term));
        }
    }
}
