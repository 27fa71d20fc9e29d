//! Which argument sizes each tuple can be used with, and how they pass from one use to the next.

use super::outcomes::{Evaluator, Outcome, Variables};
use super::polyhedron::{Point, Polyhedron};
use super::region::{Fact, MAX_DIMENSION, Region};
use super::relevance::Relevance;
use crate::rewriting::goal::TupleGoal;
use crate::rewriting::is_basic;
use itertools::Itertools;
use popstar_schema::term::{Map, Set};

const MAX_LOCATIONS: usize = 200;
/// Every subset of a tuple's calls is a case of its own.
const MAX_CALLS: usize = 4;
/// The vertices and rays of all transitions. This bounds memory, and more give too large a program.
const MAX_GENERATORS: usize = 100_000;

/// What tells the locations of one tuple apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Precision {
    /// Constants such as truth values.
    Tags,
    /// Also signs, and how sizes compare.
    Comparisons,
    /// As `Comparisons`, and summaries keep the arguments 0 and the results 0 and 1 apart.
    BaseCases,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub tuple: usize,
    /// `None` for the location that serves start terms.
    pub facts: Option<Vec<Fact>>,
}

/// A use of a tuple with some of its children. Locations are given by their index.
pub(super) struct Transition {
    pub source: usize,
    pub targets: Vec<usize>,
    /// The relevant argument sizes of the source, then those of each target.
    pub points: Vec<Point>,
}

pub(super) struct Locations<'a> {
    pub goal: &'a TupleGoal,
    pub relevance: &'a Relevance,
    evaluator: &'a Evaluator<'a>,
    pub regions: Map<Place, Region>,
}

impl<'a> Locations<'a> {
    pub(super) fn analyse(
        goal: &'a TupleGoal,
        relevance: &'a Relevance,
        evaluator: &'a Evaluator<'a>,
        precision: Precision,
    ) -> Option<Self> {
        let mut this = Self {
            goal,
            relevance,
            evaluator,
            regions: Map::default(),
        };
        for (index, tuple) in goal.tuples().iter().enumerate() {
            if tuple.calls().len() > MAX_CALLS || this.dimension(index) > MAX_DIMENSION {
                return None;
            }
            if is_basic(&tuple.rule.lhs, &goal.signature) {
                this.regions.insert(
                    Place {
                        tuple: index,
                        facts: None,
                    },
                    Region::everything(this.dimension(index)),
                );
            }
        }
        let mut pending: Set<usize> = (0..this.regions.len()).collect();
        while let Some(location) = pending.shift_remove_index(0) {
            let tuple = this.tuple_at(location);
            let Some((variables, entered)) = this.enter(location)? else {
                continue;
            };
            for call in 0..goal.tuples()[tuple].calls().len() {
                for (answer, outcome) in this.children(
                    tuple,
                    call,
                    &variables,
                    Outcome {
                        sizes: Vec::new(),
                        ..entered.clone()
                    },
                )? {
                    pending.extend(this.include(answer, &outcome.points(), precision)?);
                }
            }
        }
        Some(this)
    }

    pub(super) fn dimension(&self, tuple: usize) -> usize {
        self.relevance
            .positions(&self.goal.tuples()[tuple].rule.lhs)
            .count()
    }

    pub(super) fn tuple_at(&self, location: usize) -> usize {
        self.regions
            .get_index(location)
            .expect("the index of a location")
            .0
            .tuple
    }

    /// The location that had to grow, if any.
    fn include(
        &mut self,
        tuple: usize,
        points: &[Point],
        precision: Precision,
    ) -> Option<Option<usize>> {
        let dimension = self.dimension(tuple);
        self.evaluator.work.spend(points.len() * dimension.pow(2))?;
        let mut facts: Vec<Fact> = (0..dimension)
            .map(|index| Fact::of_size(points, index))
            .collect();
        let numbers: Vec<usize> = facts.iter().positions(|fact| !fact.is_tag()).collect();
        match precision {
            Precision::Tags => numbers
                .into_iter()
                .for_each(|index| facts[index] = Fact::Unknown),
            Precision::Comparisons | Precision::BaseCases => facts.extend(
                numbers
                    .into_iter()
                    .tuple_combinations()
                    .map(|(left, right)| Fact::of_difference(points, left, right)),
            ),
        }
        let place = Place {
            tuple,
            facts: Some(facts),
        };
        match self.regions.get_full_mut(&place) {
            Some((location, _, region)) => Some(region.widen(points).then_some(location)),
            None => (self.regions.len() < MAX_LOCATIONS).then(|| {
                Some(
                    self.regions
                        .insert_full(place, Region::around(dimension, points))
                        .0,
                )
            }),
        }
    }

