use super::*;

const LOOP: &str = "f#(s(x)) -> c2(f#(x), g#(x))";
const CALL: &str = "g#(x) -> c1(h#(x))";
const LEAF: &str = "h#(x) -> c0";

#[test]
fn predecessors_are_counted_unless_they_are_known() {
    let state = tuple_state(CALL, LOOP);
    let estimated = after(predecessor_estimation::check, CALL, &state).unwrap();
    assert_rules(&estimated, LOOP, CALL);
    assert!(estimated.known.is_empty());
    assert_violates!(
        after(predecessor_estimation::check, LOOP, &state),
        StateViolation::NotStrict(_)
    );
    let estimated = after(predecessor_estimation::check, CALL, &knowing(LOOP, state)).unwrap();
    assert_rules(&estimated, "", &format!("{LOOP}  {CALL}"));
}

#[test]
fn a_tuple_that_follows_itself_stays_strict() {
    assert_rules(
        &after(predecessor_estimation::check, LOOP, &tuple_state(LOOP, "")).unwrap(),
        LOOP,
        "",
    );
}

#[test]
fn knowledge_passes_along_edges() {
    let both = format!("{CALL}  {LEAF}");
    let propagated = after(
        knowledge_propagation::check,
        &both,
        &knowing(LOOP, tuple_state(&both, LOOP)),
    )
    .unwrap();
    assert_rules(&propagated, "", &format!("{LOOP}  {both}"));
    assert_eq!(propagated.known, propagated.weak);
}

#[test]
fn being_weak_is_not_being_known() {
    let state = tuple_state(&format!("{CALL}  {LEAF}"), LOOP);
    for tuple in [CALL, LEAF, LOOP] {
        assert_violates!(
            after(knowledge_propagation::check, tuple, &state),
            UnknownPredecessor { .. }
        );
    }
}

#[test]
fn a_tuple_off_cycles_is_bounded_by_the_branching_above_it() {
    let chain = "g#(s(x)) -> c1(g#(x))";
    let state = knowing(LOOP, tuple_state(&format!("{chain}  {CALL}"), LOOP));
    assert_rules(
        &after(knowledge_propagation::check, CALL, &state).unwrap(),
        chain,
        &format!("{LOOP}  {CALL}"),
    );
    assert_violates!(
        after(knowledge_propagation::check, chain, &state),
        UnknownPredecessor { .. }
    );
}

#[test]
fn a_known_predecessor_bounds_a_tuple_on_a_cycle() {
    let (there, back) = ("f#(s(x)) -> g#(x)", "g#(x) -> f#(x)");
    let state = knowing(there, tuple_state(back, there));
    assert!(
        after(knowledge_propagation::check, back, &state)
            .unwrap()
            .strict
            .is_empty()
    );
}
