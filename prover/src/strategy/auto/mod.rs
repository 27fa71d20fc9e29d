//! The default strategy: every technique, cheap attempts first.

pub mod benchmark;
mod memory;
mod orders;
mod portfolio;
pub mod random;
mod refine;
mod rule_search;
mod schedule;
mod simplify;
mod tuple_search;
mod workers;

pub(crate) use schedule::search;

use crate::Options;
use crate::budget::{Budget, Found};
use crate::orders::orientation::{Orientation, Oriented};
use portfolio::{Attempt, Effort};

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
    workers: workers::Workers,
    orders: orders::Orders,
    memory: memory::Memory,
}

impl<'a> Search<'a> {
    fn new(options: &'a Options) -> Self {
        Self {
            options,
            workers: workers::Workers::new(options.jobs),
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
