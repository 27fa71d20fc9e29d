//! How one step appears in a readable proof.

use super::Scene;
use std::fmt::Display;

pub(crate) struct Words<'a> {
    /// Replaces the step's title, where the heading says more.
    pub heading: Option<String>,
    /// Whether the step bounds some rules itself, rather than only changing the problem.
    pub has_own_bound: bool,
    /// Whether the strict and the weak rules are listed first.
    pub lists_rules: bool,
    pub graph: ShowGraph,
    /// The heading of each sub-problem, by its index, if there are several.
    pub part: fn(usize) -> String,
    /// Writes the body.
    pub describe: Box<dyn Fn(&mut Scene) + 'a>,
}

/// When the dependency graph is shown before the body of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ShowGraph {
    /// If the reader has not seen it.
    IfNew,
    /// As `IfNew`, and the graph after this step is new.
    IfNewThenAnew,
    Always,
    Never,
}

impl<'a> Words<'a> {
    pub fn new(describe: impl Fn(&mut Scene) + 'a) -> Self {
        Self {
            heading: None,
            has_own_bound: false,
            lists_rules: true,
            graph: ShowGraph::IfNew,
            part: |index| format!("Part {}", index + 1),
            describe: Box::new(describe),
        }
    }

    #[must_use]
    pub fn headed(self, heading: impl Display) -> Self {
        let heading = Some(heading.to_string());
        Self { heading, ..self }
    }

    #[must_use]
    pub fn with_own_bound(self) -> Self {
        Self {
            has_own_bound: true,
            ..self
        }
    }

    #[must_use]
    pub fn with_graph(self, graph: ShowGraph) -> Self {
        Self { graph, ..self }
    }

    #[must_use]
    pub fn with_parts(self, part: fn(usize) -> String) -> Self {
        Self { part, ..self }
    }
}
