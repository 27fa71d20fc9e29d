//! The orders to try, cheapest first.

use super::obstacle::{Failure, Obstacle};
use crate::OrderKind;
use crate::budget::{Budget, Found};
use crate::orders::interpretation::{self, Range, Shape, Template};
use crate::orders::orientation::{Orientation, Oriented};
use crate::orders::path_order::{self, Filtering, Variant};
use itertools::Itertools;
use popstar_schema::term::Rule;
use popstar_schema::{UpperBound, limits};

#[derive(Clone, Copy)]
pub(super) enum Candidate {
    Path(Variant),
    Interpretation { template: Template, conflicts: u32 },
}

const fn interpretation(shape: Shape, degree: u32, range: Range, conflicts: u32) -> Candidate {
    Candidate::Interpretation {
        template: Template {
            shape,
            degree,
            range,
        },
        conflicts,
    }
}

const CANDIDATES: [Candidate; 13] = [
    Candidate::Path(Variant::SmallPop {
        max_degree: limits::DEGREE,
    }),
    Candidate::Path(Variant::PopWithDegree),
    Candidate::Path(Variant::Pop),
    interpretation(Shape::Polynomial, 1, Range::SMALL, 1_000),
    interpretation(Shape::Matrix { dimension: 1 }, 1, Range::SMALL, 1_000),
    interpretation(Shape::Polynomial, 1, Range::LARGE, 1_000),
    interpretation(Shape::Polynomial, 2, Range::SMALL, 1_500),
    interpretation(Shape::LinearCalls, 2, Range::MEDIUM, 1_000),
    interpretation(Shape::Matrix { dimension: 2 }, 2, Range::SMALL, 1_000),
    interpretation(Shape::Matrix { dimension: 2 }, 1, Range::SMALL, 1_000),
    interpretation(Shape::Matrix { dimension: 3 }, 3, Range::TINY, 1_000),
    interpretation(Shape::Matrix { dimension: 3 }, 2, Range::TINY, 300),
    interpretation(Shape::Matrix { dimension: 3 }, 1, Range::TINY, 300),
];

/// Samples of a large task have this many rules, then four times as many, and so on.
const FIRST_SAMPLE: usize = 12;

pub(super) struct Candidates(Vec<Candidate>);

impl Candidates {
    pub(super) fn of(orders: &[OrderKind]) -> Self {
        if orders.iter().all(|&kind| kind == OrderKind::Pop) {
            return Self(vec![Candidate::Path(Variant::Pop)]);
        }
        Self(
            CANDIDATES
                .into_iter()
                .filter(|candidate| orders.contains(&candidate.kind()))
                .collect(),
        )
    }

    pub(super) fn has_interpretations(&self) -> bool {
        self.0
            .iter()
            .any(|candidate| matches!(candidate, Candidate::Interpretation { .. }))
    }

    /// The bound to ask for once `bound` is proved. No order is searched for O(1) in particular.
    pub(super) fn next_limit(&self, bound: UpperBound) -> Option<UpperBound> {
        let limit = UpperBound::Degree(match bound {
            UpperBound::Polynomial => limits::DEGREE,
            UpperBound::Degree(0 | 1) => return None,
            UpperBound::Degree(degree) => degree - 1,
        });
        self.0
            .iter()
            .any(|candidate| candidate.may_reach(limit))
            .then_some(limit)
    }
}

impl Candidate {
    fn kind(self) -> OrderKind {
        match self {
            Self::Path(Variant::SmallPop { .. }) => OrderKind::SmallPop,
            Self::Path(Variant::Pop | Variant::PopWithDegree) => OrderKind::Pop,
            Self::Interpretation { template, .. } => match template.shape {
                Shape::Matrix { .. } => OrderKind::Matrix,
                _ => OrderKind::Polynomial,
            },
        }
    }

    fn name(self) -> &'static str {
        match self.kind() {
            OrderKind::Pop => "POP*",
            OrderKind::SmallPop => "small POP*",
            OrderKind::Polynomial => "polynomial",
            OrderKind::Matrix => "matrix",
        }
    }

    fn may_reach(self, limit: UpperBound) -> bool {
        match self {
            Self::Path(variant) => variant != Variant::Pop || limit == UpperBound::Polynomial,
            Self::Interpretation { template, .. } => UpperBound::Degree(template.degree) <= limit,
        }
    }

    pub(super) fn orient(
        self,
        orientation: &Orientation,
        filtering: Filtering,
        budget: &Budget,
    ) -> Result<Oriented, Failure> {
        let found = match self {
            Self::Path(variant) => path_order::decide(orientation, variant, filtering, budget)?
                .map_err(|cause| Obstacle::PathOrder {
                    order: self.name(),
                    cause,
                }),
            Self::Interpretation {
                template,
                conflicts,
            } => interpret(orientation, template, conflicts, budget)?
                .ok_or(Obstacle::NoInterpretation(self.name())),
        };
        Ok(found?)
    }
}

/// Most large tasks have no interpretation, and their smallest rules alone show that quickly.
fn interpret(
    orientation: &Orientation,
    template: Template,
    conflicts: u32,
    budget: &Budget,
) -> Found<Oriented> {
    let sizes = orientation.rules().map(Rule::size).sorted().collect_vec();
    let counts = std::iter::successors(Some(FIRST_SAMPLE), |count| Some(4 * count));
    for count in counts.take_while(|count| 2 * count < sizes.len()) {
        let smallest = |rules: &[Rule]| {
            rules
                .iter()
                .filter(|rule| rule.size() <= sizes[count])
                .take(count)
                .cloned()
                .collect()
        };
        let sample = Orientation {
            required: smallest(&orientation.required),
            candidates: Vec::new(),
            weak: smallest(&orientation.weak),
            compounds: orientation.compounds.clone(),
            monotone: orientation.monotone.clone(),
            ..*orientation
        };
        if interpretation::search(&sample, template, conflicts, budget)?.is_none() {
            return Ok(None);
        }
    }
    interpretation::search(orientation, template, conflicts, budget)
}

/// What the candidates gave for one task so far. No candidate is tried twice.
#[derive(Default)]
pub(super) struct Attempts {
    results: [Option<Result<Oriented, Obstacle>>; CANDIDATES.len()],
}

impl Attempts {
    /// The first order whose bound is within `limit`.
    pub(super) fn first_within(
        &mut self,
        candidates: &Candidates,
        limit: UpperBound,
        mut attempt: impl FnMut(Candidate) -> Result<Oriented, Failure>,
    ) -> Result<Oriented, Failure> {
        for (&candidate, result) in candidates.0.iter().zip(&mut self.results) {
            if result.is_none() && candidate.may_reach(limit) {
                *result = Some(match attempt(candidate) {
                    Ok(oriented) => Ok(oriented),
                    Err(Failure::Blocked(obstacle)) => Err(obstacle),
                    Err(Failure::Stopped) => return Err(Failure::Stopped),
                });
            }
            if let Some(Ok(oriented)) = result
                && oriented.bound <= limit
            {
                return Ok(oriented.clone());
            }
        }
        let obstacles = self
            .results
            .iter()
            .flatten()
            .filter_map(|result| result.as_ref().err());
        Err(Obstacle::Each(obstacles.unique_by(ToString::to_string).cloned().collect()).into())
    }
}
