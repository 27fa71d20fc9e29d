//! Proves bounds on the innermost runtime complexity of term rewrite systems. Every answer comes
//! with a certificate that `popstar-check` has accepted.
//!
//! ```
//! use popstar::Problem;
//!
//! let text = "(VAR x) (RULES double(0) -> 0  double(s(x)) -> s(s(double(x))))";
//! let problem = Problem::read("double.trs", text.as_bytes())?;
//! let outcome = popstar::prove(&problem, &popstar::Options::default())?;
//! assert_eq!(outcome.answer().to_string(), "WORST_CASE(Omega(n^1),O(n^1))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Problem::builder`] makes a problem from terms and rules, and [`Outcome`] has the warnings and
//! the steps of the proof. With `default-features = false` the crate builds with Rust alone. The
//! feature `cli` adds the binary, and `minisat` the SAT solver that the binary uses.

#![deny(unsafe_code)]
// Some parts of a report are read only by the formats of the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

#[cfg(feature = "cli")]
mod batch;
mod budget;
mod document;
mod lower;
mod options;
mod orders;
mod outcome;
mod polytime;
mod prove;
mod report;
mod rewriting;
mod sat;
mod steps;
mod strategy;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod evaluate;

pub use budget::Stop;
#[doc(hidden)]
pub use options::Progress;
pub use options::{Options, OrderKind, Strategy};
pub use outcome::{FunctionBounds, Outcome, ProofStep};
pub use popstar_check::Formula;
pub use popstar_schema::{
    Answer, BuildError, LowerBound, Problem, ProblemBuilder, ReadError, Rule, StartError, Term,
    UpperBound, Warning, WarningKind,
};
pub use prove::{ProveError, prove};
#[doc(hidden)]
pub use strategy::auto::{benchmark, random};
