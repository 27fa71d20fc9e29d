//! What the encodings need of a SAT solver.

/// A literal: twice its variable, plus one if negated. Variables count from 0.
pub(super) type Code = i32;

pub(super) trait Solver: Default {
    /// The positive literal of the next variable.
    fn new_variable(&mut self) -> Code;

    /// Makes the solver try this literal first whenever it decides its variable. Call it before
    /// the first search with that variable.
    fn prefer(&mut self, literal: Code);

    fn add_clause(&mut self, literals: impl Iterator<Item = Code>);

    /// Whether the clauses and the assumptions are satisfiable, or `None` after about so many more
    /// conflicts or propagations.
    fn solve(
        &mut self,
        assumptions: impl Iterator<Item = Code>,
        conflicts: u32,
        propagations: i32,
    ) -> Option<bool>;

    /// The conflicts of all searches so far, wrapping.
    fn conflicts(&self) -> u32;

    /// The value in the model, which the last search must have found.
    fn value(&self, literal: Code) -> bool;
}
