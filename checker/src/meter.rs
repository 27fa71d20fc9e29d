//! A count of work, which bounds time and memory and gives the same verdict on every machine.

use crate::violation::{Result, Unsupported};
use popstar_schema::Certificate;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;
use std::cell::Cell;

/// For any certificate, and again for each ranking step and each contract, whose cases multiply.
const BASE_BUDGET: usize = 50_000_000;
/// What each step may spend on each symbol of the problem, on top of the base.
const BUDGET_PER_SYMBOL: usize = 200;
const GREATEST_BUDGET: usize = 1_000_000_000;
/// What a step allocates is freed when it ends, so this bounds the memory of a step.
const GREATEST_STEP: usize = 250_000_000;

/// The work that is left. One unit is about one visit to a node of a term. Memory that is kept
/// costs about one unit for each byte or two.
pub(crate) struct Meter {
    for_this_step: Cell<usize>,
    for_later_steps: Cell<usize>,
    /// What [`Meter::with_bonus`] may still grant.
    for_bonuses: Cell<usize>,
}

impl Meter {
    pub(crate) fn new(budget: usize) -> Self {
        let meter = Self {
            for_this_step: Cell::new(0),
            for_later_steps: Cell::new(budget),
            for_bonuses: Cell::new(GREATEST_BUDGET.saturating_sub(budget)),
        };
        meter.begin_step();
        meter
    }

    pub(crate) fn for_certificate(certificate: &Certificate) -> Self {
        let steps = certificate.upper.as_ref().map_or(0, Step::count);
        let parts = 1 + steps + certificate.functions.len();
        let allowance = size_of(certificate.problem.rules())
            .saturating_mul(BUDGET_PER_SYMBOL * parts)
            .saturating_add(BASE_BUDGET);
        Self::new(allowance.min(GREATEST_BUDGET))
    }

    pub(crate) fn begin_step(&self) {
        let left = self.for_this_step.get() + self.for_later_steps.get();
        self.for_this_step.set(left.min(GREATEST_STEP));
        self.for_later_steps.set(left.saturating_sub(GREATEST_STEP));
    }

    pub(crate) fn spend(&self, work: usize) -> Result {
        let left = self.for_this_step.get().checked_sub(work);
        self.for_this_step.set(left.unwrap_or(0));
        left.map(drop).ok_or(Unsupported::TooExpensive.into())
    }

    #[cfg(test)]
    pub(crate) fn left(&self) -> usize {
        self.for_this_step.get() + self.for_later_steps.get() + self.for_bonuses.get()
    }

    /// Grants `work` a base budget of its own. It spends that first, and cannot pass on the rest.
    pub(crate) fn with_bonus<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.for_this_step.get();
        let bonus = self.for_bonuses.get().min(BASE_BUDGET);
        self.for_this_step.set(before + bonus);
        let result = work();
        let after = self.for_this_step.get();
        self.for_this_step.set(after.min(before));
        let bonus_spent = bonus - after.saturating_sub(before);
        self.for_bonuses.set(self.for_bonuses.get() - bonus_spent);
        result
    }
}

/// The symbols and variables of the rules, written out.
pub(crate) fn size_of<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> usize {
    let sizes = rules.into_iter().map(Rule::size);
    sizes.fold(0, usize::saturating_add)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_budget_is_paid_out_step_by_step() {
        let meter = Meter::new(GREATEST_STEP + 7);
        assert!(meter.spend(GREATEST_STEP - 2).is_ok());
        meter.begin_step();
        assert!(meter.spend(9).is_ok());
        meter.begin_step();
        assert!(meter.spend(1).is_err());
        assert!(
            Meter::new(GREATEST_BUDGET)
                .spend(GREATEST_STEP + 1)
                .is_err()
        );
    }

    #[test]
    fn a_bonus_is_spent_first_and_is_not_passed_on() {
        for (spent, left) in [(1, 10), (BASE_BUDGET + 3, 7)] {
            let meter = Meter::new(10);
            assert!(meter.with_bonus(|| meter.spend(spent)).is_ok());
            assert!(meter.spend(left).is_ok());
            assert!(meter.spend(1).is_err());
        }
    }

    #[test]
    fn bonuses_run_out() {
        let meter = Meter::new(0);
        let is_granted = |_: &usize| meter.with_bonus(|| meter.spend(BASE_BUDGET / 2)).is_ok();
        let granted = (0..100).take_while(is_granted).count();
        assert_eq!(granted, 2 * GREATEST_BUDGET / BASE_BUDGET);
    }
}
