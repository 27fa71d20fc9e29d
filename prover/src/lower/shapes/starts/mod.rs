//! Looks for families of start terms whose cost grows fast, by running them.
//!
//! Each climb starts from a random family and keeps the changes that raise the steps per symbol.
//! Whenever the growth seems to have risen, the family is cut down to what that growth needs.

mod blocks;
mod runner;
mod sketch;

pub(super) use blocks::Start;
pub(super) use sketch::Sketch;

use super::program::Program;
use super::work::Work;
use fastrand::Rng;
use itertools::Itertools;
use popstar_schema::Problem;
use popstar_schema::term::{Set, Symbol};
use runner::{Run, Runner, Table};
use sketch::Sketcher;

/// Climbs compare families at this n.
const PROBE: usize = 8;
/// The work for one run at the probe, and for one at twice that n.
const SHORT_RUN: usize = 40_000;
const LONG_RUN: usize = 250_000;
/// A climb ends after so many changes in a row without a gain.
const PATIENCE: usize = 24;
/// Higher degrees cannot be told from exponential growth at these sizes.
const GREATEST_GUESS: usize = 4;
const LARGEST_SKETCH: usize = 36;
/// How many steps of the evaluator make a unit of work.
const STEPS_PER_UNIT: usize = 4;

/// How the cost of a family seems to grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Guess {
    Degree(usize),
    /// Too fast to measure: it may be a high degree, exponential or infinite.
    Explosive,
    /// A single term did not finish.
    Endless,
}

