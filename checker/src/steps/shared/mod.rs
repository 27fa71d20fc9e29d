//! What several steps have in common.

pub(super) mod pairs;
pub(super) mod transformation;
