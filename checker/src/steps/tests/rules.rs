use super::*;

#[test]
fn only_weak_rules_may_be_left() {
    empty::check(&State::new(&problem("", "a -> a"))).unwrap();
    assert_violates!(
        empty::check(&State::new(&problem("a -> b", "a -> b"))),
        StrictRuleLeft(_)
    );
}

#[test]
fn only_the_second_half_of_a_split_knows_the_other() {
    let state = State::new(&problem("a -> b  b -> c", "c -> d"));
    let halves = split::check(&rules("a -> b"), state.clone(), &meter())
        .unwrap()
        .problems;
    assert_rules(&halves[0], "a -> b", "b -> c  c -> d");
    assert_rules(&halves[1], "b -> c", "a -> b  c -> d");
    assert_eq!(halves[0].known, rule_set(""));
    assert_eq!(halves[1].known, rule_set("a -> b"));
    assert_violates!(
        split::check(&rules("c -> d"), state, &meter()),
        NotStrict(_)
    );
}

#[test]
fn a_rule_with_a_redex_in_an_argument_never_applies() {
    let system = problem("f(s(a)) -> f(s(a))", "a -> b");
    let remove = |problem: &Problem, text| {
        non_applicable_rules::check(&rules(text), State::new(problem), &meter()).map(next)
    };
    assert_rules(
        &remove(&system, "f(s(a)) -> f(s(a))").unwrap(),
        "",
        "a -> b",
    );
    assert_violates!(remove(&system, "a -> b"), Applicable(_));
    assert_violates!(remove(&full(system), "f(s(a)) -> f(s(a))"), Applicable(_));
}

fn without(removed: &str, problem: &Problem) -> Result<State> {
    usable_rules::check(&rules(removed), State::new(problem), &meter()).map(next)
}

#[test]
fn rules_are_unusable_if_their_symbols_never_occur() {
    let from_f = |text| full(starting_from(problem(text, ""), &["f(x)"], &["a"]));
    let system = from_f("f(x) -> g(x)  g(a) -> a  g(b) -> y");
    assert_rules(
        &without("g(b) -> y", &system).unwrap(),
        "f(x) -> g(x)  g(a) -> a",
        "",
    );
    assert_violates!(without("g(b) -> y  g(a) -> a", &system), SymbolsOccur(_));
    assert_violates!(without("g(b) -> y  f(x) -> g(x)", &system), SymbolsOccur(_));
    assert_violates!(without("h -> a", &system), UnknownRule(_));
    assert_violates!(
        without("b -> b", &from_f("f(x) -> y  b -> b")),
        IllFormed(_)
    );
}

#[test]
fn rules_are_unusable_if_no_call_unifies() {
    let rules = problem("f(x) -> s(g(a))  g(a) -> a  g(b) -> g(b)", "");
    let system = starting_from(rules.clone(), &["f(x)"], &["a", "b"]);
    assert_rules(
        &without("g(b) -> g(b)", &system).unwrap(),
        "f(x) -> s(g(a))  g(a) -> a",
        "",
    );
    assert_violates!(without("g(a) -> a", &system), CalledRuleNotUsable { .. });
    assert_violates!(without("f(x) -> s(g(a))", &system), StartRuleNotUsable(_));

    let with_g_in_arguments = starting_from(rules.clone(), &["f(x)"], &["a", "b", "g(x)"]);
    for system in [full(system), with_g_in_arguments, derivational(rules)] {
        assert_violates!(without("g(b) -> g(b)", &system), SymbolsOccur(_));
    }
}

#[test]
fn deleted_rules_still_block_steps() {
    let system = starting_from(problem("f(x) -> x  g(x) -> x", ""), &["f(x)"], &[]);
    let state = without("g(x) -> x", &system).unwrap();
    assert!(
        !state
            .normal_forms
            .is_normal(&term("g(a)"), &meter())
            .unwrap()
    );
}
