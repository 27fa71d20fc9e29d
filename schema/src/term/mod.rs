//! First-order terms and rules. Argument positions count from 0 in memory and from 1 in files.

mod display;
mod node;
mod rule;
mod symbol;
mod variant;

pub use display::{Printable, shortened};
pub use node::{Term, View};
pub use rule::Rule;
pub(crate) use symbol::composed;
pub use symbol::{Symbol, Var};
pub use variant::Variant;

/// A hash map that iterates in insertion order, so that output never depends on hashing.
pub type Map<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A hash set that iterates in insertion order.
pub type Set<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// The argument indices that lead from the root of a term to a subterm.
pub type Position = Vec<usize>;
/// A simultaneous substitution. Variables that it does not list stay.
pub type Substitution = Map<Var, Term>;
