//! Proofs of lower bounds.

use super::shapes::ShapeProof;
use crate::term::{Position, Rule, Substitution, Symbol, Term, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LowerProof {
    Loop(Loop),
    Induction(Induction),
    Shapes(ShapeProof),
}

/// A term that calls itself, each time on arguments from which some layers were taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loop {
    pub pattern: Term,
    /// The variables of the pattern that grow with the start term. Without any, the loop never ends.
    pub pumps: Vec<Pump>,
    /// Starts from the pattern with the layers of every pump put on.
    pub round: Vec<Move>,
    /// How a start term calls the pattern. Without it, the pattern is the start term.
    pub entry: Option<Entry>,
    /// Shows that the cost-free rules terminate.
    pub weak_termination: Option<Vec<CallMeasure>>,
}

/// A variable that stands for many nested copies of one context.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pump {
    pub var: Var,
    /// One layer, with `var` in its hole.
    pub context: Term,
    /// How many layers a round takes off at most.
    pub layers: u32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub start: Term,
    pub moves: Vec<Move>,
}

/// What happens to the subterm at `position`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    pub position: Position,
    pub action: Action,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    Rewrite(Rule),
    /// It runs to some normal form, which is called `result`.
    Evaluate {
        result: Var,
    },
    /// The same, for a subterm that is this instance of the pattern, and whose cost counts.
    Call {
        instance: Substitution,
        result: Var,
    },
    /// It is the left side of a lemma, with these values for the indices. `result` names its
    /// normal form if the lemma has no right side.
    Apply {
        lemma: usize,
        indices: Vec<Height>,
        result: Option<Var>,
    },
}

/// Lemmas, each of which may use the earlier ones. The last is about start terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Induction {
    pub lemmas: Vec<Lemma>,
    pub doubling: Option<Doubling>,
    /// Shows that the cost-free rules terminate.
    pub weak_termination: Option<Vec<CallMeasure>>,
}

/// For all values of the indices, `lhs` rewrites to `rhs`, or to something if there is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lemma {
    pub towers: Vec<Tower>,
    pub lhs: Term,
    pub rhs: Option<Term>,
    /// The case in which the first index is 0. Without it the proof is direct, not by induction.
    pub base: Option<Vec<Move>>,
    pub step: Vec<Move>,
}

/// An index that only the right side of the last lemma has. The lemma holds for some value of it,
/// which at least doubles with each step of the induction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Doubling {
    pub index: usize,
    /// Its value in the base case.
    pub base: Height,
    /// Its value after the step, where `index` is its value in the hypothesis.
    pub step: Height,
}

/// A variable that stands for `height` nested copies of `context` around `core`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tower {
    pub var: Var,
    /// One layer, with `var` in its hole.
    pub context: Term,
    pub height: Height,
    /// It may mention earlier towers.
    pub core: Term,
}

/// A sum of monomials. A coefficient is written by repetition.
pub type Height = Vec<Monomial>;
/// A product of indices. The empty one is 1.
pub type Monomial = Vec<usize>;

/// What decreases from one call of a cost-free rule to the next: the level of the symbol, or else
/// the total size of some of its arguments.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CallMeasure {
    pub symbol: Symbol,
    pub level: u32,
    pub arguments: Vec<usize>,
}

impl Pump {
    /// `core` inside `layers` copies of the context.
    pub fn wrap(&self, core: Term, layers: u32) -> Term {
        (0..layers).fold(core, |inner, _| {
            self.context
                .apply(&[(self.var, inner)].into_iter().collect())
        })
    }
}
