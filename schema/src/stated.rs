//! Answers as other tools state them. They may hold bounds that no certificate proves.

use crate::{Answer, LowerBound, UpperBound};
use std::fmt::{self, Display, Formatter};

/// An upper bound of any tool. A smaller value says more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StatedUpper {
    Polynomial(UpperBound),
    /// `EXP`: at most exponential.
    Exponential,
    /// `FINITE`: no start term has infinite cost.
    Finite,
}

/// An [`Answer`] whose upper bound need not be polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct StatedAnswer {
    pub lower: Option<LowerBound>,
    pub upper: Option<StatedUpper>,
}

impl StatedUpper {
    fn is_refuted_by(self, lower: LowerBound) -> bool {
        match self {
            Self::Polynomial(upper) => lower.refutes(upper),
            Self::Exponential | Self::Finite => lower == LowerBound::Infinite,
        }
    }
}

impl StatedAnswer {
    pub fn claims_nothing(self) -> bool {
        self == Self::default()
    }

    /// Whether this answer says at least as much as `other`.
    pub fn implies(self, other: Self) -> bool {
        let is_as_low = |bound| self.upper.is_some_and(|own| own <= bound);
        other.upper.is_none_or(is_as_low) && other.lower <= self.lower
    }

    /// Whether this answer and `other` cannot both be true.
    pub fn contradicts(self, other: Self) -> bool {
        let refutes = |below: Self, above: Self| {
            (below.lower.zip(above.upper)).is_some_and(|(lower, upper)| upper.is_refuted_by(lower))
        };
        refutes(self, other) || refutes(other, self)
    }

    /// `None` if the upper bound is not polynomial.
    pub fn polynomial(self) -> Option<Answer> {
        let upper = match self.upper {
            None => None,
            Some(StatedUpper::Polynomial(upper)) => Some(upper),
            Some(StatedUpper::Exponential | StatedUpper::Finite) => return None,
        };
        let lower = self.lower;
        Some(Answer { lower, upper })
    }
}

impl From<Answer> for StatedAnswer {
    fn from(Answer { lower, upper }: Answer) -> Self {
        let upper = upper.map(StatedUpper::Polynomial);
        Self { lower, upper }
    }
}

impl Display for StatedUpper {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Polynomial(upper) => upper.fmt(f),
            Self::Exponential => f.write_str("EXP"),
            Self::Finite => f.write_str("FINITE"),
        }
    }
}

impl Display for StatedAnswer {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match (self.lower, self.upper) {
            (lower, None) => Answer { lower, upper: None }.fmt(f),
            (None, Some(upper)) => write!(f, "WORST_CASE(?,{upper})"),
            (Some(lower), Some(upper)) => write!(f, "WORST_CASE({lower},{upper})"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(bounds: &str) -> StatedAnswer {
        format!("WORST_CASE({bounds})").parse().unwrap()
    }

    #[test]
    fn only_infinite_cost_refutes_a_bound_above_the_polynomials() {
        for upper in ["?,EXP", "?,FINITE"].map(answer) {
            assert!(answer("INF,?").contradicts(upper) && upper.contradicts(answer("INF,?")));
            assert!(!answer("NON_POLY,?").contradicts(upper));
            assert!(!answer("Omega(n^9),?").contradicts(upper));
        }
        assert!(answer("NON_POLY,?").contradicts(answer("?,POLY")));
    }

    #[test]
    fn each_upper_bound_implies_the_weaker_ones() {
        let bounds = ["?,O(n^9)", "?,POLY", "?,EXP", "?,FINITE", "?,?"].map(answer);
        for (left, stronger) in bounds.iter().enumerate() {
            for (right, &weaker) in bounds.iter().enumerate() {
                assert_eq!(stronger.implies(weaker), left <= right);
            }
        }
    }

    #[test]
    fn the_notations_of_other_tools_are_read() {
        for (written, meant) in [
            ("YES(O(1),O(n^2))", "WORST_CASE(?,O(n^2))"),
            ("YES(O(n^1), POLY)", "WORST_CASE(Omega(n^1),POLY)"),
            ("YES(POLY,POLY)", "WORST_CASE(?,POLY)"),
            ("WORST_CASE(Omega(0), INF)", "MAYBE"),
            ("WORST_CASE(EXP, O(EXP))", "WORST_CASE(NON_POLY,EXP)"),
            ("worst_case(?, finite)", "WORST_CASE(?,FINITE)"),
        ] {
            assert_eq!(written.parse::<StatedAnswer>().unwrap().to_string(), meant);
        }
        assert!("WORST_CASE(?,FINITE)".parse::<Answer>().is_err());
    }
}
