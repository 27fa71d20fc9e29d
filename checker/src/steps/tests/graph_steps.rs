use super::*;
use popstar_schema::proof::Step;

const HEAD: &str = "m#(x) -> c1(f#(s(x)))";
const LOOP: &str = "f#(s(x)) -> c2(f#(x), g#(x))";
const LEAF: &str = "g#(x) -> c0";

fn all(tuples: &[&str]) -> String {
    tuples.join("  ")
}

#[test]
fn an_acyclic_graph_has_no_loop_of_any_length() {
    let check = |tuples| acyclic::check(&tuple_state(tuples, "h -> a"), &meter());
    check("f#(a) -> f#(b)  f#(b) -> c0").unwrap();
    for cyclic in [LOOP, "f#(a) -> f#(b)  f#(b) -> f#(a)", "f#(a) -> f#(h)"] {
        assert_violates!(check(cyclic), OnCycle(_));
    }
}

#[test]
fn unreachable_tuples_go() {
    let hidden = "g#(h(x)) -> g#(h(x))";
    let state = tuple_state(&all(&[hidden, "f#(x) -> g#(a)"]), "h(a) -> a");
    assert_rules(
        &after(unreachable::check, hidden, &state).unwrap(),
        "f#(x) -> g#(a)",
        "h(a) -> a",
    );
    assert_violates!(
        after(unreachable::check, "f#(x) -> g#(a)", &state),
        Reachable(_)
    );
    let state = tuple_state(
        &all(&[hidden, "f#(x) -> k#(h(x))  k#(h(x)) -> g#(h(x))"]),
        "h(a) -> a",
    );
    assert_violates!(after(unreachable::check, hidden, &state), Reachable(_));
}

#[test]
fn a_suffix_is_weak_and_closed() {
    let state = tuple_state(HEAD, &all(&[LOOP, LEAF]));
    assert_rules(
        &after(weak_suffix::check, LEAF, &state).unwrap(),
        HEAD,
        LOOP,
    );
    assert_violates!(
        after(weak_suffix::check, LOOP, &state),
        SuccessorOutside { .. }
    );
    assert_violates!(
        after(weak_suffix::check, LEAF, &tuple_state(LEAF, LOOP)),
        NotWeak(_)
    );
}

#[test]
fn heads_go_in_turn() {
    let top = "t#(x) -> m#(x)";
    let state = tuple_state(&all(&[top, HEAD, LOOP]), "");
    assert_rules(
        &after(heads::check, &all(&[top, HEAD]), &state).unwrap(),
        LOOP,
        "",
    );
    for listed in [all(&[HEAD]), all(&[HEAD, top]), all(&[top, HEAD, LOOP])] {
        assert_violates!(after(heads::check, &listed, &state), HasPredecessor { .. });
    }
}

#[test]
fn a_head_that_may_start_passes_on_only_values() {
    let (feeding, never_first) = ("m#(x) -> f#(e(x))", "m#(e(x)) -> f#(e(x))");
    let state = tuple_state(&all(&[feeding, never_first, LOOP]), "e(s(x)) -> s(s(e(x)))");
    after(heads::check, never_first, &state).unwrap();
    assert_violates!(
        after(heads::check, feeding, &state),
        FeedsNonBasicCall { .. }
    );
}

fn simplify(tuple: &str, simplified: &str, state: &State) -> Result<State> {
    simplify_right_sides::check(&[(rule(tuple), rule(simplified))], state.clone(), &meter())
        .map(next)
}

#[test]
fn only_calls_without_successors_are_dropped() {
    let short = "f#(s(x)) -> c1(f#(x))";
    assert_rules(
        &simplify(LOOP, short, &tuple_state(LOOP, "")).unwrap(),
        short,
        "",
    );
    assert_rules(
        &simplify(LOOP, short, &tuple_state("", LOOP)).unwrap(),
        "",
        short,
    );
    assert_violates!(
        simplify(LOOP, short, &tuple_state(LOOP, LEAF)),
        DropsLiveCall { .. }
    );
    let twice = "f#(s(x)) -> c2(f#(x), f#(x))";
    assert_violates!(
        simplify(twice, short, &tuple_state(twice, "")),
        DropsLiveCall { .. }
    );
}

