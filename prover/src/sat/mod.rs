//! Propositional encodings and the solver behind them.

#[cfg(any(test, not(feature = "minisat")))]
mod batsat;
mod formula;
#[cfg(feature = "minisat")]
#[allow(unsafe_code)]
mod minisat;
mod solver;
#[cfg(test)]
mod tests;
mod unary;

pub(crate) use formula::{Formula, Lit};
pub(crate) use unary::{Arithmetic, Estimate, Number};
