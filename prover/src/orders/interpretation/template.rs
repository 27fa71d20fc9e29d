//! The forms of interpretation that can be searched for.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Template {
    pub shape: Shape,
    /// The greatest degree of the bound. Matrices need at least 1.
    pub degree: u32,
    pub range: Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// Only start symbols have monomials up to the template's degree; all others are linear.
    LinearCalls,
    /// Every symbol but the constructors has monomials up to the template's degree.
    Polynomial,
    /// Constructors have upper triangular matrices.
    Matrix { dimension: usize },
}

/// How large numbers may get.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Range {
    pub coefficient: usize,
    pub constant: usize,
    /// The greatest coefficient or constant in the value of a term.
    pub value: usize,
}

impl Range {
    pub(crate) const TINY: Range = Range {
        coefficient: 1,
        constant: 1,
        value: 3,
    };
    pub(crate) const SMALL: Range = Range {
        coefficient: 2,
        constant: 3,
        value: 7,
    };
    pub(crate) const MEDIUM: Range = Range {
        coefficient: 3,
        constant: 7,
        value: 15,
    };
    pub(crate) const LARGE: Range = Range {
        coefficient: 7,
        constant: 15,
        value: 40,
    };
}

impl Shape {
    pub(super) fn dimension(self) -> usize {
        match self {
            Shape::LinearCalls | Shape::Polynomial => 1,
            Shape::Matrix { dimension } => dimension,
        }
    }
}
