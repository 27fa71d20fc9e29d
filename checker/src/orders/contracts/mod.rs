//! Contracts: inequalities between the measures of arguments and results, and the costs of calls.
//! [`crate::steps::contracts`] states the theorem.

pub(crate) mod algebra;
pub(crate) mod analysis;
pub(crate) mod bounds;
mod case;
mod leaf;
pub(crate) mod measures;
pub(crate) mod program;
mod violation;

pub(crate) use violation::ContractViolation;
