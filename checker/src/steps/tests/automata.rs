use crate::orders::automata::relation::RelationViolation::*;
use crate::state::StateViolation;
use crate::steps::match_bounds::MatchBoundsViolation::*;
use crate::testing::{assert_violates, bound, problem, rules};
use crate::violation::{self, Result};
use popstar_schema::proof::{Closure, MatchBounds, State, Step, Transition};
use popstar_schema::term::Symbol;
use popstar_schema::{StartTerms, UpperBound};

const LINEAR: UpperBound = UpperBound::Degree(1);

/// Reads `f 1 0 0 > 2` as f at height 1 from states 0 and 0 to 2, and `0 > 2` as an ε-transition.
/// State 0 is for arguments of start terms, and it and state 1 are final.
fn automaton(text: &str) -> MatchBounds {
    let number = |word: &str| word.trim().parse::<State>().unwrap();
    let (mut transitions, mut epsilon) = (Vec::new(), Vec::new());
    for (from, to) in text.split(',').map(|part| part.split_once('>').unwrap()) {
        match from.split_whitespace().collect::<Vec<_>>()[..] {
            [name, height, ref args @ ..] => transitions.push(Transition {
                symbol: Symbol::new(name, args.len()),
                height: number(height),
                args: args.iter().copied().map(number).collect(),
                target: number(to),
            }),
            _ => epsilon.push((number(from), number(to))),
        }
    }
    MatchBounds {
        bound: transitions.iter().map(|t| t.height).max().unwrap(),
        start_states: vec![0],
        final_states: vec![0, 1],
        transitions,
        epsilon,
        criterion: Closure::Compatibility,
    }
}

fn with(criterion: Closure, text: &str) -> MatchBounds {
    MatchBounds {
        criterion,
        ..automaton(text)
    }
}

fn related(pairs: &[(State, State)], text: &str) -> MatchBounds {
    with(Closure::StateCompatibility(pairs.to_vec()), text)
}

fn check(strict: &str, bounds: MatchBounds) -> Result<UpperBound> {
    bound(&problem(strict, ""), &Step::MatchBounds(bounds))
}

fn check_relative(strict: &str, weak: &str, bounds: MatchBounds) -> Result<UpperBound> {
    let proof = Step::RelativeMatchBounds {
        bounds,
        shifted: rules(strict),
        next: Box::new(Step::Empty),
    };
    bound(&problem(strict, weak), &proof)
}

const WALK: &str = "f(s(x)) -> f(x)";
const WALKED: &str = "s 0 0 > 0, f 0 0 > 1, f 1 0 > 1";

#[test]
fn accepts_a_closed_automaton() {
    assert_eq!(check(WALK, automaton(WALKED)).unwrap(), LINEAR);
}

#[test]
fn rejects_ill_formed_and_duplicating_rules() {
    let extra = check("f(s(x)) -> f(y)", automaton(WALKED));
    assert_violates!(extra, StateViolation::IllFormed(_));
    // This automaton is closed, and the system is exponential.
    let closed = "s 0 0 > 0, c 0 0 0 > 0, f 0 0 > 1, f 1 0 > 1, c 1 1 1 > 1";
    let doubling = check("f(s(x)) -> c(f(x), f(x))", automaton(closed));
    assert_violates!(doubling, Duplicating { .. });
}

#[test]
fn rejects_a_height_above_the_bound() {
    let bounds = MatchBounds {
        bound: 0,
        ..automaton(WALKED)
    };
    assert_violates!(check(WALK, bounds), TooHigh { height: 1, .. });
}

#[test]
fn the_greatest_height_does_not_wrap_around() {
    let text = "f 0 > 1, f 4294967295 > 1, a 0 > 0, a 1 > 1";
    let result = check("f -> a", automaton(text));
    assert_violates!(
        result,
        NotClosed {
            height: 4294967296,
            ..
        }
    );
}

#[test]
fn rejects_unfit_start_states() {
    let starting = |start_states| MatchBounds {
        start_states,
        ..automaton(WALKED)
    };
    assert_violates!(check(WALK, starting(vec![0, 2])), StartStateNotFinal);
    assert_violates!(check(WALK, starting(vec![])), NoStartState);
    // With no term in state 0, no rule would ever be tested.
    let empty = check("f(x) -> f(x)", automaton("f 0 0 > 1"));
    assert_violates!(empty, NoStartState);
    // Every tuple of start states counts.
    assert_violates!(check(WALK, starting(vec![0, 1])), MissesArgument(_));
}

