use super::*;

#[test]
fn each_symbol_has_one_role() {
    for (tuple, ordinary) in [
        ("f#(x) -> c1(f#(f#(x)))", ""),
        ("f#(f#(x)) -> c0", ""),
        ("f#(x) -> c0", "g(x) -> f#(x)"),
        ("f#(x) -> c1(f#(x))", "c1(x) -> x"),
        ("f#(c1(x)) -> c1(f#(x))", ""),
        ("f#(x) -> s(f#(x))", ""),
    ] {
        assert_violates!(Tuples::of(&tuple_state(tuple, ordinary)), MixedRoles(_));
    }
}

#[test]
fn right_sides_are_flat_lists_of_calls() {
    for tuple in ["f#(x) -> x", "f#(x) -> c1(x)", "f#(x) -> c1(c1(f#(x)))"] {
        assert_violates!(Tuples::of(&tuple_state(tuple, "")), NotFlat(_));
    }
}

#[test]
fn tuples_are_well_formed_and_start_from_values() {
    let of = |problem| Tuples::of(&State::new(&problem));
    let system = tuple_problem("f#(x) -> c0", "a -> a");
    assert_violates!(
        of(tuple_problem("f#(x) -> f#(y)", "")),
        StateViolation::IllFormed(_)
    );
    assert_violates!(of(derivational(system.clone())), StateViolation::NotRuntime);
    assert_violates!(
        of(starting_from(system, &["f#(x)"], &["a"])),
        StateViolation::DefinedConstructor(_)
    );
}

#[test]
fn steps_that_lose_arguments_need_a_pure_problem() {
    let state = tuple_state("g(x) -> g(x)", "f#(x) -> c1(h#(g(x)))");
    assert_violates!(acyclic::check(&state, &meter()), NotPure(_));
    for step in [weak_suffix::check, heads::check] {
        assert_violates!(after(step, "", &state), NotPure(_));
    }
    assert_violates!(
        simplify_right_sides::check(&[], state.clone(), &meter()),
        NotPure(_)
    );
    assert_violates!(
        after(unreachable::check, "g(x) -> g(x)", &state),
        UnknownTuple(_)
    );
}
