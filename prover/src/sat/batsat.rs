//! BatSat, a port of MiniSat to Rust, for builds without a C++ compiler.

use super::solver::{Code, Solver};
use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, Var, lbool};
use std::cell::Cell;

/// BatSat does not tell its propagations during a search, so decisions stand in for them.
const PROPAGATIONS_PER_DECISION: u32 = 20;
const END_OF_CLAUSE: Code = -1;

/// BatSat takes a preferred value only with a new variable. So new variables, and with them the
/// clauses, wait here until the next search.
#[derive(Default)]
pub(super) struct BatSat {
    solver: batsat::Solver<Allowance>,
    waiting_variables: Vec<lbool>,
    waiting_clauses: Vec<Code>,
}

/// What is left to the current search.
#[derive(Default)]
struct Allowance {
    conflicts: u32,
    decisions: Cell<u32>,
}

impl Callbacks for Allowance {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts = self.conflicts.saturating_sub(1);
        }
    }

    /// BatSat asks before each decision.
    fn stop(&self) -> bool {
        self.decisions.update(|left| left.saturating_sub(1));
        self.conflicts == 0 || self.decisions.get() == 0
    }
}

fn variable(code: Code) -> u32 {
    code.cast_unsigned() >> 1
}

fn is_positive(code: Code) -> bool {
    code & 1 == 0
}

fn literal(code: Code) -> Lit {
    Lit::new(Var::unsafe_from_idx(variable(code)), is_positive(code))
}

impl BatSat {
    fn hand_over(&mut self) {
        for preferred in self.waiting_variables.drain(..) {
            self.solver.new_var(preferred, true);
        }
        let mut clause = Vec::new();
        for code in std::mem::take(&mut self.waiting_clauses) {
            if code == END_OF_CLAUSE {
                self.solver.add_clause_reuse(&mut clause);
                clause.clear();
            } else {
                clause.push(literal(code));
            }
        }
    }
}

impl Solver for BatSat {
    fn new_variable(&mut self) -> Code {
        let index = self.solver.num_vars() as usize + self.waiting_variables.len();
        self.waiting_variables.push(lbool::UNDEF);
        Code::try_from(2 * index).expect("formulas are limited in size")
    }

    fn prefer(&mut self, literal: Code) {
        if let Some(place) = variable(literal).checked_sub(self.solver.num_vars()) {
            self.waiting_variables[place as usize] = lbool::new(is_positive(literal));
        }
    }

    fn add_clause(&mut self, literals: impl Iterator<Item = Code>) {
        self.waiting_clauses.extend(literals.chain([END_OF_CLAUSE]));
    }

    fn solve(
        &mut self,
        assumptions: impl Iterator<Item = Code>,
        conflicts: u32,
        propagations: i32,
    ) -> Option<bool> {
        self.hand_over();
        let assumptions: Vec<Lit> = assumptions.map(literal).collect();
        // Enough to assign everything once, so that each search learns a clause or ends.
        let one_pass = self.solver.num_vars() + assumptions.len() as u32 + 2;
        let decisions = one_pass + propagations.cast_unsigned() / PROPAGATIONS_PER_DECISION;
        *self.solver.cb_mut() = Allowance {
            conflicts,
            decisions: decisions.into(),
        };
        let verdict = self.solver.solve_limited(&assumptions);
        (verdict != lbool::UNDEF).then_some(verdict == lbool::TRUE)
    }

    fn conflicts(&self) -> u32 {
        self.solver.num_conflicts() as u32
    }

    fn value(&self, code: Code) -> bool {
        let value = self.solver.value_lit(literal(code));
        assert!(value != lbool::UNDEF, "no model assigns this literal");
        value == lbool::TRUE
    }
}
