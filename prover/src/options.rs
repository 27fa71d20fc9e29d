//! What a caller can ask of the search.

use crate::Stop;
use popstar_schema::Answer;
use std::{num::NonZeroUsize, sync::Arc, time::Duration};

/// How to search. Start from [`Options::default`] and set fields.
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The method; `Auto` by default.
    pub strategy: Strategy,
    /// The orders to try. If empty, all for `Auto` and POP* for the other strategies.
    pub orders: Vec<OrderKind>,
    /// When to give the best answer so far; 10 seconds by default.
    pub timeout: Duration,
    /// How many threads search; 1 by default, which makes a run that ends in time reproducible.
    pub jobs: NonZeroUsize,
    /// Keep to the steps of plain CPF 3. Only `Auto` can, and it then gives no lower bound.
    pub cpf: bool,
    /// Also try to certify that the functions are computable in polynomial time.
    pub polytime: bool,
    /// Bound each start symbol by itself; see [`Outcome::functions`](crate::Outcome::functions).
    pub each_function: bool,
    /// Ends the search early, as the timeout does.
    pub stop: Stop,
    #[doc(hidden)]
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::Auto,
            orders: Vec::new(),
            timeout: Duration::from_secs(10),
            jobs: NonZeroUsize::MIN,
            cpf: false,
            polytime: false,
            each_function: false,
            stop: Stop::default(),
            progress: None,
        }
    }
}

/// A method of proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strategy {
    /// Every technique, for both bounds.
    Auto,
    /// One order for all rules.
    Direct,
    /// One order for all weak innermost dependency pairs.
    Widp,
    /// An order for each path in the graph of those pairs.
    Widg,
}

/// A family of orders.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OrderKind {
    /// The polynomial path order POP*.
    Pop,
    /// Small POP*, which gives a degree.
    SmallPop,
    /// Polynomial interpretations.
    Polynomial,
    /// Matrix interpretations.
    Matrix,
}

/// Where a running search stands. The answer has not been checked yet.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub answer: Answer,
    pub activity: &'static str,
}
