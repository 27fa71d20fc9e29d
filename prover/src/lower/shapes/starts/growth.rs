//! Guesses how the cost of a family grows, from runs of a few members.

use super::Sketch;
use super::runner::{Run, Runner, Table};
use crate::lower::shapes::program::Program;
use crate::lower::shapes::work::Work;
use popstar_schema::term::Map;

/// Families are compared at this n.
pub(super) const PROBE: usize = 8;
/// The members that are run, as far as they finish.
const MEMBERS: [usize; 5] = [1, 2, 4, PROBE, 2 * PROBE];
/// The work that any run may take, that of a run at the probe, and the most for one run.
const SHORT_RUN: usize = 8_000;
const PROBE_RUN: usize = 40_000;
const LONG_RUN: usize = 200_000;
/// Doubling n multiplies the work by less than this, unless the growth is explosive.
const GREATEST_FACTOR: usize = 40;
/// Higher degrees cannot be told from exponential growth at these sizes.
const GREATEST_GUESS: usize = 4;
/// How many steps of the evaluator make a unit of work.
const STEPS_PER_UNIT: usize = 4;

/// How the cost of a family seems to grow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Guess {
    Degree(usize),
    /// Too fast to measure: it may be a high degree, exponential or infinite.
    Explosive,
    /// A single term did not finish.
    Endless,
}

impl Guess {
    pub(super) fn next(self) -> Self {
        match self {
            Self::Degree(degree) if degree < GREATEST_GUESS => Self::Degree(degree + 1),
            Self::Degree(_) => Self::Explosive,
            _ => Self::Endless,
        }
    }
}

pub(super) struct Gauge<'a> {
    runner: Runner<'a>,
    /// By policy.
    tables: Vec<Table>,
    guesses: Map<(Sketch, usize), Guess>,
    /// No family grows faster.
    pub ceiling: Guess,
}

impl<'a> Gauge<'a> {
    pub fn new(program: &'a Program<'a>, ceiling: Guess) -> Self {
        let runner = Runner::new(program);
        let tables = program.policies.iter().map(|it| runner.compile(it));
        Self {
            tables: tables.collect(),
            runner,
            guesses: Map::default(),
            ceiling,
        }
    }

    pub fn policies(&self) -> usize {
        self.tables.len()
    }

    pub fn probe(&mut self, sketch: &Sketch, policy: usize, work: &Work) -> Option<Run> {
        self.run(sketch, policy, PROBE, PROBE_RUN, work)
    }

    /// The rules that the last run used, each with how often.
    pub fn profile(&self) -> impl Iterator<Item = (usize, usize)> {
        self.runner.profile()
    }

    pub fn guess(&mut self, sketch: &Sketch, policy: usize, work: &Work) -> Option<Guess> {
        work.spend(4 * sketch.size())?;
        let key = (sketch.clone(), policy);
        if let Some(&guess) = self.guesses.get(&key) {
            return Some(guess);
        }
        let guess = match sketch.has_block() {
            true => self.of_family(sketch, policy, work)?,
            false => self.of_term(sketch, policy, work)?,
        };
        let guess = guess.min(self.ceiling);
        self.guesses.insert(key, guess);
        Some(guess)
    }

    /// The first member that does not finish, if the one before was far from that.
    pub fn endless_member(
        &mut self,
        sketch: &Sketch,
        policy: usize,
        work: &Work,
    ) -> Option<Sketch> {
        for n in 0..PROBE {
            let run = self.run(sketch, policy, n, PROBE_RUN, work)?;
            if !run.is_finished {
                return run.is_costly().then(|| sketch.member(n));
            }
            (GREATEST_FACTOR * run.work < PROBE_RUN).then_some(())?;
        }
        None
    }

    fn of_term(&mut self, term: &Sketch, policy: usize, work: &Work) -> Option<Guess> {
        let run = self.run(term, policy, 0, PROBE_RUN, work)?;
        let is_endless = !run.is_finished && run.is_costly() && self.ceiling == Guess::Endless;
        Some(match is_endless {
            true => Guess::Endless,
            false => Guess::Degree(0),
        })
    }

    fn of_family(&mut self, sketch: &Sketch, policy: usize, work: &Work) -> Option<Guess> {
        let (mut costs, mut allowed) = (Vec::new(), SHORT_RUN);
        for n in MEMBERS {
            let run = self.run(sketch, policy, n, allowed.min(LONG_RUN), work)?;
            if !run.is_finished && allowed <= LONG_RUN {
                return Some(match run.is_costly() {
                    true => Guess::Explosive,
                    false => Guess::Degree(0),
                });
            }
            if !run.is_finished {
                // The run was cut short too early to tell more than that it is at least so costly.
                let at_least = growth(&[&costs[..], &[run.steps as f64]].concat());
                return Some(growth(&costs).max(at_least));
            }
            costs.push(run.steps as f64);
            allowed = (GREATEST_FACTOR * run.work).max(SHORT_RUN);
        }
        Some(growth(&costs))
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
}

/// Compares the last costs, between which n doubles, in a way that cancels their linear part.
fn growth(costs: &[f64]) -> Guess {
    let degree = match *costs {
        [.., a, b, c, d] => {
            let slopes = [b - a, c - b, d - c];
            let bend = |at: usize| slopes[at + 1] - 2.0 * slopes[at];
            let by_bends = (bend(1) / bend(0).max(1.0)).log2();
            if slopes[2] <= 0.0 {
                0.0
            } else if slopes[2] < 2.2 * slopes[1] || bend(1) < 8.0 || by_bends < 1.55 {
                1.0
            } else {
                // An irregular start makes the bend look steeper than the slopes allow.
                let by_slopes = (slopes[2] / slopes[1].max(1.0)).log2();
                (by_bends + 0.65).min(by_slopes + 0.9)
            }
        }
        [.., a, b] => (b / a.max(1.0)).log2() + 0.7,
        _ => 0.0,
    };
    match degree as usize {
        degree @ ..=GREATEST_GUESS => Guess::Degree(degree),
        _ => Guess::Explosive,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn guess(cost: fn(f64) -> f64) -> Guess {
        growth(&MEMBERS.map(|n| cost(n as f64)))
    }

    #[test]
    fn a_large_linear_part_hides_no_degree() {
        assert_eq!(guess(|_| 70.0), Guess::Degree(0));
        assert_eq!(guess(|n| 30.0 * n + 5.0), Guess::Degree(1));
        assert_eq!(guess(|n| n * n + 10.0 * n), Guess::Degree(2));
        assert_eq!(guess(|n| n * n * n + 30.0 * n), Guess::Degree(3));
        assert_eq!(guess(f64::exp2), Guess::Explosive);
    }

    #[test]
    fn a_logarithm_is_no_degree() {
        assert_eq!(guess(|n| 10.0 * n * n.log2()), Guess::Degree(1));
    }
}
