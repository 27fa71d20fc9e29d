//! Which orders and ranking functions are tried at which effort.

use crate::OrderKind;
use crate::orders::interpretation::{Range, Shape, Template};
use crate::orders::path_order::Variant;
use crate::orders::ranking::{Abstraction, Measure, Precision};

/// How hard to try. Each level costs a few times the one before.
pub(super) type Effort = u32;

pub(super) const MAX_EFFORT: Effort = 4;
/// Greater degrees come from decomposition and from POP* only.
pub(super) const MAX_ORDER_DEGREE: u32 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Method {
    Interpretation(Template),
    WeightGap(Template),
    Path(Variant),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Attempt {
    pub method: Method,
    pub conflicts: u32,
}

impl Method {
    pub(super) fn kind(self) -> OrderKind {
        match self {
            Method::Interpretation(template) | Method::WeightGap(template) => {
                match template.shape {
                    Shape::Matrix { .. } => OrderKind::Matrix,
                    Shape::LinearCalls | Shape::Polynomial => OrderKind::Polynomial,
                }
            }
            Method::Path(Variant::Pop | Variant::PopWithDegree) => OrderKind::Pop,
            Method::Path(Variant::SmallPop { .. }) => OrderKind::SmallPop,
        }
    }
}

// An order that exists is nearly always found within the first thousand conflicts.
const FIRST_CONFLICTS: u32 = 600;
const CONFLICT_GROWTH: u32 = 3;

const MATRIX_2: Shape = Shape::Matrix { dimension: 2 };
const MATRIX_3: Shape = Shape::Matrix { dimension: 3 };
const MATRIX_4: Shape = Shape::Matrix { dimension: 4 };

/// The effort from which a template is tried, its degree, its shape and its range.
type Entry = (Effort, u32, Shape, Range);

const INTERPRETATIONS: &[Entry] = &[
    (0, 0, Shape::Polynomial, Range::SMALL),
    (2, 0, Shape::Polynomial, Range::LARGE),
    (0, 1, Shape::Polynomial, Range::SMALL),
    (1, 1, MATRIX_2, Range::TINY),
    (2, 1, MATRIX_3, Range::TINY),
    (2, 1, MATRIX_2, Range::SMALL),
    (3, 1, Shape::Polynomial, Range::MEDIUM),
    (3, 1, MATRIX_3, Range::SMALL),
    (4, 1, MATRIX_4, Range::TINY),
    (4, 1, Shape::Polynomial, Range::LARGE),
    (0, 2, Shape::LinearCalls, Range::TINY),
    (1, 2, Shape::Polynomial, Range::TINY),
    (1, 2, MATRIX_2, Range::TINY),
    (2, 2, Shape::LinearCalls, Range::SMALL),
    (3, 2, MATRIX_2, Range::SMALL),
    (3, 2, Shape::Polynomial, Range::SMALL),
    (3, 2, MATRIX_3, Range::TINY),
    (4, 2, Shape::LinearCalls, Range::MEDIUM),
    (2, 3, Shape::LinearCalls, Range::TINY),
    (2, 3, MATRIX_3, Range::TINY),
    (3, 3, Shape::Polynomial, Range::TINY),
    (4, 3, Shape::LinearCalls, Range::SMALL),
    (4, 4, MATRIX_4, Range::TINY),
];

const WEIGHT_GAPS: &[Entry] = &[
    (1, 1, Shape::Polynomial, Range::SMALL),
    (3, 1, MATRIX_2, Range::TINY),
    (3, 2, MATRIX_2, Range::TINY),
];

/// The effort from which a ranking function is sought, and how.
const ABSTRACTIONS: &[(Effort, Measure, Precision, usize)] = &[
    (0, Measure::Length, Precision::Tags, 50_000),
    (0, Measure::Length, Precision::Comparisons, 200_000),
    (1, Measure::Nodes, Precision::Tags, 50_000),
    (1, Measure::Length, Precision::BaseCases, 1_000_000),
    (2, Measure::Length, Precision::Comparisons, 5_000_000),
    (2, Measure::Length, Precision::Tags, 1_000_000),
    (2, Measure::Nodes, Precision::BaseCases, 2_000_000),
    (3, Measure::Nodes, Precision::Comparisons, 5_000_000),
];

pub(super) fn conflicts(effort: Effort) -> u32 {
    FIRST_CONFLICTS * CONFLICT_GROWTH.pow(effort)
}

fn attempts(
    entries: &[Entry],
    method: fn(Template) -> Method,
    degree: u32,
    effort: Effort,
) -> impl Iterator<Item = Attempt> {
    let due = entries
        .iter()
        .filter(move |entry| entry.0 <= effort && entry.1 == degree);
    due.map(move |&(first, degree, shape, range)| Attempt {
        method: method(Template {
            shape,
            degree,
            range,
        }),
        conflicts: conflicts(effort - first),
    })
}

/// The interpretations for exactly this degree, cheapest first.
pub(super) fn interpretations(degree: u32, effort: Effort) -> impl Iterator<Item = Attempt> {
    attempts(INTERPRETATIONS, Method::Interpretation, degree, effort)
}

pub(super) fn weight_gaps(degree: u32, effort: Effort) -> impl Iterator<Item = Attempt> {
    attempts(WEIGHT_GAPS, Method::WeightGap, degree, effort)
}

/// The orders for tuples at exactly this degree.
pub(super) fn tuple_orders(degree: u32, effort: Effort) -> impl Iterator<Item = Attempt> {
    let variant = if degree > MAX_ORDER_DEGREE {
        Variant::PopWithDegree
    } else {
        Variant::SmallPop { max_degree: degree }
    };
    let path_order = (effort >= 1 && degree >= 1).then_some(Attempt {
        method: Method::Path(variant),
        conflicts: conflicts(1),
    });
    interpretations(degree, effort).chain(path_order)
}

/// The ranking functions for exactly this degree.
pub(super) fn abstractions(degree: u32, effort: Effort) -> impl Iterator<Item = Abstraction> {
    let due = ABSTRACTIONS
        .iter()
        .filter(move |entry| entry.0 <= effort && degree <= 1);
    due.map(move |&(_, measure, precision, work)| Abstraction {
        measure,
        precision,
        constant: degree == 0,
        work,
    })
}
