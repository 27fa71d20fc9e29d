//! The limits on memory, which are a hundredth of the real ones here.

use super::*;
use crate::rewriting::{NormalForms, require_copyable};
use crate::state::State;
use crate::violation::Unsupported;
use popstar_schema::input::parse_term;
use popstar_schema::proof::{Module, Pairs};
use popstar_schema::term::{Rule, Symbol, Term};

#[test]
fn a_problem_counts_its_rules_and_its_share_of_the_rest() {
    let mut state = State::new(&problem(
        "f(x) -> x  g(x) -> x  h(x) -> x",
        "a -> b  c -> b",
    ));
    state.known = state.weak.clone();
    let (rules, normal_forms, start) = (64 * 7, 240 + (160 + 8 + 32) * 5, 32 * 6);
    assert_eq!(state.bytes(), rules + normal_forms + start);
    let _twin = state.clone();
    assert_eq!(state.bytes(), rules + (normal_forms + start) / 2);
}

/// Each five share a root, so the index looks at all their arguments. That takes 11 KB a pattern.
fn wide_patterns(count: usize) -> Vec<Term> {
    let constant = |number| Term::app(Symbol::new(&format!("a{number}"), 0), []);
    let wide = |number: usize| {
        let mut args = vec![constant(0); 127];
        args[0] = constant(number % 5);
        Term::app(Symbol::new(&format!("k{}", number / 5), 127), args)
    };
    (0..count).map(wide).collect()
}

#[test]
fn an_index_stops_growing_and_still_finds_every_pattern() {
    let patterns = wide_patterns(140);
    let normal_forms = NormalForms::new(patterns.iter().cloned().collect());
    assert_eq!(normal_forms.bytes() >> 17, 10);
    for pattern in [&patterns[0], &patterns[139]] {
        assert!(
            !normal_forms
                .is_normal(pattern, &Meter::new(10_000))
                .unwrap()
        );
    }
}

#[test]
fn slices_are_counted_while_they_are_built() {
    let to_itself = |lhs: Term| Rule::new(lhs.clone(), lhs);
    let rules = Vec::from_iter(wide_patterns(5).into_iter().map(to_itself));
    let module = Module {
        functions: Vec::from_iter(rules[0].lhs.root()),
        proof: Step::Empty,
    };
    let state = State::new(&Problem::innermost(Vec::new(), rules));
    let slices = |count| {
        let step = Step::Modules {
            modules: vec![module.clone(); count],
            dispatchers: Vec::new(),
        };
        crate::steps::apply(&step, state.clone(), &meter()).map(drop)
    };
    slices(30).unwrap();
    assert_violates!(
        slices(50),
        Unsupported(Unsupported::TooLarge("open sub-problems"))
    );
}

/// A chain of 10 symbols in each argument, over `core`.
fn huge(arguments: usize, core: &str) -> Term {
    let chain = (1..10).fold(parse_term("x", core), |inner, _| {
        Term::app(Symbol::new("s", 1), [inner])
    });
    Term::app(Symbol::new("wide", arguments), vec![chain; arguments])
}

#[test]
fn only_terms_with_variables_count_as_copied() {
    let terms = [huge(600, "x"), huge(600, "a")];
    require_copyable(&terms).unwrap();
    assert_violates!(
        require_copyable([&terms[0]; 2]),
        Unsupported(Unsupported::TooLarge(_))
    );
}

#[test]
fn the_positions_above_calls_are_limited_in_one_rule_and_in_all() {
    let calls_in_all = |count: usize, arguments| {
        let mut problem = problem("g -> a", "");
        let rule = |number| Rule::new(parse_term("", &format!("f{number}")), huge(arguments, "g"));
        problem.strict.extend((0..count).map(rule));
        let (state, meter) = (State::new(&problem), Meter::new(usize::MAX));
        let estimator = state.estimator(&meter)?;
        (1..=count).try_for_each(|rule| estimator.calls_in(rule).map(drop))
    };
    calls_in_all(3, 999).unwrap();
    assert_violates!(
        calls_in_all(1, 1_000),
        Unsupported(Unsupported::TooLarge("a term"))
    );
    assert_violates!(
        calls_in_all(4, 751),
        Unsupported(Unsupported::TooLarge("a list of calls"))
    );
}

/// Splits whose one part gets a Q of its own, of a ninth of the limit.
fn splits(levels: usize, nest: fn(Step, Step) -> [Step; 2]) -> Result<UpperBound> {
    let tuples = |innermost_lhss, next| Step::DependencyTuples {
        inner: Vec::new(),
        pairs: Pairs {
            strict: Vec::new(),
            weak: Vec::new(),
            innermost_lhss,
        },
        next: Box::new(next),
    };
    let level = |rest, _| {
        let [first, second] = nest(tuples(Vec::new(), rest), Step::Empty).map(Box::new);
        Step::Split {
            rules: Vec::new(),
            first,
            second,
        }
    };
    bound(
        &problem("", ""),
        &tuples(wide_patterns(20), (0..levels).fold(Step::Empty, level)),
    )
}

#[test]
fn only_sub_problems_that_still_wait_count_against_the_memory() {
    assert_eq!(splits(25, |rest, leaf| [leaf, rest]).unwrap(), Degree(0));
    assert_violates!(
        splits(25, |rest, leaf| [rest, leaf]),
        Unsupported(Unsupported::TooLarge(_))
    );
}
