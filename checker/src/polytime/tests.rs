use super::PolytimeViolation::*;
use crate::orders::path_order::tests::symbol;
use crate::state::StateViolation;
use crate::testing::{assert_violates, meter, problem};
use crate::violation::Result;
use popstar_schema::StartTerms;
use popstar_schema::proof::{Sorting, SymbolSort};
use popstar_schema::term::Symbol;

/// Types such as `cons A B B`, with the result last. The sorts A, B and C have ranks 0, 1 and 1.
fn sorting(types: &str) -> Sorting {
    let typing = |text: &str| {
        let words: Vec<String> = text.split_whitespace().map(String::from).collect();
        let [name, args @ .., result] = &words[..] else {
            panic!("not a type: {text}")
        };
        SymbolSort {
            symbol: Symbol::new(name, args.len()),
            args: args.to_vec(),
            result: result.clone(),
        }
    };
    let ranks = [("A", 0), ("B", 1), ("C", 1)]
        .map(|(sort, rank)| (sort.to_owned(), rank))
        .to_vec();
    Sorting {
        ranks,
        symbols: types.split(',').map(typing).collect(),
    }
}

fn check(system: &str, sorting: &Sorting) -> Result {
    super::check(&problem(system, ""), sorting, &meter())
}

const LENGTH: &str = "f(nil) -> 0  f(cons(x, y)) -> s(f(y))";
const TYPES: &str = "0 A, s A A, nil B, cons A B B, f B A";

#[test]
fn lists_of_numbers_are_simple() {
    check(LENGTH, &sorting(TYPES)).unwrap();
    check(
        &format!("{LENGTH}  f(cons(z, w)) -> s(f(w))"),
        &sorting(TYPES),
    )
    .unwrap();
}

#[test]
fn the_bound_counts_all_steps_from_all_basic_terms() {
    assert_violates!(
        super::check(&problem(LENGTH, "g(x, y) -> x"), &sorting(TYPES), &meter()),
        CostFreeRule(_)
    );
    for lacking in ["f(x)", "cons(x, y)"].map(symbol) {
        let mut problem = problem(LENGTH, "");
        let mut signature = problem.default_signature();
        signature.defined.swap_remove(&lacking);
        signature.constructors.swap_remove(&lacking);
        problem.start_terms = StartTerms::Basic(Some(signature));
        assert_violates!(
            super::check(&problem, &sorting("0 A"), &meter()),
            StartTermsLack(_)
        );
    }
}

#[test]
fn the_system_is_an_orthogonal_constructor_system() {
    let with = |system| check(system, &sorting("0 A, s A A, g A A A"));
    assert_violates!(with("g(x, y) -> z"), StateViolation::IllFormed(_));
    assert_violates!(with("g(g(x, y), z) -> x"), DefinedInPattern { .. });
    assert_violates!(with("g(x, x) -> x"), NotLeftLinear(_));
    // These chances add up to 1, so only the overlap tells that g(s(x), s(y)) is missing.
    assert_violates!(with("g(0, y) -> y  g(x, 0) -> x"), Overlap(..));
}

#[test]
fn rules_are_well_sorted() {
    for system in [
        "f(x) -> x",
        "f(x) -> nil",
        "f(0) -> 0",
        "f(cons(x, y)) -> s(y)",
    ] {
        assert_violates!(check(system, &sorting(TYPES)), IllSorted { .. });
    }
}

#[test]
fn each_symbol_has_one_type_and_each_sort_one_rank() {
    assert_violates!(check(LENGTH, &sorting("f B A")), Type(_));
    assert_violates!(check(LENGTH, &sorting(&format!("{TYPES}, 0 B"))), Type(_));
    assert_violates!(check(LENGTH, &sorting(&format!("{TYPES}, e D"))), Rank(_));
    let mut changed = sorting(TYPES);
    changed.ranks.push(("A".into(), 2));
    assert_violates!(check(LENGTH, &changed), Rank(_));
    let mut changed = sorting(TYPES);
    changed.symbols[3].args.pop();
    assert_violates!(check(LENGTH, &changed), Type(_));
}

#[test]
fn declared_sorts_are_kept() {
    let mut problem = problem(LENGTH, "");
    problem.declared_sorts = sorting("other B").symbols;
    assert_violates!(
        super::check(&problem, &sorting(TYPES), &meter()),
        NotAsDeclared(_)
    );
}

#[test]
fn a_constructor_has_at_most_one_argument_of_its_rank_and_none_above() {
    for constructor in ["node B B B", "node B C B", "wrap B A"] {
        assert_violates!(
            check("h(x) -> x", &sorting(&format!("h A A, {constructor}"))),
            NotSimple(_)
        );
    }
}

#[test]
fn patterns_are_exhaustive() {
    let types = sorting("0 A, s A A, g A A A");
    check(
        "g(0, y) -> 0  g(s(x), 0) -> 0  g(s(0), s(y)) -> 0  g(s(s(x)), s(y)) -> 0",
        &types,
    )
    .unwrap();
    assert_violates!(
        check(
            "g(0, y) -> 0  g(s(x), 0) -> 0  g(s(s(x)), s(y)) -> 0",
            &types
        ),
        NotCompletelyDefined(_)
    );
    assert_violates!(
        check(LENGTH, &sorting(&format!("{TYPES}, other B"))),
        NotCompletelyDefined(_)
    );
}

#[test]
fn a_sort_has_a_value_if_some_constructor_has_all_its_arguments() {
    for (types, expected) in [
        (TYPES, None),
        ("nil B, cons A B B", None),
        ("pair B B C, wrap A B, s A A, 0 A", None),
        ("s A A", Some("A")),
        ("s A A, f B A", Some("A")),
        ("s A A, nil B, cons A B B", Some("A")),
        ("0 A, cons A B B", Some("B")),
        ("0 A, 1 A, even A C B, odd B C", Some("B")),
    ] {
        let (problem, sorting) = (problem(LENGTH, ""), sorting(types));
        let found = super::sort_without_value(&problem, &sorting);
        assert_eq!(found, expected, "{types}");
    }
}