#[test]
fn a_simplified_tuple_is_otherwise_unchanged() {
    let state = tuple_state(LOOP, "");
    for wrong in ["f#(s(s(x))) -> c1(f#(x))", "f#(s(x)) -> c2(f#(x), f#(x))"] {
        assert_violates!(simplify(LOOP, wrong, &state), NotASimplification { .. });
    }
    assert_violates!(
        simplify(LOOP, "f#(s(x)) -> s(f#(x))", &state),
        MixedRoles(_)
    );
}

#[test]
fn merged_tuples_are_strict_if_one_is_and_known_if_both_are() {
    let short = "f#(s(x)) -> c1(f#(x))";
    for state in [tuple_state(LOOP, short), tuple_state(short, LOOP)] {
        assert_rules(&simplify(LOOP, short, &state).unwrap(), short, "");
    }
    let both = all(&[LOOP, short]);
    for (weak, known, expected) in [
        (LOOP, LOOP, short),
        (&both, &both, short),
        (&both, LOOP, ""),
        (&both, short, ""),
    ] {
        let state = knowing(known, tuple_state("", weak));
        assert_eq!(
            simplify(LOOP, short, &state).unwrap().known,
            rule_set(expected)
        );
    }
}

#[test]
fn every_path_lies_within_one_branch() {
    let (left, right) = ("l#(x) -> g#(x)", "r#(x) -> g#(x)");
    let state = tuple_state(&all(&[left, LEAF, "h -> a"]), right);
    let split = |branches: &[&[&str]]| {
        let branches = branches
            .iter()
            .map(|branch| (rules(&all(branch)), Step::Empty));
        paths::check(&branches.collect::<Vec<_>>(), &state, &meter())
    };
    let branches = split(&[&[left, LEAF], &[right, LEAF]]).unwrap().problems;
    assert_rules(&branches[0], &all(&[left, LEAF, "h -> a"]), "");
    assert_rules(&branches[1], &all(&[LEAF, "h -> a"]), right);
    assert_violates!(split(&[&[left, LEAF], &[right]]), UncoveredPath(_));
}

#[test]
fn decomposition_counts_the_entries_and_keeps_the_way_to_them() {
    let state = knowing(
        LOOP,
        tuple_state(&all(&[LEAF, "h -> a"]), &all(&[HEAD, LOOP])),
    );
    let halves = decomposition::check(&rules(LEAF), state.clone(), &meter())
        .unwrap()
        .problems;
    assert_rules(&halves[0], &all(&[LOOP, "h -> a"]), HEAD);
    let extension = "m#(x) -> f#(s(x))  f#(s(x)) -> f#(x)  f#(s(x)) -> g#(x)";
    assert_rules(&halves[1], &all(&[LEAF, "h -> a"]), extension);
    assert!(halves.iter().all(|half| half.known.is_empty()));
    assert_violates!(
        decomposition::check(&rules(LOOP), state, &meter()),
        SuccessorOutside { .. }
    );
}

#[test]
fn phases_count_the_cuts_and_lead_to_each_piece() {
    let (inner, reset) = ("f#(x,s(y)) -> c1(f#(x,y))", "f#(s(x),y) -> c1(f#(x,x))");
    let state = knowing(reset, tuple_state(inner, reset));
    let halves = phases::check(&rules(reset), state, &meter())
        .unwrap()
        .problems;
    assert_rules(&halves[0], reset, inner);
    let way = "f##(x,s(y)) -> f##(x,y)  f##(s(x),y) -> f##(x,x)  f##(s(x),y) -> f#(x,x)";
    assert_rules(&halves[1], inner, way);
    assert!(halves[1].start.contains(&term("f##(x,y)")));
    halves[1].require_innermost(&meter()).unwrap();
    assert!(halves.iter().all(|half| half.known.is_empty()));
}

#[test]
fn phases_need_a_pure_problem_and_new_symbols() {
    assert_violates!(
        phases::check(&[], tuple_state("h -> a", LEAF), &meter()),
        NotPure(_)
    );
    assert_violates!(
        phases::check(&rules(LOOP), tuple_state(LEAF, ""), &meter()),
        UnknownTuple(_)
    );
    let taken = starting_from(tuple_problem(LEAF, ""), &["g#(x)"], &["g##(x)"]);
    assert_violates!(
        phases::check(&[], State::new(&taken), &meter()),
        StartSymbolNotFresh(_)
    );
}
