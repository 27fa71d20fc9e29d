//! Linear ranking functions over the sizes of normal forms, for innermost tuples.
//!
//! ```text
//! ⊢ (S∖Δ)/(W ∪ Δ) : f
//! ───────────────────   the ranks pay for the tuples Δ, which join K
//! ⊢ S/W : n + f
//! ```
//!
//! A tuple has *locations*, each with an invariant and a rank over the sizes of its arguments. A
//! tuple with a basic left side has a location without an invariant. For each location and each
//! non-empty set of children:
//!
//! 1. the children have locations whose invariants hold;
//! 2. for some choice of those, its rank is at least the sum of theirs, plus 1 if one is in Δ;
//! 3. if exactly one is in Δ, 2 also holds with the rank of that one left out.
//!
//! **Reason.** Call a node *charged* if it has a child in Δ. A tree has at most 1 + k·(charged
//! nodes) nodes of Δ. Let the *potential* of a node be the least max(0, rank) over the locations
//! whose invariant holds there.
//!
//! The root has a potential, so by 1 every node has. It bounds the charged nodes of the subtree:
//! apply 2 to the children with a positive potential, or, if the node is charged but none of these
//! is in Δ, apply 3 to them and one child in Δ. At the root it is linear in the size of the start
//! term, since no size of a constructor has a coefficient above 1. If no rank that start terms need
//! has a positive coefficient, it is constant, and the bound is 1 + f.
//!
//! **Example.**
//!
//! ```text
//! Δ:  f♯(s(x), y) → f♯(x, s(y))
//! Let |s(x)| = |x| + 1, and let the rank be the size of the first argument.
//! A node has the rank |x| + 1, which pays 1 for its child and that child's rank |x|: O(n).
//! ```

use super::Inference;
use crate::meter::Meter;
use crate::orders::ranking::descent::Descent;
use crate::orders::ranking::sizes::{Sizes, require_variables};
use crate::orders::ranking::{RankingViolation, summaries};
use crate::state::State;
use crate::tuples::Tuples;
use crate::violation::Result;
use popstar_schema::UpperBound;
use popstar_schema::proof::{Location, Ranking};
use popstar_schema::term::Rule;

pub(super) fn check(
    ranking: &Ranking,
    shifted: &[Rule],
    state: State,
    meter: &Meter,
) -> Result<Inference> {
    meter.with_bonus(|| shift(ranking, shifted, state, meter))
}

fn shift(
    ranking: &Ranking,
    shifted: &[Rule],
    mut state: State,
    meter: &Meter,
) -> Result<Inference> {
    let tuples = Tuples::of(&state)?;
    state.require_innermost(meter)?;
    let shifted = tuples.nodes(shifted)?;
    let sizes = Sizes::new(ranking, &state, meter)?;
    summaries::require_summaries(&sizes, &state)?;

    let mut locations = vec![Vec::new(); tuples.rules().len()];
    for location in &ranking.locations {
        locations[tuples.node(&location.tuple)?].push(location);
        let root = location.tuple.lhs.root().expect("a tuple has a root");
        require_variables(
            location.invariant.iter().chain([&location.rank]),
            root.arity(),
            root,
        )?;
    }
    let mut degree = 0;
    for (tuple, locations) in tuples.rules().iter().zip(&locations) {
        if state.start.contains(&tuple.lhs) {
            let unconditional = locations
                .iter()
                .filter(|location| location.invariant.is_empty());
            let grows = |location: &&Location| location.rank.coefficients.iter().any(|&c| c > 0);
            let least = unconditional.map(grows).min();
            let least = least.ok_or_else(|| RankingViolation::NoStartLocation(tuple.clone()))?;
            degree = degree.max(least.into());
        }
    }
    let graph = tuples.graph(&state, meter)?;
    for node in graph.nodes().filter(|&node| !locations[node].is_empty()) {
        Descent::new(node, &tuples, &graph, &locations, &shifted, &sizes)?.require()?;
    }
    state.settle(&tuples.rules_at(shifted));
    Ok(Inference::adds(UpperBound::Degree(degree), state))
}
