use super::*;
use popstar_schema::proof::Transformation::{self, Inlining, Instantiation, Narrowing};

const PREDECESSOR: &str = "p(s(x)) -> x  p(0) -> 0";

/// Replaces the first rule of the problem.
fn transform(kind: Transformation, replacements: &str, state: &State) -> Result<State> {
    let tuple = state.rules().next().unwrap().clone();
    let step = Step::Transformation {
        kind,
        tuple,
        replacements: rules(replacements),
        next: Box::new(Step::Empty),
    };
    apply(&step, state.clone(), &meter()).map(next)
}

fn narrow(replacements: &str, state: &State) -> Result<State> {
    transform(Narrowing { call: 0 }, replacements, state)
}

fn inline(
    position: &[usize],
    stuck: Option<&str>,
    replacements: &str,
    state: &State,
) -> Result<State> {
    let kind = Inlining {
        call: 0,
        position: position.to_vec(),
        stuck: stuck.map(symbol),
    };
    transform(kind, replacements, state)
}

fn instantiate(start: Option<&str>, replacements: &str, state: &State) -> Result<State> {
    transform(
        Instantiation {
            start_symbol: start.map(symbol),
        },
        replacements,
        state,
    )
}

/// Asserts that the step accepts the replacements, and rejects them once any one is left out.
#[track_caller]
fn assert_needs_all(replacements: &[&str], step: impl Fn(&str) -> Result<State>) -> State {
    for left_out in 0..replacements.len() {
        let fewer = [&replacements[..left_out], &replacements[left_out + 1..]].concat();
        assert_violates!(step(&fewer.join("  ")), UncoveredCase { .. });
    }
    step(&replacements.join("  ")).unwrap()
}

#[test]
fn transformations_need_a_tuple_of_a_pure_innermost_problem() {
    let system = tuple_problem("f#(x) -> g#(p(x))", PREDECESSOR);
    assert_violates!(
        narrow("", &State::new(&full(system))),
        StateViolation::NotInnermost(_)
    );
    assert_violates!(
        narrow("", &tuple_state("f#(x) -> g#(a)  a -> a", "")),
        NotPure(_)
    );
    assert_violates!(narrow("", &tuple_state("", "a -> a")), UnknownTuple(_));
    assert_violates!(
        narrow("", &tuple_state("f#(x) -> c0", "")),
        NoSuchPosition(_)
    );
}

#[test]
fn replacements_are_tuples() {
    let state = tuple_state("f#(x) -> g#(x)", "");
    assert_violates!(narrow("f#(x) -> c0  a -> a", &state), UnknownTuple(_));
    assert_violates!(
        narrow("f#(x) -> g#(y)", &state),
        StateViolation::IllFormed(_)
    );
    assert_violates!(narrow("f#(x) -> g#(g#(x))", &state), MixedRoles(_));
}

#[test]
fn narrowing_covers_each_step_and_the_strict_leaf() {
    let state = tuple_state("f#(x) -> c1(g#(s(p(x))))", PREDECESSOR);
    let cases = [
        "f#(s(y)) -> g#(s(y))",
        "f#(0) -> c5(g#(s(0)))",
        "f#(x) -> c0",
    ];
    let narrowed = assert_needs_all(&cases, |listed| narrow(listed, &state));
    assert_rules(&narrowed, &cases.join("  "), PREDECESSOR);
}

#[test]
fn a_weak_leaf_needs_no_replacement_and_knowledge_stays() {
    let tuple = "f#(x) -> g#(p(x))";
    let state = knowing(tuple, tuple_state("", &format!("{tuple}  p(s(x)) -> x")));
    let narrowed = assert_needs_all(&["f#(s(x)) -> g#(x)"], |listed| narrow(listed, &state));
    assert_rules(&narrowed, "", "f#(s(x)) -> g#(x)  p(s(x)) -> x");
    assert_eq!(narrowed.known, rule_set("f#(s(x)) -> g#(x)"));
}

#[test]
fn a_call_that_may_have_a_child_as_it_stands_is_not_narrowed() {
    let state = tuple_state("f#(x) -> g#(p(x))  g#(x) -> g#(x)", "p(s(x)) -> x");
    assert_violates!(
        narrow("f#(s(x)) -> g#(x)  f#(x) -> c0", &state),
        CalledWithoutStep { .. }
    );
}

#[test]
fn the_residual_keeps_the_calls_that_no_case_accounts_for() {
    let state = |callee| {
        tuple_state(
            &format!("f#(x) -> c3(g#(p(x)), h#(x), h#(x))  {callee}"),
            "p(s(x)) -> x",
        )
    };
    let step = "f#(s(x)) -> c3(h#(s(x)), g#(x), h#(s(x)))";
    assert_needs_all(&[step, "f#(x) -> c0"], |listed| {
        narrow(listed, &state("h#(s(x)) -> c0"))
    });
    let state = state("h#(0) -> c0");
    assert_needs_all(&[step, "f#(x) -> c2(h#(x), h#(x))"], |listed| {
        narrow(listed, &state)
    });
    assert_violates!(
        narrow(&format!("{step}  f#(x) -> h#(x)"), &state),
        UncoveredCase { .. }
    );
}

