//! Small proofs by contracts that are built to be expensive. The checker must refuse each in 1 GB.

#![cfg(target_os = "linux")]

use crate::limits::{assert_refused, nested, term, upper};
use popstar_schema::limits::{MAXIMUM_DEPTH, PROOF_DEPTH, TERM_DEPTH, on_large_stack};
use popstar_schema::proof::Step;
use popstar_schema::proof::contracts::*;
use popstar_schema::term::Symbol;

fn product(factors: Vec<Atom>) -> Monomial {
    let coefficient = 1;
    Monomial {
        coefficient,
        factors,
    }
}

fn size(variable: usize) -> Atom {
    let measure = 0;
    Atom::Size { measure, variable }
}

/// The fact is that the result of `f(x)` has a measure, with this equation. The proof unfolds the
/// first call so many times.
fn certificate(system: &str, equation: (Symbol, Polynomial), unfoldings: usize) -> String {
    let leaf = Analysis::Conclude {
        premises: Vec::new(),
        witnesses: vec![Witness {
            scale: 1,
            products: Vec::new(),
        }],
    };
    let unfold = |below, _| Analysis::Unfold {
        call: 0,
        branches: vec![below],
    };
    let contract = Contract {
        calls: vec![Call {
            term: term("f(x)"),
            result: term("x0"),
        }],
        facts: vec![Polynomial(vec![product(vec![size(1)])])],
        proof: (0..unfoldings).fold(leaf, unfold),
    };
    let proof = Contracts {
        measures: vec![Measure {
            degree: 1,
            equations: vec![equation],
        }],
        contracts: vec![contract],
        bounds: Vec::new(),
    };
    on_large_stack(|| upper(system, Step::Contracts(proof)))
}

/// Start terms lack the function g, so its equation may grow as it likes. Its calls below are stuck.
const STUCK: &str = "g(never) -> never";

fn of_g(value: Polynomial) -> (Symbol, Polynomial) {
    (Symbol::new("g", 1), value)
}

#[test]
fn cases_that_grow() {
    for (system, unfoldings) in [
        ("f(x) -> f(c(x, x))".to_owned(), 100),
        (
            format!("f(x) -> f({})", nested("s", 3, "x")),
            PROOF_DEPTH - 2,
        ),
    ] {
        let xml = certificate(&system, of_g(Polynomial::default()), unfoldings);
        assert_refused(&xml, "limit");
    }
}

#[test]
fn a_measure_that_squares_at_each_symbol() {
    let square = Polynomial(vec![product(vec![size(0), size(0)]), product(Vec::new())]);
    let system = format!("f(x) -> {}  {STUCK}", nested("g", 40, "a"));
    assert_refused(&certificate(&system, of_g(square), 41), "limit");
}

#[test]
fn maxima_within_a_deep_term() {
    let around = |inner, _| Atom::Max(vec![Polynomial(vec![product(vec![inner])])]);
    let equation = |depth| {
        let value = Polynomial(vec![product(vec![(0..depth).fold(size(0), around)])]);
        (Symbol::new("s", 1), value)
    };
    let system = format!("f(x) -> {}", nested("s", TERM_DEPTH - 1, "x"));
    for depth in [2, MAXIMUM_DEPTH] {
        assert_refused(&certificate(&system, equation(depth), 1), "a measure");
    }
    let too_deep = certificate(&system, equation(MAXIMUM_DEPTH + 1), 1);
    assert_refused(&too_deep, "the nesting of maxima");
}
