//! Which family is tried next, and with how fine an abstraction.

use super::analysis::Analysis;
use super::grammar::Precision;
use super::starts::{Candidate, Guess, Sketch};
use popstar_schema::term::{Map, Set, Symbol};
use std::cmp::Reverse;

/// A way to abstract a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Way {
    pub precision: Precision,
    /// Whether every fixed part of the start terms gets a shape of its own.
    pub is_exact: bool,
    /// Whether outcomes are told apart by the rule that ended the recursion.
    pub tells_exits: bool,
}

impl Way {
    const PLAIN: Self = Self::with(Precision::Order);

    const fn with(precision: Precision) -> Self {
        Self {
            precision,
            is_exact: false,
            tells_exits: false,
        }
    }

    fn exact(mut self) -> Self {
        self.is_exact = true;
        self
    }

    fn telling_exits(mut self) -> Self {
        self.tells_exits = true;
        self
    }

    /// The ways that may do better than this one did in `analysis`, the most promising first.
    pub fn finer(self, analysis: &Analysis) -> Vec<Self> {
        if self != Self::PLAIN {
            return Vec::new();
        }
        let changed =
            |precision| (analysis.grammar.would_change(precision)).then_some(Self::with(precision));
        let (heads, has_races) = (changed(Precision::Heads), analysis.has_races());
        let ways = [
            heads,
            has_races.then(|| self.telling_exits()),
            changed(Precision::Runs),
            changed(Precision::Parity),
            heads.filter(|_| has_races).map(Self::telling_exits),
            Some(self.exact()),
        ];
        ways.into_iter().flatten().collect()
    }
}

pub(super) struct Attempt {
    pub candidate: Candidate,
    pub way: Way,
    /// The work with which it was last cut short.
    spent: usize,
    /// It waits for so many turns longer than a first attempt.
    handicap: usize,
}

impl Attempt {
    /// It starts afresh, so a little more work than last time is not worth it.
    fn may_succeed_with(&self, allowance: usize) -> bool {
        self.spent <= allowance / 3
    }
}

/// How an attempt ended.
#[derive(Default)]
pub(super) struct Report {
    /// The work that it had, if it needs more.
    pub cut_short_at: Option<usize>,
    /// `None` if the analysis did not end.
    pub finer: Option<Vec<Way>>,
}

#[derive(Default)]
pub(super) struct Agenda {
    attempts: Vec<Attempt>,
    met: Set<Candidate>,
    /// How often each root has had its turn in this round, with each guess.
    turns: Map<(Option<Symbol>, Guess), usize>,
}

fn class(candidate: &Candidate) -> (Option<Symbol>, Guess) {
    match candidate.sketch {
        Sketch::App(root, _) => (Some(root), candidate.guess),
        _ => (None, candidate.guess),
    }
}

impl Agenda {
    /// Begins a round.
    pub fn extend(&mut self, candidates: Vec<Candidate>) {
        self.turns.clear();
        for candidate in candidates {
            if self.met.insert(candidate.clone()) {
                if candidate.guess == Guess::Endless {
                    self.add(&candidate, Way::with(Precision::Exact).exact(), 0);
                }
                self.add(&candidate, Way::PLAIN, 0);
            }
        }
    }

    fn add(&mut self, candidate: &Candidate, way: Way, handicap: usize) {
        self.attempts.push(Attempt {
            candidate: candidate.clone(),
            way,
            spent: 0,
            handicap,
        });
    }

    pub fn is_empty(&self) -> bool {
        self.attempts.is_empty()
    }

    /// Gives up the attempts that would need more than this allowance, as no greater one will come.
    pub fn drop_those_above(&mut self, allowance: usize) {
        self.attempts.retain(|it| it.may_succeed_with(allowance));
    }

    /// Takes turns between roots and guesses, and prefers simple families.
    pub fn next(&mut self, known: Guess, allowance: usize) -> Option<Attempt> {
        self.attempts.retain(|it| it.candidate.guess > known);
        let open = self.attempts.iter().enumerate();
        let (index, _) = open
            .filter(|(_, it)| it.may_succeed_with(allowance))
            .min_by_key(|(_, it)| {
                let turn = self.turns.get(&class(&it.candidate)).copied().unwrap_or(0);
                let Candidate { sketch, guess, .. } = &it.candidate;
                (turn + it.handicap + sketch.size() / 3, Reverse(*guess))
            })?;
        let attempt = self.attempts.remove(index);
        *self.turns.entry(class(&attempt.candidate)).or_default() += 1;
        Some(attempt)
    }

    /// An attempt that ran out of work calls for more work. One whose analysis did not end calls for
    /// coarser shapes, and one that ended without its bound for finer ones.
    pub fn follow_up(&mut self, mut attempt: Attempt, report: Report) {
        let (candidate, handicap) = (&attempt.candidate, attempt.handicap);
        match report.finer {
            None if attempt.way == Way::PLAIN && attempt.spent == 0 => {
                self.add(candidate, Way::with(Precision::Presence), handicap + 3);
            }
            Some(ways) if report.cut_short_at.is_none() => {
                for (rank, way) in ways.into_iter().enumerate() {
                    self.add(candidate, way, handicap + 1 + rank);
                }
            }
            _ => {}
        }
        if let Some(spent) = report.cut_short_at {
            (attempt.spent, attempt.handicap) = (spent, handicap + 1);
            self.attempts.push(attempt);
        }
    }
}
