use crate::orders::ranking::RankingViolation::*;
use crate::orders::ranking::form::{self, Form};
use crate::orders::ranking::polyhedron::Polyhedron;
use crate::state::State;
use crate::state::StateViolation;
use crate::steps::ranking;
use crate::testing::*;
use crate::tuples::TupleViolation;
use crate::violation::Result;
use crate::violation::Unsupported;
use itertools::{Itertools, iproduct};
use popstar_schema::UpperBound;
use popstar_schema::UpperBound::Degree;
use popstar_schema::proof::{Linear, Summary};
use popstar_schema::proof::{Location, Ranking};

/// The constant, then the coefficients.
fn linear(entries: &[i64]) -> Linear {
    Linear {
        constant: entries[0],
        coefficients: entries[1..].to_vec(),
    }
}

fn constraints(rows: &[&[i64]]) -> Vec<Linear> {
    rows.iter().map(|row| linear(row)).collect()
}

fn location(tuple: &str, invariant: &[&[i64]], rank: &[i64]) -> Location {
    Location {
        tuple: rule(tuple),
        invariant: constraints(invariant),
        rank: linear(rank),
    }
}

fn summary(call: &str, cases: &[&[&[i64]]]) -> Summary {
    Summary {
        symbol: symbol(call),
        cases: cases.iter().map(|case| constraints(case)).collect(),
    }
}

/// With |s(x)| = |x| + 1.
fn proof(summaries: &[Summary], locations: &[Location]) -> Ranking {
    Ranking {
        sizes: vec![(symbol("s(x)"), linear(&[1, 1]))],
        summaries: summaries.to_vec(),
        locations: locations.to_vec(),
    }
}

/// Shifts all strict tuples.
fn check(proof: &Ranking, strict: &str, weak: &str) -> Result<UpperBound> {
    ranking::check(proof, &rules(strict), tuple_state(strict, weak), &meter())
        .map(|inference| inference.own)
}

const DOWN: &str = "f#(s(x)) -> f#(x)";

fn count_down() -> Ranking {
    proof(&[], &[location(DOWN, &[], &[0, 1])])
}

#[test]
fn shifted_tuples_become_weak_and_known() {
    let inference =
        ranking::check(&count_down(), &rules(DOWN), tuple_state(DOWN, ""), &meter()).unwrap();
    assert_eq!(inference.own, Degree(1));
    let state = super::next(inference);
    assert_rules(&state, "", DOWN);
    assert_eq!(state.known, rule_set(DOWN));
}

#[test]
fn only_innermost_tuples_are_ranked() {
    let attempt = |problem, shifted| {
        ranking::check(
            &count_down(),
            &rules(shifted),
            State::new(&problem),
            &meter(),
        )
    };
    assert_violates!(
        attempt(full(tuple_problem(DOWN, "")), DOWN),
        StateViolation::NotInnermost(_)
    );
    assert_violates!(
        attempt(tuple_problem(DOWN, "a -> a"), "a -> a"),
        TupleViolation::UnknownTuple(_)
    );
}

#[test]
fn sizes_are_natural_and_linear_in_start_terms() {
    let with_size = |call, entries| {
        let mut proof = count_down();
        proof.sizes.push((symbol(call), linear(entries)));
        check(&proof, DOWN, "g(t(x)) -> x")
    };
    with_size("g(x)", &[0, 2]).unwrap();
    with_size("t(x)", &[0, 0]).unwrap();
    assert_violates!(with_size("t(x)", &[0, 2]), SizeTooSteep(_));
    assert_violates!(with_size("t(x)", &[-1, 1]), NegativeSize(_));
    assert_violates!(with_size("t(x)", &[1, -1]), NegativeSize(_));
    assert_violates!(with_size("t(x)", &[1]), WrongLength(_));
    assert_violates!(with_size("s(x)", &[1, 1]), ListedTwice(_));
}

#[test]
fn functions_have_one_coefficient_for_each_variable() {
    let anything = summary("g(x)", &[&[]]);
    assert_violates!(
        check(&proof(&[anything.clone(), anything], &[]), DOWN, ""),
        ListedTwice(_)
    );
    for proof in [
        proof(&[summary("g(x)", &[&[&[0, 1]]])], &[]),
        proof(&[], &[location(DOWN, &[], &[0])]),
        proof(&[], &[location(DOWN, &[&[0]], &[0, 1])]),
    ] {
        assert_violates!(check(&proof, DOWN, ""), WrongLength(_));
    }
}

const HALVE: &str = "f#(s(x)) -> f#(h(x))";
const HALF: &str = "h(0) -> 0  h(s(0)) -> 0  h(s(s(x))) -> s(h(x))";

fn halving(cases: &[&[&[i64]]]) -> Ranking {
    proof(&[summary("h(x)", cases)], &[location(HALVE, &[], &[0, 1])])
}

