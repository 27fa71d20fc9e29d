use super::*;
use crate::steps::dependency_tuples::DependencyTuplesViolation::{
    self, MarkNotFresh, NotAStartSymbol,
};
use popstar_schema::proof::{PairedRule, Pairs};

const RULE: &str = "f(s(x)) -> p(g(g(x)), g(x), x)";
const TUPLE: &str = "f#(s(x)) -> c3(g#(x), g#(g(x)), g#(x))";
const PAIR: &str = "f#(s(x)) -> c3(g#(g(x)), g#(x), x)";

fn system() -> Problem {
    problem(RULE, "g(y) -> a")
}

fn listing(pair: &str) -> Pairs {
    let paired = |original, pair| {
        vec![PairedRule {
            rule: rule(original),
            pair: rule(pair),
        }]
    };
    Pairs {
        strict: paired(RULE, pair),
        weak: paired("g(x) -> a", "g#(x) -> c0"),
        innermost_lhss: vec![term("f#(s(x))"), term("g#(x)")],
    }
}

fn tuples(problem: &Problem, pairs: &Pairs) -> Result<State> {
    dependency_tuples::check(&[], pairs, &State::new(problem), &meter()).map(next)
}

fn weak_pairs(problem: &Problem, pairs: &Pairs, compound: &str) -> Result<State> {
    let compounds = ["c0", "c3(x,y,z)", compound].map(symbol);
    weak_dependency_pairs::check(&compounds, pairs, &State::new(problem), &meter()).map(next)
}

#[test]
fn tuples_count_in_the_place_of_their_rules() {
    let mut state = State::new(&system());
    state.known = rule_set("g(y) -> a");
    let state = dependency_tuples::check(&[], &listing(TUPLE), &state, &meter())
        .map(next)
        .unwrap();
    assert_rules(&state, TUPLE, &format!("{RULE}  g(x) -> a  g#(x) -> c0"));
    assert!(state.known.is_empty());
    assert!(state.start.contains(&term("g#(s(a))")));
    assert!(!state.start.contains(&term("g(s(a))")));
    state.require_innermost(&meter()).unwrap();
}

#[test]
fn a_tuple_holds_every_call_as_often_as_it_occurs() {
    for wrong in ["c2(g#(x), g#(g(x)))", "c2(g#(x), g#(x))", "c1(g#(g#(x)))"] {
        let pairs = listing(&format!("f#(s(x)) -> {wrong}"));
        assert_violates!(tuples(&system(), &pairs), WrongRightSide { .. });
    }
    let pairs = listing("f#(s(s(x))) -> c3(g#(x), g#(g(x)), g#(x))");
    assert_violates!(tuples(&system(), &pairs), WrongLeftSide { .. });
}

#[test]
fn every_rule_needs_a_pair_of_its_own_cost() {
    let all_strict = problem(&format!("{RULE}  g(y) -> a"), "");
    assert_violates!(tuples(&all_strict, &listing(TUPLE)), NoStrictPair(_));
    let one_more = problem(RULE, "g(y) -> a  g(y) -> y");
    assert_violates!(tuples(&one_more, &listing(TUPLE)), NoWeakPair(_));
    let mut pairs = listing(TUPLE);
    pairs.weak[0].rule = rule("g(x) -> y");
    assert_violates!(tuples(&problem(RULE, "g(x) -> y"), &pairs), IllFormed(_));
}

#[test]
fn tuples_need_innermost_rewriting_from_values() {
    let attempt = |problem| tuples(&problem, &listing(TUPLE));
    let from = |defined, constructors| attempt(starting_from(system(), defined, constructors));
    assert_violates!(attempt(full(system())), NotInnermost(_));
    assert_violates!(attempt(derivational(system())), NotRuntime);
    assert_violates!(from(&["f(x)"], &[]), NotAStartSymbol(_));
    assert_violates!(
        from(&["f(x)", "g(x)"], &["g(x)"]),
        DependencyTuplesViolation::DefinedConstructor(_)
    );
    assert_violates!(from(&["f(x)", "g(x)"], &["g#(x)"]), MarkNotFresh(_));
}

#[test]
fn the_strategy_may_gain_only_new_terms() {
    for blocked in ["s(x)", "x"] {
        let mut pairs = listing(TUPLE);
        pairs.innermost_lhss.push(term(blocked));
        assert_violates!(tuples(&system(), &pairs), BlocksOldTerms(_));
    }
}

#[test]
fn weak_pairs_leave_their_rules_strict() {
    let state = weak_pairs(&full(system()), &listing(PAIR), "c0").unwrap();
    assert_rules(&state, &format!("{PAIR}  {RULE}"), "g(x) -> a  g#(x) -> c0");
}

#[test]
fn a_weak_pair_holds_the_outermost_calls_and_variables_in_order() {
    for wrong in [
        "c3(g#(g(x)), g#(x), a)",
        "c3(g#(x), g#(g(x)), x)",
        "h(g#(g(x)), g#(x), x)",
    ] {
        let pairs = listing(&format!("f#(s(x)) -> {wrong}"));
        assert_violates!(weak_pairs(&system(), &pairs, "c0"), WrongRightSide { .. });
    }
}

#[test]
fn compound_symbols_are_neither_defined_nor_marked() {
    for (defined, compound) in [("f(x)", "g(x)"), ("h(x)", "h(x)"), ("f(x)", "g#(x)")] {
        let system = starting_from(system(), &[defined], &[]);
        assert_violates!(
            weak_pairs(&system, &listing(PAIR), compound),
            CompoundNotFresh(_)
        );
    }
}
