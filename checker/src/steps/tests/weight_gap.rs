use crate::orders::interpretation::InterpretationViolation::ConstructorTooSteep;
use crate::state::{State, StateViolation};
use crate::steps::weight_gap;
use crate::steps::weight_gap::WeightGapViolation::*;
use crate::testing::*;
use crate::violation::Result;
use popstar_schema::UpperBound;
use popstar_schema::proof::Interpretation;

const SHIFTED: &str = "h(s(x)) -> h(x)";
const CALLER: &str = "f(x) -> g(h(s(s(x))))";

fn shift(order: Interpretation, others: &str, weak: &str) -> Result<(UpperBound, State)> {
    let state = State::new(&problem(&format!("{SHIFTED}  {others}"), weak));
    let inference = weight_gap::check(&order, &rules(SHIFTED), state, &meter())?;
    Ok((inference.own, super::next(inference)))
}

#[test]
fn other_strict_rules_may_raise_the_weight_by_a_constant() {
    let (bound, state) = shift(polynomials(""), CALLER, "").unwrap();
    assert_eq!(bound, UpperBound::Degree(1));
    assert_rules(&state, CALLER, SHIFTED);
    assert!(state.known.is_empty());
    assert_violates!(shift(polynomials(""), "", CALLER), Raised(_));
    assert_violates!(
        shift(polynomials(""), "f(x) -> p(x,x)", ""),
        UnboundedGap(_)
    );
    assert_violates!(shift(polynomials("s(x) = x"), CALLER, ""), NotLowered(_));
}

#[test]
fn contexts_pass_on_weights_as_they_are() {
    for order in [
        polynomials("f(x) = 2 x; g(x) = 2 x"),
        polynomials("g(x) = 0"),
        matrices(2, 1, "g(x) = [1,1|0,1] x"),
    ] {
        assert_violates!(shift(order, CALLER, ""), NotAdditive { .. });
    }
}

#[test]
fn only_the_weight_of_a_matrix_value_matters() {
    let order = matrices(2, 1, "k(x) = [1,0|5,5] x + <0,9>");
    shift(order, CALLER, "h(x) -> k(x)  k(x) -> x").unwrap();
}

#[test]
fn the_problem_and_the_order_are_as_for_rule_shifting() {
    assert_violates!(
        shift(polynomials("s(x) = 2 x + 1"), "", ""),
        ConstructorTooSteep(_)
    );
    assert_violates!(
        shift(polynomials(""), "f(x) -> y", ""),
        StateViolation::IllFormed(_)
    );
    let state = State::new(&problem("", SHIFTED));
    assert_violates!(
        weight_gap::check(&polynomials(""), &rules(SHIFTED), state, &meter()),
        StateViolation::NotStrict(_)
    );
}