#[test]
fn rejects_an_automaton_that_misses_start_terms() {
    for text in [
        "a 0 > 0, f 0 0 > 1",
        "s 1 0 > 0, f 0 0 > 1",
        "a 0 > 0, s 0 0 > 1",
    ] {
        assert_violates!(check(WALK, automaton(text)), MissesArgument(_));
    }
    for text in ["s 0 0 > 0", "s 0 0 > 0, f 1 0 > 1", "s 0 0 > 0, f 0 0 > 2"] {
        assert_violates!(check(WALK, automaton(text)), MissesRoot(_));
    }
}

#[test]
fn a_defined_constant_is_a_start_term() {
    let bounds = automaton("s 0 0 > 0");
    assert_violates!(check("a -> a", bounds), MissesRoot(_));
}

#[test]
fn derivational_complexity_needs_all_terms() {
    let mut all = problem(WALK, "");
    all.start_terms = StartTerms::All(None);
    let proof = |text| Step::MatchBounds(automaton(text));
    assert_violates!(bound(&all, &proof(WALKED)), MissesArgument(_));
    assert!(bound(&all, &proof("s 0 0 > 0, f 0 0 > 0, f 1 0 > 0")).is_ok());
}

#[test]
fn the_right_side_must_follow_one_above_the_least_height() {
    for last in ["f 2 0 > 1", "f 1 0 > 0", "f 1 1 > 1"] {
        let result = check(WALK, automaton(&format!("s 0 0 > 0, f 0 0 > 1, {last}")));
        assert_violates!(result, NotClosed { height: 1, .. });
    }
    let higher = automaton(&format!("{WALKED}, s 1 0 > 0"));
    assert_violates!(check(WALK, higher), NotClosed { height: 2, .. });
}

#[test]
fn runs_go_through_epsilon_transitions() {
    let hidden = automaton(&format!("{WALKED}, s 1 0 > 2, 2 > 3, 3 > 0"));
    assert_violates!(check(WALK, hidden), NotClosed { height: 2, .. });
    let helped = automaton("s 0 0 > 4, 4 > 0, f 0 0 > 1, 0 > 2, f 1 2 > 3, 3 > 1");
    assert!(check(WALK, helped).is_ok());
}

#[test]
fn variables_range_over_the_states_that_terms_can_reach() {
    assert!(check(WALK, automaton(&format!("{WALKED}, s 1 2 > 0"))).is_ok());
    let reached = automaton(&format!("{WALKED}, s 1 2 > 0, 0 > 2"));
    assert_violates!(check(WALK, reached), NotClosed { .. });
}

#[test]
fn a_collapsing_rule_needs_an_epsilon_transition() {
    let (rule, start) = ("f(s(x)) -> x", "s 0 0 > 0, f 0 0 > 1");
    assert!(check(rule, automaton(&format!("{start}, 0 > 1"))).is_ok());
    let backwards = automaton(&format!("{start}, 1 > 0"));
    assert_violates!(check(rule, backwards), NotClosed { .. });
}

#[test]
fn each_variable_keeps_its_own_state() {
    let rule = "f(s(x), y) -> g(y, x)";
    let start = "s 0 0 > 0, g 0 0 0 > 0, f 0 0 0 > 1, g 1 0 0 > 1, a 0 > 2, f 0 0 2 > 1";
    assert!(check(rule, automaton(&format!("{start}, g 1 2 0 > 1"))).is_ok());
    let swapped = automaton(&format!("{start}, g 1 0 2 > 1"));
    assert_violates!(check(rule, swapped), NotClosed { .. });
}

#[test]
fn plain_bounds_count_weak_rules_as_strict() {
    let looping = problem(WALK, "f(x) -> f(x)");
    let result = bound(&looping, &Step::MatchBounds(automaton(WALKED)));
    assert_violates!(result, NotClosed { height: 2, .. });
    assert_eq!(
        check_relative(WALK, "f(x) -> f(x)", automaton(WALKED)).unwrap(),
        LINEAR
    );
}

