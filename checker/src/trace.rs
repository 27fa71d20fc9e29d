//! A record of a check, for the pages that explain a proof. No verdict depends on it.

use crate::formulas::Formula;
use crate::meter::Meter;
use crate::state::{RULE_COPY, State};
use crate::steps::{weak_innermost_pairs, works_on_graph};
use crate::tuples::Tuples;
use crate::verdict::{Failure, Verified};
use crate::violation::Result;
use itertools::Itertools;
use popstar_schema::UpperBound;
use popstar_schema::proof::Step;
use popstar_schema::term::Rule;

pub struct Trace {
    /// The steps of the upper bound, parents first, up to and including one that fails. The list
    /// also ends early if it grows too large.
    pub steps: Vec<TracedStep>,
    pub verdict: Result<Verified, Failure>,
    /// None unless the certificate is certified.
    pub formulas: Vec<Formula>,
}

pub struct TracedStep {
    /// As in [`Failure::path`].
    pub path: String,
    pub name: &'static str,
    /// The rules of the problem that the step starts from.
    pub strict: Vec<Rule>,
    pub weak: Vec<Rule>,
    /// For a step that works on the graph, and for the first step on dependency tuples.
    pub graph: Option<TracedGraph>,
    /// What the step accounts for itself, such as the degree of its order.
    pub own_bound: Option<UpperBound>,
    /// What the step and those below it give. Both bounds are missing if one of them fails.
    pub bound: Option<UpperBound>,
}

pub struct TracedGraph {
    pub nodes: Vec<Rule>,
    /// Sources and targets, as places in `nodes`.
    pub edges: Vec<(usize, usize)>,
}

pub(crate) struct Recorder {
    steps: Vec<TracedStep>,
    follows_tuples: bool,
    meter: Meter,
}

impl Recorder {
    pub(crate) fn new(meter: Meter) -> Self {
        Self {
            steps: Vec::new(),
            follows_tuples: false,
            meter,
        }
    }

    /// The number of the new entry, if there is room for it.
    pub(crate) fn enter(&mut self, path: &[usize], step: &Step, state: &State) -> Option<usize> {
        let size = RULE_COPY * state.rules().count() + path.len();
        self.meter.spend(size).ok()?;
        let has_graph = self.follows_tuples || works_on_graph(step);
        let graph = has_graph.then(|| graph_of(step, state, &self.meter));
        self.follows_tuples = matches!(step, Step::DependencyTuples { .. });
        self.steps.push(TracedStep {
            path: path.iter().join("."),
            name: step.title(),
            strict: state.strict.iter().cloned().collect(),
            weak: state.weak.iter().cloned().collect(),
            graph: graph.and_then(Result::ok),
            own_bound: None,
            bound: None,
        });
        Some(self.steps.len() - 1)
    }

    pub(crate) fn leave(&mut self, entry: usize, own_bound: UpperBound, bound: UpperBound) {
        self.steps[entry].own_bound = Some(own_bound);
        self.steps[entry].bound = Some(bound);
    }

    pub(crate) fn finish(
        self,
        verdict: Result<Verified, Failure>,
        formulas: Vec<Formula>,
    ) -> Trace {
        let steps = self.steps;
        Trace {
            steps,
            verdict,
            formulas,
        }
    }
}

fn graph_of(step: &Step, state: &State, meter: &Meter) -> Result<TracedGraph> {
    let (nodes, graph) = if let Step::WeakInnermostPairs(proof) = step {
        let pairs = proof.pairs.iter().map(|paired| paired.pair.clone());
        (
            pairs.collect(),
            weak_innermost_pairs::graph(proof, state, meter)?,
        )
    } else {
        let tuples = Tuples::of(state)?;
        let nodes = tuples.rules().iter().cloned().collect();
        (nodes, tuples.graph(state, meter)?)
    };
    let edges = graph.edges().sorted_unstable().collect();
    Ok(TracedGraph { nodes, edges })
}
