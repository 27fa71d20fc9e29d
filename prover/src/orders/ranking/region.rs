//! Sets of size vectors, described by bounds on a fixed list of small linear forms.

use super::polyhedron::{Form, Point, Polyhedron, minimum};
use super::sizes::FIRST_TAG;
use itertools::Itertools;
use std::sync::OnceLock;

pub(super) const MAX_DIMENSION: usize = 8;
/// Sums of three sizes are tracked up to this dimension.
const MAX_DIMENSION_OF_TRIPLES: usize = 6;
/// A bound that has been lowered this often only keeps values near zero, so that analysis ends.
const FREE_LOWERINGS: u8 = 2;
const NEAR_ZERO: i64 = 2;

/// The forms in `dimension` variables, simplest first.
fn templates(dimension: usize) -> &'static [Form] {
    static TEMPLATES: [OnceLock<Vec<Form>>; MAX_DIMENSION + 1] =
        [const { OnceLock::new() }; MAX_DIMENSION + 1];
    const SIMPLE: &[&[i64]] = &[
        &[1],
        &[-1],
        &[1, -1],
        &[1, 1],
        &[-1, -1],
        &[2, -1],
        &[-2, 1],
    ];
    const TRIPLES: &[&[i64]] = &[&[1, -1, -1], &[-1, 1, 1]];
    TEMPLATES[dimension].get_or_init(|| {
        let patterns = SIMPLE.iter().chain(
            TRIPLES
                .iter()
                .filter(|_| dimension <= MAX_DIMENSION_OF_TRIPLES),
        );
        let placed = patterns.flat_map(|pattern| {
            (1..=dimension)
                .permutations(pattern.len())
                .map(|variables| {
                    let mut form = Form::from_elem(0, dimension + 1);
                    variables
                        .iter()
                        .zip(*pattern)
                        .for_each(|(&variable, &factor)| form[variable] = factor);
                    form
                })
        });
        placed.unique().collect()
    })
}

/// What is known of one size, or of the difference of two. Vectors that differ in such facts are
/// kept in separate regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Fact {
    Tag(i64),
    Positive,
    NonNegative,
    Zero,
    NonPositive,
    Negative,
    Unknown,
}

fn range(points: &[Point], terms: &[(usize, i64)]) -> (Option<i64>, Option<i64>) {
    let bound = |sign: i64| {
        let mut form = Form::from_elem(0, MAX_DIMENSION + 1);
        terms
            .iter()
            .for_each(|&(index, factor)| form[index + 1] = sign * factor);
        minimum(&form, points).map(|least| sign * least)
    };
    (bound(1), bound(-1))
}

impl Fact {
    pub(super) fn of_size(points: &[Point], index: usize) -> Self {
        match range(points, &[(index, 1)]) {
            (Some(least @ FIRST_TAG..), Some(greatest)) if least == greatest => Fact::Tag(least),
            (_, Some(..=0)) => Fact::Zero,
            (Some(1..), _) => Fact::Positive,
            _ => Fact::Unknown,
        }
    }

    pub(super) fn of_distance_from_one(points: &[Point], index: usize) -> Self {
        match range(points, &[(index, 1)]) {
            (Some(1), Some(1)) => Fact::Zero,
            _ => Fact::Unknown,
        }
    }

    pub(super) fn of_difference(points: &[Point], left: usize, right: usize) -> Self {
        match range(points, &[(left, 1), (right, -1)]) {
            (Some(1..), _) => Fact::Positive,
            (_, Some(..0)) => Fact::Negative,
            (Some(0), Some(0)) => Fact::Zero,
            (Some(0), _) => Fact::NonNegative,
            (_, Some(0)) => Fact::NonPositive,
            _ => Fact::Unknown,
        }
    }

    pub(super) fn is_tag(self) -> bool {
        matches!(self, Fact::Tag(_))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Region {
    dimension: usize,
    /// For each template its lower bound, and how often that was lowered.
    bounds: Vec<(Option<i64>, u8)>,
    constraints: Vec<Form>,
}

impl Region {
    pub(super) fn everything(dimension: usize) -> Self {
        Self {
            dimension,
            bounds: vec![(None, 0); templates(dimension).len()],
            constraints: Vec::new(),
        }
    }

    pub(super) fn around(dimension: usize, points: &[Point]) -> Self {
        let bounds = templates(dimension)
            .iter()
            .map(|form| (minimum(form, points), 0))
            .collect();
        let mut region = Self {
            dimension,
            bounds,
            constraints: Vec::new(),
        };
        region.derive_constraints();
        region
    }

    /// Forms that are at least 0 exactly on the region.
    pub(super) fn constraints(&self) -> &[Form] {
        &self.constraints
    }

    /// A region that lies within another is at least as strong.
    pub(super) fn strength(&self) -> (usize, i64) {
        let bounds = self.bounds.iter().filter_map(|&(bound, _)| bound);
        bounds.fold((0, 0), |(count, sum), bound| {
            (count + 1, sum.saturating_add(bound))
        })
    }

    pub(super) fn contains(&self, points: &[Point]) -> bool {
        self.constraints
            .iter()
            .all(|form| minimum(form, points) >= Some(0))
    }

    /// Grows the region until it holds `points`, and tells whether it had to.
    pub(super) fn widen(&mut self, points: &[Point]) -> bool {
        if self.contains(points) {
            return false;
        }
        for (form, (bound, lowerings)) in templates(self.dimension)
            .iter()
            .zip(&mut self.bounds)
            .filter(|(_, (bound, _))| bound.is_some())
        {
            let least = minimum(form, points);
            if least < *bound {
                *lowerings += 1;
                *bound = if *lowerings <= FREE_LOWERINGS {
                    least
                } else {
                    least
                        .min(Some(NEAR_ZERO))
                        .filter(|&least| least >= -NEAR_ZERO)
                };
            }
        }
        self.derive_constraints();
        true
    }

    fn derive_constraints(&mut self) {
        let mut polyhedron = Polyhedron::new();
        for _ in 0..self.dimension {
            polyhedron.variable();
        }
        let bounded = templates(self.dimension)
            .iter()
            .zip(&self.bounds)
            .filter_map(|(form, &(bound, _))| {
                let mut form = form.clone();
                form[0] = -bound?;
                Some(form)
            });
        self.constraints = bounded.filter(|form| polyhedron.constrain(form)).collect();
    }
}
