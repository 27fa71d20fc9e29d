//! One call of each encoding and of each search for lower bounds, for `benches/encodings.rs`.

use super::portfolio::{self, Attempt, MAX_EFFORT, MAX_ORDER_DEGREE, Method};
use super::{orders, simplify};
use crate::budget::Budget;
use crate::lower::{self, Effort};
use crate::orders::interpretation::Verdict;
use crate::rewriting::goal::RuleGoal;
use crate::steps::{dependency_tuples, rule_shifting};
use popstar_schema::Problem;
use popstar_schema::term::Rule;
use std::time::{Duration, Instant};

/// How one search fared on one problem.
pub struct Trial {
    pub search: String,
    pub found: bool,
    pub time: Duration,
}

pub fn trials(problem: &Problem) -> Vec<Trial> {
    let lower_bounds = [Effort::Quick, Effort::Thorough].map(|effort| {
        let began = Instant::now();
        let found = matches!(
            lower::search(problem, effort, &Budget::default()),
            Ok(Some(_))
        );
        Trial {
            search: format!("Lower bounds, {effort:?}"),
            found,
            time: began.elapsed(),
        }
    });
    lower_bounds.into_iter().chain(encodings(problem)).collect()
}

/// Asks each encoding to shift some of the problem's simplified tuples, with its first budget of
/// conflicts. A problem that needs no order, or can have none, has no trials.
fn encodings(problem: &Problem) -> Vec<Trial> {
    let budget = Budget::default();
    let rules = simplify::rules(RuleGoal::of(problem)).goal;
    if !rules.rules().all(Rule::is_well_formed) {
        return Vec::new();
    }
    let simplified = simplify::tuples(dependency_tuples::apply(&rules).goal, &budget);
    let Some(goal) = simplified
        .ok()
        .map(|reduction| reduction.goal)
        .filter(|goal| goal.strict().next().is_some())
    else {
        return Vec::new();
    };
    let orientation = rule_shifting::orientation_of_tuples(&goal);
    let trial = |Attempt { method, .. }| {
        let began = Instant::now();
        let attempt = Attempt {
            method,
            conflicts: portfolio::conflicts(0),
        };
        let found = matches!(
            orders::decide(&orientation, attempt, &budget),
            Ok(Verdict::Found(_))
        );
        Trial {
            search: name(method),
            found,
            time: began.elapsed(),
        }
    };
    let attempts =
        (0..=MAX_ORDER_DEGREE).flat_map(|degree| portfolio::tuple_orders(degree, MAX_EFFORT));
    attempts.map(trial).collect()
}

fn name(method: Method) -> String {
    match method {
        Method::Interpretation(template) | Method::WeightGap(template) => {
            format!(
                "{:?}, degree {}, values to {}",
                template.shape, template.degree, template.range.value
            )
        }
        Method::Path(variant) => format!("{variant:?}"),
    }
}
