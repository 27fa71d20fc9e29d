use super::*;
use crate::same_problem::Mismatch;
use popstar_schema::proof::{FunctionClaim, SymbolSort};

fn system() -> Problem {
    problem("f(s(x)) -> f(x)  f(a) -> a", "g(x) -> x")
}

fn upper_only(stated: Problem) -> Certificate {
    certificate(stated, Polynomial, Step::Empty)
}

fn with_lower(stated: Problem) -> Certificate {
    let mut certificate = upper_only(stated);
    certificate.claim.lower = Some(LowerBound::Degree(1));
    certificate
}

fn with_polytime(stated: Problem) -> Certificate {
    Certificate {
        polytime: Some(no_sorts()),
        ..upper_only(stated)
    }
}

fn compare(certificate: Certificate, given: &Problem) -> Result {
    check_problem(&certificate, given).map_err(|failure| *failure.violation)
}

#[test]
fn rules_agree_up_to_order_and_renaming() {
    let stating = |strict, weak| compare(upper_only(problem(strict, weak)), &system());
    stating("f(a) -> a  f(s(y)) -> f(y)", "g(z) -> z  f(a) -> a").unwrap();
    assert_violates!(stating("f(a) -> a", "g(x) -> x"), Mismatch::MissingRule(_));
    assert_violates!(
        stating("f(a) -> a", "g(x) -> x  f(s(x)) -> f(x)"),
        Mismatch::Cost(_)
    );
    assert_violates!(
        stating("f(a) -> a  f(s(x)) -> f(x)", "g(x) -> x  a -> a"),
        Mismatch::SurplusRule(_)
    );
}

#[test]
fn only_an_upper_bound_carries_over_from_full_rewriting() {
    compare(upper_only(full(system())), &system()).unwrap();
    assert_violates!(
        compare(upper_only(system()), &full(system())),
        Mismatch::Strategy
    );
    for exact in [with_lower, with_polytime] {
        compare(exact(system()), &system()).unwrap();
        assert_violates!(
            compare(exact(full(system())), &system()),
            Mismatch::Strategy
        );
    }
}

#[test]
fn only_an_upper_bound_may_add_start_terms() {
    let wider = starting_from(system(), &["f(x)", "g(x)"], &["s(x)", "a", "g(x)"]);
    compare(upper_only(wider.clone()), &system()).unwrap();
    assert_violates!(
        compare(with_lower(wider), &system()),
        Mismatch::SurplusStartSymbol(_)
    );
    for narrower in [
        starting_from(system(), &["f(x)"], &["s(x)", "a"]),
        starting_from(system(), &["f(x)", "g(x)"], &["a"]),
    ] {
        assert_violates!(
            compare(upper_only(narrower), &system()),
            Mismatch::MissingStartSymbol(_)
        );
    }
    compare(upper_only(derivational(system())), &derivational(system())).unwrap();
    assert_violates!(
        compare(upper_only(system()), &derivational(system())),
        Mismatch::Measure
    );
}

#[test]
fn only_a_lower_bound_may_leave_out_start_symbols() {
    let narrow = || system().with_start_symbols(["f"]).unwrap();
    let lower_only = |stated| {
        let mut certificate = with_lower(stated);
        (certificate.upper, certificate.claim.upper) = (None, None);
        certificate
    };
    compare(lower_only(narrow()), &system()).unwrap();
    compare(upper_only(system()), &narrow()).unwrap();
    for claim in [upper_only, with_lower, with_polytime] {
        assert_violates!(
            compare(claim(narrow()), &system()),
            Mismatch::MissingStartSymbol(_)
        );
    }
    let mut unclaimed_upper = with_lower(narrow());
    unclaimed_upper.claim.upper = None;
    assert_violates!(
        compare(unclaimed_upper, &system()),
        Mismatch::MissingStartSymbol(_)
    );
    for claim in [lower_only, with_lower, with_polytime] {
        assert_violates!(
            compare(claim(system()), &narrow()),
            Mismatch::SurplusStartSymbol(_)
        );
    }
}

#[test]
fn declared_sorts_bind_all_but_an_upper_bound() {
    let sorts = vec![SymbolSort {
        symbol: symbol("a"),
        args: Vec::new(),
        result: "Nat".into(),
    }];
    let sorted = Problem {
        declared_sorts: sorts.clone(),
        ..system()
    };
    compare(upper_only(system()), &sorted).unwrap();
    compare(with_lower(sorted.clone()), &sorted).unwrap();
    for exact in [with_lower, with_polytime] {
        assert_violates!(compare(exact(system()), &sorted), Mismatch::Sorts(_));
    }
    let mut polytime = with_polytime(system());
    polytime.polytime = Some(Sorting {
        symbols: sorts,
        ..no_sorts()
    });
    compare(polytime, &sorted).unwrap();
}

#[test]
fn the_lower_bound_of_one_function_needs_the_arguments_and_sorts_of_the_problem() {
    let with_row = |stated| Certificate {
        functions: vec![FunctionClaim {
            function: symbol("f(x)"),
            claim: with_lower(system()).claim,
            lower: None,
        }],
        ..upper_only(stated)
    };
    compare(with_row(system()), &system()).unwrap();
    let only_f = system().with_start_symbols(["f"]).unwrap();
    compare(with_row(system()), &only_f).unwrap();
    assert_violates!(
        compare(with_row(only_f), &system()),
        Mismatch::MissingStartSymbol(_)
    );

    // In both of these, f takes one step at most.
    let without_s = starting_from(system(), &["f(x)", "g(x)"], &["a"]);
    assert_violates!(
        compare(with_row(system()), &without_s),
        Mismatch::SurplusStartSymbol(_)
    );
    let mut sorted = system();
    sorted.declared_sorts = vec![SymbolSort {
        symbol: symbol("s(x)"),
        args: vec!["Inner".into()],
        result: "Outer".into(),
    }];
    assert_violates!(compare(with_row(system()), &sorted), Mismatch::Sorts(_));
    compare(with_row(sorted.clone()), &sorted).unwrap();
}
