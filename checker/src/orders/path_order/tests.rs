use super::PathOrderViolation::*;
use crate::state::StateViolation;
use crate::steps::rule_shifting::path_order::RuleShiftingViolation::*;
use crate::testing::{assert_violates, bound, problem, rules};
use crate::tuples::TupleViolation;
use crate::violation::Result;
use popstar_schema::UpperBound::{self, Degree, Polynomial};
use popstar_schema::proof::{Filter, Order, PathOrder, PathOrderKind, Status, Step};
use popstar_schema::term::{Rule, Symbol, Term, Var};
use popstar_schema::{Problem, StartSignature, StartTerms, Strategy};

/// The root of a term such as `f#(x, y)`.
pub(crate) fn symbol(text: &str) -> Symbol {
    crate::testing::term(text).root().unwrap()
}

/// Ranks in ascending order, parted by `<`, with `=` between equals. A symbol is written with `x`
/// at its normal positions and `y` at its safe ones, and with `*` in front if it is recursive.
fn order(kind: PathOrderKind, precedence: &str) -> PathOrder {
    let status = |rank, text: &str| {
        let pattern = crate::testing::term(text.trim().trim_start_matches('*'));
        let is_normal = |&place: &usize| pattern.args()[place] == Term::var(Var::named("x"));
        Status {
            symbol: pattern.root().unwrap(),
            rank,
            normal: (0..pattern.args().len()).filter(is_normal).collect(),
            recursive: text.contains('*'),
        }
    };
    let ranks = precedence
        .split('<')
        .filter(|peers| !peers.is_empty())
        .zip(0..);
    let precedence = ranks
        .flat_map(|(peers, rank)| peers.split('=').map(move |text| status(rank, text)))
        .collect();
    PathOrder {
        kind,
        precedence,
        filtering: Vec::new(),
    }
}

pub(crate) fn pop(precedence: &str) -> PathOrder {
    order(PathOrderKind::Pop, precedence)
}

pub(crate) fn small(precedence: &str) -> PathOrder {
    order(PathOrderKind::SmallPop, precedence)
}

pub(crate) fn filtered(mut order: PathOrder, text: &str, filter: Filter) -> PathOrder {
    order.filtering.push((symbol(text), filter));
    order
}

pub(crate) fn direct(system: &str, order: PathOrder) -> Result<UpperBound> {
    bound(&problem(system, ""), &Step::Direct(order))
}

/// A problem whose marked symbols are the start symbols.
fn tuple_problem(strict: &str, weak: &str) -> Problem {
    let mut problem = problem(strict, weak);
    let defined = problem
        .rules()
        .flat_map(Rule::symbols)
        .filter(|symbol| symbol.marks() > 0)
        .collect();
    let constructors = ["0", "s(x)"].map(symbol).into_iter().collect();
    problem.start_terms = StartTerms::Basic(Some(StartSignature {
        constructors,
        defined,
    }));
    problem
}

fn shifting(shifted: &str, order: PathOrder, usable: Option<&str>) -> Step {
    Step::RuleShifting {
        order: Order::Path(order),
        shifted: rules(shifted),
        usable: usable.map(rules),
        next: Box::new(Step::Empty),
    }
}

fn shift_all(
    strict: &str,
    weak: &str,
    order: PathOrder,
    usable: Option<&str>,
) -> Result<UpperBound> {
    bound(
        &tuple_problem(strict, weak),
        &shifting(strict, order, usable),
    )
}

const PLUS: &str = "plus(0, y) -> y  plus(s(x), y) -> s(plus(x, y))";
const TIMES: &str = "plus(0, y) -> y  plus(s(x), y) -> s(plus(x, y))  times(0, y) -> 0  times(s(x), y) -> plus(y, times(x, y))";
const COUNTER: &str =
    "f(s(x), y, z) -> f(x, y, z)  f(0, s(y), z) -> f(y, y, z)  f(0, 0, s(z)) -> f(z, z, z)";
const EXP: &str = "d(s(x)) -> s(s(d(x)))  e(s(x)) -> d(e(x))";

#[test]
fn both_orders_bound_multiplication_quadratically() {
    assert_eq!(
        direct(TIMES, pop("plus(x, y) < times(x, x)")).unwrap(),
        Degree(2)
    );
    assert_eq!(
        direct(TIMES, small("*plus(x, y) < *times(x, x)")).unwrap(),
        Degree(2)
    );
}