#[test]
fn a_weak_rule_keeps_its_height_only_if_it_does_not_grow() {
    // The weak rule feeds the strict one for ever.
    let result = check_relative(WALK, "f(x) -> f(s(x))", automaton(WALKED));
    assert_violates!(result, NotClosed { height: 1, .. });
    let capped = automaton(&format!("{WALKED}, s 1 0 > 0"));
    let result = check_relative(WALK, "f(x) -> f(s(x))", capped);
    assert_violates!(result, NotClosed { height: 2, .. });
}

#[test]
fn a_weak_rule_keeps_its_height_only_if_it_meets_no_other() {
    // Together the rules loop: the weak one would restore the height that the strict one spends.
    let (strict, weak) = ("f(a) -> f(b)", "g(f(b)) -> g(f(a))");
    let start = "a 0 > 0, b 0 > 0, f 0 0 > 1, g 0 0 > 1, g 0 1 > 1, b 1 > 2, f 1 2 > 1";
    let result = check_relative(strict, weak, automaton(start));
    assert_violates!(result, NotClosed { height: 1, .. });
}

#[test]
fn heights_are_capped_unless_a_shifted_rule_collapses() {
    let pumped = "s 0 0 > 0, f 0 0 > 1, f 1 0 > 1, g 0 0 > 1, g 1 2 > 1, s 1 0 > 2, s 1 2 > 2";
    assert!(check_relative(WALK, "g(x) -> g(s(x))", automaton(pumped)).is_ok());
    // This is closed under the cap, and the cost is infinite.
    let closed = "a 0 > 0, f 0 0 > 1, g 0 0 > 1, 0 > 1, g 1 2 > 1, f 1 0 > 2, f 1 2 > 2, 0 > 2";
    let result = check_relative("f(x) -> x", "g(x) -> g(f(x))", automaton(closed));
    assert_violates!(result, NotClosed { height: 2, .. });
}

#[test]
fn unshifted_strict_rules_are_left_to_the_next_step() {
    let proof = Step::RelativeMatchBounds {
        bounds: automaton(WALKED),
        shifted: rules(WALK),
        next: Box::new(Step::Empty),
    };
    let looping = problem(&format!("{WALK}  f(x) -> f(x)"), "");
    assert_violates!(bound(&looping, &proof), super::StrictRuleLeft(_));
}

/// This loops, by way of an `a` at height 0 that equals an `a` at height 1.
const EQUALITY_LOOP: &str = "f(x) -> g(x, a)  g(x, x) -> f(x)";
const SPLIT_HEIGHTS: &str =
    "a 0 > 0, f 0 0 > 1, g 0 0 0 > 1, f 1 0 > 1, a 1 > 2, a 2 > 2, g 1 0 2 > 1, g 2 0 2 > 1";

#[test]
fn a_repeated_variable_needs_raising() {
    let result = check(EQUALITY_LOOP, automaton(SPLIT_HEIGHTS));
    assert_violates!(
        result,
        NotRaisable {
            low: 0,
            high: 1,
            ..
        }
    );
    let result = check(EQUALITY_LOOP, related(&[(2, 0)], SPLIT_HEIGHTS));
    assert_violates!(result, NotRaisable { .. });
    let result = check(
        EQUALITY_LOOP,
        with(Closure::DecisionProcedure, SPLIT_HEIGHTS),
    );
    assert_violates!(result, NotLeftLinear(_));
}

#[test]
fn a_repeated_variable_needs_a_deterministic_automaton() {
    let (rule, closed) = ("g(x, x) -> a", "a 0 > 0, g 0 0 0 > 1, a 1 > 1");
    assert!(
        check(
            rule,
            related(
                &[(0, 1)],
                &format!("{closed}, g 0 0 1 > 1, g 0 1 0 > 1, g 0 1 1 > 1")
            )
        )
        .is_ok()
    );
    for extra in ["a 0 > 1", "0 > 1"] {
        let result = check(rule, automaton(&format!("{closed}, {extra}")));
        assert_violates!(result, NotDeterministic(_));
    }
}

