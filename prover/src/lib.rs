//! Proves bounds on the innermost runtime complexity of term rewrite systems. Every answer comes
//! with a certificate that `popstar-check` has accepted.
//!
//! ```
//! use popstar_schema::Problem;
//!
//! let text = "(VAR x) (RULES double(0) -> 0  double(s(x)) -> s(s(double(x))))";
//! let problem = Problem::read("double.trs", text.as_bytes())?;
//! let outcome = popstar::prove(&problem, &popstar::Options::default())?;
//! assert_eq!(outcome.answer().to_string(), "WORST_CASE(Omega(n^1),O(n^1))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![deny(unsafe_code)]

mod batch;
mod budget;
mod document;
mod lower;
mod options;
mod orders;
mod polytime;
mod prove;
mod report;
mod rewriting;
mod sat;
mod steps;
mod strategy;

#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod evaluate;

pub use budget::Stop;
#[doc(hidden)]
pub use options::Progress;
pub use options::{Options, OrderKind, Strategy};
pub use prove::{Outcome, ProveError, prove};
#[doc(hidden)]
pub use strategy::auto::{benchmark, random};