#[test]
fn without_recursion_the_bound_is_constant() {
    for order in [pop, small] {
        assert_eq!(
            direct(
                "f(x) -> p(g(x), g(x))  g(x) -> p(x, x)",
                order("g(y) < f(x)")
            )
            .unwrap(),
            Degree(0)
        );
    }
}

#[test]
fn a_multiset_of_k_arguments_costs_degree_k_and_a_product_degree_one() {
    assert_eq!(direct(COUNTER, pop("f(x, x, x)")).unwrap(), Degree(3));
    assert_violates!(direct(COUNTER, small("*f(x, x, x)")), NoStrictDecrease(_));
    assert_eq!(
        direct("f(s(x), y) -> f(y, x)", pop("f(x, x)")).unwrap(),
        Degree(1)
    );
    assert_eq!(
        direct("f(s(x), y) -> f(y, x)", small("*f(x, x)")).unwrap(),
        Degree(1)
    );
}

#[test]
fn a_computed_normal_argument_multiplies_degrees() {
    let system = format!("{TIMES}  main(x) -> times(times(x, x), times(x, x))");
    assert_eq!(
        direct(&system, pop("plus(x, y) < times(x, x) < main(x)")).unwrap(),
        Degree(4)
    );
    assert_violates!(
        direct(&system, small("*plus(x, y) < *times(x, x) < main(x)")),
        NoStrictDecrease(_)
    );
}

#[test]
fn depth_added_outside_a_chain_counts_too() {
    let system = format!("{TIMES}  sq(x) -> s(times(x, x))  main(x) -> plus(sq(x), 0)");
    assert_eq!(
        direct(&system, pop("plus(x, y) < times(x, x) < sq(x) < main(x)")).unwrap(),
        Degree(2)
    );
    let system = format!("{TIMES}  sq(x) -> s(times(x, x))  main(x) -> times(sq(x), sq(x))");
    assert_eq!(
        direct(&system, pop("plus(x, y) < times(x, x) < sq(x) < main(x)")).unwrap(),
        Degree(4)
    );
}

#[test]
fn only_small_pop_substitutes_parameters() {
    let system = "rev(s(x), y) -> rev(x, s(y))";
    assert_eq!(direct(system, small("*rev(x, y)")).unwrap(), Degree(1));
    assert_violates!(direct(system, pop("rev(x, y)")), NoStrictDecrease(_));
}

#[test]
fn each_clause_refuses_what_lies_just_outside_it() {
    let systems = [
        ("f(s(x)) -> p(f(x), f(x))", "*f(x)"),
        (
            "f(s(x)) -> p(f(x), s(g(x)))  g(s(x)) -> f(x)",
            "*f(x) = *g(x)",
        ),
        ("f(s(x), y) -> f(x, f(x, y))", "*f(x, y)"),
        ("f(s(x), y) -> f(x, s(y))", "*f(x, x)"),
        ("f(s(x), y) -> f(y, x)", "*f(x, y)"),
        ("f(s(x)) -> f(x)", "*f(y)"),
        ("f(x, s(y)) -> f(x, y)", "*f(x, y)"),
        ("f(x, y) -> g(y)  g(s(x)) -> g(x)", "*g(x) < f(x, y)"),
        ("f(x) -> g(x)  g(x) -> 0", "f(x) < g(x)"),
        (EXP, "*d(x) < *e(x)"),
        (EXP, "*d(y) < *e(x)"),
    ];
    for (system, precedence) in systems {
        for order in [pop, small] {
            assert_violates!(direct(system, order(precedence)), NoStrictDecrease(_));
        }
    }
}

#[test]
fn an_equivalent_right_side_is_no_strict_decrease() {
    assert_violates!(
        direct("f(s(x)) -> f(t(x))", pop("f(x)")),
        NoStrictDecrease(_)
    );
}

#[test]
fn only_a_recursive_symbol_calls_itself_in_small_pop() {
    assert_violates!(direct(PLUS, small("plus(x, y)")), NoStrictDecrease(_));
    assert_violates!(
        direct("f(s(x)) -> g(x)  g(x) -> 0", small("*f(x) = g(x)")),
        UnlikeRecursion(..)
    );
}

