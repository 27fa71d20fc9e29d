use super::*;
use popstar_schema::proof::SymbolSort;
use popstar_schema::term::{Set, Symbol};
use popstar_schema::{StartSignature, StartTerms};

fn symbols(terms: &str) -> Set<Symbol> {
    terms
        .split(' ')
        .flat_map(|text| term(text).symbols().collect::<Vec<_>>())
        .collect()
}

fn bound_from(start_terms: StartTerms, pattern: &str) -> Result<LowerBound> {
    let problem = Problem {
        start_terms,
        ..problem("f(s(x), y) -> f(x, y)  g(a) -> a", "")
    };
    loop_bound(&problem, &single_rule(&problem, pattern, &[]))
}

fn basic(constructors: &str, defined: &str) -> StartTerms {
    StartTerms::Basic(Some(StartSignature {
        constructors: symbols(constructors),
        defined: symbols(defined),
    }))
}

#[test]
fn the_start_terms_are_those_that_the_problem_states() {
    assert!(bound_from(basic("s(x) a", "f(x,y)"), "f(x, a)").is_ok());
    assert_rejected!(bound_from(basic("a", "f(x,y)"), "f(x, a)"), NotStartTerm);
    assert_rejected!(bound_from(basic("s(x) a", "g(x)"), "f(x, a)"), NotStartTerm);
    assert!(bound_from(StartTerms::All(Some(symbols("f(s(x),a)"))), "f(x, a)").is_ok());
    assert_rejected!(
        bound_from(StartTerms::All(Some(symbols("f(x,a)"))), "f(x, a)"),
        NotStartTerm
    );
    assert_rejected!(
        bound_from(StartTerms::Basic(None), "f(x, foreign)"),
        NotStartTerm
    );
}

#[test]
fn a_larger_signature_gives_no_more_start_terms() {
    assert_rejected!(
        bound_from(basic("s(x) g(x)", "f(x,y)"), "f(x, g(s(y)))"),
        NotStartTerm
    );
}

#[test]
fn start_terms_respect_declared_sorts() {
    let with = |s_argument: &str, second_argument: &str, pattern| {
        let typing = |name, args: &[&str]| SymbolSort {
            symbol: Symbol::new(name, args.len()),
            args: args.iter().map(ToString::to_string).collect(),
            result: "N".into(),
        };
        let problem = Problem {
            declared_sorts: vec![
                typing("f", &["N", second_argument]),
                typing("s", &[s_argument]),
            ],
            ..problem("f(s(x), y) -> f(x, y)  g -> untyped", "")
        };
        loop_bound(&problem, &single_rule(&problem, pattern, &[]))
    };
    assert!(with("N", "M", "f(x, y)").is_ok());
    assert_rejected!(with("M", "M", "f(x, y)"), IllSorted);
    assert!(with("N", "N", "f(x, s(y))").is_ok());
    assert_rejected!(with("N", "M", "f(x, s(y))"), IllSorted);
    assert_rejected!(with("N", "N", "f(x, untyped)"), IllSorted);
}
