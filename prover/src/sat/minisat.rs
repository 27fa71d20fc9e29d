//! The project's only `unsafe` code: MiniSat's C interface, which unlike the safe interface of the
//! `minisat` crate can limit a search.
//!
//! Safety of every call: the pointer comes from `minisat_new`, is owned by one `MiniSat` and is
//! freed only on drop, and every literal is checked to name a variable of that solver.

use super::solver::{Code, Solver};
use minisat::sys;
use std::ptr::NonNull;

pub(super) struct MiniSat {
    solver: NonNull<sys::minisat_solver_t>,
    variables: i32,
    /// How many variables the last model assigns.
    modelled: i32,
}

impl Default for MiniSat {
    fn default() -> Self {
        let solver =
            NonNull::new(unsafe { sys::minisat_new() }).expect("C++ `new` never gives null");
        // Variable elimination costs more than our small formulas take to solve.
        unsafe { sys::minisat_eliminate(solver.as_ptr(), 1) };
        Self {
            solver,
            variables: 0,
            modelled: 0,
        }
    }
}

impl MiniSat {
    fn checked(&self, literal: Code) -> Code {
        assert!(
            (0..self.variables).contains(&(literal >> 1)),
            "a literal of another solver"
        );
        literal
    }
}

impl Solver for MiniSat {
    fn new_variable(&mut self) -> Code {
        self.variables += 1;
        unsafe { sys::minisat_newLit(self.solver.as_ptr()) }
    }

    fn prefer(&mut self, literal: Code) {
        let literal = self.checked(literal);
        unsafe { sys::minisat_setPolarity(self.solver.as_ptr(), literal >> 1, literal & 1) }
    }

    fn add_clause(&mut self, literals: impl Iterator<Item = Code>) {
        unsafe { sys::minisat_addClause_begin(self.solver.as_ptr()) };
        for literal in literals {
            unsafe { sys::minisat_addClause_addLit(self.solver.as_ptr(), self.checked(literal)) };
        }
        unsafe { sys::minisat_addClause_commit(self.solver.as_ptr()) };
    }

    fn solve(
        &mut self,
        assumptions: impl Iterator<Item = Code>,
        conflicts: u32,
        propagations: i32,
    ) -> Option<bool> {
        let solver = self.solver.as_ptr();
        unsafe {
            sys::minisat_set_conf_budget(solver, conflicts.try_into().unwrap_or(i32::MAX));
            sys::minisat_set_prop_budget(solver, propagations);
            sys::minisat_solve_begin(solver);
        }
        for literal in assumptions {
            unsafe { sys::minisat_solve_addLit(solver, self.checked(literal)) };
        }
        let verdict = unsafe { sys::minisat_limited_solve_commit(solver) };
        self.modelled = if verdict == 1 { self.variables } else { 0 };
        (verdict >= 0).then_some(verdict == 1)
    }

    fn conflicts(&self) -> u32 {
        unsafe { sys::minisat_num_conflicts(self.solver.as_ptr()) }.cast_unsigned()
    }

    fn value(&self, literal: Code) -> bool {
        assert!(
            (0..self.modelled).contains(&(literal >> 1)),
            "no model assigns this literal"
        );
        unsafe { sys::minisat_modelValue_Lit(self.solver.as_ptr(), literal) == 1 }
    }
}

impl Drop for MiniSat {
    fn drop(&mut self) {
        unsafe { sys::minisat_delete(self.solver.as_ptr()) }
    }
}
