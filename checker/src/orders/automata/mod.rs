//! Tree automata over symbols with heights, for match-bounds.

pub(crate) mod automaton;
pub(crate) mod determinise;
pub(crate) mod relation;
pub(crate) mod runs;
