//! Proving a goal of dependency tuples within a given degree.

use super::portfolio::{self, MAX_ORDER_DEGREE};
use super::{Aim, Search, refine, simplify};
use crate::budget::{Budget, Found};
use crate::rewriting::goal::TupleGoal;
use crate::steps::decomposition::{self, Decomposition};
use crate::steps::{
    Proved, Reduction, acyclic, empty, paths, phases, ranking, rule_shifting, split,
};
use popstar_schema::UpperBound;
use std::sync::Arc;

/// The degrees up to `greatest` that are worth a try of their own, in order.
fn degrees(greatest: u32) -> impl Iterator<Item = u32> {
    (1..greatest.min(MAX_ORDER_DEGREE + 1)).chain([greatest])
}

impl Search<'_> {
    pub(super) fn prove_tuples(
        &self,
        goal: &TupleGoal,
        aim: Aim,
        budget: &Budget,
    ) -> Found<Proved> {
        budget.check()?;
        if goal.strict().next().is_some()
            && let Some(proved) = acyclic::prove(goal)
        {
            return Ok(Some(proved));
        }
        if let Some(known) = self.memory.recall(goal, aim) {
            return Ok(known);
        }
        let simplify = || simplify::tuples(goal.clone(), budget).map(Arc::new);
        let simplified = self
            .memory
            .simplified
            .remember(goal, goal.tuples().len(), simplify)?;
        let found = self
            .prove_simplified(&simplified.goal, aim, budget)?
            .map(|rest| simplified.close(rest));
        self.memory.record(goal, aim, found.as_ref());
        Ok(found)
    }

    fn prove_after(
        &self,
        reduction: &Reduction<TupleGoal>,
        aim: Aim,
        budget: &Budget,
    ) -> Found<Proved> {
        Ok(self
            .prove_tuples(&reduction.goal, aim, budget)?
            .map(|rest| reduction.close(rest)))
    }

    fn prove_simplified(&self, goal: &TupleGoal, aim: Aim, budget: &Budget) -> Found<Proved> {
        if goal.strict().next().is_none() {
            return Ok(Some(empty::prove()));
        }
        let Some(split) = split::apply(goal) else {
            return self.prove_cycle(goal, aim, budget);
        };
        let proofs = self
            .workers
            .all(&[&split.first, &split.second], budget, |goal, budget| {
                self.prove_tuples(goal, aim, budget)
            })?;
        Ok(proofs
            .and_then(|proofs| <[Proved; 2]>::try_from(proofs).ok())
            .map(|[first, second]| split.close(first, second)))
    }

    /// All strict tuples lie in one component.
    fn prove_cycle(&self, goal: &TupleGoal, aim: Aim, budget: &Budget) -> Found<Proved> {
        for degree in degrees(aim.degree) {
            if let Some(proved) = self.decompose(goal, Aim { degree, ..aim }, budget)? {
                return Ok(Some(proved));
            }
            // Shifting never hurts, so there is no need to come back and try something else.
            if let Some(shifted) = self.shift(goal, Aim { degree, ..aim }, budget)? {
                return self.prove_after(&shifted, aim, budget);
            }
        }
        if let Some(proved) = self.refine(goal, aim, budget)? {
            return Ok(Some(proved));
        }
        let by_paths = self.follow_paths(goal, aim, budget)?;
        if by_paths.is_none() {
            self.memory.note_stuck(goal);
        }
        Ok(by_paths)
    }

    /// Makes some strict tuples weak, by the means that are meant for exactly this degree.
    fn shift(&self, goal: &TupleGoal, aim: Aim, budget: &Budget) -> Found<Reduction<TupleGoal>> {
        let orientation = rule_shifting::orientation_of_tuples(goal);
        let by_orders = |attempts: &mut dyn Iterator<Item = _>| {
            let oriented = self
                .orient(&orientation, attempts, budget)?
                .filter(|oriented| oriented.bound <= UpperBound::Degree(aim.degree));
            Ok(oriented.map(|oriented| rule_shifting::shift_tuples(goal, oriented)))
        };
        if let Some(shifted) = by_orders(&mut portfolio::interpretations(aim.degree, 0))? {
            return Ok(Some(shifted));
        }
        let abstractions: Vec<_> = portfolio::abstractions(aim.degree, aim.effort).collect();
        let ranked = self
            .workers
            .any(&abstractions, budget, |&abstraction, budget| {
                let search = || crate::orders::ranking::search(goal, abstraction, budget);
                self.memory.ranked.remember(
                    &(goal.clone(), abstraction),
                    goal.tuples().len(),
                    search,
                )
            })?;
        match ranked {
            Some(ranked) => Ok(Some(ranking::apply(goal, ranked))),
            None => by_orders(&mut portfolio::tuple_orders(aim.degree, aim.effort)),
        }
    }

    fn decompose(&self, goal: &TupleGoal, aim: Aim, budget: &Budget) -> Found<Proved> {
        let Some(cycle) = goal.strict_components().next().filter(|_| aim.degree >= 2) else {
            return Ok(None);
        };
        let in_phases = (aim.effort >= 1)
            .then(|| phases::apply(goal, cycle))
            .flatten();
        let decompositions: Vec<Decomposition> = decomposition::apply(goal, cycle)
            .into_iter()
            .chain(in_phases)
            .collect();
        self.workers
            .any(&decompositions, budget, |decomposition, budget| {
                for degree in degrees(aim.degree - 1) {
                    if let Some(upper) =
                        self.prove_tuples(&decomposition.upper, Aim { degree, ..aim }, budget)?
                    {
                        let UpperBound::Degree(spent) = upper.bound else {
                            break;
                        };
                        let lower = self.prove_tuples(
                            &decomposition.lower,
                            Aim {
                                degree: aim.degree - spent,
                                ..aim
                            },
                            budget,
                        )?;
                        return Ok(lower.map(|lower| decomposition.close(upper, lower)));
                    }
                }
                Ok(None)
            })
    }

    /// A transformed goal is larger, so it gets less effort.
    fn refine(&self, goal: &TupleGoal, aim: Aim, budget: &Budget) -> Found<Proved> {
        let Some(refinements) = aim.refinements.checked_sub(1) else {
            return Ok(None);
        };
        let round = || Ok(refine::round(goal, budget)?.map(Arc::new));
        match self
            .memory
            .refined
            .remember(goal, goal.tuples().len() + refine::MAX_GROWTH, round)?
        {
            Some(refined) => self.prove_after(
                &refined,
                Aim {
                    refinements,
                    effort: aim.effort.saturating_sub(1),
                    ..aim
                },
                budget,
            ),
            None => Ok(None),
        }
    }

    fn follow_paths(&self, goal: &TupleGoal, aim: Aim, budget: &Budget) -> Found<Proved> {
        let Some((effort, branches)) = aim
            .effort
            .checked_sub(2)
            .and_then(|effort| Some((effort, paths::apply(goal)?)))
        else {
            return Ok(None);
        };
        let aim = Aim {
            effort,
            refinements: 0,
            ..aim
        };
        let proofs = self.workers.all(&branches, budget, |branch, budget| {
            self.prove_tuples(branch, aim, budget)
        })?;
        Ok(proofs.map(|proofs| paths::close(&branches, proofs)))
    }
}
