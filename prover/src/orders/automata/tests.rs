use super::*;
use crate::Stop;
use popstar_schema::input::parse_rules;
use popstar_schema::proof::Step;
use popstar_schema::{Answer, Certificate, Problem, UpperBound};

fn problem(strict: &str, weak: &str) -> Problem {
    Problem::innermost(parse_rules("x y z", strict), parse_rules("x y z", weak))
}

/// The bound that the greatest effort finds, once the checker has accepted it.
fn checked_bound(strict: &str, weak: &str) -> Option<u32> {
    let problem = problem(strict, weak);
    let (signature, budget) = (problem.default_signature(), Budget::default());
    let effort = EFFORTS.len() as u32 - 1;
    let bounds = search(&problem.strict, &problem.weak, &signature, effort, &budget).unwrap()?;
    let bound = bounds.bound;
    let proof = Step::RelativeMatchBounds {
        bounds,
        shifted: problem.strict.clone(),
        next: Box::new(Step::Empty),
    };
    let certificate = Certificate {
        problem,
        claim: Answer {
            lower: None,
            upper: Some(UpperBound::Degree(1)),
        },
        upper: Some(proof),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    };
    popstar_check::check(&certificate).unwrap();
    Some(bound)
}

#[test]
fn bounds_accumulators_and_collapsing_rules() {
    let reverse = "rev(x) -> go(x, nil)  go(nil, y) -> y  go(c(x, z), y) -> go(z, c(x, y))";
    assert_eq!(checked_bound(reverse, ""), Some(1));
}

#[test]
fn bounds_nested_calls() {
    let rules = "d(0) -> 0  d(s(x)) -> s(s(d(x)))  q(x) -> d(d(x))";
    assert_eq!(checked_bound(rules, ""), Some(2));
}

#[test]
fn bounds_a_system_without_constructors() {
    assert_eq!(checked_bound("f(x) -> g(x)  g(x) -> x", ""), Some(1));
}

#[test]
fn finds_nothing_for_a_quadratic_system() {
    let rules = "f(s(x)) -> g(f(x))  f(0) -> 0  g(s(x)) -> s(g(x))  g(0) -> s(0)";
    assert_eq!(checked_bound(rules, ""), None);
}

#[test]
fn finds_nothing_for_rules_that_are_not_linear() {
    assert_eq!(checked_bound("f(s(x)) -> c(f(x), f(x))", ""), None);
    assert_eq!(checked_bound("f(x) -> g(x, a)  g(x, x) -> f(x)", ""), None);
    assert_eq!(checked_bound("f(x) -> y", ""), None);
}

#[test]
fn cost_free_rules_may_loop_and_grow() {
    let walk = "f(s(x)) -> f(x)";
    assert_eq!(checked_bound(walk, "f(x) -> f(x)"), Some(1));
    assert_eq!(checked_bound(walk, "g(x) -> g(s(x))"), Some(1));
    assert_eq!(checked_bound(walk, "f(x) -> f(s(x))"), None);
    assert_eq!(checked_bound("f(x) -> x", "g(x) -> g(f(x))"), None);
}

#[test]
fn more_effort_allows_greater_heights() {
    let problem = problem("a -> b  b -> c  c -> d  d -> e  e -> f", "");
    let signature = problem.default_signature();
    let at = |effort| search(&problem.strict, &[], &signature, effort, &Budget::default());
    assert_eq!(at(0), Ok(None));
    assert_eq!(at(1).unwrap().unwrap().bound, 5);
}

#[test]
fn a_stop_is_not_a_failure() {
    let (problem, stop) = (problem("f(s(x)) -> f(x)", ""), Stop::default());
    stop.request();
    let budget = Budget::default().or_until(&stop);
    let found = search(
        &problem.strict,
        &[],
        &problem.default_signature(),
        0,
        &budget,
    );
    assert_eq!(found, Err(Stopped));
}
