//! Contracts: polynomial inequalities between the arguments, results and costs of calls.
//!
//! Indices count from 0. The variables of a list of terms are numbered in the order in which they
//! first occur, so no step of a proof depends on how a unifier names them.

use crate::term::{Symbol, Term};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contracts {
    pub measures: Vec<Measure>,
    pub contracts: Vec<Contract>,
    /// For each function that a start term may call, the fact that bounds its cost.
    pub bounds: Vec<FactId>,
}

/// A natural number for each term, such as the length of a list. It is 0 for a variable, and for
/// a term whose root has no equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measure {
    /// The measure is O(n^degree) on constructor terms of size n.
    pub degree: u32,
    /// The measure of c(x₀, x₁, …), in which variable i is argument i.
    pub equations: Vec<(Symbol, Polynomial)>,
}

/// Whenever all `calls` have the results that they state, no fact is negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Contract {
    /// Variables are numbered through each call's term and then its result.
    pub calls: Vec<Call>,
    pub facts: Vec<Polynomial>,
    pub proof: Analysis,
}

/// `term` is a function applied to values, and it evaluates to the value `result`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub term: Term,
    pub result: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FactId {
    pub contract: usize,
    pub fact: usize,
}

/// A case analysis. A *case* has a value for each variable of the contract, and a list of calls.
/// Its variables are numbered through those values, and then through the calls.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Analysis {
    /// One branch for each rule that may rewrite the call, and a last one if it may be its own
    /// result. The call leaves the list, and the calls of the right side join its end.
    Unfold {
        call: usize,
        branches: Vec<Analysis>,
    },
    /// The value of the variable has the symbol at its root, or it has not.
    Split {
        variable: usize,
        symbol: Symbol,
        with: Box<Analysis>,
        without: Box<Analysis>,
    },
    /// One witness for each fact of the contract.
    Conclude {
        premises: Vec<Premise>,
        witnesses: Vec<Witness>,
    },
    /// The witness shows that −1 is not negative, so the case never occurs.
    Refute {
        premises: Vec<Premise>,
        witness: Witness,
    },
}

/// A polynomial that is not negative in a case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Premise {
    /// A fact of the contract whose calls match these distinct calls of the case.
    Fact { fact: FactId, calls: Vec<usize> },
    /// max(0, operands) − operands\[operand\].
    AtLeast {
        operands: Vec<Polynomial>,
        operand: usize,
    },
    /// bound − max(0, operands). From earlier premises, the witnesses show that `bound` is at
    /// least 0, and at least each operand.
    AtMost {
        operands: Vec<Polynomial>,
        bound: Polynomial,
        witnesses: Vec<Witness>,
    },
}

/// Shows that a goal is not negative: scale·goal − Σ factor·premise has no negative coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub scale: i64,
    /// The index of a premise, and a factor without negative coefficients.
    pub products: Vec<(usize, Polynomial)>,
}

/// A sum of monomials, in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(pub Vec<Monomial>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Monomial {
    pub coefficient: i64,
    pub factors: Vec<Atom>,
}

/// A natural number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Size {
        measure: usize,
        variable: usize,
    },
    /// The number of counted steps that the call takes.
    Cost {
        call: usize,
    },
    /// The greatest of 0 and the operands. Two are the same atom if their operands are equal as
    /// polynomials, one by one.
    Max(Vec<Polynomial>),
}
