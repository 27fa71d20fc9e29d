//! A true fact bounds a cost only if it has the right form.

use super::*;
use crate::orders::contracts::ContractViolation::{
    DependsOnResult, Missing, NoCost, NotGeneral, Unbounded,
};
use crate::violation::Unsupported;

/// The bound from a fact that is evident for a function that takes one step.
fn from_fact(calls: &str, fact: &str) -> Result<UpperBound> {
    let mut proof = step(vec![contract(calls, fact, unfold(0, [evident()]))], &[0]);
    proof.measures.push(measure(2, "s(x) = a0 + b0"));
    proof.measures.push(measure(u32::MAX, "s(x) = 1"));
    outcome(&problem("f(x,y) -> s(x)", ""), proof)
}

#[test]
fn the_degree_is_that_of_the_positive_monomials() {
    for (fact, degree) in [
        ("1 - $0", 0),
        ("2 + a0 - 2 $0", 1),
        ("1 + a0 b1 - $0", 3),
        ("1 + max(a0 - b1) - $0", 1),
        ("1 + a1 max(a0, b1) - $0", 3),
        ("2 + a0 - a2 - $0", 1),
        ("1 + a0 - a0 $0 - $0", 1),
    ] {
        assert_eq!(from_fact("f(x,y) => z", fact).unwrap(), Degree(degree));
    }
    assert_violates!(
        from_fact("f(x,y) => z", "1 + c0 c0 - $0"),
        Unsupported(Unsupported::TooLarge(_))
    );
}

#[test]
fn the_fact_subtracts_the_cost() {
    for fact in ["a0", "a0 - a0 $0", "$0 - $0"] {
        assert_violates!(from_fact("f(x,y) => z", fact), NoCost);
    }
}

#[test]
fn neither_the_result_nor_the_cost_raises_the_bound() {
    for fact in [
        "a2 - $0",
        "$0",
        "$0 $0 - $0",
        "1 + max($0) - $0",
        "1 + max(max(a2)) - $0",
        "1 + a0 $0 - $0",
    ] {
        assert_violates!(from_fact("f(x,y) => z", fact), DependsOnResult);
    }
}

#[test]
fn the_contract_covers_every_call_and_every_result() {
    for calls in [
        "f(x,x) => z",
        "f(s(x),y) => z",
        "f(x,y) => s(z)",
        "f(x,y) => y",
        "f(x,y) => z; f(x,y) => w",
    ] {
        assert_violates!(from_fact(calls, "1 - $0"), NotGeneral);
    }
}

#[test]
fn each_function_of_a_start_term_has_a_bound() {
    let check = |problem, bounds| outcome(&problem, step(vec![plus("a0 + 1 - $0")], bounds));
    let with_loop = || problem(PLUS, "f -> f");
    assert_violates!(check(with_loop(), &[0]), Unbounded(_));
    assert_violates!(check(with_loop(), &[1]), Missing("contract", 1));
    let without_loop = starting_from(with_loop(), &["plus(x,y)", "ruleless"], &["s(x)"]);
    assert_eq!(check(without_loop, &[0]).unwrap(), Degree(1));
}

#[test]
fn the_greatest_degree_of_all_functions_counts() {
    let constant = || contract("f => x", "1 - $0", unfold(0, [evident()]));
    let problem = problem(PLUS, "f -> 0");
    for bounds in [[0, 1], [1, 0]] {
        let proof = step(vec![plus("a0 + 1 - $0"), constant()], &bounds);
        assert_eq!(outcome(&problem, proof).unwrap(), Degree(1));
    }
}