#[test]
fn a_repeated_variable_has_one_state() {
    let start = "a 0 > 0, h 0 0 > 0, g 0 0 0 > 0, a 1 > 0, b 0 > 2, h 0 2 > 3";
    let rule = "g(x, h(x)) -> a";
    assert!(check(rule, automaton(&format!("{start}, g 0 0 3 > 1"))).is_ok());
    let result = check(rule, automaton(&format!("{start}, g 0 2 3 > 1")));
    assert_violates!(result, NotClosed { .. });
}

/// Closed as a language, but `f` at height 1 ends in another state than `f` at height 0.
const DETOUR: &str = "s 0 0 > 0, f 0 0 > 1, f 1 0 > 2";

fn final_detour(bounds: MatchBounds) -> MatchBounds {
    MatchBounds {
        final_states: vec![0, 1, 2],
        ..bounds
    }
}

#[test]
fn a_relation_lets_the_right_side_end_elsewhere() {
    assert!(check(WALK, final_detour(related(&[(1, 2)], DETOUR))).is_ok());
    let backwards = final_detour(related(&[(2, 1)], DETOUR));
    assert_violates!(check(WALK, backwards), NotClosed { .. });
    assert_violates!(check(WALK, related(&[(1, 2)], DETOUR)), LosesFinalState);
}

#[test]
fn the_relation_must_be_a_simulation() {
    let with_context = |text| final_detour(related(&[(1, 2)], &format!("{DETOUR}, {text}")));
    assert!(check(WALK, with_context("c 0 0 1 > 1, c 0 0 2 > 2")).is_ok());
    for text in [
        "c 0 0 1 > 1",
        "c 0 0 1 > 1, c 0 0 2 > 3",
        "c 0 0 1 > 1, c 1 0 2 > 1",
    ] {
        assert_violates!(check(WALK, with_context(text)), NotASimulation { .. });
    }
    let onwards = with_context("c 0 1 > 3, c 0 2 > 4, 3 > 1, 4 > 5, 5 > 2");
    assert_violates!(check(WALK, onwards), NotASimulation { .. });
}

#[test]
fn the_decision_procedure_tests_the_language() {
    let decided = |text: &str| with(Closure::DecisionProcedure, &format!("{DETOUR}, {text}"));
    // State 3 is in no accepting run, so its redex does not count.
    assert!(check(WALK, final_detour(decided("f 5 0 > 3"))).is_ok());
    assert!(
        check(
            WALK,
            final_detour(decided("f 0 0 > 3, c 0 3 > 1, c 0 2 > 4, 4 > 1"))
        )
        .is_ok()
    );
    assert_violates!(check(WALK, decided("f 5 0 > 3")), NotClosed { .. });
    assert_violates!(check(WALK, decided("c 0 2 > 1")), LosesFinalState);
    let context = final_detour(decided("f 0 0 > 3, c 0 3 > 1"));
    assert_violates!(check(WALK, context), NotASimulation { .. });
}

#[test]
fn the_decision_procedure_counts_terms_with_variables() {
    // No ground term is accepted.
    let bounds = with(Closure::DecisionProcedure, "s 0 0 > 0, f 0 0 > 1");
    assert_violates!(check("f(x) -> f(x)", bounds), NotClosed { .. });
}

#[test]
fn long_chains_of_epsilon_transitions_run_out_of_work() {
    let mut bounds = automaton(WALKED);
    bounds.epsilon = (1..5_000).map(|state| (state, state + 1)).collect();
    assert_violates!(
        check(WALK, bounds),
        Unsupported(violation::Unsupported::TooExpensive)
    );
}

#[test]
fn a_weak_rule_of_the_same_size_and_one_height_stays_below_the_cap() {
    let (weak, kept) = ("g(s(x)) -> g(s(x))", format!("{WALKED}, g 0 0 > 1"));
    assert_eq!(
        check_relative(WALK, weak, automaton(&kept)).unwrap(),
        LINEAR
    );
}

#[test]
fn determinising_starts_from_the_constants() {
    let bounds = with(Closure::DecisionProcedure, "a 0 > 1, s 0 0 > 0");
    assert_violates!(check("a -> a", bounds), NotClosed { .. });
}
