//! Finding instances of POP* and small POP* by SAT.

mod compare;
mod degree;
mod gates;
mod search;
#[cfg(test)]
mod tests;
mod unknowns;
pub(crate) mod words;

use crate::budget::{Budget, Found, Stopped};
use crate::orders::orientation::{Orientation, Oriented};
use popstar_schema::term::Rule;
use search::Search;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variant {
    /// POP* as in the paper, for a polynomial of no stated degree.
    Pop,
    /// POP* that collapses no start symbol, so that a degree can be read off the instance.
    PopWithDegree,
    /// Small POP*, of the least degree there is.
    SmallPop { max_degree: u32 },
}

/// Whether the order may disregard arguments. Only pairs and tuples allow that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filtering {
    Allowed,
    Forbidden,
}

/// Why no instance was found.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Blocked {
    #[error("no instance orients {0}")]
    Alone(Rule),
    #[error("no instance orients {0} together with the rules before it")]
    Together(Rule),
    #[error("the constraints are too large to decide")]
    Undecided,
}

/// An order, with a filtering, that shifts dependency tuples. It makes as many candidates decrease
/// as it can. `orientation` must hold every tuple of the problem; its `monotone` is not used.
pub(crate) fn search(
    orientation: &Orientation,
    variant: Variant,
    conflicts: u32,
    budget: &Budget,
) -> Found<Oriented> {
    Search::new(orientation, variant, Filtering::Allowed, conflicts, budget).run()
}

/// As [`search`], without a limit on conflicts, and with the cause if there is no order.
pub(crate) fn decide(
    orientation: &Orientation,
    variant: Variant,
    filtering: Filtering,
    budget: &Budget,
) -> Result<Result<Oriented, Blocked>, Stopped> {
    let mut search = Search::new(orientation, variant, filtering, u32::MAX, budget);
    match search.run()? {
        Some(oriented) => Ok(Ok(oriented)),
        None => search.culprit().map(Err),
    }
}
