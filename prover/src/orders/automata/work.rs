//! A limit on completion that does not depend on the clock.

use crate::budget::{Budget, Stopped};

/// Why completion gave no automaton.
pub(super) enum Failure {
    TooHigh,
    OutOfWork,
    Stopped,
}

/// One unit is about one look-up in a hash table, and takes at most some tens of bytes.
pub(super) struct Work<'a> {
    spent: usize,
    limit: usize,
    next_check: usize,
    budget: &'a Budget,
}

const UNITS_BETWEEN_CHECKS: usize = 4096;

impl<'a> Work<'a> {
    pub(super) fn new(limit: usize, budget: &'a Budget) -> Self {
        Self {
            spent: 0,
            limit,
            next_check: 0,
            budget,
        }
    }

    pub(super) fn spend(&mut self, units: usize) -> Result<(), Failure> {
        self.spent = self.spent.saturating_add(units);
        if self.spent > self.limit {
            return Err(Failure::OutOfWork);
        }
        if self.spent >= self.next_check {
            self.next_check = self.spent + UNITS_BETWEEN_CHECKS;
            self.budget.check().map_err(|Stopped| Failure::Stopped)?;
        }
        Ok(())
    }
}
