//! Modules, and the claims about single functions that rest on them.

use super::super::modules::ModulesViolation::*;
use crate::functions::FunctionViolation;
use crate::meter::Meter;
use crate::state::{State, StateViolation};
use crate::testing::contracts::{by, contract, evident, first_fact, measure, unfold, using};
use crate::testing::*;
use crate::verdict::ClaimViolation;
use crate::violation::{Result, Unsupported};
use crate::{Verified, check};
use popstar_schema::UpperBound::{self, Degree};
use popstar_schema::proof::contracts::Contracts;
use popstar_schema::proof::{
    Action, FunctionClaim, Loop, LowerProof, Module, Move, Pump, Step, SymbolSort,
};
use popstar_schema::term::Set;
use popstar_schema::{Answer, Certificate, LowerBound, Problem};
use std::slice;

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
fn a_slice_is_a_problem_of_its_own() {
    let problem = problem(
        &format!("{LOOP}  f(g(x)) -> h(s(x))  g(a) -> a"),
        "h(x) -> x",
    );
    let mut state = State::new(&starting_from(problem, &["f(x)"], &["b"]));
    state.known = state.weak.clone();
    let modules = [module("f(x)", Step::Empty)];
    let inference = super::super::modules::check(&modules, &[], &state, &meter());
    let slice = &inference.unwrap().problems[0];
    assert_rules(slice, "f(g(x)) -> h(s(x))  g(a) -> a", "h(x) -> x");
    assert_eq!(slice.normal_forms.patterns().len(), 3);
    assert!(slice.known.is_empty());
    // A dispatcher may pass constructors that no start term of the whole has.
    let symbols = |texts: &[&str]| Set::from_iter(texts.iter().copied().map(symbol));
    assert_eq!(*slice.start.below_root(), symbols(&["s(x)", "a"]));
    assert_eq!(*slice.start.roots(), symbols(&["f(x)"]));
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
    assert_violates!(
        bound(&program("x -> s(x)"), &proof),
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

#[test]
fn claims_keep_to_the_question_of_the_certificate() {
    let changed = |change: fn(Problem) -> Problem| {
        let mut certificate = claiming(&[at_most("half(x)", 1)]);
        certificate.problem = change(certificate.problem);
        verdict(&certificate)
    };
    assert_violates!(changed(full), StateViolation::NotInnermost(_));
    assert_violates!(
        changed(|it| starting_from(it, &["main(x)"], &["s(x)"])),
        FunctionViolation::NoStartSymbol(_)
    );
    assert_violates!(
        changed(|it| starting_from(it, &["half(x)"], &["loop(x)"])),
        StateViolation::DefinedConstructor(_)
    );
    assert_violates!(
        changed(|_| program("x -> s(x)")),
        FunctionViolation::NoProgram
    );
}

#[test]
fn a_claim_needs_its_proof_and_some_claim_must_say_something() {
    let mut unproved = at_least_linear("half(x)");
    unproved.lower = None;
    assert_violates!(
        verdict(&claiming(slice::from_ref(&unproved))),
        FunctionViolation::TooStrong { .. }
    );
    let mut certificate = claiming(&[at_most("half(x)", 1)]);
    certificate.upper = None;
    assert_violates!(verdict(&certificate), FunctionViolation::TooStrong { .. });
    unproved.claim = Answer::default();
    assert_violates!(
        verdict(&claiming(&[unproved])),
        ClaimViolation::NothingProved
    );
}

#[test]
fn a_function_has_its_own_contract_only_if_the_module_names_it() {
    let again = by(&[using(0, &[0])]);
    let proof = Step::Contracts(Contracts {
        measures: vec![measure(1, "s(x) = a0 + 1")],
        contracts: vec![
            contract("half(x) => y", "a0 - $0", unfold(0, [again, evident()])),
            contract("first(x) => y", "1 - $0", unfold(0, [evident(), evident()])),
        ],
        bounds: vec![first_fact(0), first_fact(1)],
    });
    let judged = |functions: &[&str], claim| {
        let module = Module {
            functions: functions.iter().copied().map(symbol).collect(),
            proof: proof.clone(),
        };
        let mut certificate = claiming(&[claim]);
        certificate.upper = Some(step(&[module], &[]));
        verdict(&certificate)
    };
    let both = ["half(x)", "first(x)"];
    judged(&both, at_most("first(x)", 0)).unwrap();
    assert_violates!(
        judged(&both, at_most("half(x)", 0)),
        FunctionViolation::TooStrong { .. }
    );
    // The slice of half takes first for a constructor.
    assert!(judged(&["half(x)"], at_most("first(x)", 0)).is_err());
}

fn lower_bound_in(problem: Problem, claim: FunctionClaim) -> Certificate {
    Certificate {
        problem,
        upper: None,
        ..claiming(&[claim])
    }
}

fn sort(head: &str, args: &[&str], result: &str) -> SymbolSort {
    SymbolSort {
        symbol: symbol(head),
        args: args.iter().map(|&it| it.into()).collect(),
        result: result.into(),
    }
}

fn sorted(declared_sorts: Vec<SymbolSort>) -> Problem {
    Problem {
        declared_sorts,
        ..program("")
    }
}

#[test]
fn a_lower_bound_keeps_the_costs_arguments_and_sorts_of_the_problem() {
    let judged = |problem| verdict(&lower_bound_in(problem, at_least_linear("half(x)")));
    let half = || sort("half(x)", &["N"], "N");
    judged(sorted(vec![half(), sort("s(x)", &["N"], "N")])).unwrap();
    for problem in [
        problem(FIRST, HALF),
        starting_from(program(""), &["half(x)"], &["c(x,y)"]),
        sorted(vec![half(), sort("s(x)", &["M"], "N")]),
        sorted(vec![half()]),
    ] {
        assert_violates!(judged(problem), FunctionViolation::Lower(..));
    }
    assert_violates!(
        judged(sorted(vec![sort("first(x)", &["N"], "N")])),
        FunctionViolation::NoStartSymbol(_)
    );
}

#[test]
fn a_function_outside_the_slice_is_no_constructor_of_a_start_term() {
    let judged = |pattern: &str| {
        let mut claim = at_least_linear("loop(x)");
        let Some(LowerProof::Loop(proof)) = &mut claim.lower else {
            unreachable!()
        };
        (proof.pattern, proof.pumps) = (term(pattern), Vec::new());
        proof.round[0].action = Action::Rewrite(rule(LOOP));
        proof.round[1].position.clear();
        let problem = starting_from(program(LOOP), &["loop(x)"], &["first(x)"]);
        verdict(&lower_bound_in(problem, claim))
    };
    judged("loop(x)").unwrap();
    assert_violates!(judged("loop(first(x))"), FunctionViolation::Lower(..));
}

#[test]
fn each_slice_pays_for_its_copy_of_the_sorts() {
    let judged = |name: &str| {
        let sorts = ["half(x)", "s(x)"].map(|head| sort(head, &[name], name));
        let certificate = lower_bound_in(sorted(sorts.into()), at_least_linear("half(x)"));
        crate::functions::check(&certificate, &Meter::new(10_000), None)
            .map_err(|failure| *failure.violation)
    };
    judged("N").unwrap();
    assert_violates!(
        judged(&"N".repeat(10_000)),
        Unsupported(Unsupported::TooExpensive)
    );
}
