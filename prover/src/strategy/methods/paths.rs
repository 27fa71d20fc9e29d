//! Covering every path of the graph with few obligations.
//!
//! One obligation for a component, with all that reaches it weak, covers every path that ends
//! there. Only where that fails are the paths told apart, from their end backwards.

use super::obligation::{Met, Obligations};
use super::obstacle::{Failure, Listed, Obstacle};
use crate::budget::Budget;
use crate::rewriting::Graph;
use crate::steps::Proved;
use itertools::Itertools;
use popstar_schema::UpperBound;
use popstar_schema::term::Set;

/// The most ends of paths that are told apart for one component.
const MAX_ENDINGS: usize = 2_000;

pub(super) fn cover(
    graph: &Graph,
    obligations: &mut Obligations,
    limit: UpperBound,
    budget: &Budget,
) -> Result<Proved, Failure> {
    let mut met = Vec::new();
    let condensation = graph.condensation();
    for (last, component) in graph.components().iter().enumerate() {
        let mut cover = Cover {
            graph,
            condensation: &condensation,
            obligations,
            limit,
            last,
            met: Vec::new(),
        };
        if let Err(failure) = cover.all_paths(budget) {
            let last = Listed(obligations.pairs_at(&component.members));
            return Err(failure.explained(|cause| Obstacle::OnPath { last, cause }));
        }
        met.extend(cover.met.into_iter().map(|(_, met)| met));
    }
    Ok(obligations.proof(met))
}

/// The obligations for the paths that end in the component `last`.
struct Cover<'a, 'b> {
    graph: &'a Graph,
    condensation: &'a Graph,
    obligations: &'a mut Obligations<'b>,
    limit: UpperBound,
    last: usize,
    /// Each with its weak components.
    met: Vec<(Set<usize>, Met)>,
}

impl Cover<'_, '_> {
    fn all_paths(&mut self, budget: &Budget) -> Result<(), Failure> {
        // An ending lists the components before `last`, backwards.
        let mut endings = vec![Vec::new()];
        for _ in 0..MAX_ENDINGS {
            budget.check()?;
            let Some(ending) = endings.pop() else {
                return Ok(());
            };
            let first = ending.last().copied().unwrap_or(self.last);
            let callers = self.condensation.predecessors(first).iter().copied();
            let is_earlier = self.condensation.ancestors(callers);
            let mut weak: Set<usize> = is_earlier.into_iter().positions(|it| it).collect();
            weak.extend(&ending);
            if self.met.iter().any(|(covered, _)| weak.is_subset(covered)) {
                continue;
            }
            match self.meet(&weak) {
                Ok(met) => self.met.push((weak, met)),
                Err(Failure::Stopped) => return Err(Failure::Stopped),
                Err(Failure::Blocked(_)) => {
                    // Splitting is in vain unless a single path can be bounded.
                    let earlier = std::iter::successors(Some(first), |&next| {
                        self.condensation.predecessors(next).last().copied()
                    });
                    self.meet(&earlier.skip(1).chain(ending.iter().copied()).collect())?;
                    endings.extend(
                        self.condensation
                            .predecessors(first)
                            .iter()
                            .map(|&before| [&ending[..], &[before]].concat()),
                    );
                }
            }
        }
        Err(Obstacle::TooManyPaths.into())
    }

    fn meet(&mut self, weak: &Set<usize>) -> Result<Met, Failure> {
        let weak = weak
            .iter()
            .flat_map(|&component| &self.graph.components()[component].members)
            .copied()
            .sorted()
            .collect();
        self.obligations.meet(
            self.graph.components()[self.last].members.clone(),
            weak,
            self.limit,
        )
    }
}
