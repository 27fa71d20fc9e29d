//! The techniques of the default strategy, one a file. Each turns a goal into the step of a
//! certificate and the goals that are left; the theorems are with the checker's files of the same
//! names.

pub(crate) mod acyclic;
pub(crate) mod decomposition;
pub(crate) mod dependency_tuples;
pub(crate) mod heads;
pub(crate) mod inlining;
pub(crate) mod instantiation;
pub(crate) mod knowledge_propagation;
pub(crate) mod match_bounds;
pub(crate) mod narrowing;
pub(crate) mod paths;
pub(crate) mod phases;
pub(crate) mod predecessor_estimation;
pub(crate) mod ranking;
mod reduction;
pub(crate) mod rule_shifting;
pub(crate) mod simplify_right_sides;
pub(crate) mod split;
pub(crate) mod unreachable;
pub(crate) mod usable_rules;
pub(crate) mod weak_innermost_pairs;
pub(crate) mod weak_suffix;
pub(crate) mod weight_gap;

pub(crate) use reduction::{Proved, Reduction};