    /// What is known at a location, unless it is never used.
    fn enter(&self, location: usize) -> Option<Option<(Variables, Outcome)>> {
        let (place, region) = self.regions.get_index(location)?;
        let (mut variables, mut known) = (Variables::default(), Polyhedron::new());
        let sizes = self.evaluator.patterns(
            self.relevance
                .args(&self.goal.tuples()[place.tuple].rule.lhs),
            &mut variables,
            &mut known,
        )?;
        Some(
            Outcome { known, sizes }
                .within(region, self.dimension(place.tuple))
                .map(|outcome| (variables, outcome)),
        )
    }

    /// Each way in which a tuple may answer the call, with its argument sizes appended.
    fn children(
        &self,
        tuple: usize,
        call: usize,
        variables: &Variables,
        start: Outcome,
    ) -> Option<Vec<(usize, Outcome)>> {
        let first_arg = start.sizes.len();
        let args = self
            .relevance
            .args(&self.goal.tuples()[tuple].calls()[call]);
        let mut children = Vec::new();
        for outcome in self.evaluator.evaluate(args, variables, start)? {
            for &answer in self.goal.graph().answers(tuple, call) {
                self.evaluator.work.spend(outcome.known.generators())?;
                let mut child = outcome.clone();
                let patterns = self.relevance.args(&self.goal.tuples()[answer].rule.lhs);
                let expected = self.evaluator.patterns(
                    patterns,
                    &mut Variables::default(),
                    &mut child.known,
                )?;
                expected
                    .iter()
                    .zip(&child.sizes[first_arg..])
                    .for_each(|(expected, actual)| child.known.equate(expected, actual));
                if !child.known.is_empty() {
                    children.push((answer, child));
                }
            }
        }
        Some(children)
    }

    /// The transitions from the locations that start terms lead to.
    pub(super) fn transitions(&self) -> Option<Vec<Transition>> {
        let mut transitions = Vec::new();
        let mut reached: Set<usize> = self
            .regions
            .keys()
            .positions(|place| place.facts.is_none())
            .collect();
        let (mut next, mut room) = (0, MAX_GENERATORS);
        while let Some(&source) = reached.get_index(next) {
            next += 1;
            let tuple = self.tuple_at(source);
            let Some((variables, entered)) = self.enter(source)? else {
                continue;
            };
            let mut cases = vec![(Vec::new(), entered)];
            for call in 0..self.goal.tuples()[tuple].calls().len() {
                for (targets, outcome) in cases.clone() {
                    let first_arg = outcome.sizes.len();
                    for (answer, child) in self.children(tuple, call, &variables, outcome)? {
                        let target =
                            self.narrowest(answer, &child.known.image(&child.sizes[first_arg..]))?;
                        room = room.checked_sub(child.known.generators())?;
                        reached.insert(target);
                        cases.push(([&targets[..], &[target]].concat(), child));
                    }
                }
            }
            transitions.extend(cases.into_iter().map(|(targets, outcome)| Transition {
                source,
                targets,
                points: outcome.points(),
            }));
        }
        Some(transitions)
    }

    /// Of the tuple's locations that hold `points`, the one that says most.
    fn narrowest(&self, tuple: usize, points: &[Point]) -> Option<usize> {
        let holding = self
            .regions
            .iter()
            .enumerate()
            .filter(|(_, (place, region))| place.tuple == tuple && region.contains(points));
        holding
            .max_by_key(|(_, (_, region))| region.strength())
            .map(|(location, _)| location)
    }
}
