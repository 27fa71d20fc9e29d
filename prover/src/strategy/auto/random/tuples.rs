//! Random steps on dependency tuples.

use super::Walk;
use crate::budget::{Found, Stopped};
use crate::orders::ranking::search as rank;
use crate::rewriting::goal::TupleGoal;
use crate::steps::Proved;
use crate::steps::decomposition::Decomposition;
use crate::steps::*;
use crate::strategy::auto::portfolio::{MAX_ORDER_DEGREE, abstractions};
use crate::strategy::auto::{Aim, simplify};
use itertools::Itertools;

/// How often to draw a step before the plain search takes over.
const DRAWS: usize = 6;

enum Drawn {
    Reduction(Reduction<TupleGoal>),
    Split(split::Split),
    Paths(Vec<TupleGoal>),
    Product(Decomposition),
}

impl Walk<'_> {
    /// Draws `depth` more steps on each branch, and leaves the rest to the plain search.
    pub(super) fn prove_after(
        &mut self,
        mut done: Reduction<TupleGoal>,
        depth: u32,
    ) -> Found<Proved> {
        if self.rng.bool() {
            done.extend(simplify::tuples(done.goal.clone(), &self.budget)?);
        }
        let rest = self.prove_tuples(&done.goal, depth)?;
        Ok(rest.map(|rest| done.close(rest)))
    }

    fn prove_tuples(&mut self, goal: &TupleGoal, depth: u32) -> Found<Proved> {
        let draws = if depth > 0 && goal.strict().next().is_some() {
            DRAWS
        } else {
            0
        };
        let mut drawn = (0..draws).filter_map(|_| self.draw(goal).transpose());
        let Some(step) = drawn.next().transpose()? else {
            return self.prove_plainly(goal);
        };
        let mut prove_all = |goals: &[TupleGoal]| -> Found<Vec<Proved>> {
            let prove =
                |goal: &TupleGoal| self.prove_after(Reduction::none(goal.clone()), depth - 1);
            goals
                .iter()
                .map(prove)
                .process_results(|proofs| proofs.collect())
        };
        let pair = |proofs: Option<Vec<Proved>>| proofs?.into_iter().collect_tuple();
        Ok(match step {
            Drawn::Reduction(step) => self.prove_after(step, depth - 1)?,
            Drawn::Split(split) => pair(prove_all(&[split.first.clone(), split.second.clone()])?)
                .map(|(first, second)| split.close(first, second)),
            Drawn::Product(parts) => pair(prove_all(&[parts.upper.clone(), parts.lower.clone()])?)
                .map(|(upper, lower)| parts.close(upper, lower)),
            Drawn::Paths(branches) => {
                prove_all(&branches)?.map(|proofs| paths::close(&branches, proofs))
            }
        })
    }

    /// The least degree comes first, since a loose bound tests nothing.
    fn prove_plainly(&self, goal: &TupleGoal) -> Found<Proved> {
        let mut proofs = [0, MAX_ORDER_DEGREE - 1].into_iter().filter_map(|degree| {
            let aim = Aim {
                degree,
                effort: 0,
                refinements: 0,
            };
            self.search
                .prove_tuples(goal, aim, &self.budget)
                .transpose()
        });
        proofs.next().transpose()
    }

    /// A step, if the one that is drawn applies. The goal has a tuple.
    fn draw(&mut self, goal: &TupleGoal) -> Result<Option<Drawn>, Stopped> {
        let rng = &mut self.rng;
        let tuple = rng.usize(..goal.tuples().len());
        let call = rng.choice(0..goal.tuples()[tuple].calls().len());
        let component = goal.graph().component_of(tuple);
        Ok(match rng.u32(..10) {
            0 => call
                .and_then(|call| narrowing::apply(goal, tuple, call))
                .map(Drawn::Reduction),
            1 => {
                let site = rng.choice(inlining::sites(goal, tuple));
                site.and_then(|site| inlining::apply(goal, &site))
                    .map(Drawn::Reduction)
            }
            2 | 3 => instantiation::apply(goal, tuple).map(Drawn::Reduction),
            4 => {
                let abstraction = rng.choice(abstractions(1, 1).collect_vec());
                let ranked = abstraction
                    .map(|it| rank(goal, it, &self.budget))
                    .transpose()?;
                ranked
                    .flatten()
                    .map(|ranked| Drawn::Reduction(ranking::apply(goal, ranked)))
            }
            5 => split::apply(goal).map(Drawn::Split),
            6 => ways_to_each_end(goal)
                .or_else(|| ways_to_a_join(goal))
                .map(Drawn::Paths),
            7 | 8 => decomposition::apply(goal, component).map(Drawn::Product),
            _ => {
                let others =
                    (0..goal.tuples().len()).filter(|&other| other == tuple || rng.u32(..4) == 0);
                Some(Drawn::Product(phases::cutting(goal, others.collect())))
            }
        })
    }
}

/// One goal for each component that calls no other, with all that reaches it.
fn ways_to_each_end(goal: &TupleGoal) -> Option<Vec<TupleGoal>> {
    let graph = goal.graph();
    let ends = graph
        .components()
        .iter()
        .map(|component| &component.members)
        .filter(|members| {
            let mut next = members.iter().flat_map(|&member| graph.successors(member));
            next.all(|next| members.contains(next))
        });
    let ways = ends.map(|members| goal.restrict(&graph.ancestors(members.iter().copied())));
    Some(ways.collect_vec()).filter(|ways| ways.len() > 1)
}

/// The search's own step expects every tuple to lead to a strict one.
fn ways_to_a_join(goal: &TupleGoal) -> Option<Vec<TupleGoal>> {
    let is_relevant = goal.graph().ancestors(goal.strict());
    paths::apply(goal).filter(|_| !is_relevant.contains(&false))
}
