//! The method direct: one order for all rules.

use super::candidates::{Attempts, Candidate, Candidates};
use super::obstacle::{Failure, Obstacle};
use crate::budget::Budget;
use crate::orders::orientation::Orientation;
use crate::orders::path_order::Filtering;
use crate::rewriting::System;
use crate::steps::{Proved, direct};
use popstar_schema::proof::{Order, Step};
use popstar_schema::term::Set;
use popstar_schema::{Problem, StartSignature, UpperBound};

pub(super) struct Direct<'a> {
    problem: &'a Problem,
    signature: StartSignature,
    candidates: &'a Candidates,
    budget: &'a Budget,
    attempts: Attempts,
}

impl<'a> Direct<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        candidates: &'a Candidates,
        budget: &'a Budget,
    ) -> Self {
        Self {
            problem,
            signature: problem.default_signature(),
            candidates,
            budget,
            attempts: Attempts::default(),
        }
    }

    pub(super) fn prove(&mut self, limit: UpperBound) -> Result<Proved, Failure> {
        let (problem, signature) = (self.problem, &self.signature);
        let oriented = self
            .attempts
            .first_within(self.candidates, limit, |candidate| {
                let orientation = match candidate {
                    Candidate::Path(_) => direct::orientation(problem, signature)
                        .map_err(|(rule, call)| Obstacle::ConstructorCreatesRedex { rule, call })?,
                    Candidate::Interpretation { .. } => Orientation {
                        required: problem.strict.clone(),
                        candidates: Vec::new(),
                        weak: problem.weak.clone(),
                        if_usable: None,
                        compounds: Set::default(),
                        monotone: System::of(problem.rules()).replacement_map(problem.rules()),
                        signature,
                    },
                };
                candidate.orient(&orientation, Filtering::Forbidden, self.budget)
            })?;
        let step = match oriented.order {
            Order::Path(order) => Step::Direct(order),
            order @ Order::Interpretation(_) => Step::RuleShifting {
                order,
                shifted: problem.strict.clone(),
                usable: None,
                next: Box::new(Step::Empty),
            },
        };
        Ok(Proved {
            bound: oriented.bound,
            step,
        })
    }
}
