//! Witnesses show only what follows from their premises.

use super::*;
use crate::orders::contracts::ContractViolation::{
    Missing, NegativeFactor, NotShown, Scale, Witnesses,
};
use crate::testing::meter;
use popstar_schema::proof::contracts::{FactId, Premise};

/// Proves a fact about two numbers.
fn shows(fact: &str, leaf: Analysis) -> Result<UpperBound> {
    let contract = contract("f(x,y) => z", fact, unfold(0, [leaf]));
    hold("f(x,y) -> 0", "", vec![contract])
}

#[test]
fn each_fact_has_one_witness() {
    let plain = [adding([]), adding([]), adding([])];
    assert!(shows("a0; a1", conclude(&[], &plain[..2])).is_ok());
    assert_violates!(
        shows("a0; - 1", conclude(&[], &plain[..1])),
        Witnesses { .. }
    );
    assert_violates!(shows("a0; a1", conclude(&[], &plain)), Witnesses { .. });
    assert_violates!(shows("a0; - 1", conclude(&[], &plain[..2])), NotShown(_));
}

#[test]
fn a_scale_is_positive() {
    for scale in [0, -1] {
        assert_violates!(
            shows("- 1", conclude(&[], &[witness(scale, &[])])),
            Scale(_)
        );
    }
}

#[test]
fn a_factor_has_no_negative_coefficient() {
    let times = |factor| conclude(&[at_least("a0", 0)], &[witness(1, &[(0, factor)])]);
    assert!(shows("a1 max(a0) - a0 a1", times("a1")).is_ok());
    assert_violates!(shows("a0 - max(a0)", times("- 1")), NegativeFactor(0));
}

#[test]
fn coefficients_do_not_overflow() {
    let huge = format!("- {0} a0 - {0} a0 - 2 a0", i64::MAX);
    assert_violates!(shows(&huge, evident()), NotShown(_));
    let scaled = conclude(&[], &[witness(1 << 62, &[])]);
    assert_violates!(shows("- 4", scaled), NotShown(_));
}

#[test]
fn a_refutation_needs_a_contradiction() {
    assert_violates!(shows("a0", refute(&[])), NotShown(_));
    assert_violates!(shows("a0", refute(&[at_least("a0", 0)])), NotShown(_));
}

#[test]
fn a_maximum_is_at_least_each_operand() {
    let second = || by(&[at_least("a0; a1", 1)]);
    assert!(shows("max(a0, a1) - a1", second()).is_ok());
    assert!(shows("max(a0, 2 a1 - a1) - a1", second()).is_ok());
    assert_violates!(shows("max(a0, a1) - a0 - a1", second()), NotShown(_));
    assert_violates!(shows("max(a0) - a1", second()), NotShown(_));
}

#[test]
fn a_bound_on_a_maximum_bounds_zero_and_each_operand() {
    let check = |operands: &str, bound: &str, count| {
        let fact = format!("{bound} - max({})", operands.replace(';', ","));
        shows(
            &fact,
            by(&[at_most(operands, bound, &vec![adding([]); count])]),
        )
    };
    assert!(check("a0; a1", "a0 + a1", 3).is_ok());
    assert_violates!(check("a0; a1", "a0", 3), NotShown(_));
    assert_violates!(check("a0; a1", "a1", 3), NotShown(_));
    assert_violates!(check("a0; a1", "a0", 2), Witnesses { .. });
    assert_violates!(check("a0 - 1", "a0 - 1", 2), NotShown(_));
}

#[test]
fn a_bound_on_a_maximum_cannot_use_itself() {
    let circular = at_most("a0", "0", &[adding([]), adding([0])]);
    assert_violates!(shows("- max(a0)", by(&[circular])), Missing("premise", 0));
}

#[test]
fn factors_that_are_zero_are_paid_for() {
    const FACTORS: usize = 8_000;
    let work = |uses| {
        let products = vec!["a1 ".repeat(FACTORS / 20); 20].join("+ ");
        let zeros = contract("g(x) => y", &products, unfold(0, [evident()]));
        let leaf = conclude(&vec![using(0, &[0]); uses], &[adding([])]);
        let user = contract("g(x) => y; g(x) => 0", "0", unfold(0, [leaf]));
        let proof = Step::Contracts(step(vec![zeros, user], &[]));
        let (problem, meter) = (starting_from(problem("g(x) -> 0", ""), &[], &[]), meter());
        let before = meter.left();
        crate::upper::check(&problem, &proof, &meter, None).unwrap();
        before - meter.left()
    };
    assert!(work(1) - work(0) >= FACTORS);
}

#[test]
fn every_index_names_something() {
    let fact = |contract, fact| Premise::Fact {
        fact: FactId { contract, fact },
        calls: vec![0],
    };
    let times = |factor| conclude(&[at_least("a0", 0)], &[witness(1, &[(0, factor)])]);
    assert_violates!(shows("b0", evident()), Missing("measure", 1));
    assert_violates!(shows("a3", evident()), Missing("variable", 3));
    assert_violates!(shows("$1", evident()), Missing("call", 1));
    assert_violates!(shows("0", times("a2")), Missing("variable", 2));
    assert_violates!(shows("0", times("$0")), Missing("call", 0));
    assert_violates!(shows("0", by(&[fact(1, 0)])), Missing("contract", 1));
    assert_violates!(shows("0", by(&[fact(0, 1)])), Missing("fact", 1));
    assert_violates!(shows("0", by(&[at_least("a0", 1)])), Missing("operand", 1));
    assert_violates!(shows("0", unfold(0, [])), Missing("call", 0));
    let beyond = split(2, "0", evident(), evident());
    assert_violates!(shows("0", beyond), Missing("variable", 2));
}
