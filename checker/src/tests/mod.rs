//! Whole certificates: claims, paths and traces.

mod explanations;
mod graph;
mod limits;
mod memory;
mod same_problem;

use super::*;
use crate::state::StateViolation;
use crate::testing::*;
use crate::violation::Result;
use popstar_schema::UpperBound::{Degree, Polynomial};
use popstar_schema::proof::{Sorting, Step};
use popstar_schema::{LowerBound, Problem, UpperBound};

const OUTER: &str = "f#(s(x)) -> c2(f#(x), g#(x))";
const INNER: &str = "g#(s(x)) -> g#(x)";
const LINEAR: &str = "f#(x) = x; g#(x) = x; c2(x,y) = x + y";

fn certificate(problem: Problem, claim: UpperBound, proof: Step) -> Certificate {
    Certificate {
        problem,
        claim: Answer {
            lower: None,
            upper: Some(claim),
        },
        upper: Some(proof),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    }
}

fn outer_proof() -> Step {
    shifting(
        polynomials("f#(x) = x; g#(x) = 0; c2(x,y) = x + y"),
        OUTER,
        Step::Empty,
    )
}

/// A linear loop that calls a linear loop.
fn nested_loops(claim: UpperBound, lower: Step) -> Certificate {
    let proof = Step::Decomposition {
        lower_tuples: rules(INNER),
        upper: Box::new(outer_proof()),
        lower: Box::new(lower),
    };
    certificate(
        tuple_problem(&format!("{OUTER}  {INNER}"), ""),
        claim,
        proof,
    )
}

fn quadratic(claim: UpperBound) -> Certificate {
    nested_loops(claim, shifting(polynomials(LINEAR), INNER, Step::Empty))
}

fn violation(certificate: &Certificate) -> Result<Verified> {
    check(certificate).map_err(|failure| *failure.violation)
}

#[test]
fn degrees_add_in_a_decomposition() {
    for claim in [Degree(2), Degree(3), Polynomial] {
        let verified = check(&quadratic(claim)).unwrap();
        assert_eq!(verified.claim.upper, Some(claim));
        assert_eq!(verified.proved.upper, Some(Degree(2)));
        assert!(!verified.polytime);
    }
    assert_violates!(
        violation(&quadratic(Degree(1))),
        ClaimViolation::TooStrong { .. }
    );
}

#[test]
fn other_steps_take_the_greatest_degree() {
    let inner = |next| {
        shifting(
            polynomials("f#(x) = x x; g#(x) = x; c2(x,y) = x + y"),
            INNER,
            next,
        )
    };
    let split = Step::Split {
        rules: rules(OUTER),
        first: Box::new(outer_proof()),
        second: Box::new(inner(Step::Empty)),
    };
    for proof in [inner(outer_proof()), split] {
        assert_eq!(
            bound(&quadratic(Polynomial).problem, &proof).unwrap(),
            Degree(2)
        );
    }
}

#[test]
fn shifted_rules_become_known() {
    let leaf = "g#(x) -> c0";
    let propagate = Step::KnowledgePropagation {
        propagated: rules(leaf),
        next: Box::new(Step::Empty),
    };
    let order = polynomials("f#(x) = x; g#(x) = 0; c0 = 0; c2(x,y) = x + y");
    let proof = shifting(order, OUTER, propagate);
    assert_eq!(
        bound(&tuple_problem(leaf, OUTER), &proof).unwrap(),
        Degree(1)
    );
    assert_violates!(
        bound(&tuple_problem(leaf, ""), &proof),
        StateViolation::UnknownRule(_)
    );
}

#[test]
fn every_claim_needs_its_proof() {
    let mut unproved = quadratic(Polynomial);
    unproved.claim.lower = Some(LowerBound::Degree(1));
    assert_violates!(violation(&unproved), ClaimViolation::TooStrong { .. });
    unproved.claim.lower = None;
    unproved.upper = None;
    assert_violates!(violation(&unproved), ClaimViolation::TooStrong { .. });
    unproved.claim.upper = None;
    assert_violates!(violation(&unproved), ClaimViolation::NothingProved);
    unproved.polytime = Some(no_sorts());
    assert_violates!(violation(&unproved), ClaimViolation::PolytimeWithoutBound);
}

fn no_sorts() -> Sorting {
    Sorting {
        ranks: Vec::new(),
        symbols: Vec::new(),
    }
}

#[test]
fn a_failure_names_the_step_the_rule_and_the_condition() {
    let failure = check(&nested_loops(
        Polynomial,
        shifting(polynomials(LINEAR), "", Step::Empty),
    ))
    .unwrap_err();
    assert!(!failure.is_unsupported());
    assert_eq!(failure.path().as_deref(), Some("1.2.1"));
    assert_eq!(failure.step(), "no strict rules");
    assert_eq!(
        failure.condition(),
        "the strict rule g#(s(x)) -> g#(x) is left"
    );
    assert_eq!(
        failure.to_string(),
        "step 1.2.1 (no strict rules): the strict rule g#(s(x)) -> g#(x) is left"
    );
    assert_eq!(
        check(&quadratic(Degree(1))).unwrap_err().to_string(),
        "claim: the claim is WORST_CASE(?,O(n^1)), but the proof gives only WORST_CASE(?,O(n^2))"
    );
}

#[test]
fn a_trace_goes_as_far_as_the_check() {
    let Trace { steps, verdict, .. } = trace(&nested_loops(Polynomial, Step::Empty));
    assert!(verdict.is_err());
    let outline = steps
        .iter()
        .map(|step| (&step.path[..], step.name, step.own_bound, step.bound));
    assert_eq!(
        outline.collect::<Vec<_>>(),
        [
            ("1", "decomposition", None, None),
            ("1.1", "rule shifting", Some(Degree(1)), Some(Degree(1))),
            ("1.1.1", "no strict rules", Some(Degree(0)), Some(Degree(0))),
            ("1.2", "no strict rules", None, None),
        ]
    );
    assert_eq!(
        (&steps[2].strict, &steps[2].weak),
        (&rules(""), &rules(OUTER))
    );
    assert!(steps[1].graph.is_none());
    let graph = steps[0].graph.as_ref().unwrap();
    assert_eq!(graph.nodes, steps[0].strict);
    assert_eq!(graph.edges, [(0, 0), (0, 1), (1, 1)]);
}

#[test]
fn degrees_add_in_phases() {
    let order = format!("{LINEAR}; f##(x) = x; g##(x) = x");
    let proof = Step::Phases {
        cut: rules(OUTER),
        upper: Box::new(outer_proof()),
        lower: Box::new(shifting(polynomials(&order), INNER, Step::Empty)),
    };
    assert_eq!(
        bound(&quadratic(Polynomial).problem, &proof).unwrap(),
        Degree(2)
    );
}
