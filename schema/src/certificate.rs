//! A certificate as plain data.

use crate::proof::{FunctionClaim, LowerProof, Sorting, Step};
use crate::{Answer, Problem};

/// A problem, a claim about it, and the proof of that claim. Nothing here has been checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Certificate {
    #[doc(hidden)]
    pub problem: Problem,
    #[doc(hidden)]
    pub claim: Answer,
    #[doc(hidden)]
    pub upper: Option<Step>,
    #[doc(hidden)]
    pub lower: Option<LowerProof>,
    /// Present if the certificate also claims that the functions are polytime computable.
    #[doc(hidden)]
    pub polytime: Option<Sorting>,
    /// If there are any, `upper` may bound only those of them that claim an upper bound.
    #[doc(hidden)]
    pub functions: Vec<FunctionClaim>,
}

impl Certificate {
    /// The problem that the certificate is about.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// What the certificate sets out to prove.
    pub fn claim(&self) -> Answer {
        self.claim
    }
}
