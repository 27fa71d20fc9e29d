//! The formats of popstar: problems, answers and certificates as plain data, with their readers
//! and writers.
//!
//! Only what this page lists is a stable interface. Hidden items are shared between the crates of
//! popstar and change with its techniques.

#![forbid(unsafe_code)]

mod answer;
mod builder;
mod certificate;
mod origin;
mod problem;
mod start;
mod stated;
mod warning;

#[doc(hidden)]
pub mod certificate_xml;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod input;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod memory;
#[doc(hidden)]
pub mod proof;
#[doc(hidden)]
pub mod term;
#[doc(hidden)]
pub mod transcript;

pub use answer::{Answer, LowerBound, UpperBound};
pub use builder::{BuildError, ProblemBuilder};
pub use certificate::Certificate;
pub use input::ReadError;
pub use problem::Problem;
#[doc(hidden)]
pub use problem::{StartSignature, StartTerms, Strategy};
pub use start::StartError;
#[doc(hidden)]
pub use stated::{StatedAnswer, StatedUpper};
pub use term::{Rule, Term};
pub use warning::{Warning, WarningKind};
