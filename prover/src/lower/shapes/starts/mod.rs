//! Looks for families of start terms whose cost grows fast, by running them.
//!
//! Families are changed at random. One is kept if it is the smallest to use some rule about so often,
//! as in performance fuzzing: a cost that needs several parts in place is then reached part by part.
//! A family that seems to beat the known bound is cut down to what its growth needs.

mod blocks;
mod growth;
mod runner;
mod sketch;
mod sketcher;

pub(super) use blocks::Start;
pub(super) use growth::Guess;
pub(super) use sketch::Sketch;

use super::program::Program;
use super::work::Work;
use fastrand::Rng;
use growth::{Gauge, PROBE};
use itertools::Itertools;
use popstar_schema::Problem;
use popstar_schema::term::{Map, Set, Symbol};
use sketcher::Sketcher;
use std::rc::Rc;

/// The families are given up after so many changes for each record, to find other ones.
const CHANGES_PER_RECORD: usize = 30;
/// A parent is the best of so many families.
const DRAWS: usize = 3;
const LARGEST_SKETCH: usize = 36;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Candidate {
    pub sketch: Sketch,
    pub policy: usize,
    pub guess: Guess,
}

/// A family, with its run at the probe.
struct Member {
    sketch: Sketch,
    policy: usize,
    size: usize,
    steps: usize,
}

pub(super) struct Explorer<'a> {
    sketcher: Sketcher<'a>,
    gauge: Gauge<'a>,
    roots: &'a [Symbol],
    rng: Rng,
    /// The smallest family for a root, a rule, and the magnitude of that rule's uses.
    records: Map<(Symbol, usize, u32), Rc<Member>>,
    changes: usize,
    /// Families that were found or passed through on the way to a simpler one.
    seen: Set<(Sketch, usize, Guess)>,
}

impl<'a> Explorer<'a> {
    /// No family grows faster than `ceiling`. There must be a root.
    pub fn new(
        problem: &Problem,
        program: &'a Program<'a>,
        roots: &'a [Symbol],
        ceiling: Guess,
        seed: u64,
    ) -> Self {
        Self {
            sketcher: Sketcher::new(problem, program, seed),
            gauge: Gauge::new(program, ceiling),
            roots,
            rng: Rng::with_seed(!seed),
            records: Map::default(),
            changes: 0,
            seen: Set::default(),
        }
    }

    /// Tries one family. Gives the new candidates in it that seem to grow faster than `known`.
    pub fn step(&mut self, known: Guess, work: &Work) -> Option<Vec<Candidate>> {
        self.changes += 1;
        if self.changes > CHANGES_PER_RECORD * (10 + self.records.len()) {
            self.records.clear();
            self.changes = 0;
        }
        let (sketch, policy) = self.draw(known);
        work.spend(20 * sketch.size())?;
        let Sketch::App(root, _) = sketch else {
            return None;
        };
        if sketch.size() > LARGEST_SKETCH {
            return Some(Vec::new());
        }
        let run = self.gauge.probe(&sketch, policy, work)?;
        let member = Rc::new(Member {
            sketch,
            policy,
            size: run.size,
            steps: run.steps,
        });
        let mut is_record = !run.is_finished && self.rng.usize(..4) == 0;
        for (rule, uses) in self.gauge.profile().filter(|_| run.is_finished) {
            let record = self.records.entry((root, rule, uses.ilog2()));
            let record = record.or_insert_with(|| member.clone());
            if member.size <= record.size {
                is_record |= member.size < record.size || Rc::ptr_eq(record, &member);
                *record = member.clone();
            }
        }
        if !is_record || run.steps < PROBE {
            return Some(Vec::new());
        }
        Some(match self.gauge.guess(&member.sketch, policy, work)? {
            guess if guess > known => self.cut_down(&member.sketch, policy, known, guess, work),
            _ => Vec::new(),
        })
    }

    /// A new family, or a changed one, with its policy.
    fn draw(&mut self, known: Guess) -> (Sketch, usize) {
        let other_policy = self.rng.usize(..self.gauge.policies());
        if self.records.len() > self.rng.usize(..20) && self.rng.usize(..6) > 0 {
            // More of the same raises the steps as fast as this power of the size.
            let exponent = match known {
                Guess::Degree(degree) => degree.max(1) as i32,
                _ => 1,
            };
            let merit =
                |it: &Member| it.steps as f64 / ((it.size + 2 * PROBE) as f64).powi(exponent);
            let drawn = [(); DRAWS].map(|()| &self.records[self.rng.usize(..self.records.len())]);
            let better =
                |a, b| std::cmp::max_by(a, b, |a: &&Rc<_>, b| merit(a).total_cmp(&merit(b)));
            let (parent, donor) = (drawn.into_iter().fold(drawn[0], better), &drawn[0].sketch);
            let mut sketch = parent.sketch.clone();
            for _ in 0..4 {
                if let Some(changed) = self.sketcher.vary(&sketch, donor) {
                    sketch = changed;
                    if self.rng.usize(..3) > 0 {
                        break;
                    }
                }
            }
            let is_kept = self.rng.usize(..8) > 0;
            return (sketch, if is_kept { parent.policy } else { other_policy });
        }
        let root = self.roots[self.rng.usize(..self.roots.len())];
        let policy = if self.rng.bool() { 0 } else { other_policy };
        (self.sketcher.start(root), policy)
    }

    /// The candidates within a family that grows like `guess`.
    fn cut_down(
        &mut self,
        sketch: &Sketch,
        policy: usize,
        known: Guess,
        guess: Guess,
        work: &Work,
    ) -> Vec<Candidate> {
        let mut found = Vec::new();
        found.extend(self.simplified(sketch.clone(), policy, guess, work));
        // A family of less growth is simpler, and may be the only one with a proof.
        if known.next() < guess && sketch.has_block() {
            let smallest = found.first().map_or(sketch, |it| &it.sketch).clone();
            found.extend(self.simplified(smallest, policy, known.next(), work));
        }
        if guess == Guess::Explosive {
            let family = found.first().map_or(sketch, |it| &it.sketch);
            let endless = self.gauge.endless_member(family, policy, work);
            found.extend(endless.and_then(|it| self.simplified(it, policy, Guess::Endless, work)));
        }
        found.into_iter().dedup().collect()
    }

    /// The family without the parts that it does not need to grow like `aim`, unless that one is known.
    fn simplified(
        &mut self,
        mut sketch: Sketch,
        policy: usize,
        aim: Guess,
        work: &Work,
    ) -> Option<Candidate> {
        'shrinking: while self.seen.insert((sketch.clone(), policy, aim)) {
            for simpler in self.sketcher.simplifications(&sketch) {
                work.spend(6 * simpler.size())?;
                // One term that runs for long may yet end, so it cannot stand in for a family.
                if simpler.has_block() == sketch.has_block()
                    && self.gauge.guess(&simpler, policy, work)? >= aim
                {
                    sketch = simpler;
                    continue 'shrinking;
                }
            }
            return Some(Candidate {
                guess: self.gauge.guess(&sketch, policy, work)?,
                sketch,
                policy,
            });
        }
        None
    }
}
