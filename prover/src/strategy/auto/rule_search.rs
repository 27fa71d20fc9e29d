//! Proving a goal of plain rules within a given degree.

use super::portfolio::{self, Effort, MAX_ORDER_DEGREE};
use super::{Aim, Search};
use crate::budget::{Budget, Found};
use crate::rewriting::goal::{RuleGoal, TupleGoal};
use crate::steps::{
    Proved, Reduction, dependency_tuples, empty, match_bounds, rule_shifting, weight_gap,
};

/// Relative match-bounds are tried rule by rule, so they are kept for late.
const RELATIVE_BOUNDS_FROM: Effort = 3;

impl Aim {
    /// The degrees whose orders may be used, in order.
    fn order_degrees(self) -> impl Iterator<Item = u32> {
        self.degree.min(1)..=self.degree.min(MAX_ORDER_DEGREE)
    }

    fn interpretations(self) -> impl Iterator<Item = portfolio::Attempt> {
        self.order_degrees()
            .flat_map(move |degree| portfolio::interpretations(degree, self.effort))
    }
}

impl Search<'_> {
    /// Shifts rules for as long as that works, and turns what is left into tuples.
    pub(super) fn by_shifting_rules(
        &self,
        goal: &RuleGoal,
        aim: Aim,
        budget: &Budget,
    ) -> Found<Proved> {
        let mut shifted = Reduction::none(goal.clone());
        while !shifted.goal.strict.is_empty() {
            match self.shift_some_rules(&shifted.goal, aim, budget)? {
                Some(next) => shifted.extend(next),
                None if shifted.is_none() => return Ok(None),
                None => {
                    // Tuples have been tried with full effort already, with only a few more strict.
                    let aim = Aim {
                        effort: aim.effort.saturating_sub(1),
                        ..aim
                    };
                    return Ok(self
                        .by_tuples(&dependency_tuples::apply(&shifted.goal), aim, budget)?
                        .map(|rest| shifted.close(rest)));
                }
            }
        }
        Ok(Some(shifted.close(empty::prove())))
    }

    fn shift_some_rules(
        &self,
        goal: &RuleGoal,
        aim: Aim,
        budget: &Budget,
    ) -> Found<Reduction<RuleGoal>> {
        let orientation = rule_shifting::orientation_of_rules(goal);
        if let Some(oriented) = self.orient(&orientation, aim.interpretations(), budget)? {
            return Ok(Some(rule_shifting::shift_rules(goal, oriented)));
        }
        if !self.options.cpf {
            let attempts = aim
                .order_degrees()
                .flat_map(|degree| portfolio::weight_gaps(degree, aim.effort));
            if let Some(oriented) = self.orient(&orientation, attempts, budget)? {
                return Ok(weight_gap::apply(goal, oriented));
            }
        }
        if aim.degree == 0 || aim.effort < RELATIVE_BOUNDS_FROM {
            return Ok(None);
        }
        self.workers.any(&goal.strict, budget, |rule, budget| {
            match_bounds::shift(goal, rule, aim.effort - RELATIVE_BOUNDS_FROM, budget)
        })
    }

    pub(super) fn by_tuples(
        &self,
        tuples: &Reduction<TupleGoal>,
        aim: Aim,
        budget: &Budget,
    ) -> Found<Proved> {
        let prove = if self.options.cpf {
            Self::shift_all_tuples
        } else {
            Self::prove_tuples
        };
        Ok(prove(self, &tuples.goal, aim, budget)?.map(|rest| tuples.close(rest)))
    }

    /// CPF has no step on the graph, so every tuple is shifted by an interpretation.
    fn shift_all_tuples(&self, goal: &TupleGoal, aim: Aim, budget: &Budget) -> Found<Proved> {
        let mut shifted = Reduction::none(goal.clone());
        while shifted.goal.strict().next().is_some() {
            let Some(oriented) = self.orient(
                &rule_shifting::orientation_of_tuples(&shifted.goal),
                aim.interpretations(),
                budget,
            )?
            else {
                self.memory.note_stuck(&shifted.goal);
                return Ok(None);
            };
            shifted.extend(rule_shifting::shift_tuples(&shifted.goal, oriented));
        }
        Ok(Some(shifted.close(empty::prove())))
    }
}
