//! Searches for what pays for steps: orders, ranking functions and automata.

pub(crate) mod automata;
pub(crate) mod interpretation;
pub(crate) mod orientation;
pub(crate) mod path_order;
pub(crate) mod ranking;
pub(crate) mod weights;
