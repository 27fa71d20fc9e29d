//! Random steps on plain rules.

use super::Walk;
use crate::budget::Found;
use crate::rewriting::goal::{FreshNames, RuleGoal};
use crate::steps::Proved;
use crate::steps::{Reduction, dependency_tuples, match_bounds, rule_shifting, weight_gap};
use crate::strategy::auto::{portfolio, simplify};
use itertools::Itertools;
use popstar_schema::StartSignature;
use popstar_schema::proof::{PairedRule, Pairs, Step};
use popstar_schema::term::{Rule, Term};
use std::sync::Arc;

#[derive(Clone, Copy)]
enum Means {
    MatchBounds,
    WeightGap { effort: u32 },
    Interpretation { degree: u32 },
}

impl Walk<'_> {
    pub(super) fn prove_rules(&mut self, goal: RuleGoal) -> Found<Proved> {
        // Weak pairs cannot become tuples, so they are shifted to the end.
        let (mut done, shifts) = match self.rng.u32(..8) {
            0 => (weak_dependency_pairs(&goal), usize::MAX),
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
            return Ok(Some(done.close(Proved::empty())));
        } else if shifts == usize::MAX {
            return Ok(None);
        }
        let tuples = dependency_tuples::apply(&done.goal);
        let depth = self.rng.u32(1..4);
        self.prove_after(done.then(tuples), depth)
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

/// Only other tools write this step, as dependency tuples prove more.
fn weak_dependency_pairs(goal: &RuleGoal) -> Reduction<RuleGoal> {
    let StartSignature {
        constructors,
        defined,
    } = &*goal.signature;
    let names = FreshNames::avoiding(constructors.iter().chain(defined).copied());
    let paired = |rule: &Rule| {
        let (mut parts, mut pending) = (Vec::new(), vec![&rule.rhs]);
        while let Some(term) = pending.pop() {
            match term.root() {
                Some(root) if !defined.contains(&root) => pending.extend(term.args().iter().rev()),
                _ => parts.push(term.marked()),
            }
        }
        PairedRule {
            rule: rule.clone(),
            pair: names.tuple(rule.lhs.marked(), parts),
        }
    };
    let [strict, weak] =
        [&goal.strict, &goal.weak].map(|rules| rules.iter().map(paired).collect_vec());
    let with_pairs = |listed: &[PairedRule]| {
        let pairs = listed.iter().map(|paired| &paired.pair).unique();
        let rules = listed.iter().map(|paired| &paired.rule);
        pairs.chain(rules).cloned().collect_vec()
    };
    let mut rest = RuleGoal {
        strict: with_pairs(&strict),
        weak: with_pairs(&weak),
        also_free: goal.also_free.clone(),
        normal_forms: goal.normal_forms.clone(),
        signature: Arc::new(StartSignature {
            constructors: constructors.clone(),
            defined: defined.iter().map(|symbol| symbol.marked()).collect(),
        }),
    };
    rest.weak.retain(|rule| !rest.strict.contains(rule));
    let pairs = strict.iter().chain(&weak).map(|paired| &paired.pair);
    let compounds = pairs.filter_map(|pair| pair.rhs.root()).unique().collect();
    let left_sides = goal.rules().map(|rule| &rule.lhs);
    let pairs = goal.with_free_copies(Pairs {
        strict,
        weak,
        innermost_lhss: left_sides.map(Term::marked).unique().collect(),
    });
    Reduction::new(
        |next| Step::WeakDependencyPairs {
            compounds,
            pairs,
            next,
        },
        rest,
    )
}