#[test]
fn the_precedence_lists_each_defined_symbol_once() {
    assert_violates!(direct(PLUS, pop("")), Unranked(_));
    assert_violates!(direct(PLUS, pop("s(x) < plus(x, y)")), RankedConstructor(_));
    assert_violates!(direct(PLUS, pop("plus(x, y) < plus(x, y)")), ListedTwice(_));
    let mut order = pop("plus(x, y)");
    order.precedence[0].normal.push(2);
    assert_violates!(direct(PLUS, order.clone()), NoSuchPosition(_));
    order.precedence[0].normal = vec![0, 0];
    assert_violates!(direct(PLUS, order), NoSuchPosition(_));
}

const LOOP: &str = "f#(s(x), y) -> c(f#(h(x), e(y)), g#(x))  g#(s(x)) -> c1(g#(x))";
const HELPERS: &str = "h(s(x)) -> s(h(x))  e(x) -> e(s(x))";
const HALF: &str = "h(s(x)) -> s(h(x))";

fn for_loop(order: fn(&str) -> PathOrder) -> PathOrder {
    filtered(
        filtered(order("*g#(x) < *f#(x, y)"), "h(x)", Filter::Collapse(0)),
        "f#(x, y)",
        Filter::Keep(vec![0]),
    )
}

#[test]
fn tuples_shift_with_the_rules_that_the_filtering_leaves_usable() {
    for order in [pop, small] {
        assert_eq!(
            shift_all(LOOP, HELPERS, for_loop(order), Some(HALF)).unwrap(),
            Degree(2)
        );
        assert_violates!(
            shift_all(LOOP, HELPERS, for_loop(order), Some("")),
            UsableRuleMissing(_)
        );
        assert_violates!(
            shift_all(LOOP, HELPERS, for_loop(order), Some("h(0) -> 0")),
            StateViolation::UnknownRule(_)
        );
        assert_violates!(shift_all(LOOP, HELPERS, for_loop(order), None), Unranked(_));
    }
    let all_arguments = filtered(small("*g#(x) < *f#(x, y)"), "h(x)", Filter::Collapse(0));
    assert_violates!(
        shift_all(LOOP, HELPERS, all_arguments, Some(HALF)),
        UsableRuleMissing(_)
    );
}

#[test]
fn usable_rules_and_other_tuples_decrease_weakly() {
    let growing = "h(s(x)) -> s(s(h(x)))";
    assert_violates!(
        shift_all(LOOP, growing, for_loop(small), None),
        NoWeakDecrease(_)
    );
    let strict = "f#(s(x)) -> f#(x)";
    assert_violates!(
        shift_all(strict, "f#(x) -> f#(s(x))", small("*f#(x)"), Some("")),
        NoWeakDecrease(_)
    );
    let weak = "f#(x) -> c(f#(x))";
    assert_eq!(
        shift_all(
            strict,
            weak,
            filtered(small("*f#(x)"), "c(x)", Filter::Collapse(0)),
            None
        )
        .unwrap(),
        Degree(1)
    );
}

#[test]
fn recursion_in_cost_free_rules_adds_no_degree() {
    let order = small("*plus(x, y) < *f#(x, y)");
    assert_eq!(
        shift_all("f#(s(x), y) -> f#(x, plus(x, y))", PLUS, order, None).unwrap(),
        Degree(1)
    );
}

#[test]
fn cost_free_rules_that_feed_a_normal_argument_do_add_to_the_degree() {
    let order = pop("plus(x, y) < times(x, x) < g#(x) < f#(x)");
    assert_eq!(
        shift_all(
            "f#(x) -> g#(times(x, x))  g#(s(x)) -> g#(x)",
            TIMES,
            order,
            None
        )
        .unwrap(),
        Degree(2)
    );
}

#[test]
fn a_collapsed_marked_symbol_gives_no_degree() {
    let collapsed = |order: fn(&str) -> PathOrder| {
        shift_all(
            "f#(s(x)) -> f#(x)",
            "",
            filtered(order(""), "f#(x)", Filter::Collapse(0)),
            None,
        )
    };
    assert_eq!(collapsed(pop).unwrap(), Polynomial);
    assert_violates!(collapsed(small), CollapsedMarkedSymbol(_));
}

