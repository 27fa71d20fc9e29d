//! The proofs that a certificate can hold, as plain data. The checker gives them their meaning.

mod automaton;
pub mod contracts;
mod function;
mod interpretation;
mod lower;
pub mod notation;
mod path_order;
mod ranking;
pub mod shapes;
mod sorting;
mod step;
mod weak_innermost_pairs;

pub use automaton::*;
pub use function::*;
pub use interpretation::*;
pub use lower::*;
pub use path_order::*;
pub use ranking::*;
pub use sorting::*;
pub use step::*;
pub use weak_innermost_pairs::*;
