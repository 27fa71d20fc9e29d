//! Linear ranking functions over the sizes of normal forms.

use crate::term::{Rule, Symbol};

/// `constant + Σ coefficients[i]·x_i`. As a constraint it says that this is at least 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear {
    pub constant: i64,
    pub coefficients: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ranking {
    /// The size of a normal form, from those of its arguments. An unlisted root has size 0.
    pub sizes: Vec<(Symbol, Linear)>,
    /// Of a defined symbol that is not listed, nothing is known.
    pub summaries: Vec<Summary>,
    pub locations: Vec<Location>,
}

/// What holds between the sizes of a function's arguments and, as the last variable, its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub symbol: Symbol,
    /// All constraints of some case hold.
    pub cases: Vec<Vec<Linear>>,
}

/// The uses of a tuple whose argument sizes meet `invariant`. `rank` bounds how many uses
/// from there on call a shifted tuple.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    pub tuple: Rule,
    pub invariant: Vec<Linear>,
    pub rank: Linear,
}
