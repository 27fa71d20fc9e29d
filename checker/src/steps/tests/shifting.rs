use super::*;
use crate::orders::interpretation::InterpretationViolation::*;
use crate::state::StateViolation;
use popstar_schema::UpperBound::{self, Degree};

fn shift(
    problem: &Problem,
    order: &str,
    shifted: &str,
    usable: Option<&str>,
) -> Result<UpperBound> {
    let (state, usable) = (State::new(problem), usable.map(rules));
    crate::steps::rule_shifting::by_interpretation(
        &polynomials(order),
        &state,
        &rule_set(shifted),
        usable.as_deref(),
        &meter(),
    )
}

const DOUBLE: &str = "d(s(x)) -> s(s(d(x)))";

#[test]
fn shifted_rules_decrease_strictly_and_the_others_weakly() {
    let system = problem(DOUBLE, "d(0) -> 0");
    assert_eq!(
        shift(&system, "d(x) = 3 x; 0 = 0", DOUBLE, None).unwrap(),
        Degree(1)
    );
    assert_violates!(
        shift(&system, "d(x) = 2 x", DOUBLE, None),
        NoStrictDecrease(_)
    );
    let system = problem(DOUBLE, "d(0) -> s(0)");
    assert_violates!(
        shift(&system, "d(x) = 3 x; 0 = 0", DOUBLE, None),
        NoWeakDecrease(_)
    );
    let system = problem(DOUBLE, "d(0) -> k(y)");
    assert_violates!(
        shift(&system, "d(x) = 3 x; k(x) = 0", DOUBLE, None),
        IllFormed(_)
    );
}

#[test]
fn derivational_complexity_restricts_every_symbol() {
    let system = derivational(problem(DOUBLE, ""));
    assert_violates!(
        shift(&system, "d(x) = 3 x", DOUBLE, None),
        ConstructorTooSteep(_)
    );
}

#[test]
fn monotonicity_is_needed_above_calls_that_lead_to_a_shifted_rule() {
    let system = problem(
        "f(x) -> k(x)  k(x) -> p(s(g(x)), h(x))  g(x) -> i(x)  i(x) -> x  h(x) -> x",
        "",
    );
    let system = starting_from(system, &["f(x)"], &["a"]);
    let order = |rest| format!("f(x) = 9 x + 9; k(x) = 9 x + 9; {rest}");
    let shift_i = |problem, rest| shift(problem, &order(rest), "i(x) -> x", None);
    shift_i(&system, "p(x,y) = x").unwrap();
    for rest in ["p(x,y) = y", "s(x) = 0"] {
        assert_violates!(shift_i(&system, rest), NotStrictlyMonotone { place: 0, .. });
    }
    let from_g = starting_from(system.clone(), &["g(x)"], &["a"]);
    shift_i(&from_g, "p(x,y) = 0").unwrap();

    let nested = starting_from(system.clone(), &["f(x)"], &["i(x)"]);
    for system in [
        &full(system.clone()),
        &derivational(system.clone()),
        &nested,
    ] {
        assert_violates!(
            shift_i(system, "p(x,y) = x"),
            NotStrictlyMonotone { place: 1, .. }
        );
    }
}

#[test]
fn a_rule_that_never_applies_needs_no_monotonicity() {
    let system = problem("f(g(x)) -> s(g(a))  g(x) -> x", "");
    shift(&system, "s(x) = 0", "g(x) -> x", None).unwrap();
}

#[test]
fn start_symbols_without_rules_are_contexts_too() {
    let system = full(starting_from(problem("a -> b", ""), &["f(x)"], &["a"]));
    assert_violates!(
        shift(&system, "f(x) = 0; b = 0", "a -> b", None),
        NotStrictlyMonotone { .. }
    );
}

const TUPLE: &str = "f#(s(x), y) -> c1(f#(p(x), e(y)))";
const ORDER: &str = "f#(x,y) = x; c1(x) = x; p(x) = x; e(x) = 0";

fn tuples() -> Problem {
    tuple_problem(TUPLE, "p(x) -> x  e(x) -> s(e(x))")
}

#[test]
fn tuples_need_monotonicity_only_at_compound_symbols() {
    let system = full(tuple_problem(TUPLE, "p(x) -> x"));
    shift(&system, ORDER, TUPLE, None).unwrap();
    assert_violates!(
        shift(&system, "f#(x,y) = x; c1(x) = 0", TUPLE, None),
        NotStrictlyMonotone { .. }
    );
    assert_violates!(
        shift(&system, ORDER, "p(x) -> x", None),
        NotStrictlyMonotone { .. }
    );
}

#[test]
fn rules_in_ignored_arguments_need_not_be_usable() {
    let usable = format!("{TUPLE}  p(x) -> x");
    assert_eq!(
        shift(&tuples(), ORDER, TUPLE, Some(&usable)).unwrap(),
        Degree(1)
    );
    assert_violates!(shift(&tuples(), ORDER, TUPLE, None), NoWeakDecrease(_));
    assert_violates!(
        shift(&tuples(), ORDER, TUPLE, Some(TUPLE)),
        CalledRuleNotUsable { .. }
    );
    assert_violates!(
        shift(&tuples(), ORDER, TUPLE, Some("p(x) -> x")),
        StartRuleNotUsable(_)
    );
    assert_violates!(
        shift(&tuples(), "f#(x,y) = x; c1(x) = 0", TUPLE, Some(&usable)),
        NotStrictlyMonotone { .. }
    );
}

#[test]
fn a_shifted_rule_cannot_hide_in_an_ignored_argument() {
    let usable = format!("{TUPLE}  p(x) -> x");
    assert_violates!(
        shift(&tuples(), ORDER, "e(x) -> s(e(x))", Some(&usable)),
        CalledRuleNotUsable { .. }
    );
}

#[test]
fn usable_rules_need_innermost_rewriting_from_values() {
    let attempt = |problem| shift(&problem, ORDER, TUPLE, Some(TUPLE));
    assert_violates!(attempt(full(tuples())), NotInnermost(_));
    assert_violates!(attempt(derivational(tuples())), NotRuntime);
    assert_violates!(
        attempt(starting_from(tuples(), &["f#(x,y)"], &["e(x)"])),
        StateViolation::DefinedConstructor(_)
    );
}
