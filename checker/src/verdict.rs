//! What a check comes to.

use crate::violation::{Condition, Violation};
use itertools::Itertools;
use popstar_schema::Answer;
use popstar_schema::term::shortened;
use std::fmt::{self, Display, Formatter};
use thiserror::Error;

/// In bytes. It leaves room for the longest rules of real problems.
const LONGEST_CONDITION: usize = 1 << 20;

/// What a correct certificate establishes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The certificate's claim.
    pub claim: Answer,
    /// What its proof gives: the claim, or more.
    pub proved: Answer,
    /// Whether the system's functions were shown to be computable in polynomial time, on the
    /// well-sorted values of the certificate's sorts.
    pub polytime: bool,
}

/// Why a certificate is not certified. It displays as the step, then the condition.
#[derive(Debug)]
pub struct Failure {
    pub(crate) path: Vec<usize>,
    pub(crate) step: &'static str,
    pub(crate) violation: Box<Violation>,
}

/// What can be wrong with a certificate whose steps are all correct.
#[derive(Debug, Error)]
pub(crate) enum ClaimViolation {
    #[error("the claim is {claim}, but the proof gives only {proved}")]
    TooStrong { claim: Answer, proved: Answer },
    #[error("the certificate proves no bound")]
    NothingProved,
    #[error("computability in polynomial time needs an upper bound")]
    PolytimeWithoutBound,
}

impl Condition for ClaimViolation {}

impl Failure {
    /// A failure outside the tree of steps.
    pub(crate) fn of(step: &'static str, violation: impl Into<Violation>) -> Self {
        Self {
            path: Vec::new(),
            step,
            violation: Box::new(violation.into()),
        }
    }

    /// Whether the checker could not decide. Otherwise it found a condition that does not hold.
    pub fn is_unsupported(&self) -> bool {
        matches!(*self.violation, Violation::Unsupported(_))
    }

    /// The step's place in the proof, if it has one. `1` is the first step, and `1.2` starts the
    /// proof of its second sub-problem.
    pub fn path(&self) -> Option<String> {
        (!self.path.is_empty()).then(|| self.path.iter().join("."))
    }

    /// The name of the step, or of the part of the certificate, that failed.
    pub fn step(&self) -> &str {
        self.step
    }

    /// The condition that failed, with the rule or symbol that breaks it. It is cut off after
    /// a megabyte.
    pub fn condition(&self) -> String {
        shortened(&self.violation, LONGEST_CONDITION)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.path() {
            Some(path) => write!(f, "step {path} ({}): {}", self.step, self.condition()),
            None => write!(f, "{}: {}", self.step, self.condition()),
        }
    }
}

impl std::error::Error for Failure {}
