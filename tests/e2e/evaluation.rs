//! `popstar run` and `popstar measure`.

use crate::systems::{BITS, DOUBLE, LOOP};
use popstar_tests::{Finished, Run, files_under, fixture, popstar};
use serde_json::json;
use std::fs;

fn run(problem: &str, term: &str) -> Finished {
    popstar()
        .args(["run", "-", term, "--work", "1"])
        .run_with_input(problem)
}

#[test]
fn run_gives_the_normal_form_and_the_steps() {
    assert_eq!(
        run(DOUBLE, "double(s(0))").exits(0).stdout,
        "s(s(0))\n2 steps\n"
    );
    assert_eq!(
        run(DOUBLE, "(double (s y))").exits(0).stdout,
        "s(s(double(y)))\n1 step\n"
    );
    let result = popstar()
        .args(["run", BITS, "half(s(s(0)))", "--format", "json"])
        .run();
    let expected = json!({
        "normal_form": "s(0)", "size": 2, "steps": 2, "count": "exact",
        "ambiguous": false, "loops": false,
    });
    assert_eq!(result.exits(0).json(), expected);
}

const LISTS: &str = "(VAR x y l) (RULES
  plus(Z, y) -> y   plus(S(x), y) -> S(plus(x, y))
  sum(nil) -> Z     sum(add(x, l)) -> plus(x, sum(l))
  sums(empty) -> nil   sums(row(l, y)) -> add(sum(l), sums(y)))";

#[test]
fn numerals_and_lists_stand_for_the_constructors_of_their_sort() {
    for (term, output) in [
        ("plus(3,4)", "7\n4 steps\n"),
        ("(plus 0 2)", "2\n1 step\n"),
        ("sum([1, 2,3])", "6\n13 steps\n"),
        ("sums([[],[S(1)]])", "[0, 2]\n9 steps\n"),
        ("plus(1, y)", "S(y)\n2 steps\n"),
        ("plus(S(Z), Z)", "S(Z)\n2 steps\n"),
    ] {
        let result = run(LISTS, term).exits(0);
        assert_eq!((&*result.stdout, &*result.stderr), (output, ""), "{term}");
    }
}

#[test]
fn symbols_of_the_problem_come_before_literals() {
    let problem = "(VAR x l) (RULES last(:(x, [])) -> x  last(:(x, l)) -> last(l)  not(1) -> 0)";
    assert_eq!(run(problem, "not(1)").exits(0).stdout, "0\n1 step\n");
    assert_eq!(run(problem, "not([[]])").first_line(), "not([[]])");
}

#[test]
fn literals_without_constructors_are_named() {
    let result = run("(VAR x y) (RULES fst(x, y) -> x)", "fst(3,4)").exits(0);
    assert_eq!(result.stdout, "3\n1 step\n");
    assert!(result.stderr.contains("are variables") && result.stderr.contains("3, 4"));
    for (problem, term, cause) in [
        (DOUBLE, "double([1])", "no constructors for a list"),
        (DOUBLE, "double(99999999999999999999)", "written out"),
        (LISTS, "sum([1,2)", "expected `,` or `]`"),
        (LISTS, "sum([1,])", "expected a term"),
        (LISTS, "(sum [1,2])", "needs the notation"),
    ] {
        let error = run(problem, term).exits(2).stderr;
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn run_says_what_else_may_happen() {
    let reports = [
        run(LOOP, "f(x)").exits(1),
        run("(VAR x) (RULES f(x) -> f(s(x)))", "f(x)").exits(1),
        run("(RULES a -> b  a -> c  c -> d)", "a").exits(0),
        run("(RULES a -> b  a -> a)", "a").exits(0),
    ];
    insta::assert_snapshot!(reports.map(|report| report.stdout).join("\n"));
}

#[test]
fn bad_terms_name_the_place_and_the_cause() {
    let terms = ["double(s(0)", "double(0, 0)", "triple(0)", "0 0", ""];
    insta::assert_snapshot!(terms.map(|term| run(DOUBLE, term).exits(2).stderr).concat());
}

/// Cases open with a line such as `; Innermost steps from f(N), N = s^n(0), n = 4..10: 5, 6, …`.
#[test]
fn run_agrees_with_the_counts_that_the_cases_state() {
    let mut compared = 0;
    for file in files_under(fixture("cases"), "ari") {
        let text = fs::read_to_string(&file).unwrap();
        let stated = text
            .lines()
            .find_map(|line| line.strip_prefix("; Innermost steps from "));
        let Some((family, counts)) =
            stated.and_then(|line| line.split_once(", N = s^n(0), n = 4..10: "))
        else {
            continue;
        };
        for (n, count) in (4..).zip(counts.split(", ")).step_by(3) {
            let term = family.replace('N', &format!("{}0{}", "s(".repeat(n), ")".repeat(n)));
            let result = popstar()
                .arg("run")
                .arg(&file)
                .args([&term, "--format", "json"])
                .run();
            assert_eq!(
                result.json()["steps"].to_string(),
                count,
                "{term} in {file:?}"
            );
            compared += 1;
        }
    }
    assert!(compared >= 50, "only {compared} counts");
}

#[test]
fn measure_lists_the_worst_term_of_each_size() {
    let measure = |problem, format| {
        let flags = [
            "measure",
            "-",
            "--max-size",
            "5",
            "--work",
            "1",
            "--format",
            format,
        ];
        popstar().args(flags).run_with_input(problem).exits(0)
    };
    insta::assert_snapshot!(measure(DOUBLE, "text").stdout);
    let samples = &measure(LOOP, "json").json()["samples"];
    assert_eq!(
        (&samples[0]["count"], &samples[0]["steps"]),
        (&json!("infinite"), &json!(null))
    );
}
