//! Exact arithmetic for the search: numbers, polynomials, linear programs and witnesses.

mod knowledge;
mod polynomial;
mod ratio;
mod simplex;
mod witnesses;

pub(super) use knowledge::{Fact, Knowledge, Solved};
pub(super) use polynomial::{Monomial, Polynomial, Unknown};
pub(super) use ratio::Ratio;
pub(super) use witnesses::{Coefficient, Goal, Premise, Requirement, System, Witness};
