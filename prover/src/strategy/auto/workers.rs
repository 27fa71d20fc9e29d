//! Running attempts side by side, on the threads that `--jobs` allows.

use crate::budget::{Budget, Found, Stop, Stopped};
use popstar_schema::limits;
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

pub(super) struct Workers {
    /// How many more threads may run.
    idle: AtomicUsize,
}

impl Workers {
    pub(super) fn new(jobs: NonZeroUsize) -> Self {
        Self {
            idle: AtomicUsize::new(jobs.get() - 1),
        }
    }

    /// The result of an attempt that succeeds. The others are cancelled.
    pub(super) fn any<I: Sync, T: Send + Sync>(
        &self,
        items: &[I],
        budget: &Budget,
        attempt: impl Fn(&I, &Budget) -> Found<T> + Sync,
    ) -> Found<T> {
        let results = self.until(Option::is_some, items, budget, attempt);
        match results.into_iter().flatten().flatten().next() {
            None => budget.check().map(|()| None),
            found => Ok(found),
        }
    }

    /// The results of all attempts. Once one fails, the others are cancelled.
    pub(super) fn all<I: Sync, T: Send + Sync>(
        &self,
        items: &[I],
        budget: &Budget,
        attempt: impl Fn(&I, &Budget) -> Found<T> + Sync,
    ) -> Found<Vec<T>> {
        let results = self.until(Option::is_none, items, budget, attempt);
        match results.into_iter().map(Option::flatten).collect() {
            None => budget.check().map(|()| None),
            found => Ok(found),
        }
    }

    /// Runs every attempt, in order, until the budget ends.
    pub(super) fn each<I: Sync>(
        &self,
        items: &[I],
        budget: &Budget,
        attempt: impl Fn(&I, &Budget) + Sync,
    ) -> Result<(), Stopped> {
        let attempt = |item: &I, budget: &Budget| {
            attempt(item, budget);
            Ok(())
        };
        self.until(|()| false, items, budget, attempt);
        budget.check()
    }

    /// Takes the items in order until a result is decisive. An item that was cancelled or never
    /// begun has no result.
    fn until<I: Sync, T: Send + Sync>(
        &self,
        decisive: fn(&T) -> bool,
        items: &[I],
        budget: &Budget,
        attempt: impl Fn(&I, &Budget) -> Result<T, Stopped> + Sync,
    ) -> Vec<Option<T>> {
        let decided = Stop::default();
        let budget = budget.or_until(&decided);
        let results: Vec<OnceLock<T>> = items.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let work = || {
            loop {
                let index = next.fetch_add(1, Relaxed);
                let Some(Ok(result)) = items
                    .get(index)
                    .map(|item| budget.check().and_then(|()| attempt(item, &budget)))
                else {
                    return;
                };
                if decisive(results[index].get_or_init(|| result)) {
                    decided.request();
                }
            }
        };
        thread::scope(|scope| {
            for _ in 1..items.len() {
                if self
                    .idle
                    .fetch_update(Relaxed, Relaxed, |idle| idle.checked_sub(1))
                    .is_err()
                {
                    break;
                }
                // If the system refuses a thread, this one does the work.
                let _ = thread::Builder::new()
                    .stack_size(limits::stack_bytes())
                    .spawn_scoped(scope, || {
                        work();
                        self.idle.fetch_add(1, Relaxed);
                    });
            }
            work();
        });
        results.into_iter().map(OnceLock::into_inner).collect()
    }
}
