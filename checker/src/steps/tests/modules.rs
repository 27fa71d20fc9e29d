//! Modules, and the claims about single functions that rest on them.

use super::super::modules::ModulesViolation::*;
use crate::functions::FunctionViolation;
use crate::state::StateViolation;
use crate::testing::*;
use crate::verdict::ClaimViolation;
use crate::violation::Result;
use crate::{Verified, check};
use popstar_schema::UpperBound::{self, Degree};
use popstar_schema::proof::{Action, FunctionClaim, Loop, LowerProof, Module, Move, Pump, Step};
use popstar_schema::{Answer, Certificate, LowerBound, Problem};

const HALF: &str = "half(s(s(x))) -> s(half(x))";
const FIRST: &str = "first(c(x,y)) -> x";
const MAIN: &str = "main(x) -> c(half(s(x)), first(x))";
const LOOP: &str = "loop(x) -> loop(x)";

fn half() -> Module {
    let order = polynomials("half(x) = x; s(x) = x + 1");
    module("half(x)", shifting(order, HALF, Step::Empty))
}

fn first() -> Module {
    let order = polynomials("first(x) = x + 1; c(x,y) = x + y");
    module("first(x)", shifting(order, FIRST, Step::Empty))
}

fn module(function: &str, proof: Step) -> Module {
    let functions = vec![symbol(function)];
    Module { functions, proof }
}

fn step(modules: &[Module], dispatchers: &[&str]) -> Step {
    Step::Modules {
        modules: modules.to_vec(),
        dispatchers: dispatchers.iter().copied().map(symbol).collect(),
    }
}

fn program(more: &str) -> Problem {
    problem(&format!("{HALF}  {FIRST}  {more}"), "")
}

fn with_main(rules: &str) -> Result<UpperBound> {
    bound(&program(rules), &step(&[half(), first()], &["main(x)"]))
}

#[test]
fn each_module_sees_only_the_rules_that_it_reaches() {
    assert_eq!(with_main(MAIN).unwrap(), Degree(1));
    let problem = starting_from(program(LOOP), &["half(x)"], &["s(x)"]);
    assert_eq!(bound(&problem, &step(&[half()], &[])).unwrap(), Degree(1));
}

#[test]
fn a_slice_has_the_rules_of_callees_and_the_cost_free_ones() {
    let proof = step(&[module("f(x)", Step::Empty)], &[]);
    let start = |problem| starting_from(problem, &["f(x)"], &["s(x)"]);
    let calls_loop = problem(LOOP, "f(x) -> g(x)  g(x) -> s(loop(x))");
    assert!(bound(&start(calls_loop), &proof).is_err());
    let free = problem(LOOP, "f(x) -> g(x)  g(x) -> s(x)");
    assert_eq!(bound(&start(free), &proof).unwrap(), Degree(0));
}

#[test]
fn every_start_symbol_needs_a_bound() {
    let proof = step(&[half(), first()], &[]);
    assert_violates!(bound(&program(LOOP), &proof), Uncovered(_));
}

#[test]
fn a_dispatcher_calls_only_bounded_functions_on_values() {
    assert_violates!(with_main("main(x) -> main(x)"), UnboundedCallee { .. });
    assert_violates!(with_main("main(x) -> half(first(x))"), NestedCall { .. });
    assert_violates!(with_main("main(x) -> half(s(first(x)))"), NestedCall { .. });
    assert_violates!(
        with_main("main(x) -> half(y)"),
        StateViolation::IllFormed(_)
    );
    let ring = program("main(x) -> back(x)  back(x) -> main(x)");
    let proof = step(&[half(), first()], &["main(x)", "back(x)"]);
    assert_violates!(bound(&ring, &proof), UnboundedCallee { .. });
}

#[test]
fn only_functions_with_well_formed_rules_make_a_module() {
    assert_violates!(with_main(""), NoFunction(_));
    let proof = step(&[half(), first(), module("f(x)", Step::Empty)], &[]);
    assert_violates!(bound(&program(""), &proof), NoFunction(_));
    let mut extra = program("");
    extra.weak = rules("f(x) -> y");
    assert_violates!(bound(&extra, &proof), StateViolation::IllFormed(_));
}

