//! The best proofs so far, shared between the search and whoever waits for it.

use super::ledger::{Ledger, Obstacle};
use crate::options::{Options, Progress};
use crate::steps::Proved;
use itertools::Itertools;
use popstar_schema::proof::{FunctionClaim, LowerProof, Step};
use popstar_schema::term::{Map, Symbol};
use popstar_schema::{Answer, LowerBound, UpperBound};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const FINISHING_A_STEP: Duration = Duration::from_millis(2);
const FINISHING_A_SYMBOL: Duration = Duration::from_micros(1);
const OBSTACLES_SHOWN: usize = 5;

#[derive(Default)]
pub(crate) struct Best {
    pub upper: Option<Proved>,
    pub lower: Option<(LowerBound, LowerProof)>,
    pub obstacles: Vec<String>,
    pub functions: Option<EachFunction>,
}

/// The bounds of single functions.
pub(crate) struct EachFunction {
    pub claims: Vec<FunctionClaim>,
    /// For the functions that have an upper bound.
    pub proof: Option<Step>,
    pub obstacles: Map<Symbol, Obstacle>,
}

impl Best {
    pub(crate) fn answer(&self) -> Answer {
        Answer {
            lower: self.lower.as_ref().map(|(bound, _)| *bound),
            upper: self.upper.as_ref().map(|proved| proved.bound),
        }
    }
}

#[derive(Default)]
pub(crate) struct Findings {
    /// Of the problem as a whole.
    best: Mutex<Best>,
    ledger: Mutex<Ledger>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Findings {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            best: Mutex::default(),
            ledger: Mutex::default(),
            progress: options.progress.clone(),
        }
    }

    fn best(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn ledger(&self) -> MutexGuard<'_, Ledger> {
        self.ledger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The upper bound that has a proof for the problem as a whole.
    pub(crate) fn undivided_upper(&self) -> Option<UpperBound> {
        self.best().answer().upper
    }

    pub(crate) fn answer(&self) -> Answer {
        let mut answer = self.best().answer();
        answer.upper = answer
            .upper
            .into_iter()
            .chain(self.ledger().upper_bound())
            .min();
        answer
    }

    /// About how long it takes to write, check and show the best proof of an upper bound, for a
    /// problem with so many symbols.
    pub(crate) fn finishing_time(&self, symbols: usize) -> Duration {
        let steps = self.best().upper.as_ref().map_or(0, |it| it.step.count());
        finishing_time(steps, symbols).max(self.ledger().finishing_time())
    }

    /// Keeps the proof if its bound is better.
    pub(crate) fn offer_upper(&self, proved: Proved) {
        let mut best = self.best();
        if best
            .upper
            .as_ref()
            .is_none_or(|held| proved.bound < held.bound)
        {
            best.upper = Some(proved);
        }
    }

    /// Keeps the proof if its bound is better.
    pub(crate) fn offer_lower(&self, bound: LowerBound, proof: LowerProof) {
        let mut best = self.best();
        if Some(bound) > best.answer().lower {
            best.lower = Some((bound, proof));
        }
    }

    /// Records what stood in the way of an upper bound. It is dropped if one is found after all.
    pub(crate) fn note_obstacle(&self, obstacle: impl ToString) {
        let (mut best, obstacle) = (self.best(), obstacle.to_string());
        if !best.obstacles.contains(&obstacle) {
            best.obstacles.push(obstacle);
        }
    }

    /// As [`Findings::note_obstacle`], in the place of all earlier ones.
    pub(crate) fn set_obstacle(&self, obstacle: String) {
        self.best().obstacles = vec![obstacle];
    }

    /// Tells an onlooker what the search turns to.
    pub(crate) fn announce(&self, activity: &'static str) {
        if let Some(progress) = &self.progress {
            progress(Progress {
                answer: self.answer(),
                activity,
            });
        }
    }

    pub(crate) fn take(&self) -> Best {
        let mut best = std::mem::take(&mut *self.best());
        let ledger = self.ledger();
        let (bound, claims, obstacles) =
            (ledger.upper_bound(), ledger.claims(), ledger.obstacles());
        let is_better = |it: &UpperBound| best.answer().upper.is_none_or(|held| *it <= held);
        let bound = bound.filter(is_better);
        let proof = (bound.is_some() || !claims.is_empty())
            .then(|| ledger.proof())
            .flatten();
        if let Some((bound, step)) = bound.zip(proof.clone()) {
            best.upper = Some(Proved { bound, step });
        }
        let causes = obstacles.values().filter_map(|it| match it {
            Obstacle::Own(cause) => Some(cause.clone()),
            Obstacle::Callee(_) => None,
        });
        let mut causes: Vec<String> = causes.unique().collect();
        if causes.len() > OBSTACLES_SHOWN + 1 {
            let more = causes.split_off(OBSTACLES_SHOWN).len();
            causes.push(format!("{more} more groups of functions have no bound"));
        }
        if !causes.is_empty() {
            best.obstacles = causes;
        }
        best.functions = (!claims.is_empty()).then_some(EachFunction {
            claims,
            proof,
            obstacles,
        });
        best
    }
}

/// About how long it takes to write, check and show a proof of so many steps, for a problem with
/// so many symbols.
pub(crate) fn finishing_time(steps: usize, symbols: usize) -> Duration {
    (FINISHING_A_STEP + FINISHING_A_SYMBOL.mul_f64(symbols as f64)).mul_f64(steps as f64)
}
