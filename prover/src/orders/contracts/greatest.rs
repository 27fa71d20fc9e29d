//! Facts about greatest elements, such as: no key of the result exceeds every key of the arguments.
//!
//! A maximum is not convex, so no hull finds these. They are guessed and tested, in the form
//! greatest(result) ≤ greatest(arguments) + slack.

use super::Halt;
use super::catalogue::ContractId;
use super::measures::{Suggested, size};
use super::polynomial::{Atom, MeasureId, Polynomial};
use super::positivity::witness;
use super::premises::Fact;
use super::solver::Solver;
use super::templates::Targets;
use itertools::Itertools;
use popstar_schema::term::Set;

const GREATEST_CONSTANT: i128 = 4;
const FACTORS: [i128; 2] = [1, 4];

#[derive(Clone, Copy)]
enum Slack {
    Constant(i128),
    /// A multiple of the size of one argument.
    Argument {
        variable: usize,
        factor: i128,
    },
}

/// The greatest element of a kind in a variable. An element itself is written as the sum of its
/// counts, since the other facts speak of those.
fn greatest(entry: &(MeasureId, MeasureId), suggested: &Suggested, variable: usize) -> Polynomial {
    let measures = if entry.0 == entry.1 {
        &suggested.counts[..]
    } else {
        &[entry.1]
    };
    let mut sum = Polynomial::default();
    for &measure in measures {
        sum.add(1, &size(measure, variable).into());
    }
    sum
}

impl Solver<'_> {
    /// The kinds of element of which a contract has a greatest one: numbers, and whatever
    /// stands inside a container.
    fn kinds(&self, id: ContractId) -> Set<MeasureId> {
        let all = self.catalogue.heads[id].suggested.iter();
        let all = all.flat_map(|it| &it.greatest);
        all.filter(|it| self.is_element(it))
            .map(|it| it.0)
            .collect()
    }

    fn is_element(&self, &(kind, greatest): &(MeasureId, MeasureId)) -> bool {
        kind != greatest || self.catalogue.measures.is_number(kind)
    }

    fn greatest_input(&self, id: ContractId, kind: MeasureId) -> Atom {
        let head = &self.catalogue.heads[id];
        let inputs = head.suggested.iter().enumerate();
        let inputs = inputs.filter(|it| head.subject.is_input(it.0));
        let operands = inputs.flat_map(|(variable, suggested)| {
            let of_kind = suggested.greatest.iter().filter(move |it| it.0 == kind);
            of_kind.map(move |it| greatest(it, suggested, variable))
        });
        Atom::Max(operands.collect())
    }

    pub(super) fn greatest_inputs(&self, id: ContractId) -> Vec<Atom> {
        let kinds = self.kinds(id).into_iter();
        kinds.map(|kind| self.greatest_input(id, kind)).collect()
    }

    fn greatest_results(&self, id: ContractId, kind: MeasureId) -> Vec<Polynomial> {
        let head = &self.catalogue.heads[id];
        let result = head.subject.variables - 1;
        let suggested = &head.suggested[result];
        let all = suggested.greatest.iter();
        let of_kind = all.filter(|it| it.0 == kind && self.is_element(it));
        of_kind.map(|it| greatest(it, suggested, result)).collect()
    }

    pub(super) fn bound_greatest_results(&mut self, group: &[ContractId]) -> Result<(), Halt> {
        let heads = &self.catalogue.heads;
        let is_wanted = |&id: &ContractId| heads[id].is_used && heads[id].subject.is_primary();
        let wanted: Vec<ContractId> = group.iter().copied().filter(is_wanted).collect();
        let kinds: Set<MeasureId> = wanted.iter().flat_map(|&id| self.kinds(id)).collect();
        for kind in kinds {
            let has_result = |&id: &ContractId| !self.greatest_results(id, kind).is_empty();
            let members: Vec<ContractId> = wanted.iter().copied().filter(has_result).collect();
            let arguments = members.iter().map(|&id| heads[id].subject.variables - 1);
            let by_argument = (FACTORS.into_iter())
                .cartesian_product(0..arguments.min().unwrap_or(0))
                .map(|(factor, variable)| Slack::Argument { variable, factor });
            for slack in (0..=GREATEST_CONSTANT)
                .map(Slack::Constant)
                .chain(by_argument)
            {
                if self.try_slack(&members, kind, slack)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// A hull bounds a cost by sums, where a caller may only know the greatest element.
    pub(super) fn bound_costs_by_maxima(&mut self, group: &[ContractId]) -> Result<(), Halt> {
        let cost = Atom::Cost(0);
        let is_wanted = |&id: &ContractId| {
            let head = &self.catalogue.heads[id];
            let mut all = head.suggested.iter().flat_map(|it| &it.greatest);
            head.subject.is_primary()
                && all.any(|it| it.0 != it.1)
                && self.bounds(id, &cost).next().is_some()
        };
        let wanted = group.iter().copied().filter(is_wanted);
        let targets: Targets = wanted.map(|id| (id, cost.clone())).collect();
        if !targets.is_empty() {
            self.find_bounds(&targets, true)?;
        }
        Ok(())
    }

    fn guesses(&self, id: ContractId, kind: MeasureId, slack: Slack) -> Vec<Polynomial> {
        let mut bound = Polynomial::from(self.greatest_input(id, kind));
        match slack {
            Slack::Constant(constant) => bound.add(constant, &Polynomial::constant(1)),
            Slack::Argument { variable, factor } => {
                bound.add(factor, &Polynomial::constant(1));
                for &sum in &self.catalogue.heads[id].suggested[variable].sums {
                    bound.add(factor, &size(sum, variable).into());
                }
            }
        }
        let results = self.greatest_results(id, kind).into_iter();
        results.map(|it| bound.minus(&it)).collect()
    }

    /// Adds the facts with this slack if they are inductive.
    fn try_slack(
        &mut self,
        members: &[ContractId],
        kind: MeasureId,
        slack: Slack,
    ) -> Result<bool, Halt> {
        let save = |&id: &ContractId| (id, self.facts[id].len(), self.premises[id].clone());
        let saved: Vec<_> = members.iter().map(save).collect();
        for &id in members {
            let guesses = self.guesses(id, kind, slack).into_iter();
            self.facts[id].extend(guesses.map(|polynomial| Fact {
                polynomial,
                products: None,
            }));
        }
        let mut is_inductive = true;
        for &(id, known, _) in &saved {
            is_inductive = is_inductive && self.proves_from(id, known)?;
        }
        if !is_inductive {
            for (id, known, premises) in saved {
                self.facts[id].truncate(known);
                self.premises[id] = premises;
            }
        }
        Ok(is_inductive)
    }

    /// Whether every case meets the facts of the contract from this one on.
    fn proves_from(&mut self, id: ContractId, first: usize) -> Result<bool, Halt> {
        let most_entries = self.effort.most_entries;
        for (index, leaf) in self.leaves(id) {
            self.budget.check()?;
            for fact in first..self.facts[id].len() {
                let fact = &self.facts[id][fact].polynomial;
                let goal = leaf.case.at_root(fact, &self.catalogue.measures);
                let premises = self.update(id, index);
                premises.bound_maxima(&goal);
                if witness(&goal, premises.sums(), most_entries, |_| 1.0).is_none() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
