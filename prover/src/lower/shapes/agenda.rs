//! Which family is tried next, and with how fine a grammar.

use super::grammar::Precision;
use super::starts::{Candidate, Guess, Sketch};
use popstar_schema::term::{Map, Set, Symbol};
use std::cmp::Reverse;

/// A way to abstract a family.
#[derive(Clone, Copy, Debug)]
pub(super) struct Way {
    pub precision: Precision,
    /// Whether every fixed part of the start terms gets a shape of its own.
    pub is_exact: bool,
}

pub(super) struct Attempt {
    pub candidate: Candidate,
    pub way: Way,
    /// The work with which it was last cut short.
    spent: usize,
    /// How many attempts on this family led to it.
    handicap: usize,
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
                    self.add(&candidate, Precision::Exact, true, 0);
                }
                self.add(&candidate, Precision::Order, false, 0);
            }
        }
    }

    fn add(
        &mut self,
        candidate: &Candidate,
        precision: Precision,
        is_exact: bool,
        handicap: usize,
    ) {
        self.attempts.push(Attempt {
            candidate: candidate.clone(),
            way: Way {
                precision,
                is_exact,
            },
            spent: 0,
            handicap,
        });
    }

    /// Takes turns between roots and guesses, and prefers simple families.
    pub fn next(&mut self, known: Guess, allowance: usize) -> Option<Attempt> {
        self.attempts.retain(|it| it.candidate.guess > known);
        let open = self.attempts.iter().enumerate();
        let (index, _) = open
            .filter(|(_, it)| it.spent <= allowance / 3)
            .min_by_key(|(_, it)| {
                let turn = self.turns.get(&class(&it.candidate)).copied().unwrap_or(0);
                let Candidate { sketch, guess, .. } = &it.candidate;
                (turn + it.handicap + sketch.size() / 3, Reverse(*guess))
            })?;
        let attempt = self.attempts.remove(index);
        *self.turns.entry(class(&attempt.candidate)).or_default() += 1;
        Some(attempt)
    }

    /// An attempt that ran out of work calls for more work or coarser shapes, and one that ended
    /// without its bound for finer ones.
    pub fn follow_up(&mut self, mut attempt: Attempt, cut_short_at: Option<usize>) {
        let (candidate, handicap) = (&attempt.candidate, attempt.handicap);
        let is_plain = attempt.way.precision == Precision::Order && !attempt.way.is_exact;
        match cut_short_at {
            Some(spent) => {
                if is_plain && attempt.spent == 0 {
                    self.add(candidate, Precision::Presence, false, handicap + 3);
                }
                (attempt.spent, attempt.handicap) = (spent, handicap + 1);
                self.attempts.push(attempt);
            }
            None if is_plain => {
                self.add(candidate, Precision::Runs, false, handicap + 2);
                self.add(candidate, Precision::Parity, false, handicap + 3);
                self.add(candidate, Precision::Order, true, handicap + 4);
            }
            None => {}
        }
    }
}
