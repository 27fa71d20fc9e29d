//! Measures are natural numbers, and grow no faster than they say.

use super::*;
use crate::orders::contracts::ContractViolation::{
    CountedTwice, GrowsTooFast, Missing, NegativeMeasure, NotConstant, TwoEquations,
};

/// Checks a second measure `b` beside the value `a`, and a third, `c`, of degree 0. Start terms
/// have s and node, but no g.
fn declare(degree: u32, equations: &str) -> Result<UpperBound> {
    let mut proof = step(Vec::new(), &[]);
    (proof.measures).extend([measure(degree, equations), measure(0, "s(x) = 5")]);
    let problem = starting_from(problem(PLUS, ""), &[], &["s(x)", "node(x,y)"]);
    outcome(&problem, proof)
}

#[test]
fn sums_maxima_and_lower_degrees_are_polynomial() {
    for (degree, equations) in [
        (0, "s(x) = 3; node(x,y) = 0"),
        (1, "node(x,y) = b0 + b1 + 7"),
        (1, "node(x,y) = a0 + b1 + 3 c0 c1"),
        (1, "node(x,y) = max(b0, b1, a0 + a1) + 1"),
        (1, "node(x,y) = max(b0 - 2 b1 b1)"),
        (2, "node(x,y) = b0 + b1 + 4 a0 + max(a0, a1)"),
        (3, "node(x,y) = b1 + a0 a1"),
    ] {
        assert!(declare(degree, equations).is_ok(), "{equations}");
    }
}

#[test]
fn no_argument_is_counted_twice() {
    for equations in [
        "s(x) = 2 b0 + 1",
        "s(x) = b0 + b0",
        "s(x) = a0 + b0",
        "s(x) = b0 + max(b0)",
        "s(x) = 2 max(b0)",
        "s(x) = max(1, 2 b0)",
        "node(x,y) = max(b1, b0) + max(a0, 1)",
    ] {
        assert_violates!(declare(1, equations), CountedTwice(_, 0));
    }
}

#[test]
fn no_product_or_higher_degree_feeds_a_measure() {
    for equations in [
        "node(x,y) = b0 b1",
        "s(x) = c0 b0",
        "s(x) = max(c0 b0)",
        "s(x) = max(a0 a0)",
    ] {
        assert_violates!(declare(1, equations), GrowsTooFast(_));
    }
    assert_violates!(declare(2, "s(x) = b0 + a0 a0"), GrowsTooFast(_));
    let mut proof = step(Vec::new(), &[]);
    proof.measures = vec![measure(2, "s(x) = a0"), measure(1, "s(x) = a0")];
    assert_violates!(outcome(&problem(PLUS, ""), proof), GrowsTooFast(_));
}

#[test]
fn degree_zero_is_for_constants() {
    assert_violates!(declare(0, "s(x) = b0 + 1"), NotConstant(_));
    assert_violates!(declare(0, "s(x) = a0"), NotConstant(_));
}

#[test]
fn growth_matters_only_in_start_terms_but_signs_matter_everywhere() {
    assert!(declare(0, "g(x) = 2 b0 b0").is_ok());
    assert_violates!(declare(1, "g(x) = b0 - 1"), NegativeMeasure(_));
    assert_violates!(declare(1, "s(x) = 1 - max(b0)"), NegativeMeasure(_));
}

#[test]
fn an_equation_is_the_only_one_and_speaks_of_arguments() {
    assert_violates!(declare(1, "s(x) = 1; s(x) = 1"), TwoEquations(_));
    assert_violates!(declare(1, "s(x) = $0"), Missing("call", 0));
    assert_violates!(declare(1, "s(x) = b1"), Missing("variable", 1));
    assert_violates!(declare(1, "g(x) = max(d0)"), Missing("measure", 3));
}