impl Guess {
    fn next(self) -> Self {
        match self {
            Self::Degree(degree) if degree < GREATEST_GUESS => Self::Degree(degree + 1),
            Self::Degree(_) => Self::Explosive,
            _ => Self::Endless,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Candidate {
    pub sketch: Sketch,
    pub policy: usize,
    pub guess: Guess,
}

pub(super) struct Explorer<'a> {
    sketcher: Sketcher<'a>,
    runner: Runner<'a>,
    tables: Vec<Table>,
    rng: Rng,
    /// No family grows faster.
    ceiling: Guess,
    /// Families that were found or passed through on the way to a simpler one.
    seen: Set<(Sketch, usize, Guess)>,
}

impl<'a> Explorer<'a> {
    pub fn new(problem: &Problem, program: &'a Program<'a>, ceiling: Guess, seed: u64) -> Self {
        let runner = Runner::new(program);
        Self {
            sketcher: Sketcher::new(problem, program, seed),
            tables: program
                .policies
                .iter()
                .map(|it| runner.compile(it))
                .collect(),
            runner,
            ceiling,
            rng: Rng::with_seed(!seed),
            seen: Set::default(),
        }
    }

    /// Adds to `found` the new families of one climb that seem to grow faster than `known`.
    pub fn climb(
        &mut self,
        root: Symbol,
        mut known: Guess,
        found: &mut Vec<Candidate>,
        work: &Work,
    ) -> Option<()> {
        let policy = if self.rng.bool() {
            0
        } else {
            self.rng.usize(..self.tables.len())
        };
        let (mut best, mut height, mut failures) = (self.sketcher.start(root), 0.0, 0);
        // Some costs need several parts to be in place, none of which pays for its size alone.
        let thrift = if self.rng.bool() { 1.0 } else { 0.25 };
        let mut next = Some(best.clone());
        while failures < PATIENCE {
            failures += 1;
            work.spend(20 * best.size())?;
            if let Some(sketch) = next.take().filter(|it| it.size() <= LARGEST_SKETCH) {
                let run = self.run(&sketch, policy, PROBE, SHORT_RUN, work)?;
                let density = run.steps as f64 / ((run.size + 2 * PROBE) as f64).powf(thrift);
                if density > height {
                    let guess = self.guess(&sketch, policy, run, work)?;
                    if guess > known {
                        // A family of less growth is simpler, and may be the only one with a proof.
                        for aim in [known.next(), guess].into_iter().dedup() {
                            found.extend(self.simplified(sketch.clone(), policy, guess, aim, work));
                        }
                        if guess == Guess::Explosive {
                            found.extend(self.endless_member(&sketch, policy, work));
                        }
                        known = guess;
                    }
                    if guess >= self.ceiling.min(Guess::Explosive) {
                        break;
                    }
                    failures = if density > 1.1 * height { 0 } else { failures };
                }
                if density >= height {
                    (best, height) = (sketch, density);
                }
            }
            next = match self.rng.usize(..4) {
                0 => Some(self.sketcher.start(root)),
                _ => self.sketcher.vary(&best),
            };
        }
        Some(())
    }

    fn run(
        &mut self,
        sketch: &Sketch,
        policy: usize,
        n: usize,
        most: usize,
        work: &Work,
    ) -> Option<Run> {
        let run = self.runner.run(&self.tables[policy], sketch, n, most);
        work.spend(run.size + run.work / STEPS_PER_UNIT)?;
        Some(run)
    }

    fn guess(&mut self, sketch: &Sketch, policy: usize, probe: Run, work: &Work) -> Option<Guess> {
        if !probe.is_finished {
            // Cost-free steps may have taken all the work.
            let is_costly = probe.steps > PROBE * probe.size;
            let guess = if sketch.has_block() {
                Guess::Explosive
            } else {
                Guess::Endless
            };
            return Some(if is_costly {
                guess.min(self.ceiling)
            } else {
                Guess::Degree(0)
            });
        }
        if !sketch.has_block() || probe.steps < PROBE {
            return Some(Guess::Degree(0));
        }
        let mut run = |n, most| self.run(sketch, policy, n, most, work);
        let mut runs = vec![
            run(PROBE / 4, SHORT_RUN)?,
            run(PROBE / 2, SHORT_RUN)?,
            probe,
        ];
        match run(2 * PROBE, LONG_RUN)? {
            long if long.is_finished => runs.push(long),
            _ => runs.insert(0, run(PROBE / 8, SHORT_RUN)?),
        }
        let costs = std::array::from_fn(|index| runs[index].steps as f64);
        Some(growth(costs).min(self.ceiling))
    }

    /// An early member of the family that does not finish.
    fn endless_member(&mut self, sketch: &Sketch, policy: usize, work: &Work) -> Option<Candidate> {
        for member in (1..=PROBE / 2).map(|n| sketch.member(n)) {
            let run = self.run(&member, policy, 0, SHORT_RUN, work)?;
            if self.guess(&member, policy, run, work)? == Guess::Endless {
                return self.simplified(member, policy, Guess::Endless, Guess::Endless, work);
            }
        }
        None
    }

    /// The family without the parts that it does not need to grow like `aim`, unless that one is known.
    fn simplified(
        &mut self,
        mut sketch: Sketch,
        policy: usize,
        mut guess: Guess,
        aim: Guess,
        work: &Work,
    ) -> Option<Candidate> {
        'shrinking: while self.seen.insert((sketch.clone(), policy, aim)) {
            for simpler in self.sketcher.simplifications(&sketch) {
                work.spend(10 * simpler.size())?;
                let run = self.run(&simpler, policy, PROBE, SHORT_RUN, work)?;
                let own = self.guess(&simpler, policy, run, work)?;
                // One term that runs for long may yet end, so it cannot stand in for a family.
                if own >= aim && (own < Guess::Endless || aim == Guess::Endless) {
                    (sketch, guess) = (simpler, own);
                    continue 'shrinking;
                }
            }
            return (guess >= aim).then_some(Candidate {
                sketch,
                policy,
                guess,
            });
        }
        None
    }
}

/// Compares the costs at n, 2n, 4n and 8n, in a way that cancels their linear part.
fn growth(costs: [f64; 4]) -> Guess {
    let slope = |at: usize| costs[at + 1] - costs[at];
    let bend = |at: usize| slope(at + 1) - 2.0 * slope(at);
    let by_bends = (bend(1) / bend(0).max(1.0)).log2();
    if slope(2) <= 0.0 {
        return Guess::Degree(0);
    }
    if slope(2) < 2.2 * slope(1) || bend(1) < 8.0 || by_bends < 1.55 {
        return Guess::Degree(1);
    }
    // An irregular start makes the bend look steeper than the slopes allow.
    let by_slopes = (slope(2) / slope(1).max(1.0)).log2();
    match (by_bends + 0.65).min(by_slopes + 0.9) as usize {
        degree @ ..=GREATEST_GUESS => Guess::Degree(degree),
        _ => Guess::Explosive,
    }
}
