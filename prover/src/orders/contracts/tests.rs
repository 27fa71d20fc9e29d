//! Each idea of the search, on a program that needs it. Every proof goes through the checker.

use super::{EFFORTS, search};
use crate::budget::Budget;
use crate::rewriting::goal::RuleGoal;
use crate::steps::{Proved, contracts};
use popstar_schema::{Answer, Certificate, Problem, UpperBound};

const COMPARISONS: &str = "
    le(0, y) -> true  le(s(x), 0) -> false  le(s(x), s(y)) -> le(x, y)
    eq(0, 0) -> true  eq(0, s(y)) -> false  eq(s(x), 0) -> false  eq(s(x), s(y)) -> eq(x, y)";

fn problem(rules: &str) -> Problem {
    let text = format!("(VAR x y z xs ys) (RULES {rules} {COMPARISONS})");
    Problem::read("test.trs", text.as_bytes()).unwrap()
}

fn program(name: &str) -> Problem {
    let path = format!(
        "{}/../fixtures/programs/{name}.trs",
        env!("CARGO_MANIFEST_DIR")
    );
    Problem::read(name, &std::fs::read(path).unwrap()).unwrap()
}

fn degree(problem: &Problem, level: usize) -> Option<u32> {
    let found = contracts::prove(
        &RuleGoal::of(problem),
        &EFFORTS[level],
        8,
        &Budget::default(),
    );
    let Proved { bound, step } = found.unwrap()?;
    let certificate = Certificate {
        problem: problem.clone(),
        claim: Answer {
            lower: None,
            upper: Some(bound),
        },
        upper: Some(step),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    };
    match popstar_check::check(&certificate).unwrap().proved.upper {
        Some(UpperBound::Degree(degree)) => Some(degree),
        other => panic!("{other:?} is no degree"),
    }
}

/// This level is the first to reach the degree.
#[track_caller]
fn assert_needs(problem: &Problem, level: usize, expected: u32) {
    assert_eq!(degree(problem, level), Some(expected));
    if let Some(before) = level.checked_sub(1) {
        assert!(degree(problem, before).is_none_or(|it| it > expected));
    }
}

#[test]
fn costs_are_paid_by_what_is_consumed() {
    assert_needs(&program("two-list-queue"), 0, 1);
    assert_needs(&program("binary-counter"), 1, 1);
}

#[test]
fn two_calls_share_one_list() {
    assert_needs(&program("merge-sort-top-down"), 0, 2);
    assert_needs(&program("quick-sort-filter"), 1, 2);
    let with_the_pivot = "
        sort(cons(x, xs)) -> node(sort(low(x, cons(x, xs))), x, sort(high(x, cons(x, xs))))
        low(x, nil) -> nil  low(x, cons(y, xs)) -> iflow(le(x, y), x, y, xs)
        iflow(true, x, y, xs) -> low(x, xs)  iflow(false, x, y, xs) -> cons(y, low(x, xs))
        high(x, nil) -> nil  high(x, cons(y, xs)) -> ifhigh(le(y, x), x, y, xs)
        ifhigh(true, x, y, xs) -> high(x, xs)  ifhigh(false, x, y, xs) -> cons(y, high(x, xs))";
    assert_needs(&problem(with_the_pivot), 1, 2);
}

#[test]
fn the_least_element_is_removed() {
    let sort = "
        sort(nil) -> nil  sort(cons(x, xs)) -> cons(x, sort(del(min(cons(x, xs)), cons(x, xs))))
        min(cons(x, nil)) -> x  min(cons(x, cons(y, xs))) -> less(le(x, y), x, y, xs)
        less(true, x, y, xs) -> min(cons(x, xs))  less(false, x, y, xs) -> min(cons(y, xs))
        del(x, nil) -> nil  del(x, cons(y, xs)) -> same(eq(x, y), x, y, xs)
        same(true, x, y, xs) -> xs  same(false, x, y, xs) -> cons(y, del(x, xs))";
    assert_needs(&problem(sort), 1, 2);
}

#[test]
fn a_list_that_is_not_empty_gets_shorter() {
    let trim = "
        trim(nil) -> nil  trim(cons(x, xs)) -> trim(init(cons(x, xs)))
        init(nil) -> nil  init(cons(x, nil)) -> nil
        init(cons(x, cons(y, xs))) -> cons(x, init(cons(y, xs)))";
    assert_needs(&problem(trim), 1, 2);
}

#[test]
fn a_difference_is_smaller_however_it_is_written() {
    let div = "
        sub(s(x), y) -> left(le(y, x), x, y)  left(true, x, y) -> s(sub(x, y))  left(false, x, y) -> 0
        div(s(x), s(y)) -> s(div(sub(s(x), s(y)), s(y)))";
    assert_eq!(degree(&problem(div), 1), Some(3));
    let by_predecessors = "
        pred(s(x)) -> x  sub(x, 0) -> x  sub(x, s(y)) -> pred(sub(x, y))
        div(s(x), s(y)) -> s(div(sub(x, y), s(y)))";
    assert_needs(&problem(by_predecessors), 1, 1);
}

#[test]
fn a_loop_counts_up_by_a_sum() {
    let count = "
        up(x, s(y), z) -> test(le(z, x), x, y, z)  test(true, x, y, z) -> up(x, s(y), add(z, s(y)))
        add(x, 0) -> x  add(x, s(y)) -> s(add(x, y))";
    assert_needs(&problem(count), 2, 2);
    assert_needs(&program("unary-sqrt"), 2, 2);
}

#[test]
fn an_argument_that_grows_in_each_round_raises_the_degree_twice() {
    let rounds = "
        go(s(x), y, z) -> c(pairs(z), go(x, y, add(y, z)))  pairs(s(x)) -> c(le(x, x), pairs(x))
        add(0, y) -> y  add(s(x), y) -> s(add(x, y))";
    assert_needs(&problem(rounds), 3, 5);
}

#[test]
fn a_fact_that_bounds_the_cost_by_the_result_is_no_bound() {
    let double = "exp(0) -> s(0)  exp(s(x)) -> twice(exp(x))
                  twice(0) -> 0  twice(s(x)) -> s(s(twice(x)))";
    assert_eq!(degree(&problem(double), 2), None);
}

#[test]
fn a_hard_function_stops_only_its_callers_and_is_named() {
    let rules = "
        top(x) -> walk(grow(x))  grow(0) -> s(0)  grow(s(x)) ->= twice(grow(x))
        twice(0) ->= 0  twice(s(x)) ->= s(s(twice(x)))  walk(s(x)) -> walk(x)
        spin(s(x)) -> spin(s(x))  outer(x) -> spin(x)";
    let goal = RuleGoal::of(&problem(rules));
    let found = search(&goal, &EFFORTS[0], 8, &|_, _| true, &Budget::default()).unwrap();
    let degrees = found.bounded.unwrap().degrees;
    let mut bounded: Vec<&str> = degrees.keys().map(|it| it.name()).collect();
    bounded.sort_unstable();
    assert_eq!(bounded, ["eq", "grow", "le", "twice", "walk"]);
    let mut obstacles: Vec<String> = found.obstacles.into_iter().map(|it| it.1).collect();
    obstacles.sort();
    assert_eq!(
        obstacles,
        [
            "no polynomial was found that pays for the steps of spin, \
             whose recursive rules are spin(s(x)) -> spin(s(x))",
            "the cost of top depends on the size of the result of grow, \
             for which no polynomial bound was found"
        ]
    );
}
