//! The outputs of tools as files: finding them, pairing them with their problems, and judging each.
//! Both checking and the audit build on this.

pub mod budget;
pub mod colours;
pub mod folders;
pub mod parallel;
pub mod problems;
pub mod verdict;
