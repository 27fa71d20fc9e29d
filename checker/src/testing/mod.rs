//! Short ways to write problems and proofs in tests. The variables are x, y, z and w.

pub(crate) mod contracts;

use crate::meter::Meter;
use crate::state::State;
use crate::violation::Result;
use popstar_schema::input::{parse_rule, parse_rules, parse_term};
use popstar_schema::proof::{Carrier, Domain, Expression, Interpretation, Order, Step};
use popstar_schema::term::{Rule, Set, Symbol, Term};
use popstar_schema::{Problem, StartSignature, StartTerms, Strategy, UpperBound};

const VARIABLES: &str = "x y z w";

pub(crate) fn term(text: &str) -> Term {
    parse_term(VARIABLES, text)
}

pub(crate) fn rule(text: &str) -> Rule {
    parse_rule(VARIABLES, text)
}

pub(crate) fn rules(text: &str) -> Vec<Rule> {
    parse_rules(VARIABLES, text)
}

/// An innermost runtime problem.
pub(crate) fn problem(strict: &str, weak: &str) -> Problem {
    Problem::innermost(rules(strict), rules(weak))
}

pub(crate) fn meter() -> Meter {
    Meter::new(10_000_000)
}

pub(crate) fn bound(problem: &Problem, proof: &Step) -> Result<UpperBound> {
    crate::upper::check(problem, proof, &meter(), None).map_err(|failure| *failure.violation)
}

/// Asserts that a result breaks the given condition, or is `Unsupported(..)`.
macro_rules! assert_violates {
    ($result:expr, Unsupported($reason:pat)) => {
        match $result.map(drop) {
            Err($crate::violation::Violation::Unsupported($reason)) => {}
            other => panic!("expected {}, got {other:?}", stringify!($reason)),
        }
    };
    ($result:expr, $condition:pat) => {
        match $result.map(drop) {
            Err(violation) if matches!(violation.condition(), Some(&$condition)) => {}
            other => panic!("expected {}, got {other:?}", stringify!($condition)),
        }
    };
}

pub(crate) use assert_violates;

pub(crate) fn symbol(text: &str) -> Symbol {
    term(text).root().expect("a term that is no variable")
}

/// An innermost problem whose marked symbols start the derivations. The symbols c0, c1, … are
/// compound symbols, and the others without rules are constructors.
pub(crate) fn tuple_problem(strict: &str, weak: &str) -> Problem {
    let mut problem = problem(strict, weak);
    let symbols = problem.rules().flat_map(Rule::symbols);
    let defined = symbols.filter(|symbol| symbol.marks() > 0).collect();
    let is_compound = |name: &str| {
        name.strip_prefix('c')
            .is_some_and(|k| k.parse::<u8>().is_ok())
    };
    let mut constructors = problem.default_signature().constructors;
    constructors.retain(|symbol| symbol.marks() == 0 && !is_compound(symbol.name()));
    problem.start_terms = StartTerms::Basic(Some(StartSignature {
        constructors,
        defined,
    }));
    problem
}

pub(crate) fn tuple_state(strict: &str, weak: &str) -> State {
    State::new(&tuple_problem(strict, weak))
}

pub(crate) fn full(problem: Problem) -> Problem {
    Problem {
        strategy: Strategy::Full,
        ..problem
    }
}

pub(crate) fn derivational(problem: Problem) -> Problem {
    Problem {
        start_terms: StartTerms::All(None),
        ..problem
    }
}

/// The problem with these start terms, each symbol given as a term: `f(x)`.
pub(crate) fn starting_from(problem: Problem, defined: &[&str], constructors: &[&str]) -> Problem {
    let symbols = |texts: &[&str]| texts.iter().map(|text| symbol(text)).collect();
    let signature = StartSignature {
        constructors: symbols(constructors),
        defined: symbols(defined),
    };
    Problem {
        start_terms: StartTerms::Basic(Some(signature)),
        ..problem
    }
}

pub(crate) fn rule_set(text: &str) -> Set<Rule> {
    rules(text).into_iter().collect()
}

#[track_caller]
pub(crate) fn assert_rules(state: &State, strict: &str, weak: &str) {
    assert_eq!(state.strict, rule_set(strict), "strict rules");
    assert_eq!(state.weak, rule_set(weak), "weak rules");
}

/// Polynomials over the natural numbers: `f(x,y) = 2 x y + x + 1; a = 0`.
pub(crate) fn polynomials(text: &str) -> Interpretation {
    let function = |text: &str| {
        let (head, body) = text.split_once('=').expect("an equation");
        let head = term(head);
        let product = |text: &str| {
            Expression::Product(
                text.split_whitespace()
                    .map(|text| factor(text, &head))
                    .collect(),
            )
        };
        (
            head.root().unwrap(),
            Expression::Sum(body.split('+').map(product).collect()),
        )
    };
    Interpretation {
        domain: Domain::Naturals,
        carrier: Carrier::Scalars,
        functions: text.split_terminator(';').map(function).collect(),
    }
}

/// Matrices over the natural numbers, row by row: `s(x) = [1,1|0,1] x + <0,1>`.
pub(crate) fn matrices(dimension: usize, strict_dimension: usize, text: &str) -> Interpretation {
    Interpretation {
        carrier: Carrier::Matrices {
            dimension,
            strict_dimension,
        },
        ..polynomials(text)
    }
}

pub(crate) fn over_rationals(delta: &str, interpretation: Interpretation) -> Interpretation {
    Interpretation {
        domain: Domain::Rationals {
            delta: delta.parse().unwrap(),
        },
        ..interpretation
    }
}

fn factor(text: &str, head: &Term) -> Expression {
    let row = |text: &str| {
        text.split(',')
            .map(|entry| entry.parse().unwrap())
            .collect()
    };
    let inside = text.trim_matches(['[', ']', '<', '>']);
    if text.starts_with('[') {
        Expression::Matrix(inside.split('|').map(row).collect())
    } else if text.starts_with('<') {
        Expression::Vector(row(inside))
    } else if let Ok(number) = text.parse() {
        Expression::Number(number)
    } else {
        let place = head.args().iter().position(|arg| *arg == term(text));
        Expression::Argument(place.unwrap_or(head.args().len()))
    }
}

pub(crate) fn shifting(order: Interpretation, shifted: &str, next: Step) -> Step {
    Step::RuleShifting {
        order: Order::Interpretation(order),
        shifted: rules(shifted),
        usable: None,
        next: Box::new(next),
    }
}