#[test]
fn more_general_replacements_keep_the_problem_innermost() {
    let state = tuple_state("f#(s(x)) -> g#(p(s(x)))", PREDECESSOR);
    let narrowed = narrow("f#(x) -> c0  f#(s(x)) -> g#(x)", &state).unwrap();
    narrowed.require_innermost(&meter()).unwrap();
}

const TWICE: &str = "f#(x) -> c2(g#(p(x), p(x)), h#(p(x)))";
const CASES: [&str; 3] = [
    "f#(s(x)) -> c2(g#(x, p(s(x))), h#(p(s(x))))",
    "f#(0) -> c2(g#(0, p(0)), h#(p(0)))",
    "f#(x) -> c2(g#(stuck, p(x)), h#(p(x)))",
];

#[test]
fn inlining_covers_each_rule_and_the_stuck_call() {
    let state = tuple_state(TWICE, PREDECESSOR);
    assert_needs_all(&CASES, |listed| inline(&[0], Some("stuck"), listed, &state));
    assert_violates!(inline(&[0], None, &CASES.join("  "), &state), MayBeStuck(_));
}

#[test]
fn a_call_that_always_matches_is_never_stuck() {
    let state = tuple_state("f#(x) -> g#(p(x))", "p(x) -> a  p(0) -> b  e(x,x) -> x");
    assert_needs_all(&["f#(x) -> g#(a)", "f#(0) -> g#(b)"], |listed| {
        inline(&[0], None, listed, &state)
    });
}

#[test]
fn only_an_innermost_call_is_inlined() {
    let state = tuple_state("f#(x) -> g#(p(s(p(x))))", PREDECESSOR);
    assert_violates!(
        inline(&[0], None, "f#(x) -> g#(p(x))", &state),
        ArgumentsNotEvaluated(_)
    );
    for position in [&[][..], &[1], &[0, 0, 0, 0]] {
        assert_violates!(inline(position, None, "", &state), NoSuchPosition(_));
    }
}

#[test]
fn the_stuck_constant_is_an_ordinary_constant() {
    let state = tuple_state(&format!("{TWICE}  k# -> c0"), PREDECESSOR);
    for stuck in ["s(x)", "k#", "c0"] {
        assert_violates!(
            inline(&[0], Some(stuck), &CASES.join("  "), &state),
            NotAStuckConstant(_)
        );
    }
}

#[test]
fn no_left_side_may_tell_a_stuck_call_from_the_constant() {
    let attempt = |extra: &str, is_deleted: bool| {
        let mut state = tuple_state(
            &format!("{TWICE}  k#(x) -> k#(e(x,x))"),
            &format!("{PREDECESSOR}  {extra}"),
        );
        if is_deleted {
            state.remove(&rule_set(extra));
        }
        inline(&[0], Some("stuck"), &CASES.join("  "), &state)
    };
    for seeing in ["g#(x,x) -> c0", "h#(p(x)) -> c0", "e(p(x),y) -> y"] {
        assert_violates!(attempt(seeing, false), SeesStuckCall(_));
        attempt(seeing, true).unwrap();
    }
    for blocking in ["e(x,x) -> x", "e(stuck,y) -> y", "stuck -> 0"] {
        assert_violates!(attempt(blocking, true), SeesStuckCall(_));
    }
}

const CALLED: &str = "g#(x,y) -> g#(y,a)  f#(x) -> c2(h#(x), g#(s(x), p(x)))";

#[test]
fn instantiation_covers_each_call_and_the_start_terms() {
    let state = tuple_state(CALLED, PREDECESSOR);
    let cases = [
        "g#(x,a) -> g#(a,a)",
        "g#(s(x),y) -> g#(y,a)",
        "g##(x,y) -> g#(y,a)",
    ];
    let result = assert_needs_all(&cases, |listed| {
        instantiate(Some("g##(x,y)"), listed, &state)
    });
    assert!(result.start.contains(&term("g##(a,a)")));
    result.require_innermost(&meter()).unwrap();
    assert_violates!(
        instantiate(None, &cases[..2].join("  "), &state),
        UncoveredCase { .. }
    );
}

#[test]
fn a_tuple_that_starts_nothing_needs_no_copy() {
    let state = tuple_state("g#(p(x)) -> h#(x)  f#(x) -> g#(p(a))", PREDECESSOR);
    assert_needs_all(&["g#(p(a)) -> h#(a)"], |listed| {
        instantiate(None, listed, &state)
    });
}

#[test]
fn the_start_symbol_is_new() {
    let state = tuple_state(CALLED, "e(x,y) -> x");
    for start in ["g##(x)", "g#(x,y)", "c2(x,y)", "e(x,y)"] {
        assert_violates!(instantiate(Some(start), "", &state), StartSymbolNotFresh(_));
    }
}