#[test]
fn modules_need_innermost_runtime_complexity() {
    let proof = step(&[half(), first()], &[]);
    assert_violates!(
        bound(&full(program("")), &proof),
        StateViolation::NotInnermost(_)
    );
    assert_violates!(
        bound(&derivational(program("")), &proof),
        StateViolation::NotRuntime
    );
    let nested = starting_from(program(""), &["half(x)"], &["s(x)", "first(x)"]);
    assert_violates!(
        bound(&nested, &proof),
        StateViolation::DefinedConstructor(_)
    );
}

fn at_most(function: &str, degree: u32) -> FunctionClaim {
    FunctionClaim {
        function: symbol(function),
        claim: Answer {
            lower: None,
            upper: Some(Degree(degree)),
        },
        lower: None,
    }
}

/// That `function` is at least linear, by the loop of `half`.
fn at_least_linear(function: &str) -> FunctionClaim {
    let action = Action::Rewrite(rule(HALF));
    let var = term("x").as_var().unwrap();
    let call = Action::Call {
        instance: [(var, term("x"))].into_iter().collect(),
        result: term("y").as_var().unwrap(),
    };
    let proof = Loop {
        pattern: term("half(x)"),
        pumps: vec![Pump {
            var,
            context: term("s(x)"),
            layers: 2,
        }],
        round: vec![
            Move {
                position: vec![],
                action,
            },
            Move {
                position: vec![0],
                action: call,
            },
        ],
        entry: None,
        weak_termination: None,
    };
    FunctionClaim {
        function: symbol(function),
        claim: Answer {
            lower: Some(LowerBound::Degree(1)),
            upper: None,
        },
        lower: Some(LowerProof::Loop(proof)),
    }
}

/// A program with a function that loops, and a proof for the others.
fn claiming(functions: &[FunctionClaim]) -> Certificate {
    Certificate {
        problem: program(&format!("{MAIN}  {LOOP}")),
        claim: Answer::default(),
        upper: Some(step(&[half(), first()], &["main(x)"])),
        lower: None,
        polytime: None,
        functions: functions.to_vec(),
    }
}

fn verdict(certificate: &Certificate) -> Result<Verified> {
    check(certificate).map_err(|failure| *failure.violation)
}

#[test]
fn functions_are_bounded_beside_one_that_is_not() {
    let mut certificate = claiming(&[at_most("main(x)", 1), at_least_linear("half(x)")]);
    assert_eq!(verdict(&certificate).unwrap().proved, Answer::default());
    certificate.claim.upper = Some(Degree(1));
    assert_violates!(verdict(&certificate), ClaimViolation::TooStrong { .. });
    certificate.problem = program(MAIN);
    assert_eq!(verdict(&certificate).unwrap().proved.upper, Some(Degree(1)));
}

#[test]
fn no_function_claims_more_than_its_proof_gives() {
    for claim in [
        at_most("half(x)", 0),
        at_most("main(x)", 0),
        at_most("loop(x)", 5),
    ] {
        assert_violates!(
            verdict(&claiming(&[claim])),
            FunctionViolation::TooStrong { .. }
        );
    }
    for caller in ["first(x)", "main(x)"] {
        let borrowed = claiming(&[at_least_linear(caller)]);
        assert_violates!(verdict(&borrowed), FunctionViolation::Lower(..));
    }
}

#[test]
fn claims_are_about_distinct_start_symbols_of_a_program() {
    let linear = at_most("half(x)", 1);
    let twice = claiming(&[linear.clone(), linear.clone()]);
    assert_violates!(verdict(&twice), FunctionViolation::Repeated(_));
    let constructor = claiming(&[at_most("s(x)", 1)]);
    assert_violates!(verdict(&constructor), FunctionViolation::NoStartSymbol(_));
    let mut certificate = claiming(&[linear]);
    certificate.upper = Some(half().proof);
    assert_violates!(verdict(&certificate), FunctionViolation::NoModules);
    certificate.problem = derivational(certificate.problem);
    assert_violates!(verdict(&certificate), FunctionViolation::NoProgram);
}
