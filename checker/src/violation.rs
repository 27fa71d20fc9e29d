//! The conditions that can fail, by family.

use crate::lower::LowerViolation;
use crate::orders::automata::MatchBoundsViolation;
use crate::orders::interpretation::InterpretationViolation;
use crate::orders::path_order::PathOrderViolation;
use crate::orders::ranking::RankingViolation;
use crate::polytime::PolytimeViolation;
use crate::same_problem::Mismatch;
use crate::state::StateViolation;
use crate::steps::CpfViolation;
use crate::steps::PaperViolation;
use crate::steps::weight_gap::WeightGapViolation;
use crate::tuples::TupleViolation;
use popstar_schema::Answer;
use thiserror::Error;

/// Under another name, cargo-mutants would not try replacing a whole check by `Ok`.
pub(crate) type Result<T = (), E = Violation> = std::result::Result<T, E>;

#[derive(Debug, Error)]
pub(crate) enum Violation {
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    #[error(transparent)]
    Claim(#[from] ClaimViolation),
    #[error(transparent)]
    Mismatch(#[from] Mismatch),
    #[error(transparent)]
    State(#[from] StateViolation),
    #[error(transparent)]
    Cpf(#[from] CpfViolation),
    #[error(transparent)]
    Interpretation(#[from] InterpretationViolation),
    #[error(transparent)]
    Tuples(#[from] TupleViolation),
    #[error(transparent)]
    Ranking(#[from] RankingViolation),
    #[error(transparent)]
    WeightGap(#[from] WeightGapViolation),
    #[error(transparent)]
    MatchBounds(#[from] MatchBoundsViolation),
    #[error(transparent)]
    PathOrder(#[from] PathOrderViolation),
    #[error(transparent)]
    Paper(#[from] PaperViolation),
    #[error(transparent)]
    Polytime(#[from] PolytimeViolation),
    #[error(transparent)]
    Lower(#[from] LowerViolation),
}

/// The proof may be right or wrong: the checker does not decide it.
#[derive(Debug, Error)]
pub(crate) enum Unsupported {
    #[error("checking takes more work than the limit allows")]
    TooExpensive,
    #[error("checking needs {0} beyond the size limit")]
    TooLarge(&'static str),
    #[error("the checker does not support {0}")]
    Feature(&'static str),
}

#[derive(Debug, Error)]
pub(crate) enum ClaimViolation {
    #[error("the claim is {claim}, but the proof gives only {proved}")]
    TooStrong { claim: Answer, proved: Answer },
    #[error("the certificate proves no bound")]
    NothingProved,
    #[error("computability in polynomial time needs an upper bound")]
    PolytimeWithoutBound,
}

/// Fails with the violation unless the condition holds.
macro_rules! require {
    ($condition:expr, $violation:expr $(,)?) => {
        if !$condition {
            return Err($violation.into());
        }
    };
}

pub(crate) use require;
