//! Why a check stops. Each step or order defines the conditions that it tests, as an enum that
//! implements [`Condition`], so this module knows none of them.

use std::any::Any;
use std::panic::{RefUnwindSafe, UnwindSafe};
use thiserror::Error;

/// Under another name, cargo-mutants would not try replacing a whole check by `Ok`.
pub(crate) type Result<T = (), E = Violation> = std::result::Result<T, E>;

#[derive(Debug, Error)]
pub(crate) enum Violation {
    #[error(transparent)]
    Unsupported(#[from] Unsupported),
    /// The proof is wrong.
    #[error("{0}")]
    Broken(Box<dyn Condition>),
}

/// A side condition that does not hold, with the rule or symbol that breaks it. The public
/// `Failure` holds one, and promises the auto traits.
pub(crate) trait Condition:
    std::error::Error + Any + Send + Sync + UnwindSafe + RefUnwindSafe
{
}

impl<C: Condition> From<C> for Violation {
    fn from(condition: C) -> Self {
        Self::Broken(Box::new(condition))
    }
}

impl Violation {
    /// The broken condition, if it is one of `C`.
    pub(crate) fn condition<C: Condition>(&self) -> Option<&C> {
        match self {
            Self::Broken(condition) => (&**condition as &dyn Any).downcast_ref(),
            Self::Unsupported(_) => None,
        }
    }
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

/// Fails with the violation unless the condition holds.
macro_rules! require {
    ($condition:expr, $violation:expr $(,)?) => {
        if !$condition {
            return Err($violation.into());
        }
    };
}

pub(crate) use require;
