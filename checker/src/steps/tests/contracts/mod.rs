//! Proofs by contracts that hold, and what the other files need to break them.

mod bounds;
mod cases;
mod measures;
mod witnesses;

use crate::orders::contracts::ContractViolation;
use crate::state::StateViolation;
use crate::testing::contracts::*;
use crate::testing::{assert_violates, bound, derivational, full, problem, starting_from};
use crate::violation::{Result, Violation};
use popstar_schema::UpperBound::{self, Degree};
use popstar_schema::proof::Step;
use popstar_schema::proof::contracts::{Analysis, Contract, Contracts, Measure};
use popstar_schema::{Answer, Certificate, Problem};
use std::any::Any;

const PLUS: &str = "plus(0,y) -> y  plus(s(x),y) -> s(plus(x,y))";

fn value() -> Measure {
    measure(1, "s(x) = a0 + 1")
}

/// The measure is the value of a number, and the first facts of `bounds` bound the costs.
fn step(contracts: Vec<Contract>, bounds: &[usize]) -> Contracts {
    Contracts {
        measures: vec![value()],
        contracts,
        bounds: bounds.iter().copied().map(first_fact).collect(),
    }
}

/// The bound, or the broken condition without its place.
fn outcome(problem: &Problem, proof: Contracts) -> Result<UpperBound> {
    bound(problem, &Step::Contracts(proof)).map_err(|violation| {
        let Violation::Broken(condition) = violation else {
            return violation;
        };
        if !(&*condition as &dyn Any).is::<ContractViolation>() {
            return Violation::Broken(condition);
        }
        match *(condition as Box<dyn Any>).downcast().unwrap() {
            ContractViolation::At { cause, .. } => cause,
            other => other.into(),
        }
    })
}

/// Whether the contracts hold. No term is a start term, so no bound is needed.
fn hold(strict: &str, weak: &str, contracts: Vec<Contract>) -> Result<UpperBound> {
    let problem = starting_from(problem(strict, weak), &[], &["0", "s(x)"]);
    outcome(&problem, step(contracts, &[]))
}

/// Induction along the rules of [`PLUS`], with this proof for the recursive one.
fn plus_with(fact: &str, recursive: Analysis) -> Contract {
    let proof = unfold(0, [evident(), recursive, evident()]);
    contract("plus(x,y) => z", fact, proof)
}

fn plus(fact: &str) -> Contract {
    plus_with(fact, by(&[using(0, &[0])]))
}

#[test]
fn addition_is_linear_and_no_step_is_spare() {
    let check = |fact| outcome(&problem(PLUS, ""), step(vec![plus(fact)], &[0]));
    assert_eq!(check("a0 + 1 - $0").unwrap(), Degree(1));
    for too_low in ["a0 - $0", "a1 + 1 - $0", "100 - $0"] {
        assert_violates!(check(too_low), ContractViolation::NotShown(_));
    }
}

#[test]
fn a_failure_names_its_contract_and_its_case() {
    let proof = Step::Contracts(step(vec![plus("5 - $0")], &[0]));
    assert_eq!(
        bound(&problem(PLUS, ""), &proof).unwrap_err().to_string(),
        "contract 1, case 2: the witness for fact 1 leaves a negative coefficient"
    );
}

#[test]
fn the_problem_is_one_of_innermost_runtime_complexity() {
    let check = |problem| outcome(&problem, step(vec![plus("a0 + 1 - $0")], &[0]));
    let plain = || problem(PLUS, "");
    assert_violates!(check(full(plain())), StateViolation::NotInnermost(_));
    assert_violates!(check(derivational(plain())), StateViolation::NotRuntime);
    assert_violates!(
        check(starting_from(plain(), &["plus(x,y)"], &["plus(x,y)"])),
        StateViolation::DefinedConstructor(_)
    );
    assert_violates!(
        check(problem(PLUS, "f(x) -> y")),
        StateViolation::IllFormed(_)
    );
}

/// Deleted rules still block steps. That only takes derivations away.
#[test]
fn below_another_step_the_contracts_are_about_its_sub_problem() {
    let problem = starting_from(problem(PLUS, "f -> f"), &["plus(x,y)"], &["0", "s(x)"]);
    let check = |fact| {
        let next = Step::Contracts(step(vec![plus(fact)], &[0])).into();
        let removed = problem.weak.clone();
        let certificate = Certificate {
            problem: problem.clone(),
            upper: Some(Step::UsableRules { removed, next }),
            ..range()
        };
        crate::check(&certificate).map(|verified| verified.proved.upper)
    };
    assert_eq!(check("a0 + 1 - $0").unwrap(), Some(Degree(1)));
    assert!(check("a0 - $0").is_err());
}

/// Counts from x up to y. The test of the loop is free, and `lt(x,x)` is never true.
fn range() -> Certificate {
    let problem = problem(
        "range(x,y) -> if(lt(x,y),x,y)  if(true,x,y) -> cons(x,range(s(x),y))  if(false,x,y) -> nil",
        "lt(0,s(y)) -> true  lt(x,0) -> false  lt(s(x),s(y)) -> lt(x,y)",
    );
    let again = |contract| by(&[using(contract, &[0])]);
    let one_less = [adding([0, 3]), adding([3])];
    let round = conclude(
        &[
            using(0, &[0]),
            using(1, &[0]),
            using(2, &[1]),
            at_least("a1 - a0", 0),
            at_most("a1 - a0 - 1", "max(a1 - a0) - 1", &one_less),
        ],
        &[witness(1, &[(1, "1"), (2, "1"), (4, "2")])],
    );
    let contracts = vec![
        contract(
            "lt(x,y) => true",
            "a1 - a0 - 1",
            unfold(0, [evident(), again(0)]),
        ),
        contract(
            "lt(x,y) => z",
            "- $0",
            unfold(0, [evident(), evident(), again(1), evident()]),
        ),
        contract(
            "range(x,y) => z",
            "2 max(a1 - a0) + 2 - $0",
            unfold(0, [unfold(1, [round, again(1), again(1)]), evident()]),
        ),
        contract(
            "if(w,x,y) => z",
            "2 max(a2 - a1 - 1) + 3 - $0",
            split(
                0,
                "true",
                unfold(0, [again(2), evident()]),
                unfold(0, [evident(), evident()]),
            ),
        ),
        contract(
            "lt(x,x) => true",
            "- 1",
            unfold(0, [refute(&[using(0, &[0])])]),
        ),
    ];
    Certificate {
        problem,
        claim: Answer {
            lower: None,
            upper: Some(Degree(1)),
        },
        upper: Some(Step::Contracts(step(contracts, &[1, 2, 3]))),
        lower: None,
        polytime: None,
        functions: Vec::new(),
    }
}

#[test]
fn a_proof_with_every_kind_of_part_is_certified_and_survives_its_file() {
    let certificate = range();
    assert_eq!(
        crate::check(&certificate).unwrap().proved,
        certificate.claim
    );
    let xml = certificate.to_xml();
    let copy = Certificate::read("copy", xml.as_bytes()).unwrap();
    assert_eq!(copy.upper, certificate.upper);
}
