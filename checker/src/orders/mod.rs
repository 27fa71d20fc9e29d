//! The measures that decrease along a derivation. The steps say which rules must decrease.

pub(crate) mod automata;
pub(crate) mod contracts;
pub(crate) mod interpretation;
pub(crate) mod number;
pub(crate) mod path_order;
pub(crate) mod polynomial;
pub(crate) mod ranking;
pub(crate) mod replacement_map;
