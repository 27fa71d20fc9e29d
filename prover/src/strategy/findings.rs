//! The best proofs so far, shared between the search and whoever waits for it.

use crate::options::{Options, Progress};
use crate::steps::Proved;
use popstar_schema::proof::LowerProof;
use popstar_schema::{Answer, LowerBound};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

#[derive(Default)]
pub(crate) struct Best {
    pub upper: Option<Proved>,
    pub lower: Option<(LowerBound, LowerProof)>,
    pub obstacles: Vec<String>,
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
    best: Mutex<Best>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Findings {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            best: Mutex::default(),
            progress: options.progress.clone(),
        }
    }

    fn best(&self) -> MutexGuard<'_, Best> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn answer(&self) -> Answer {
        self.best().answer()
    }

    /// The number of steps in the best proof of an upper bound.
    pub(crate) fn proof_steps(&self) -> usize {
        self.best()
            .upper
            .as_ref()
            .map_or(0, |proved| proved.step.count())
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
        std::mem::take(&mut self.best())
    }
}