#[test]
fn a_summary_bounds_the_result_of_a_call() {
    let at_most_half = halving(&[&[&[0, 1, -2]]]);
    assert_eq!(check(&at_most_half, HALVE, HALF).unwrap(), Degree(1));
    assert_violates!(
        check(&halving(&[&[&[0, 1, -3]]]), HALVE, HALF),
        RuleUncovered(_)
    );
    let unknown = Ranking {
        summaries: Vec::new(),
        ..at_most_half
    };
    assert_violates!(check(&unknown, HALVE, HALF), RankTooLow(_));
}

#[test]
fn every_case_of_a_summary_is_followed() {
    let (same, more): (&[&[i64]], &[&[i64]]) = (&[&[0, 1, -1]], &[&[1, 1, -1]]);
    for cases in [[same, more], [more, same]] {
        assert_violates!(
            check(&halving(&cases), HALVE, "h(x) -> x  h(x) -> s(x)"),
            RankTooLow(_)
        );
    }
}

#[test]
fn a_summary_covers_the_call_that_no_rule_rewrites() {
    let mut proof = halving(&[&[&[0, 1, -1]]]);
    proof.sizes.push((symbol("h(x)"), linear(&[1, 1])));
    check(&proof, HALVE, "h(x) -> x").unwrap();
    assert_violates!(check(&proof, HALVE, "h(s(x)) -> x"), StuckCallUncovered(_));
}

#[test]
fn equal_calls_may_have_different_results() {
    let tuple = "f#(x) -> g#(h(x), h(x))";
    let (first, second) = (
        location(tuple, &[], &[0, 0]),
        location("g#(x,y) -> c0", &[], &[0, 1, -1]),
    );
    let proof = proof(&[], &[first, second]);
    let weak = format!("{tuple}  g#(x,y) -> c0  h(x) -> x  h(x) -> 0");
    assert_violates!(check(&proof, "", &weak), RankTooLow(_));
}

#[test]
fn start_terms_have_a_location_without_an_invariant() {
    let guarded = location(DOWN, &[&[0, 1]], &[0, 1]);
    assert_violates!(check(&proof(&[], &[guarded]), DOWN, ""), NoStartLocation(_));
    let leaf = "f#(x) -> c0";
    let locations = [location(leaf, &[], &[1, 1]), location(leaf, &[], &[1, 0])];
    assert_eq!(check(&proof(&[], &locations), leaf, "").unwrap(), Degree(0));
}

#[test]
fn the_caller_pays_for_a_shifted_tuple() {
    let (caller, leaf) = ("f#(x) -> g#(x)", "g#(x) -> c0");
    let ranks = |caller_rank| {
        let locations = [
            location(caller, &[], &[caller_rank, 0]),
            location(leaf, &[], &[0, 0]),
        ];
        proof(&[], &locations)
    };
    check(&ranks(1), leaf, caller).unwrap();
    assert_violates!(check(&ranks(0), leaf, caller), RankTooLow(_));
    check(&ranks(0), caller, leaf).unwrap();
}

#[test]
fn a_rank_that_falls_for_ever_pays_for_nothing() {
    let up = "f#(x) -> f#(s(x))";
    let falling = proof(&[], &[location(up, &[], &[9, -1])]);
    check(&falling, "", up).unwrap();
    assert_violates!(check(&falling, up, ""), RankTooLow(_));
}

#[test]
fn a_negative_rank_of_a_shifted_child_does_not_pay_its_charge() {
    let (endless, sink) = ("f# -> c2(g#, f#)", "g# -> c0");
    let locations = [location(endless, &[], &[5]), location(sink, &[], &[-1])];
    assert_violates!(check(&proof(&[], &locations), sink, endless), RankTooLow(_));
}

#[test]
fn a_rank_need_only_be_positive_where_the_loop_goes_on() {
    let tuple = "f#(s(0), x, y) -> f#(lt(x,y), s(x), y)";
    let less = [summary("lt(x,y)", &[&[&[0, 0, 0, -1]], &[&[-1, -1, 1, 0]]])];
    let gap = [location(tuple, &[], &[0, 0, -1, 1])];
    assert_eq!(check(&proof(&less, &gap), tuple, LESS).unwrap(), Degree(1));
    assert_violates!(check(&proof(&[], &gap), tuple, LESS), RankTooLow(_));
}

#[test]
fn a_rank_pays_for_all_children_together() {
    let tuple = "f#(s(x)) -> c2(f#(x), f#(x))";
    assert_violates!(
        check(&proof(&[], &[location(tuple, &[], &[0, 1])]), tuple, ""),
        RankTooLow(_)
    );
}

#[test]
fn a_negative_rank_does_not_pay_for_a_sibling() {
    let (tuple, sink) = ("f#(x) -> c2(g#, f#(x))", "g# -> c0");
    let locations = [location(tuple, &[], &[1, 0]), location(sink, &[], &[-1])];
    assert_violates!(check(&proof(&[], &locations), tuple, sink), RankTooLow(_));
}

