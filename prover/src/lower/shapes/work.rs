//! A count of work, so that results do not depend on the clock.

use crate::budget::Budget;
use std::cell::Cell;

/// The budget is consulted once in so many units.
const STRIDE: usize = 1 << 15;

/// One unit is about one operation on a small number, or one symbol that is built.
pub(super) struct Work<'a> {
    left: Cell<usize>,
    budget: &'a Budget,
}

impl<'a> Work<'a> {
    pub fn new(units: usize, budget: &'a Budget) -> Self {
        let left = Cell::new(units);
        Self { left, budget }
    }

    pub fn left(&self) -> usize {
        self.left.get()
    }

    /// `None` once the work is used up, or the budget has ended.
    pub fn spend(&self, units: usize) -> Option<()> {
        let before = self.left();
        let mut after = before.saturating_sub(units);
        if before / STRIDE != after / STRIDE && self.budget.check().is_err() {
            after = 0;
        }
        self.left.set(after);
        (after > 0).then_some(())
    }

    /// Lets `part` spend at most `units` of this work.
    pub fn limited<T>(&self, units: usize, part: impl FnOnce(&Work) -> T) -> T {
        let granted = units.min(self.left());
        let own = Work::new(granted, self.budget);
        let result = part(&own);
        self.spend(granted - own.left());
        result
    }
}
