//! A case analysis misses no evaluation.

use super::*;
use crate::orders::contracts::ContractViolation::{
    Branches, Missing, NoMatch, NotACall, NotShown, NothingUnfolded, RepeatedCall,
};
use crate::violation::Unsupported;

/// The number of branches that unfolding the call gives.
fn branches(strict: &str, call: &str) -> usize {
    match hold(strict, "", vec![contract(call, "", unfold(0, []))]) {
        Ok(_) => 0,
        Err(violation) => match violation.condition() {
            Some(&Branches { expected, .. }) => expected,
            _ => panic!("{violation}"),
        },
    }
}

#[test]
fn the_number_of_branches_is_exact() {
    let check = |proof| hold(PLUS, "", vec![contract("plus(x,y) => z", "0", proof)]);
    assert!(check(unfold(0, [(); 3].map(|()| evident()))).is_ok());
    assert_violates!(
        check(unfold(0, [(); 2].map(|()| evident()))),
        Branches { .. }
    );
    assert_violates!(
        check(unfold(0, [(); 4].map(|()| evident()))),
        Branches { .. }
    );
}

#[test]
fn a_result_rules_out_branches() {
    assert_eq!(branches(PLUS, "plus(x,y) => 0"), 1);
    assert_eq!(branches(PLUS, "plus(s(x),y) => 0"), 0);
    assert_eq!(branches("f(x) -> s(x)", "f(x) => x"), 0);
}

#[test]
fn overlapping_rules_each_have_a_branch() {
    let rules = "f(x) -> 0  f(x) -> s(x)";
    assert_eq!(branches(rules, "f(x) => y"), 2);
    let both = || unfold(0, [evident(), evident()]);
    let check = |fact| hold(rules, "", vec![contract("f(x) => y", fact, both())]);
    assert!(check("a0 + 1 - a1").is_ok());
    assert_violates!(check("a0 - a1"), NotShown(_));
}

#[test]
fn equal_calls_may_have_different_results() {
    let either = || unfold(0, [evident(), evident()]);
    let proof = unfold(0, [either(), either()]);
    let same = contract("f => x; f => y", "a0 - a1", proof);
    assert_violates!(hold("f -> 0  f -> s(0)", "", vec![same]), NotShown(_));
}

#[test]
fn a_call_stops_if_it_may_be_stuck_or_is_recursive() {
    assert_eq!(branches("f(x) -> 0", "f(x) => y"), 1);
    assert_eq!(branches("f(0) -> 0", "f(0) => y"), 1);
    assert_eq!(branches("f(0) -> 0  f(s(x)) -> 0", "f(x) => y"), 3);
    assert_eq!(branches("f(x,x) -> 0", "f(x,y) => z"), 2);
    assert_eq!(branches("f(x) -> f(x)", "f(x) => y"), 2);
    assert_eq!(branches("f(x) -> g(x)  g(x) -> s(f(x))", "f(x) => y"), 2);
    assert_eq!(branches("f(x) -> g(x)  g(x) -> g(x)", "f(x) => y"), 1);
}

#[test]
fn a_cycle_may_pass_through_arguments_and_cost_free_rules() {
    let absurd = |strict, weak| {
        let never = contract("f(x) => y", "- 1", unfold(0, [refute(&[using(0, &[0])])]));
        hold(strict, weak, vec![never])
    };
    assert_violates!(absurd("", "f(x) -> f(x)"), Branches { expected: 2, .. });
    assert_violates!(
        absurd("f(x) -> g(f(x))  g(x) -> 0", ""),
        Branches { expected: 2, .. }
    );
}

#[test]
fn the_variables_of_a_rule_are_not_those_of_the_case() {
    assert_eq!(branches("f(s(x),y) -> y", "f(y,s(x)) => s(x)"), 1);
    assert_eq!(branches("f(x,y) -> c(y,x)", "f(x,s(y)) => c(z,w)"), 1);
    let swapped = |fact| {
        let proof = unfold(0, [evident()]);
        hold(
            "f(x,y) -> y",
            "",
            vec![contract("f(y,x) => z", fact, proof)],
        )
    };
    assert!(swapped("a1 - a2").is_ok());
    assert_violates!(swapped("a0 - a2"), NotShown(_));
}

#[test]
fn a_stuck_call_has_no_promised_size() {
    let positive = contract("f(x) => y", "a1 - 1", unfold(0, [evident(), evident()]));
    assert_violates!(hold("f(0) -> s(0)", "", vec![positive]), NotShown(_));
}

#[test]
fn an_endless_loop_does_not_make_every_bound_true() {
    let proof = || unfold(0, [by(&[using(0, &[0])]), evident()]);
    let check = |strict, weak, fact| hold(strict, weak, vec![contract("f => x", fact, proof())]);
    assert!(check("", "f -> f", "- $0").is_ok());
    assert_violates!(check("f -> f", "", "7 - $0"), NotShown(_));
    assert_violates!(check("", "f -> f", "- 1 - $0"), NotShown(_));
}

