//! Matching, unification, normal forms, and what they tell about the steps that can happen.

mod estimator;
pub(crate) mod graph;
mod index;
mod normal_forms;
mod slices;
mod unification;

pub(crate) use estimator::{Calls, Estimator, Scope};
pub(crate) use index::Index;
pub(crate) use normal_forms::NormalForms;
pub(crate) use slices::Slicer;
pub(crate) use unification::{
    FreshVars, extend_matcher, instantiate, match_term, require_copyable, unify,
};

#[cfg(test)]
mod tests;
