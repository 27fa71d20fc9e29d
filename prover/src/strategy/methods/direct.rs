//! The method direct: one order for all rules.

use super::candidates::{Attempts, Candidate, Candidates};
use super::obstacle::{Failure, Obstacle};
use crate::budget::Budget;
use crate::orders::orientation::Orientation;
use crate::orders::path_order::Filtering;
use crate::rewriting::{NormalForms, ReplacementMap, System};
use crate::steps::Proved;
use popstar_schema::proof::{Order, Step};
use popstar_schema::term::{Set, Symbol, Term};
use popstar_schema::{Problem, StartSignature, UpperBound};
use std::sync::Arc;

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
                let rules = problem.rules().cloned().collect();
                let (required, weak, monotone) = match candidate {
                    Candidate::Path(_) => {
                        refuse_calls_by_constructors(problem, signature)?;
                        (rules, Vec::new(), ReplacementMap::default())
                    }
                    Candidate::Interpretation { .. } => {
                        let system = System::new(rules, Arc::new(NormalForms::of(problem.rules())));
                        (
                            problem.strict.clone(),
                            problem.weak.clone(),
                            system.replacement_map(problem.rules()),
                        )
                    }
                };
                let orientation = Orientation {
                    required,
                    candidates: Vec::new(),
                    weak,
                    if_usable: None,
                    compounds: Set::default(),
                    monotone,
                    signature,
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

/// A path order does not bound the steps of a rule whose root it counts as a constructor.
fn refuse_calls_by_constructors(
    problem: &Problem,
    signature: &StartSignature,
) -> Result<(), Obstacle> {
    let in_patterns: Set<Symbol> = problem
        .rules()
        .flat_map(|rule| rule.lhs.symbols().skip(1))
        .collect();
    for rule in problem.rules().filter(|rule| {
        rule.lhs
            .root()
            .is_some_and(|root| in_patterns.contains(&root))
    }) {
        let normal: Set<&Term> = rule.lhs.subterms().skip(1).collect();
        let is_call = |term: &&Term| {
            term.root()
                .is_some_and(|root| signature.defined.contains(&root))
                && !normal.contains(term)
        };
        if let Some(call) = rule.rhs.subterms().find(is_call) {
            return Err(Obstacle::ConstructorCreatesRedex {
                rule: rule.clone(),
                call: call.clone(),
            });
        }
    }
    Ok(())
}
