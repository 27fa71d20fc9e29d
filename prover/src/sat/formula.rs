//! Clauses and shared gates, with constants folded before the solver sees them.

use super::solver::{Code, Solver};
use crate::budget::{Budget, Stopped};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::Not;

#[cfg(feature = "minisat")]
type Chosen = super::minisat::MiniSat;
#[cfg(not(feature = "minisat"))]
type Chosen = super::batsat::BatSat;

/// The solver looks at the budget after this many propagations, some tens of milliseconds.
const PROPAGATIONS_PER_SLICE: i32 = 500_000;
/// Keeps one formula within about 150 MB.
const MAX_CLAUSES: usize = 2_000_000;

/// A literal or a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(Code);

impl Lit {
    pub(crate) const TRUE: Lit = Lit(0);
    pub(crate) const FALSE: Lit = Lit(1);
}

impl From<bool> for Lit {
    fn from(value: bool) -> Self {
        if value { Lit::TRUE } else { Lit::FALSE }
    }
}

impl Not for Lit {
    type Output = Lit;

    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

type Lits = SmallVec<[Lit; 4]>;

pub(crate) struct Formula {
    solver: Chosen,
    conjunctions: FxHashMap<Lits, Lit>,
    clauses: usize,
}

impl Formula {
    pub(crate) fn new() -> Self {
        let mut solver = Chosen::default();
        let truth = solver.new_variable();
        solver.add_clause([truth].into_iter());
        Self {
            solver,
            conjunctions: FxHashMap::default(),
            clauses: 0,
        }
    }

    pub(crate) fn fresh(&mut self) -> Lit {
        Lit(self.solver.new_variable())
    }

    /// Makes the solver try `lit` first. Otherwise it tries a fresh variable false first.
    pub(crate) fn prefer(&mut self, lit: Lit) {
        self.solver.prefer(lit.0);
    }

    /// Demands that one of `lits` holds.
    pub(crate) fn clause(&mut self, lits: &[Lit]) {
        if !lits.contains(&Lit::TRUE) {
            self.clauses += 1;
            self.solver.add_clause(
                lits.iter()
                    .filter(|&&lit| lit != Lit::FALSE)
                    .map(|lit| lit.0),
            );
        }
    }

    /// An encoder should give up once this holds, to bound memory.
    pub(crate) fn is_too_large(&self) -> bool {
        self.clauses > MAX_CLAUSES
    }

    /// A literal that is equivalent to the conjunction.
    pub(crate) fn and(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        let mut inputs: Lits = lits.into_iter().filter(|&lit| lit != Lit::TRUE).collect();
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => return Lit::TRUE,
            [only] | [only @ Lit::FALSE, ..] => return only,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => return Lit::FALSE,
            _ => {}
        }
        if let Some(&gate) = self.conjunctions.get(&inputs) {
            return gate;
        }
        let gate = self.fresh();
        for &input in &inputs {
            self.clause(&[!gate, input]);
        }
        self.clause(
            &inputs
                .iter()
                .map(|&input| !input)
                .chain([gate])
                .collect::<Lits>(),
        );
        self.conjunctions.insert(inputs, gate);
        gate
    }

    /// A literal that is equivalent to the disjunction.
    pub(crate) fn or(&mut self, lits: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(lits.into_iter().map(Not::not))
    }

    /// Whether the formula holds with `assumptions`, or `None` if that takes more conflicts.
    /// Clauses may be added between calls.
    pub(crate) fn solve(
        &mut self,
        assumptions: &[Lit],
        conflicts: u32,
        budget: &Budget,
    ) -> Result<Option<bool>, Stopped> {
        let before = self.solver.conflicts();
        loop {
            budget.check()?;
            let left = conflicts.saturating_sub(self.solver.conflicts().wrapping_sub(before));
            if left == 0 {
                return Ok(None);
            }
            let assumed = assumptions.iter().map(|lit| lit.0);
            // A slice must at least fit one pass over the formula, or it would make no progress.
            let slice = PROPAGATIONS_PER_SLICE.max(self.clauses.try_into().unwrap_or(i32::MAX));
            if let Some(satisfiable) = self.solver.solve(assumed, left, slice) {
                return Ok(Some(satisfiable));
            }
        }
    }

    /// The value in the model. The last call of `solve` must have found one.
    pub(crate) fn value(&self, lit: Lit) -> bool {
        self.solver.value(lit.0)
    }
}
