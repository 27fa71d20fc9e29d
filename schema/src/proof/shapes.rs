//! Lower bounds from lemmas about calls whose arguments have given shapes.
//!
//! Shapes, lemmas, facts and unknowns are referred to by number, from 0.

use super::CallMeasure;
use crate::term::{Position, Rule, Symbol, Term, Var};
use num_rational::BigRational;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShapeProof {
    pub shapes: Vec<Shape>,
    /// The *power* of a call is this number, raised to the call's level.
    pub base: BigRational,
    /// They may all use each other.
    pub lemmas: Vec<Lemma>,
    pub family: Family,
    /// Shows that the cost-free rules terminate.
    pub weak_termination: Option<Vec<CallMeasure>>,
}

/// A nonterminal of a regular tree grammar, whose terms carry some numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    pub measures: usize,
    pub productions: Vec<Production>,
}

/// The number of a shape. `None` admits every normal form, and has no measures.
pub type ShapeOrAny = Option<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub constructor: Symbol,
    pub children: Vec<ShapeOrAny>,
    /// The unknowns are the measures of the children, from left to right.
    pub measures: Vec<Polynomial>,
}

/// A call that meets the conditions has one of the outcomes, or infinite cost.
///
/// Unknown 0 is the power of the call, and the measures of the arguments follow. An outcome goes on
/// with the cost, and then the measures of the result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    pub symbol: Symbol,
    pub arguments: Vec<ShapeOrAny>,
    pub conditions: Vec<Fact>,
    /// The level of a call is the least of these, rounded down, or 0 if there is none.
    pub levels: Vec<Polynomial>,
    pub outcomes: Vec<Outcome>,
    pub proof: Vec<Tactic>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub result: ShapeOrAny,
    pub facts: Vec<Fact>,
}

/// A start term for each n. Its level is n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Family {
    pub blocks: Vec<Block>,
    pub term: Term,
    /// A lower bound in the power (unknown 0) and n (unknown 1). Without it, the cost is infinite.
    pub cost: Option<Polynomial>,
    pub proof: Vec<Tactic>,
}

/// A variable that stands for n nested copies of `context` around `core`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub var: Var,
    pub shape: usize,
    /// One layer, with `var` in its hole.
    pub context: Term,
    /// It may mention earlier blocks.
    pub core: Term,
}

/// Acts on the first open case of a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tactic {
    /// Opens a case for each production of the variable at this position.
    Split(Position),
    Rewrite(Position, Rule),
    /// Runs the subterm to some normal form.
    Evaluate(Position),
    /// Opens a case for each outcome of the lemma.
    Apply {
        position: Position,
        lemma: usize,
        conditions: Vec<Witness>,
    },
    /// Uses a fact to replace an unknown everywhere.
    Solve {
        fact: usize,
        unknown: usize,
    },
    /// Adds the fact that `lesser` is at most base^`drop` times `greater`.
    Compare {
        lesser: Power,
        greater: Power,
        drop: i32,
        /// For each level of `greater`, a level of `lesser` that is at most `drop` above it.
        levels: Vec<(usize, Witness)>,
    },
    /// Closes the case by showing −1 ≥ 0.
    Refute(Witness),
    /// Closes the case with this outcome.
    Conclude {
        outcome: usize,
        facts: Vec<Witness>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Power {
    /// The number 1, whose level is 0.
    One,
    /// That of the call that the case is about.
    Own,
    /// Counts the lemmas that were applied in the case.
    Call(usize),
}

/// `polynomial` = 0, or `polynomial` ≥ 0. An equation needs two witnesses: for ≥, and then for ≤.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fact {
    pub polynomial: Polynomial,
    pub is_equation: bool,
}

/// Multiples of facts that leave no negative coefficient when they are taken from the goal.
pub type Witness = Vec<(usize, Polynomial)>;

/// A sum of coefficients, each times a product of unknowns.
pub type Polynomial = Vec<(BigRational, Vec<usize>)>;
