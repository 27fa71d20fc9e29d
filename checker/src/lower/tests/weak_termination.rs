use super::*;
use popstar_schema::proof::CallMeasure;

/// A loop that needs the result of `g(x, y)`. A measure is a term with the symbol, a level and arguments.
fn bound_with(weak: &str, measures: Option<&[(&str, u32, &[usize])]>) -> Result<LowerBound> {
    let problem = problem("f(s(x), y) -> f(x, g(x, y))", weak);
    let round = [
        rewrite(&problem, &[], 0),
        evaluate(&[1], "u"),
        call(&[], &[("y", "u")], "v"),
    ];
    let measure = |&(text, level, arguments): &(&str, u32, &[usize])| CallMeasure {
        symbol: term(text).root().unwrap(),
        level,
        arguments: arguments.to_vec(),
    };
    let weak_termination = measures.map(|measures| measures.iter().map(measure).collect());
    loop_bound(
        &problem,
        &Loop {
            weak_termination,
            ..looping("f(x, y)", &[pump("x", "s(x)", 1)], &round)
        },
    )
}

const G: &str = "g(x, y)";

#[test]
fn a_result_needs_terminating_cost_free_rules() {
    let weak = "g(s(x), y) -> h(g(y, x))  h(x) -> x";
    assert_rejected!(bound_with(weak, None), TerminationMissing);
    assert_eq!(
        bound_with(weak, Some(&[(G, 1, &[0, 1])])).unwrap(),
        LowerBound::Degree(1)
    );
    assert!(bound_with("", None).is_ok());
}

#[test]
fn parallel_calls_need_no_termination() {
    let problem = problem("f(s(x)) -> c(f(x), a, f(x))", "a -> a");
    let round = [
        rewrite(&problem, &[], 0),
        call(&[0], &[], "u"),
        call(&[2], &[], "v"),
    ];
    let proof = looping("f(x)", &[pump("x", "s(x)", 1)], &round);
    assert_eq!(
        loop_bound(&problem, &proof).unwrap(),
        LowerBound::NonPolynomial
    );
}

#[test]
fn the_entry_needs_termination_too() {
    let problem = problem("f(x) -> f(x)  main -> f(a)", "a -> a");
    let mut proof = Loop {
        pumps: vec![],
        ..single_rule(&problem, "f(x)", &[])
    };
    let moves = vec![
        rewrite(&problem, &[], 1),
        evaluate(&[0], "u"),
        call(&[], &[("x", "u")], "v"),
    ];
    proof.entry = Some(popstar_schema::proof::Entry {
        start: term("main"),
        moves,
    });
    assert_rejected!(loop_bound(&problem, &proof), TerminationMissing);
}

#[test]
fn each_call_gets_smaller() {
    assert_rejected!(
        bound_with("g(x, y) -> g(y, x)", Some(&[(G, 0, &[0, 1])])),
        CallNotSmaller
    );
    assert_rejected!(
        bound_with("g(s(x), y) -> g(y, x)", Some(&[(G, 0, &[0])])),
        CallNotSmaller
    );
    assert_rejected!(
        bound_with("g(s(x), y) -> g(x, x)", Some(&[(G, 0, &[0, 1])])),
        CallNotSmaller
    );
    assert_rejected!(
        bound_with("g(s(x), y) -> g(x, y)", Some(&[])),
        CallNotSmaller
    );
    let mutual = "g(s(x), y) -> h(x)  h(x) -> g(s(x), x)";
    assert_rejected!(
        bound_with(mutual, Some(&[(G, 0, &[0]), ("h(x)", 1, &[0])])),
        CallNotSmaller
    );
}

#[test]
fn a_measured_argument_is_not_rewritten() {
    let weak = "g(s(0), y) -> g(a, y)  a -> s(0)";
    assert_rejected!(bound_with(weak, Some(&[(G, 1, &[0])])), MeasuredCall);
}

#[test]
fn measures_and_rules_are_well_formed() {
    let weak = "g(s(x), y) -> g(x, y)";
    assert_rejected!(bound_with(weak, Some(&[(G, 0, &[2])])), BadMeasure);
    assert_rejected!(bound_with(weak, Some(&[(G, 0, &[0, 0])])), BadMeasure);
    assert_rejected!(
        bound_with(weak, Some(&[(G, 0, &[0]), (G, 1, &[0])])),
        BadMeasure
    );
    assert_rejected!(bound_with("g(x, y) -> z", Some(&[])), ExtraVariable);
}

#[test]
fn a_smaller_call_may_drop_a_variable_but_not_repeat_one() {
    let measure: &[(&str, u32, &[usize])] = &[(G, 0, &[0, 1])];
    assert!(bound_with("g(s(x), y) -> g(x, 0)", Some(measure)).is_ok());
    assert_rejected!(
        bound_with("g(s(s(x)), 0) -> g(x, x)", Some(measure)),
        CallNotSmaller
    );
}
