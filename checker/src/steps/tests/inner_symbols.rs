//! Tuples whose root is no start symbol.

use super::*;
use crate::steps::dependency_tuples::DependencyTuplesViolation::{NotAStartSymbol, NotInner};
use popstar_schema::UpperBound;
use popstar_schema::proof::{PairedRule, Pairs};

const RULES: &str = "f(x) -> g(s(a))  g(s(x)) -> g(x)";
const ENTRY: &str = "f#(x) -> c1(g#(s(a)))";
const LOOP: &str = "g#(s(x)) -> c1(g#(x))";

fn tuples_with(inner: &[&str]) -> Result<State> {
    let problem = starting_from(problem(RULES, ""), &["f(x)"], &["s(x)", "a"]);
    let paired = rules(RULES).into_iter().zip([ENTRY, LOOP].map(rule));
    let pairs = Pairs {
        strict: paired
            .map(|(rule, pair)| PairedRule { rule, pair })
            .collect(),
        weak: Vec::new(),
        innermost_lhss: vec![term("f#(x)"), term("g#(s(x))")],
    };
    let inner = Vec::from_iter(inner.iter().map(|text| symbol(text)));
    dependency_tuples::check(&inner, &pairs, &State::new(&problem), &meter()).map(next)
}

fn state() -> State {
    tuples_with(&["g(x)"]).unwrap()
}

#[test]
fn inner_symbols_are_exactly_the_functions_that_do_not_start() {
    assert_violates!(tuples_with(&[]), NotAStartSymbol(_));
    assert_violates!(tuples_with(&["g(x)", "f(x)"]), NotInner(_));
    assert_violates!(tuples_with(&["g(x)", "s(x)"]), NotInner(_));
}

#[test]
fn their_tuples_are_in_the_graph_but_start_nothing() {
    let state = state();
    assert_eq!(Tuples::of_pure(&state).unwrap().rules().len(), 2);
    assert!(state.start.contains(&term("f#(a)")) && !state.start.contains(&term("g#(a)")));
    assert_violates!(after(unreachable::check, LOOP, &state), Reachable(_));
    assert_violates!(after(heads::check, ENTRY, &state), FeedsNonBasicCall { .. });
    assert!(acyclic::check(&state, &meter()).is_err());
}

#[test]
fn they_have_no_other_role() {
    let mut state = state();
    state.add_weak(rules("h(x) -> g#(x)"));
    assert_violates!(Tuples::of(&state), MixedRoles(_));
    let shape = Tuples::of(&self::state()).unwrap().shape;
    assert_violates!(
        shape.add_root(symbol("g#(x)"), &mut Default::default()),
        StartSymbolNotFresh(_)
    );
}

#[test]
fn only_start_symbols_give_an_interpretation_its_degree() {
    let order = "f#(x) = 2; g#(x) = x; c1(x) = x; s(x) = x + 1; a = 0; f(x) = 1; g(x) = x";
    let order = polynomials(order);
    let state = state();
    let bound = rule_shifting::by_interpretation(&order, &state, &state.strict, None, &meter());
    assert_eq!(bound.unwrap(), UpperBound::Degree(0));
}

#[test]
fn their_copies_in_phases_are_inner_too() {
    let inference = phases::check(&rules(ENTRY), state(), &meter()).unwrap();
    let lower = &inference.problems[1];
    assert!(lower.start.contains(&term("f##(a)")) && !lower.start.contains(&term("g##(a)")));
    assert!(
        Tuples::of_pure(lower)
            .unwrap()
            .node(&rule("g##(s(x)) -> g##(x)"))
            .is_ok()
    );
}
