//! The default strategy: every technique, cheap attempts first.

pub mod benchmark;
mod division;
mod memory;
mod orders;
mod pass;
mod portfolio;
pub mod random;
mod refine;
mod rule_search;
mod schedule;
mod simplify;
mod stages;
mod tuple_search;
mod workers;

pub(crate) use schedule::search;

use crate::Options;
use crate::budget::{Budget, Found};
use crate::orders::orientation::{Orientation, Oriented};
use portfolio::{Attempt, Effort};
use std::sync::Arc;

/// What a proof may cost, and what finding it may.
#[derive(Clone, Copy, Debug)]
struct Aim {
    degree: u32,
    effort: Effort,
    /// How many rounds of transformations are left.
    refinements: u32,
}

/// What all attempts on one problem share.
struct Search<'a> {
    options: &'a Options,
    workers: Arc<workers::Workers>,
    orders: orders::Orders,
    memory: memory::Memory,
}

impl<'a> Search<'a> {
    fn new(options: &'a Options) -> Self {
        Self::sharing(options, Arc::new(workers::Workers::new(options.jobs)))
    }

    /// A search that takes its threads from the same pool as others.
    fn sharing(options: &'a Options, workers: Arc<workers::Workers>) -> Self {
        Self {
            options,
            workers,
            orders: Default::default(),
            memory: Default::default(),
        }
    }

    /// An order from those `attempts` that the options allow.
    fn orient(
        &self,
        orientation: &Orientation,
        attempts: impl Iterator<Item = Attempt>,
        budget: &Budget,
    ) -> Found<Oriented> {
        let allowed = &self.options.orders;
        let attempts: Vec<Attempt> = attempts
            .filter(|attempt| allowed.is_empty() || allowed.contains(&attempt.method.kind()))
            .collect();
        self.workers.any(&attempts, budget, |&attempt, budget| {
            self.orders.search(orientation, attempt, budget)
        })
    }
}
