//! Making the case distinctions on a cycle explicit, by inlining, narrowing and instantiation.

use crate::budget::{Budget, Found, Stopped};
use crate::rewriting::goal::TupleGoal;
use crate::steps::inlining::{self, Site};
use crate::steps::{Reduction, instantiation, narrowing};
use popstar_schema::term::{Rule, Set, Symbol, Term};

/// How many transformations each phase of a round may make.
const STEPS_PER_PHASE: usize = 40;
/// How many tuples a round may add.
pub(super) const MAX_GROWTH: usize = 60;
const MAX_TUPLE_SIZE: usize = 400;

/// One round of transformations, if any applies.
pub(super) fn round(goal: &TupleGoal, budget: &Budget) -> Found<Reduction<TupleGoal>> {
    let mut round = Round {
        reduction: Reduction::none(goal.clone()),
        max_tuples: goal.tuples().len() + MAX_GROWTH,
        budget,
    };
    round.evaluate()?;
    round.instantiate()?;
    round.evaluate()?;
    round.distinguish_cases(is_inspected)?;
    round.instantiate()?;
    round.evaluate()?;
    if round.reduction.is_none() {
        round.distinguish_cases(|_, _| true)?;
        round.evaluate()?;
    }
    Ok((!round.reduction.is_none()).then_some(round.reduction))
}

struct Round<'a> {
    reduction: Reduction<TupleGoal>,
    max_tuples: usize,
    budget: &'a Budget,
}

/// Weak cycles count too: they decide how large the arguments of strict tuples get.
fn on_cycles(goal: &TupleGoal) -> Vec<usize> {
    (goal.graph().components().iter())
        .filter(|component| component.cyclic)
        .flat_map(|component| component.members.clone())
        .collect()
}

/// Whether the value of the site can decide which tuple comes next.
fn is_inspected(goal: &TupleGoal, site: &Site) -> bool {
    let call = &goal.tuples()[site.tuple].calls()[site.call];
    let capped = goal
        .rules
        .cap_arguments(call, goal.tuples()[site.tuple].normal());
    let outermost = (1..=site.position.len())
        .map(|length| &site.position[..length])
        .find(|prefix| capped.at(prefix).and_then(Term::as_var).is_some());
    let inspects = |&answer: &usize| {
        outermost
            .and_then(|position| goal.tuples()[answer].rule.lhs.at(position))
            .and_then(Term::root)
            .is_some()
    };
    goal.graph()
        .answers(site.tuple, site.call)
        .iter()
        .any(inspects)
}

/// Whether every rule that may apply to the site gives a value at once.
fn ends_at_once(goal: &TupleGoal, site: &Site) -> bool {
    let mut rules = goal
        .rules
        .unifiers(site.term(goal), goal.tuples()[site.tuple].normal());
    rules.all(|(index, _)| goal.rules.calls_of(&goal.rules.rules()[index]).is_none())
}

impl Round<'_> {
    fn goal(&self) -> &TupleGoal {
        &self.reduction.goal
    }

    /// Takes the step unless the goal would grow too large, and gives the new tuples.
    fn take(&mut self, step: Option<Reduction<TupleGoal>>) -> Found<Vec<Rule>> {
        self.budget.check()?;
        let Some(step) = step else { return Ok(None) };
        let old: Set<&Rule> = self
            .goal()
            .tuples()
            .iter()
            .map(|tuple| &tuple.rule)
            .collect();
        let new: Vec<Rule> = step
            .goal
            .tuples()
            .iter()
            .map(|tuple| &tuple.rule)
            .filter(|rule| !old.contains(rule))
            .cloned()
            .collect();
        if step.goal.tuples().len() > self.max_tuples
            || new.iter().any(|rule| rule.size() > MAX_TUPLE_SIZE)
        {
            return Ok(None);
        }
        self.reduction.extend(step);
        Ok(Some(new))
    }

    fn index_on_cycle(&self, rule: &Rule) -> Option<usize> {
        on_cycles(self.goal())
            .into_iter()
            .find(|&index| self.goal().tuples()[index].rule == *rule)
    }

    /// Rewrites the calls to which exactly one rule applies.
    fn evaluate(&mut self) -> Result<(), Stopped> {
        let mut index = 0;
        let mut steps = 0;
        while index < self.goal().tuples().len() && steps < STEPS_PER_PHASE {
            let goal = self.goal();
            let is_determined = |site: &Site| {
                inlining::always_rewrites(goal, site)
                    && goal
                        .rules
                        .unifiers(site.term(goal), goal.tuples()[index].normal())
                        .count()
                        == 1
            };
            let step = inlining::sites(goal, index)
                .into_iter()
                .find(is_determined)
                .and_then(|site| inlining::apply(goal, &site));
            match self.take(step)? {
                Some(_) => steps += 1,
                None => index += 1,
            }
        }
        Ok(())
    }

    fn instantiate(&mut self) -> Result<(), Stopped> {
        for rule in self
            .goal()
            .rules_at(on_cycles(self.goal()).into_iter().take(STEPS_PER_PHASE))
        {
            self.take(
                self.index_on_cycle(&rule)
                    .and_then(|index| instantiation::apply(self.goal(), index)),
            )?;
        }
        Ok(())
    }

    /// Inlines the `wanted` sites. A function that may go on calling is unfolded only once.
    fn distinguish_cases(&mut self, wanted: fn(&TupleGoal, &Site) -> bool) -> Result<(), Stopped> {
        let start = self.goal().rules_at(on_cycles(self.goal()));
        let mut pending: std::collections::VecDeque<(Rule, Vec<Option<Symbol>>)> =
            start.into_iter().map(|rule| (rule, Vec::new())).collect();
        let mut steps = 0;
        while let Some((rule, mut unfolded)) =
            pending.pop_front().filter(|_| steps < STEPS_PER_PHASE)
        {
            let goal = self.goal();
            let Some(index) = self.index_on_cycle(&rule) else {
                continue;
            };
            let is_due = |site: &Site| {
                wanted(goal, site)
                    && (!unfolded.contains(&site.term(goal).root()) || ends_at_once(goal, site))
            };
            let Some(site) = inlining::sites(goal, index).into_iter().find(is_due) else {
                continue;
            };
            if !ends_at_once(goal, &site) {
                unfolded.push(site.term(goal).root());
            }
            let step =
                inlining::apply(goal, &site).or_else(|| narrowing::apply(goal, index, site.call));
            pending.extend(
                self.take(step)?
                    .into_iter()
                    .flatten()
                    .map(|rule| (rule, unfolded.clone())),
            );
            steps += 1;
        }
        Ok(())
    }
}
