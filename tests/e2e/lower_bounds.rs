//! Lower bounds, from the problem file to the checker's verdict.

use popstar_schema::LowerBound;
use popstar_tests::{Finished, Run, files_under, fixture, popstar, popstar_check};
use std::path::Path;

const TIMES: &str = "(VAR x y) (RULES
    plus(0, y) -> y  plus(s(x), y) -> s(plus(x, y))
    times(0, y) -> 0  times(s(x), y) -> plus(y, times(x, y)))";
const FIBONACCI: &str = "(VAR x y) (RULES
    fib(s(s(x))) -> add(fib(s(x)), fib(x))
    add(0, y) ->= y  add(s(x), y) ->= s(add(x, y)))";
const STREAM: &str = "(VAR x) (RULES main(x) -> f(g(x))  f(g(b)) -> cons(b, f(g(b)))  g(a) -> b)";
const NESTED: &str = "(VAR x y) (RULES
    twice(s(x), y) -> twice(x, twice(x, y))
    add(0, y) ->= y  add(s(x), y) ->= s(add(x, y)))";

fn prove(problem: &str, options: &[&str]) -> Finished {
    popstar()
        .args(["prove", "-"])
        .args(options)
        .run_with_input(problem)
}

fn lower_bound(answer_line: &str) -> Option<LowerBound> {
    let answer: popstar_schema::Answer = answer_line.parse().unwrap();
    answer.lower
}

/// The part of the readable proof from its section on the lower bound.
fn lower_section(problem: &str) -> String {
    let output = prove(problem, &["--verbose"]).exits(0).stdout;
    output[output.find("Lower bound by").unwrap()..].to_owned()
}

#[test]
fn readable_proofs_show_the_expensive_start_terms() {
    insta::assert_snapshot!(
        [TIMES, FIBONACCI, STREAM, NESTED]
            .map(lower_section)
            .join("\n")
    );
}

#[test]
fn certificates_prove_their_bound_and_no_more() {
    for (problem, proved, stronger) in [
        (
            TIMES,
            "WORST_CASE(Omega(n^2),O(n^2))",
            Some("WORST_CASE(Omega(n^3),?)"),
        ),
        (
            FIBONACCI,
            "WORST_CASE(NON_POLY,?)",
            Some("WORST_CASE(INF,?)"),
        ),
        (STREAM, "WORST_CASE(INF,?)", None),
    ] {
        let certificate = prove(problem, &["-o", "-"]).exits(0).stdout;
        let check = |answer| {
            popstar_check()
                .args(["-", "--answer", answer])
                .run_with_input(&certificate)
        };
        assert_eq!(check(proved).exits(0).first_line(), "CERTIFIED");
        if let Some(stronger) = stronger {
            assert_eq!(check(stronger).exits(1).first_line(), "REJECTED");
        }
    }
}

#[test]
fn a_changed_proof_is_rejected_with_its_move() {
    let certificate = prove(FIBONACCI, &["-o", "-"]).exits(0).stdout;
    let changed = certificate.replace("<p:layers>2<", "<p:layers>1<");
    let verdict = popstar_check().arg("-").run_with_input(&changed).exits(1);
    assert!(
        format!("{}{}", verdict.stdout, verdict.stderr)
            .contains("the round, move 1: fib(s(x)) is not an instance of")
    );
}

#[test]
fn many_sorted_problems_get_lower_bounds() {
    let problem = "(format MSTRS) (sort A) (sort N)
        (fun s (-> A N)) (fun p (-> N A)) (fun f (-> N N))
        (rule (f (s (p x))) (f x))";
    let proof = prove(problem, &[]).exits(0);
    assert_eq!(lower_bound(proof.first_line()), Some(LowerBound::Degree(1)));
}

fn lower_bound_of(file: &Path) -> Option<LowerBound> {
    let proof = popstar()
        .args(["prove", "--timeout", "2"])
        .arg(file)
        .run()
        .exits(0);
    lower_bound(proof.first_line())
}

#[test]
fn constant_systems_get_no_lower_bound() {
    for file in files_under(fixture("cases/constant"), "ari") {
        assert_eq!(lower_bound_of(&file), None, "{}", file.display());
    }
}

#[test]
fn polynomial_systems_get_at_most_a_degree() {
    for file in files_under(fixture("cases/polynomial"), "ari") {
        assert!(
            lower_bound_of(&file) < Some(LowerBound::NonPolynomial),
            "{}",
            file.display()
        );
    }
}
