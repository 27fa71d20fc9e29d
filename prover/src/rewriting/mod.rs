//! The prover's own reasoning about innermost rewriting. The checker has another copy on purpose.

pub(crate) mod call_graph;
pub(crate) mod components;
pub(crate) mod goal;
mod graph;
mod normal_forms;
mod slice;
pub(crate) mod sorts;
mod system;
mod tuple;
mod unify;
mod usable;

pub(crate) use graph::{Component, Graph};
pub(crate) use normal_forms::NormalForms;
pub(crate) use slice::Slice;
pub(crate) use system::{Calls, System, renamed_apart};
pub(crate) use unify::{matcher, matches, unify};
pub(crate) use usable::{ReplacementMap, is_basic, usable_by_symbols};