#[test]
fn children_have_variables_of_their_own() {
    let (tuple, child) = ("f#(s(x), y) -> c2(f#(x, y), g#(y))", "g#(x) -> c0");
    let locations = [
        location(tuple, &[], &[0, 1, 1]),
        location(child, &[], &[0, 1]),
    ];
    assert_violates!(check(&proof(&[], &locations), tuple, child), RankTooLow(_));
}

/// Counts x up to y. The test x < y gives s(0) or 0.
const TEST: &str = "f#(x,y) -> g#(lt(x,y), x, y)";
const STEP: &str = "g#(s(0), x, y) -> f#(s(x), y)";
const LESS: &str = "lt(x,0) -> 0  lt(0,s(y)) -> s(0)  lt(s(x),s(y)) -> lt(x,y)";

#[test]
fn a_guard_reaches_the_next_tuple_as_an_invariant() {
    let less = [summary("lt(x,y)", &[&[&[0, 0, 0, -1]], &[&[-1, -1, 1, 0]]])];
    let mut locations = vec![
        location(TEST, &[], &[0, 0, 1]),
        location(TEST, &[], &[0, -1, 1]),
        location(STEP, &[], &[0, 0, 0, 1]),
        location(STEP, &[&[-1, 0, -1, 1]], &[-1, 0, -1, 1]),
    ];
    let weak = format!("{TEST}  {LESS}");
    assert_eq!(
        check(&proof(&less, &locations), STEP, &weak).unwrap(),
        Degree(1)
    );
    assert_violates!(check(&proof(&[], &locations), STEP, &weak), RankTooLow(_));
    locations.remove(2);
    let attempt = |summaries| {
        let state = State::new(&starting_from(
            tuple_problem(STEP, &weak),
            &["f#(x,y)", "g#(x,y,z)"],
            &["s(x)"],
        ));
        ranking::check(&proof(summaries, &locations), &rules(STEP), state, &meter())
    };
    attempt(&less).unwrap();
    assert_violates!(attempt(&[]), NoLocation { .. });
}

/// Whether c + a·x + b·y ≥ 0 for all rows has a solution x, y ≥ 0. If so, one is a vertex.
fn has_vertex(rows: &[[i128; 3]]) -> bool {
    let rows = [rows, &[[0, 1, 0], [0, 0, 1]]].concat();
    rows.iter()
        .tuple_combinations()
        .any(|([c, a, b], [f, d, e])| {
            let (scale, x, y) = (a * e - b * d, b * f - c * e, c * d - a * f);
            scale != 0
                && rows
                    .iter()
                    .all(|[c, a, b]| (c * scale + a * x + b * y) * scale >= 0)
        })
}

#[test]
fn the_simplex_agrees_with_a_search_of_all_vertices() {
    let rows = iproduct!([-5, -1, 4], [-3, 0, 2], [-2, 0, 3])
        .map(<[i128; 3]>::from)
        .collect_vec();
    let form = |row: &[i128; 3]| Form(row.to_vec());
    for (first, second) in iproduct!(&rows, &rows) {
        let given = Polyhedron::default()
            .with(&[form(first), form(second)], &meter())
            .unwrap();
        assert_eq!(given.is_some(), has_vertex(&[*first, *second]));
        for (given, claim @ [c, a, b]) in iproduct!(&given, &rows) {
            let has_counterexample = has_vertex(&[*first, *second, [-c - 1, -a, -b]]);
            assert_eq!(
                given.entails(&form(claim), &meter()).unwrap(),
                !has_counterexample
            );
        }
    }
}

#[test]
fn numbers_that_overflow_are_unsupported() {
    let tuple = "f#(g(g(g(x)))) -> c0";
    let mut proof = proof(&[], &[location(tuple, &[], &[0, 1])]);
    proof.sizes.push((symbol("g(x)"), linear(&[0, i64::MAX])));
    assert_violates!(
        check(&proof, tuple, "g(a) -> a"),
        Unsupported(Unsupported::TooLarge(_))
    );
}

#[test]
fn the_variables_of_one_child_constrain_no_other() {
    // The two children rank 1 + 2 together. A shared unknown would make them contradictory.
    let (tuple, child) = ("f# -> c2(g#(s(0)), g#(s(s(0))))", "g#(x) -> c0");
    let attempt = |rank| {
        let locations = [location(tuple, &[], &[rank]), location(child, &[], &[0, 1])];
        check(&proof(&[], &locations), "", &format!("{tuple}  {child}"))
    };
    attempt(3).unwrap();
    assert_violates!(attempt(2), RankTooLow(_));
}

#[test]
fn products_leave_room_for_a_sum() {
    assert_eq!(
        form::product(1 << 63, (1 << 63) - 1).unwrap(),
        (1 << 126) - (1 << 63)
    );
    assert_violates!(
        form::product(1 << 63, 1 << 63),
        Unsupported(Unsupported::TooLarge(_))
    );
}
