use super::Gap;
use crate::budget::{Budget, Stop, Stopped};
use crate::lower::tests::checked;
use crate::lower::{Patience, by_shapes};
use LowerBound::{Degree, Infinite, NonPolynomial};
use popstar_schema::input::parse_rules;
use popstar_schema::{LowerBound, Problem, UpperBound};

const LE: &str = "le(0, y) -> true  le(s(x), 0) -> false  le(s(x), s(y)) -> le(x, y)";
const ADD: &str = "add(0, y) -> y  add(s(x), y) -> s(add(x, y))";
const APPEND: &str = "app(nil, y) -> y  app(cons(z, x), y) -> cons(z, app(x, y))";
const INSERTION_SORT: &str = "
    sort(nil) -> nil  sort(cons(x, z)) -> insert(x, sort(z))
    insert(x, nil) -> cons(x, nil)  insert(x, cons(y, z)) -> if(le(x, y), x, y, z)
    if(true, x, y, z) -> cons(x, cons(y, z))  if(false, x, y, z) -> cons(y, insert(x, z))";

fn problem(strict: &[&str], weak: &str) -> Problem {
    let rules = |text: &str| parse_rules("x y z", text);
    Problem::innermost(rules(&strict.join("  ")), rules(weak))
}

/// The search is told that `expected` is the most that there is, so that it ends there.
#[track_caller]
fn assert_finds(problem: &Problem, expected: LowerBound) {
    let upper = match expected {
        Degree(degree) => Some(UpperBound::Degree(degree)),
        _ => None,
    };
    let gap = Gap { lower: None, upper };
    let found = by_shapes(problem, gap, Patience::Some, &Budget::default()).unwrap();
    let bound = found.map(|(bound, proof)| checked(problem, bound, proof));
    assert_eq!(bound, Some(expected));
}

#[test]
fn a_start_term_may_need_two_blocks() {
    assert_finds(&problem(&[INSERTION_SORT, LE], ""), Degree(2));
    assert_finds(&problem(&[INSERTION_SORT], LE), Degree(2));
}

#[test]
fn a_loop_runs_as_long_as_its_guard_holds() {
    let count = "up(x, y) -> if(le(x, y), x, y)  if(true, x, y) -> up(s(x), y)";
    assert_finds(&problem(&[count, LE], ""), Degree(2));
}

#[test]
fn the_size_of_a_result_is_paid_for_later() {
    let times = "times(0, y) -> 0  times(s(x), y) -> add(times(x, y), y)";
    assert_finds(&problem(&[times, ADD], ""), Degree(3));
}

#[test]
fn results_may_grow_geometrically() {
    let fibonacci = "go(0, y, z) -> y  go(s(x), y, z) -> go(x, z, add(y, z))";
    assert_finds(&problem(&[fibonacci, ADD], ""), NonPolynomial);
    let copies = "all(0) -> cons(0, nil)  all(s(x)) -> twice(all(x))  twice(x) -> app(x, x)";
    assert_finds(&problem(&[copies, APPEND], ""), NonPolynomial);
}

#[test]
fn a_result_may_double_by_way_of_several_measures() {
    let rules = "
        all(nil) -> cons(cons(nil, nil), nil)  all(cons(x, z)) -> each(all(z))
        each(nil) -> nil  each(cons(y, z)) -> app(ends(y), each(z))
        ends(nil) -> cons(cons(nil, nil), nil)  ends(cons(x, z)) -> cons(cons(x, z), ends(z))";
    assert_finds(&problem(&[rules, APPEND], ""), NonPolynomial);
}

#[test]
fn nested_recursion_doubles_with_its_outer_argument() {
    let ackermann = "a(0, y) -> s(y)  a(s(x), 0) -> a(x, s(0))  a(s(x), s(y)) -> a(x, a(s(x), y))";
    assert_finds(&problem(&[ackermann], ""), NonPolynomial);
}

#[test]
fn a_product_may_grow_while_a_counter_rises() {
    let factorial = "
        up(x, y, z) -> if(le(y, x), x, y, z)  if(true, x, y, z) -> up(x, s(y), times(z, s(y)))
        times(0, y) -> 0  times(s(x), y) -> add(y, times(x, y))";
    assert_finds(&problem(&[factorial, LE, ADD], ""), NonPolynomial);
}

#[test]
fn a_loop_may_end_with_either_argument() {
    let rules = "
        zip(0, y) -> 0  zip(s(x), 0) -> 0  zip(s(x), s(y)) -> zip(x, y)
        down(s(x), y) -> pair(zip(x, y), down(x, y))";
    assert_finds(&problem(&[rules], ""), Degree(2));
}

#[test]
fn the_first_row_of_a_table_has_its_own_measure() {
    let rules = "
        table(0) -> cons(0, nil)  table(s(x)) -> extend(table(x))
        extend(cons(y, z)) -> cons(add(y, s(0)), cons(y, z))";
    assert_finds(&problem(&[rules, ADD], ""), Degree(2));
}

#[test]
fn a_recursion_is_as_deep_as_its_smaller_argument() {
    let binomial = "b(0, y) -> 0  b(s(x), 0) -> 0  b(s(x), s(y)) -> c(b(x, s(y)), b(s(x), y))";
    assert_finds(&problem(&[binomial], ""), NonPolynomial);
}

#[test]
fn a_run_may_never_end_without_repeating_itself() {
    let rules = "f(x, y) -> if(le(x, y), x, y)  if(true, x, y) -> f(s(x), s(y))";
    assert_finds(&problem(&[rules, LE], ""), Infinite);
}

#[test]
fn a_sort_may_recur_through_one_that_no_rule_looks_at() {
    let rules =
        "f(s(x)) -> f(x)  g(c(x, y), z) -> g(c(d(c(x, y)), y), f(z))  h(c(d(c(x, y)), z)) -> x";
    assert_finds(&problem(&[rules], ""), Infinite);
}

#[test]
fn cost_free_rules_that_may_loop_allow_no_proof() {
    let problem = problem(&["f(s(x), y) -> f(x, a)"], "a -> a");
    let found = by_shapes(
        &problem,
        Gap::default(),
        Patience::Little,
        &Budget::default(),
    );
    assert_eq!(found, Ok(None));
}

#[test]
fn a_stopped_search_says_so() {
    let stop = Stop::default();
    stop.request();
    let (problem, budget) = (problem(&[ADD], ""), Budget::default().or_until(&stop));
    let found = by_shapes(&problem, Gap::default(), Patience::Little, &budget);
    assert_eq!(found, Err(Stopped));
}
