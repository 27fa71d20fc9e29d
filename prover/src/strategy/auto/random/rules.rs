//! Random steps on plain rules.

use super::Walk;
use crate::budget::Found;
use crate::orders::contracts::EFFORTS;
use crate::rewriting::goal::RuleGoal;
use crate::steps::{
    Proved, Reduction, contracts, dependency_tuples, empty, match_bounds, rule_shifting,
    weak_dependency_pairs, weight_gap,
};
use crate::strategy::auto::{portfolio, simplify};

pub(super) const MOST_CONTRACT_DEGREE: u32 = 4;

#[derive(Clone, Copy)]
enum Means {
    MatchBounds,
    WeightGap { effort: u32 },
    Interpretation { degree: u32 },
}

impl Walk<'_> {
    pub(super) fn prove_rules(&mut self, goal: RuleGoal) -> Found<Proved> {
        if let Some(proved) = self.by_contracts(&goal)? {
            return Ok(Some(proved));
        }
        // Weak pairs cannot become tuples, so they are shifted to the end.
        let (mut done, shifts) = match self.rng.u32(..8) {
            0 => (weak_dependency_pairs::apply(&goal), usize::MAX),
            1 | 2 => (Reduction::none(goal), self.rng.usize(1..4)),
            _ => (Reduction::none(goal), 0),
        };
        done.extend(simplify::rules(done.goal.clone()));
        for _ in 0..shifts {
            match self.shift_rules(&done.goal)? {
                Some(shifted) => done.extend(shifted),
                None => break,
            }
        }
        if done.goal.strict.is_empty() {
            return Ok(Some(done.close(empty::prove())));
        } else if let Some(proved) = self.by_contracts(&done.goal)? {
            return Ok(Some(done.close(proved)));
        } else if shifts == usize::MAX {
            return Ok(None);
        }
        let tuples = dependency_tuples::apply(&done.goal);
        let depth = self.rng.u32(1..4);
        self.prove_after(done.then(tuples), depth)
    }

    /// Tried only now and then, since it would leave the other steps nothing to do.
    fn by_contracts(&mut self, goal: &RuleGoal) -> Found<Proved> {
        match self.rng.choice(&EFFORTS).filter(|_| self.rng.u32(..8) == 0) {
            Some(effort) => contracts::prove(goal, effort, MOST_CONTRACT_DEGREE, &self.budget),
            None => Ok(None),
        }
    }

    fn shift_rules(&mut self, goal: &RuleGoal) -> Found<Reduction<RuleGoal>> {
        let Some(rule) = self.rng.choice(&goal.strict) else {
            return Ok(None);
        };
        let effort = if self.rng.u32(..4) == 0 { 3 } else { 1 };
        let linear = Means::Interpretation { degree: 1 };
        let mut cheap = [Means::MatchBounds, Means::WeightGap { effort }, linear];
        self.rng.shuffle(&mut cheap);
        let (search, budget) = (&self.search, &self.budget);
        let orientation = rule_shifting::orientation_of_rules(goal);
        for means in cheap
            .into_iter()
            .chain([Means::Interpretation { degree: 2 }])
        {
            let shifted = match means {
                Means::MatchBounds => match_bounds::shift(goal, rule, 0, budget)?,
                Means::WeightGap { effort } => {
                    // The last attempts are matrices.
                    let attempts = portfolio::weight_gaps(1, effort).last().into_iter();
                    let oriented = search.orient(&orientation, attempts, budget)?;
                    oriented.and_then(|oriented| weight_gap::apply(goal, oriented))
                }
                Means::Interpretation { degree } => {
                    let attempts = portfolio::interpretations(degree, 1);
                    let oriented = search.orient(&orientation, attempts, budget)?;
                    oriented.map(|oriented| rule_shifting::shift_rules(goal, oriented))
                }
            };
            if shifted.is_some() {
                return Ok(shifted);
            }
        }
        Ok(None)
    }
}
