//! Proofs that start with steps drawn at random, for the tests in `tests/trust`. The default search
//! keeps some techniques for hard problems, so small systems would never meet them.

mod contracts;
mod rules;
mod tuples;

pub use contracts::by_contracts;

use super::Search;
use crate::budget::Budget;
use crate::lower::{Gap, Patience};
use crate::rewriting::goal::RuleGoal;
use crate::steps::Proved;
use crate::{Options, lower};
use fastrand::Rng;
use popstar_schema::term::Rule;
use popstar_schema::{Answer, Certificate, LowerBound, Problem};
use std::time::{Duration, Instant};

/// A certificate of an upper bound, which has not been checked.
pub fn certificate(problem: &Problem, seed: u64, timeout: Duration) -> Option<Certificate> {
    problem.rules().all(Rule::is_well_formed).then_some(())?;
    let options = Options::default();
    let mut walk = Walk {
        search: Search::new(&options),
        budget: Budget::until(Instant::now().checked_add(timeout)),
        rng: Rng::with_seed(seed),
    };
    let Proved { bound, step } = walk.prove_rules(RuleGoal::of(problem)).ok()??;
    Some(Certificate {
        problem: problem.clone(),
        claim: Answer {
            lower: None,
            upper: Some(bound),
        },
        upper: Some(step),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    })
}

/// A certificate of a lower bound by lemmas on shapes, which has not been checked. The default
/// search gives one only where it beats the other proofs.
pub fn by_shapes(problem: &Problem, timeout: Duration) -> Option<Certificate> {
    let budget = Budget::until(Instant::now().checked_add(timeout));
    let found = lower::by_shapes(problem, Gap::default(), Patience::Little, &budget);
    let (bound, proof) = found.ok()??;
    Some(Certificate {
        problem: problem.clone(),
        claim: Answer {
            lower: Some(bound),
            upper: None,
        },
        upper: None,
        lower: Some(proof),
        polytime: None,
        functions: Vec::new(),
    })
}

/// What the quick search claims, unchecked.
pub fn lower_bound(problem: &Problem) -> Option<LowerBound> {
    let found = lower::search(problem, lower::Effort::Quick, &Budget::default());
    found.ok()?.map(|(bound, _)| bound)
}

struct Walk<'a> {
    search: Search<'a>,
    budget: Budget,
    rng: Rng,
}
