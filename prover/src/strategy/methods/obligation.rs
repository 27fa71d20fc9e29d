//! Bounding some pairs relative to others, together with their usable rules.

use super::candidates::{Attempts, Candidate, Candidates};
use super::obstacle::{Failure, Listed, Obstacle};
use crate::budget::{Budget, Stopped};
use crate::orders::orientation::Orientation;
use crate::orders::path_order::Filtering;
use crate::orders::weights::{self, Weights};
use crate::rewriting::ReplacementMap;
use crate::steps::Proved;
use crate::steps::weak_innermost_pairs::Pairs;
use itertools::Itertools;
use popstar_schema::UpperBound;
use popstar_schema::proof::{PathObligation, Step, UsableCost, WeakInnermostPairs};
use popstar_schema::term::{Map, Rule, Set};

/// An obligation with its order, and the bound on its strict pairs and usable rules.
pub(super) struct Met {
    obligation: PathObligation,
    bound: UpperBound,
}

/// Meets obligations, and remembers every attempt.
pub(super) struct Obligations<'a> {
    pairs: &'a Pairs,
    candidates: &'a Candidates,
    budget: &'a Budget,
    /// By the strict and the weak pairs.
    attempts: Map<(Vec<usize>, Vec<usize>), Attempts>,
    /// By the usable rules.
    weights: Map<Vec<usize>, Result<Weights, Obstacle>>,
}

impl<'a> Obligations<'a> {
    pub(super) fn new(pairs: &'a Pairs, candidates: &'a Candidates, budget: &'a Budget) -> Self {
        Self {
            pairs,
            candidates,
            budget,
            attempts: Map::default(),
            weights: Map::default(),
        }
    }

    pub(super) fn pairs_at(&self, indices: &[usize]) -> Vec<Rule> {
        indices
            .iter()
            .map(|&index| self.pairs.pairs[index].clone())
            .collect()
    }

    fn rules_at(&self, indices: &[usize]) -> Vec<Rule> {
        indices
            .iter()
            .map(|&index| self.pairs.system.rules()[index].clone())
            .collect()
    }

    /// The method widp.
    pub(super) fn all_at_once(&mut self, limit: UpperBound) -> Result<Proved, Failure> {
        let met = self.meet((0..self.pairs.pairs.len()).collect(), Vec::new(), limit)?;
        Ok(self.proof(vec![met]))
    }

    pub(super) fn proof(&self, met: Vec<Met>) -> Proved {
        let bound = met
            .iter()
            .map(|met| met.bound)
            .max()
            .unwrap_or(UpperBound::Degree(0));
        let obligations = met.into_iter().map(|met| met.obligation).collect();
        Proved {
            bound,
            step: Step::WeakInnermostPairs(WeakInnermostPairs {
                pairs: self.pairs.with_rules(),
                obligations,
            }),
        }
    }

    /// Every pair lies on some path, and a path order needs weights for the usable rules there.
    /// Testing that pair by pair is far cheaper than the graph of a large system.
    pub(super) fn refuse_unpaid_pairs(&mut self) -> Result<(), Failure> {
        if self.candidates.has_interpretations() {
            return Ok(());
        }
        for index in 0..self.pairs.pairs.len() {
            self.budget.check()?;
            self.weigh(&[index], &self.pairs.usable([index]))??;
        }
        Ok(())
    }

    /// A pair that no order orients on its own, with no usable rules, defeats every path through it.
    pub(super) fn refuse_unorientable_pairs(&self) -> Result<(), Failure> {
        for (index, pair) in self
            .pairs
            .pairs
            .iter()
            .enumerate()
            .sorted_by_key(|(_, pair)| pair.lhs.size() + pair.rhs.size())
        {
            let orientation = self.orientation(&[index], &[]);
            let attempt = |candidate: Candidate| {
                candidate.orient(&orientation, Filtering::Allowed, self.budget)
            };
            Attempts::default()
                .first_within(self.candidates, UpperBound::Polynomial, attempt)
                .map_err(|failure| {
                    failure.explained(|cause| Obstacle::OnePair {
                        pair: pair.clone(),
                        cause,
                    })
                })?;
        }
        Ok(())
    }

    fn orientation(&self, strict: &[usize], weak: &[usize]) -> Orientation<'a> {
        let mut orientation = Orientation {
            required: self.pairs_at(strict),
            candidates: Vec::new(),
            weak: self.pairs_at(weak),
            if_usable: None,
            compounds: Set::default(),
            monotone: ReplacementMap::default(),
            signature: &self.pairs.signature,
        };
        let roots = orientation.rules().filter_map(|pair| pair.rhs.root());
        orientation.compounds = roots
            .filter(|root| self.pairs.compounds.contains(root))
            .collect();
        orientation
    }

    pub(super) fn meet(
        &mut self,
        strict: Vec<usize>,
        weak: Vec<usize>,
        limit: UpperBound,
    ) -> Result<Met, Failure> {
        let on_path = [&strict[..], &weak].concat();
        let usable = self.pairs.usable(on_path.iter().copied());
        let weights = self.weigh(&on_path, &usable)?;
        let mut orientation = self.orientation(&strict, &weak);
        if weights.is_ok() {
            orientation.weak.extend(self.rules_at(&usable));
        } else if self.candidates.has_interpretations() {
            orientation.required.extend(self.rules_at(&usable));
            orientation.monotone = self.pairs.system.replacement_map(orientation.rules());
        }
        let attempts = self
            .attempts
            .entry((strict.clone(), weak.clone()))
            .or_default();
        let oriented = attempts.first_within(self.candidates, limit, |candidate| {
            match (candidate, &weights) {
                (Candidate::Path(_), Err(obstacle)) => Err(obstacle.clone().into()),
                _ => candidate.orient(&orientation, Filtering::Allowed, self.budget),
            }
        })?;
        let paid_by_weights = weights.is_ok() && !usable.is_empty();
        let usable_cost = weights.map_or(UsableCost::Order, UsableCost::Weights);
        let bound = oriented
            .bound
            .max(UpperBound::Degree(u32::from(paid_by_weights)));
        Ok(Met {
            obligation: PathObligation {
                strict,
                weak,
                order: oriented.order,
                usable_cost,
            },
            bound,
        })
    }

    /// Weights that pay for the `usable` rules of these pairs.
    fn weigh(
        &mut self,
        on_path: &[usize],
        usable: &[usize],
    ) -> Result<Result<Weights, Obstacle>, Stopped> {
        if usable.is_empty() {
            return Ok(Ok(Weights::new()));
        }
        if let Some((pair, var)) = on_path
            .iter()
            .map(|&index| &self.pairs.pairs[index])
            .find_map(|pair| Some((pair, pair.duplicated_var()?)))
        {
            return Ok(Err(Obstacle::DuplicatingPair {
                pair: pair.clone(),
                var,
            }));
        }
        if !self.weights.contains_key(usable) {
            let rules = self.rules_at(usable);
            let found = match rules
                .iter()
                .find_map(|rule| Some((rule, rule.duplicated_var()?)))
            {
                Some((rule, var)) => Err(Obstacle::DuplicatingRule {
                    rule: rule.clone(),
                    var,
                }),
                None => weights::search(&rules, self.budget)?.map_err(|core| {
                    Obstacle::NoWeights(Listed(core.into_iter().cloned().collect_vec()))
                }),
            };
            self.weights.insert(usable.to_vec(), found);
        }
        Ok(self.weights[usable].clone())
    }
}