#[test]
fn a_collapsed_call_starts_one_chain_that_gets_shallower() {
    let attempt = |tuple: &str| {
        let order = filtered(pop("d(x) < f#(x)"), "g#(x, y)", Filter::Collapse(0));
        let tuples = format!("f#(x) -> g#(d(x), d(x))  {tuple}");
        shift_all(&tuples, "d(0) -> 0  d(s(x)) -> s(s(d(x)))", order, None)
    };
    let duplicating = attempt("g#(s(x), y) -> g#(x, p(y, y))");
    assert_eq!(duplicating.unwrap(), Polynomial);
    for tuple in [
        "g#(s(p(x, z)), y) -> c(g#(x, y), g#(z, y))",
        "g#(s(x), y) -> f#(x)",
        "g#(s(s(x)), y) -> g#(d(x), y)",
        "g#(s(x), y) -> g#(y, p(y, y))",
    ] {
        assert_violates!(attempt(tuple), NoStrictDecrease(_));
    }
}

#[test]
fn a_filtering_is_well_formed_and_spares_compound_symbols() {
    let with = |text, filter| {
        shift_all(
            LOOP,
            HELPERS,
            filtered(for_loop(pop), text, filter),
            Some(HELPERS),
        )
    };
    assert_violates!(with("c(x, y)", Filter::Keep(vec![1])), FilteredCompound(_));
    assert_violates!(with("c(x, y)", Filter::Collapse(0)), FilteredCompound(_));
    assert_violates!(with("c(x, y)", Filter::Keep(vec![0, 0])), NoSuchPosition(_));
    assert_violates!(with("s(x)", Filter::Collapse(1)), NoSuchPosition(_));
    assert_violates!(with("h(x)", Filter::Collapse(0)), ListedTwice(_));
}

#[test]
fn only_tuples_of_a_pure_innermost_problem_shift() {
    let tuple = "f#(s(x)) -> f#(x)";
    let step = shifting(tuple, small("*f#(x)"), Some(""));
    assert_violates!(
        bound(&tuple_problem(&format!("{tuple} {HALF}"), ""), &step),
        TupleViolation::NotPure(_)
    );
    let mut problem = tuple_problem(tuple, HALF);
    assert_violates!(
        bound(&problem, &shifting(HALF, small("*f#(x)"), None)),
        NotATuple(_)
    );
    problem.strategy = Strategy::Full;
    assert_violates!(bound(&problem, &step), StateViolation::NotInnermost(_));
}

#[test]
fn small_pop_pairs_off_all_normal_arguments() {
    let precedence = "*f(x, x) = *g(x)";
    for system in [
        "f(s(x), y) -> g(x)  g(x) -> 0",
        "g(s(x)) -> f(x, x)  f(x, y) -> 0",
    ] {
        assert_violates!(direct(system, small(precedence)), NoStrictDecrease(_));
    }
}

#[test]
fn a_result_may_be_as_deep_as_a_normal_argument() {
    let system = format!(
        "{PLUS}  f(s(x), y) -> add(x, f(x, y))  add(x, y) -> x  main(x) -> plus(f(x, 0), 0)"
    );
    let order = pop("plus(x, y) < add(x, y) < f(x, y) < main(x)");
    assert_eq!(direct(&system, order).unwrap(), Degree(2));
}

#[test]
fn recursion_in_cost_free_rules_adds_no_degree_under_pop() {
    let order = pop("plus(x, y) < f#(x)");
    assert_eq!(
        shift_all("f#(x) -> c0", PLUS, order, None).unwrap(),
        Degree(0)
    );
}

#[test]
fn steps_between_equivalent_calls_make_no_chain() {
    let order = pop("f#(x) = g#(x)");
    let bound = shift_all("g#(x) -> c0", "f#(x) -> g#(x)", order, None);
    assert_eq!(bound.unwrap(), Degree(0));
}

#[test]
fn constructors_are_equivalent() {
    assert_eq!(
        direct("f(s(s(x))) -> f(t(x))", pop("f(x)")).unwrap(),
        Degree(1)
    );
}

#[test]
fn the_rules_below_a_collapsed_symbol_are_usable() {
    let order = filtered(small("*f#(x)"), "t(x)", Filter::Collapse(0));
    assert_violates!(
        shift_all(
            "f#(s(x)) -> f#(t(h(x)))",
            "h(x) -> s(x)",
            filtered(order, "h(x)", Filter::Collapse(0)),
            Some("")
        ),
        UsableRuleMissing(_)
    );
}
