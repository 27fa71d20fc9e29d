//! Ending a search: by the clock, by the user, or because a competing attempt won.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// A switch that ends a search from another thread. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    /// Asks the search to give its best answer so far.
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The search was ended from outside, so its lack of a result says nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stopped;

/// The result of a search that may find nothing, or be stopped.
pub(crate) type Found<T> = Result<Option<T>, Stopped>;

/// The right to go on searching. The default never ends.
#[derive(Clone, Debug, Default)]
pub(crate) struct Budget {
    deadline: Option<Instant>,
    stops: Vec<Stop>,
}

impl Budget {
    pub(crate) fn until(deadline: Option<Instant>) -> Self {
        Self {
            deadline,
            stops: Vec::new(),
        }
    }

    /// This budget, which now also ends with `stop`.
    pub(crate) fn or_until(&self, stop: &Stop) -> Self {
        let mut budget = self.clone();
        budget.stops.push(stop.clone());
        budget
    }

    /// This budget, with only one of so many equal shares of the time that is left.
    pub(crate) fn share(&self, shares: usize) -> Self {
        let now = Instant::now();
        let share = |end: Instant| {
            now + end
                .saturating_duration_since(now)
                .div_f64(shares.max(1) as f64)
        };
        Self {
            deadline: self
                .deadline
                .map(|end| if shares > 1 { share(end) } else { end }),
            stops: self.stops.clone(),
        }
    }

    /// Reads the clock, so call it about once per rule rather than once per clause.
    pub(crate) fn check(&self) -> Result<(), Stopped> {
        let late = self
            .deadline
            .is_some_and(|deadline| Instant::now() >= deadline);
        if late || self.stops.iter().any(Stop::is_requested) {
            Err(Stopped)
        } else {
            Ok(())
        }
    }
}
