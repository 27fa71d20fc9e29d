//! Path analysis (Hirokawa and Moser, *Complexity, Graphs, and the Dependency Pair Method*, 2008).
//!
//! ```text
//! ⊢ S₁/W₁ : f₁   …   ⊢ Sₘ/Wₘ : fₘ
//! ───────────────────────────────   each path of components lies within some Bᵢ
//! ⊢ S/W : f₁ + … + fₘ
//! ```
//!
//! A *branch* Bᵢ is a set of tuples, and Sᵢ/Wᵢ is S/W without the other tuples. It keeps all
//! ordinary rules.
//!
//! **Reason.** The way from the root of a tree to any node follows a path in the graph of
//! components, which lies within some Bᵢ. So the node belongs to the part of the tree that keeps to
//! Bᵢ, and fᵢ counts it.
//!
//! **Example.**
//!
//! ```text
//! 1: f♯(x) → com(g♯(x), h♯(x))      2: g♯(s(x)) → g♯(x)      3: h♯(s(x)) → h♯(x)
//! No path holds both 2 and 3, so the branches {1, 2} and {1, 3} will do.
//! Each costs O(n), and so does the whole.
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::{Condition, Result};
use itertools::Itertools;
use popstar_schema::proof::Step;
use popstar_schema::term::{Rule, Set};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum PathsViolation {
    #[error("no branch holds the path through {}", .0.iter().format(", then "))]
    UncoveredPath(Vec<Rule>),
}

impl Condition for PathsViolation {}

pub(super) fn check(
    branches: &[(Vec<Rule>, Step)],
    state: &State,
    meter: &Meter,
) -> Result<Inference> {
    let tuples = Tuples::of(state)?;
    let branches = branches.iter().map(|(rules, _)| tuples.nodes(rules));
    let branches = branches.collect::<Result<Vec<_>>>()?;
    let graph = tuples.graph(state, meter)?;
    if let Some(path) = graph.uncovered_path(&branches, |_, _| true, meter)? {
        let path = path.into_iter().map(|node| tuples.rule(node));
        return Err(PathsViolation::UncoveredPath(path.collect()).into());
    }
    let restricted = |branch: &Set<usize>| {
        let mut state = state.fork(meter)?;
        state.remove(&tuples.rules_at(graph.nodes().filter(|node| !branch.contains(node))));
        Ok(state)
    };
    let problems = branches.iter().map(restricted);
    Ok(Inference::sum(problems.collect::<Result<_>>()?))
}
