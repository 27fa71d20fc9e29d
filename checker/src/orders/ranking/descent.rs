//! The rank of a location pays for any set of children, and 1 more if one of them is shifted.

use super::RankingViolation;
use super::form::Form;
use super::polyhedron::Polyhedron;
use super::sizes::{Cases, Constraints, Sizes, Unknowns};
use crate::rewriting::graph::Graph;
use crate::tuples::Tuples;
use crate::violation::{Result, require};
use itertools::Itertools;
use popstar_schema::proof::Location;
use popstar_schema::term::{Rule, Set};

/// One tuple, in terms of sizes.
pub(crate) struct Descent<'a> {
    tuple: &'a Rule,
    locations: Vec<Place>,
    calls: Vec<Call<'a>>,
    sizes: &'a Sizes<'a>,
}

/// A location at given arguments.
struct Place {
    invariant: Constraints,
    rank: Form,
}

struct Call<'a> {
    /// The cases of each function that is evaluated in the arguments.
    outcomes: Vec<Cases>,
    children: Vec<Child<'a>>,
}

/// A tuple that may follow at a call.
struct Child<'a> {
    tuple: &'a Rule,
    is_shifted: bool,
    /// The call's arguments have the sizes of this tuple's patterns.
    matches: Constraints,
    locations: Vec<Place>,
}

impl<'a> Descent<'a> {
    /// `locations` has those of each node of the graph.
    pub(crate) fn new(
        node: usize,
        tuples: &'a Tuples,
        graph: &Graph,
        locations: &[Vec<&Location>],
        shifted: &Set<usize>,
        sizes: &'a Sizes,
    ) -> Result<Self> {
        let places = |node: usize, args: &[Form]| -> Result<Vec<Place>> {
            let place = |location: &&Location| {
                Ok(Place {
                    invariant: sizes.constraints_at(&location.invariant, args)?,
                    rank: Form::applied(&location.rank, args, sizes.meter)?,
                })
            };
            locations[node].iter().map(place).collect()
        };
        let tuple = &tuples.rules()[node];
        let mut unknowns = Unknowns::default();
        let own = places(node, &sizes.of_normal(tuple.lhs.args(), &mut unknowns)?)?;
        let mut calls = Vec::new();
        for (place, call) in tuples.calls(tuple).iter().enumerate() {
            let (mut outcomes, mut children) = (Vec::new(), Vec::new());
            let args = sizes.of_results(call.args(), &mut unknowns, &mut outcomes)?;
            // A call has one child at a time, so its children can share numbers.
            let before_children = unknowns.apart();
            for &successor in graph.successors_at(node, place) {
                let tuple = &tuples.rules()[successor];
                let mut child_unknowns = before_children.apart();
                let mut matches = Vec::new();
                for (arg, pattern) in args
                    .iter()
                    .zip(sizes.of_normal(tuple.lhs.args(), &mut child_unknowns)?)
                {
                    sizes.meter.spend(16 * arg.0.len())?;
                    matches.extend([
                        arg.minus(&pattern, sizes.meter)?,
                        pattern.minus(arg, sizes.meter)?,
                    ]);
                }
                unknowns.skip(&child_unknowns);
                children.push(Child {
                    tuple,
                    is_shifted: shifted.contains(&successor),
                    matches,
                    locations: places(successor, &args)?,
                });
            }
            calls.push(Call { outcomes, children });
        }
        Ok(Self {
            tuple,
            locations: own,
            calls,
            sizes,
        })
    }

    pub(crate) fn require(&self) -> Result {
        for Place { invariant, rank } in &self.locations {
            if let Some(given) = Polyhedron::default().with(invariant, self.sizes.meter)? {
                self.require_for_more_children(rank, &self.calls, &[], &given)?;
            }
        }
        Ok(())
    }

    /// Tests each way to add children at some of the `open` calls to the `chosen` ones.
    fn require_for_more_children(
        &self,
        budget: &Form,
        open: &[Call],
        chosen: &[&Child],
        given: &Polyhedron,
    ) -> Result {
        let meter = self.sizes.meter;
        meter.spend(open.len())?;
        // From the last call back, so that small sets come first and recursion stays shallow.
        for (place, call) in open.iter().enumerate().rev() {
            if call.children.is_empty() {
                continue;
            }
            self.sizes
                .for_each_outcome(&call.outcomes, given, &mut |outcome| {
                    for child in &call.children {
                        meter.spend(16)?;
                        if let Some(given) = outcome.with(&child.matches, meter)? {
                            let chosen = [chosen, &[child]].concat();
                            self.require_paid(budget, &chosen, &given)?;
                            self.require_for_more_children(
                                budget,
                                &open[place + 1..],
                                &chosen,
                                &given,
                            )?;
                        }
                    }
                    Ok(())
                })?;
        }
        Ok(())
    }

    /// Each child has a location whose invariant holds, and their ranks are within the budget.
    fn require_paid(&self, budget: &Form, children: &[&Child], given: &Polyhedron) -> Result {
        let mut ranks = Vec::new();
        for child in children {
            let mut valid = Vec::new();
            for location in &child.locations {
                self.sizes.meter.spend(1)?;
                if given.entails_all(&location.invariant, self.sizes.meter)? {
                    valid.push(&location.rank);
                }
            }
            require!(
                !valid.is_empty(),
                RankingViolation::NoLocation {
                    tuple: self.tuple.clone(),
                    successor: child.tuple.clone()
                }
            );
            ranks.push(valid);
        }
        let shifted: Vec<usize> = children
            .iter()
            .positions(|child| child.is_shifted)
            .collect();
        let charge = Form::constant((!shifted.is_empty()).into());
        let budget = budget.minus(&charge, self.sizes.meter)?;
        let too_low = || RankingViolation::RankTooLow(self.tuple.clone());
        require!(self.can_pay(&budget, &ranks, given)?, too_low());
        // A negative rank of the shifted child must not pay the charge that this child causes.
        if let [only] = shifted[..] {
            ranks.remove(only);
            require!(self.can_pay(&budget, &ranks, given)?, too_low());
        }
        Ok(())
    }

    fn can_pay(&self, budget: &Form, ranks: &[Vec<&Form>], given: &Polyhedron) -> Result<bool> {
        let Some((choices, others)) = ranks.split_first() else {
            return given.entails(budget, self.sizes.meter);
        };
        for rank in choices {
            if self.can_pay(&budget.minus(rank, self.sizes.meter)?, others, given)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
