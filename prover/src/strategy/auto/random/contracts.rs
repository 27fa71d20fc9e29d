//! Proofs by contracts alone, which are those that give formulas.

use super::rules::MOST_CONTRACT_DEGREE;
use crate::budget::Budget;
use crate::orders::contracts::EFFORTS;
use crate::rewriting::goal::RuleGoal;
use crate::steps::contracts;
use fastrand::Rng;
use popstar_schema::term::Rule;
use popstar_schema::{Answer, Certificate, Problem};
use std::time::{Duration, Instant};

/// The certificate that one attempt of the search finds. It has not been checked.
pub fn by_contracts(problem: &Problem, seed: u64, timeout: Duration) -> Option<Certificate> {
    problem.rules().all(Rule::is_well_formed).then_some(())?;
    let effort = Rng::with_seed(seed).choice(&EFFORTS)?;
    let budget = Budget::until(Instant::now().checked_add(timeout));
    let goal = RuleGoal::of(problem);
    let proved = contracts::prove(&goal, effort, MOST_CONTRACT_DEGREE, &budget).ok()??;
    Some(Certificate {
        problem: problem.clone(),
        claim: Answer {
            lower: None,
            upper: Some(proved.bound),
        },
        upper: Some(proved.step),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    })
}
