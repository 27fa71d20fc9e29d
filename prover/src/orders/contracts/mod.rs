//! The search for contracts.
//!
//! 1. [`types`] and [`measures`] decide what to measure of each value.
//! 2. [`catalogue`] starts from one contract for each function. [`plan`] divides a contract into
//!    cases, and [`subjects`] names the contracts that each case needs in turn.
//! 3. [`solver`] finds their facts, callees first: the [`linear`] ones, those about [`greatest`]
//!    elements, and polynomial ones from [`templates`] where a cost still lacks a bound.
//! 4. [`certificate`] finds witnesses for the facts that turned out to matter.

mod case;
mod catalogue;
mod certificate;
mod cone;
mod greatest;
mod helpers;
mod linear;
mod loops;
mod measures;
mod obstacle;
mod plan;
mod polynomial;
mod positivity;
mod premises;
mod program;
mod solver;
mod subjects;
mod templates;
#[cfg(test)]
mod tests;
mod types;
mod unfinished;

use crate::budget::{Budget, Stopped};
use crate::rewriting::goal::RuleGoal;
use catalogue::Catalogue;
use measures::Detail;
use obstacle::Obstacle;
use popstar_schema::proof::contracts::Contracts;
use popstar_schema::term::{Map, Symbol};
use program::Program;
use solver::Solver;

/// How much one attempt tries.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    detail: Detail,
    /// Whether a contract may be about several calls.
    joint: bool,
    /// Whether the results of functions on numbers are also bounded from below.
    both_sides: bool,
    /// Of one contract, beyond those of its own rules.
    most_cases: usize,
    /// Of the contracts that are proved together. A group with more is given up, so that it leaves
    /// time for others.
    most_group_cases: usize,
    /// Of the matrix of one linear program.
    most_entries: usize,
}

const PLAIN: Effort = Effort {
    detail: Detail {
        most_counts: 1,
        most_sums: 3,
        greatest: false,
        shape: false,
    },
    joint: false,
    both_sides: false,
    most_cases: 60,
    most_group_cases: 200,
    most_entries: 15_000,
};

const JOINT: Effort = Effort {
    detail: Detail {
        most_counts: 5,
        ..PLAIN.detail
    },
    joint: true,
    both_sides: false,
    most_cases: 200,
    most_group_cases: 300,
    most_entries: 60_000,
};

/// The attempts, cheapest first.
pub(crate) const EFFORTS: [Effort; 4] = [
    PLAIN,
    JOINT,
    Effort {
        detail: Detail {
            greatest: true,
            ..JOINT.detail
        },
        both_sides: true,
        ..JOINT
    },
    Effort {
        detail: Detail {
            most_counts: 8,
            most_sums: 6,
            greatest: false,
            shape: true,
        },
        both_sides: true,
        most_group_cases: 1_000,
        most_entries: 200_000,
        ..JOINT
    },
];

enum Halt {
    Stopped,
    GaveUp,
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

/// Contracts that bound the costs of some start symbols.
pub(crate) struct Bounded {
    pub proof: Contracts,
    pub degrees: Map<Symbol, u32>,
}

#[derive(Default)]
pub(crate) struct Findings {
    pub bounded: Option<Bounded>,
    /// The functions at which the search failed, each with the cause in words. Their callers have
    /// no bound either.
    pub obstacles: Vec<(Symbol, String)>,
}

/// Bounds as many start symbols as it can within `most_degree`. A proof is written only if some
/// function's degree `is_news`. The rules must be well-formed.
pub(crate) fn search(
    goal: &RuleGoal,
    effort: &Effort,
    most_degree: u32,
    is_news: &dyn Fn(Symbol, u32) -> bool,
    budget: &Budget,
) -> Result<Findings, Stopped> {
    let (program, mut findings) = (Program::new(goal), Findings::default());
    let mut attempt = || {
        let catalogue = Catalogue::new(&program, effort, budget)?;
        let solver = Solver::solve(&catalogue, effort, most_degree, budget)?;
        let in_words = |it: &Obstacle| (it.function, it.in_words(&program));
        findings.obstacles = solver.obstacles.iter().map(in_words).collect();
        findings.bounded = certificate::write(solver, is_news)?;
        Ok(())
    };
    match attempt() {
        Ok(()) => Ok(findings),
        Err(Halt::GaveUp) => budget.check().map(|()| findings),
        Err(Halt::Stopped) => Err(Stopped),
    }
}