#[test]
fn a_free_loop_pays_for_the_strict_calls_in_it() {
    let round = unfold(0, [by(&[using(0, &[0])])]);
    let free = contract("f(x) => y", "9 - $0", unfold(0, [round, evident()]));
    assert_violates!(hold("g -> 0", "f(x) -> f(g)", vec![free]), NotShown(_));
}

#[test]
fn a_left_side_may_match_a_stuck_call() {
    let rules = "f(g(x)) -> s(0)  g(0) -> 0  h(x) -> f(g(x))";
    let inner = unfold(0, [unfold(0, [evident()]), unfold(0, [evident()])]);
    let check = |fact| {
        let proof = unfold(0, [inner.clone()]);
        hold(rules, "", vec![contract("h(x) => y", fact, proof)])
    };
    assert!(check("1 - a1").is_ok());
    assert_violates!(check("- a1"), NotShown(_));
}

#[test]
fn each_occurrence_of_a_call_costs() {
    let rules = "f -> c(g,g)  g -> 0";
    let proof = || unfold(0, [unfold(0, [unfold(0, [evident()])])]);
    let check = |fact| hold(rules, "", vec![contract("f => x", fact, proof())]);
    assert!(check("3 - $0").is_ok());
    assert_violates!(check("2 - $0"), NotShown(_));
}

#[test]
fn steps_go_to_the_call_that_owns_them() {
    let proof = || unfold(0, [unfold(1, [unfold(0, [evident()])])]);
    let check = |fact| {
        let both = contract("f => x; g => y", fact, proof());
        hold("f -> g  g -> 0", "", vec![both])
    };
    assert!(check("$0 - 2 $1").is_ok());
    assert_violates!(check("$1 - $0"), NotShown(_));
}

#[test]
fn a_conclusion_needs_an_unfolding() {
    let itself = || by(&[using(0, &[0])]);
    for circular in [
        itself(),
        refute(&[using(0, &[0])]),
        split(0, "0", itself(), itself()),
    ] {
        let absurd = contract("plus(x,y) => z", "- 1", circular);
        assert_violates!(hold(PLUS, "", vec![absurd]), NothingUnfolded);
    }
    let without_calls = contract("", "- 1", by(&[using(0, &[])]));
    assert_violates!(hold(PLUS, "", vec![without_calls]), NothingUnfolded);
}

#[test]
fn a_premise_takes_distinct_calls() {
    let absurd = |calls| {
        let proof = unfold(0, [by(&[using(0, calls)])]);
        hold("f -> 0", "", vec![contract("f => x; f => y", "- 1", proof)])
    };
    assert_violates!(absurd(&[0, 0]), RepeatedCall(0));
    assert_violates!(absurd(&[0]), NoMatch(0));
    assert_violates!(absurd(&[0, 1]), Missing("call", 1));
}

#[test]
fn a_premise_matches_terms_and_results_with_one_substitution() {
    let check = |call| {
        let special = contract(call, "0", unfold(0, [evident()]));
        let user = contract("f(x,y) => z", "0", unfold(0, [by(&[using(1, &[0])])]));
        hold("f(x,y) -> g(x,y)  g(x,y) -> x", "", vec![user, special])
    };
    assert!(check("g(y,x) => w").is_ok());
    for call in ["g(x,x) => z", "g(x,y) => x", "g(x,y) => 0", "g(0,y) => z"] {
        assert_violates!(check(call), NoMatch(1));
    }
}

#[test]
fn a_contract_is_about_functions() {
    for call in ["s(x) => y", "x => y"] {
        let about_data = contract(call, "- 1", unfold(0, []));
        assert_violates!(hold(PLUS, "", vec![about_data]), NotACall(_));
    }
}

#[test]
fn an_exclusion_removes_branches_and_follows_its_variable() {
    let rules = "f(x,x) -> g(x)  g(0) -> 0";
    let check = |excluded_in, rest| {
        let any = unfold(0, [evident(), evident()]);
        let without = unfold(0, [rest, evident()]);
        let proof = split(excluded_in, "0", any, without);
        hold(rules, "", vec![contract("f(x,y) => z", "0", proof)])
    };
    for variable in [0, 1] {
        assert!(check(variable, unfold(0, [evident()])).is_ok());
        assert_violates!(check(variable, unfold(0, [])), Branches { expected: 1, .. });
    }
}

#[test]
fn a_measure_is_zero_once_all_its_symbols_are_excluded() {
    let check = |root| {
        let once = || unfold(0, [evident()]);
        let proof = split(0, root, once(), once());
        let small = contract("f(x) => y", "b0 - a0", proof);
        let mut proof = step(vec![small], &[]);
        proof.measures.push(measure(1, "s(x) = a0 + 1"));
        outcome(&starting_from(problem("f(x) -> x", ""), &[], &[]), proof)
    };
    assert!(check("s(x)").is_ok());
    assert_violates!(check("0"), NotShown(_));
}

#[test]
fn a_case_that_doubles_is_too_large() {
    let deep = (0..40).fold(evident(), |below, _| unfold(0, [below, evident()]));
    let doubling = contract("f(x) => y", "0", deep);
    assert_violates!(
        hold("f(x) -> f(c(x,x))", "", vec![doubling]),
        Unsupported(Unsupported::TooLarge(_))
    );
}
