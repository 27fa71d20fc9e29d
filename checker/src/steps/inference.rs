//! What a step concludes: its sub-problems, and how their bounds make up the bound of its problem.

use crate::state::State;
use popstar_schema::UpperBound;

pub(crate) const CONSTANT: UpperBound = UpperBound::Degree(0);

/// There is no default: each step picks one of the constructors, as its theorem says.
pub(crate) struct Inference {
    /// What the step accounts for itself, such as the degree of its order.
    pub own: UpperBound,
    pub problems: Vec<State>,
    pub combination: Combination,
}

#[derive(Clone, Copy)]
pub(crate) enum Combination {
    Sum,
    Product,
}

impl Inference {
    /// The problem has this bound, and nothing is left to prove.
    pub(super) fn closes(bound: UpperBound) -> Self {
        Self {
            own: bound,
            ..Self::sum(Vec::new())
        }
    }

    /// The problem has every bound that `next` has.
    pub(super) fn reduces_to(next: State) -> Self {
        Self::sum(vec![next])
    }

    /// The bound is `own` plus that of `next`.
    pub(super) fn adds(own: UpperBound, next: State) -> Self {
        Self {
            own,
            ..Self::reduces_to(next)
        }
    }

    /// The bounds of the problems add.
    pub(super) fn sum(problems: Vec<State>) -> Self {
        Self {
            own: CONSTANT,
            problems,
            combination: Combination::Sum,
        }
    }

    /// The bounds of the two problems multiply. Neither may have [known](State::known) rules.
    pub(super) fn product(upper: State, lower: State) -> Self {
        assert!(
            upper.known.is_empty() && lower.known.is_empty(),
            "the share of known rules must not be multiplied"
        );
        Self {
            own: CONSTANT,
            problems: vec![upper, lower],
            combination: Combination::Product,
        }
    }
}

impl Combination {
    pub(crate) fn of(self, left: UpperBound, right: UpperBound) -> UpperBound {
        use UpperBound::{Degree, Polynomial};
        match (self, left, right) {
            (Self::Sum, ..) => left.max(right),
            (Self::Product, Degree(left), Degree(right)) => {
                left.checked_add(right).map_or(Polynomial, Degree)
            }
            (Self::Product, ..) => Polynomial,
        }
    }
}
