//! One accepted proof of each kind, and a rejected one for each side condition.

mod induction;
mod loops;
mod start_terms;
mod weak_termination;

use super::LowerViolation;
use crate::testing::meter;
use crate::violation::{Result, Violation};
use popstar_schema::input::{parse_rules, parse_term};
use popstar_schema::proof::{Action, Loop, LowerProof, Move, Pump};
use popstar_schema::term::{Term, Var};
use popstar_schema::{LowerBound, Problem};

const VARIABLES: &str = "x y z u v A B C";

fn term(text: &str) -> Term {
    parse_term(VARIABLES, text)
}

fn problem(strict: &str, weak: &str) -> Problem {
    Problem::innermost(parse_rules(VARIABLES, strict), parse_rules(VARIABLES, weak))
}

/// The bound, or the violation without the move in which it happened.
fn bound(problem: &Problem, proof: &LowerProof) -> Result<LowerBound> {
    super::check(problem, proof, &meter()).map_err(|failure| match failure.violation.condition() {
        Some(LowerViolation::InMove { cause, .. }) => Violation::from((**cause).clone()),
        _ => *failure.violation,
    })
}

fn loop_bound(problem: &Problem, proof: &Loop) -> Result<LowerBound> {
    bound(problem, &LowerProof::Loop(proof.clone()))
}

fn at(position: &[usize], action: Action) -> Move {
    Move {
        position: position.to_vec(),
        action,
    }
}

/// A step with the rule that has this index, the strict rules coming first.
fn rewrite(problem: &Problem, position: &[usize], rule: usize) -> Move {
    at(
        position,
        Action::Rewrite(problem.rules().nth(rule).unwrap().clone()),
    )
}

fn evaluate(position: &[usize], result: &str) -> Move {
    at(
        position,
        Action::Evaluate {
            result: Var::named(result),
        },
    )
}

fn call(position: &[usize], instance: &[(&str, &str)], result: &str) -> Move {
    let instance = instance
        .iter()
        .map(|(var, image)| (Var::named(var), term(image)))
        .collect();
    at(
        position,
        Action::Call {
            instance,
            result: Var::named(result),
        },
    )
}

fn pump(var: &str, context: &str, layers: u32) -> Pump {
    Pump {
        var: Var::named(var),
        context: term(context),
        layers,
    }
}

fn looping(pattern: &str, pumps: &[Pump], round: &[Move]) -> Loop {
    Loop {
        pattern: term(pattern),
        pumps: pumps.to_vec(),
        round: round.to_vec(),
        entry: None,
        weak_termination: None,
    }
}

/// One step at the root with the first rule, whose right side is the call. `x` loses an `s`.
fn single_rule(problem: &Problem, pattern: &str, instance: &[(&str, &str)]) -> Loop {
    looping(
        pattern,
        &[pump("x", "s(x)", 1)],
        &[rewrite(problem, &[], 0), call(&[], instance, "v")],
    )
}

macro_rules! assert_rejected {
    ($result:expr, $variant:ident) => {
        $crate::testing::assert_violates!($result, $crate::lower::LowerViolation::$variant { .. })
    };
}

use assert_rejected;
