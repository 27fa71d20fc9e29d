//! Bounds from a contract for each function.

mod words;

pub(super) use words::words;
