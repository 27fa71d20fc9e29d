//! The default strategy.

use crate::systems::collatz;
use popstar_tests::{Finished, Run, files_under, fixture, popstar, popstar_check};
use std::process::Command;

/// These searches end by themselves. The limit only has to outlast a slow machine.
const PATIENT: [&str; 2] = ["--timeout", "600"];

const VARIABLES: &str = "(VAR x y z xs ys)";
const INSERTION_SORT: &str = "
    sort(nil) -> nil  sort(cons(x, xs)) -> insert(x, sort(xs))
    insert(x, nil) -> cons(x, nil)
    insert(x, cons(y, ys)) -> place(le(x, y), x, y, ys)
    place(true, x, y, ys) -> cons(x, cons(y, ys))
    place(false, x, y, ys) -> cons(y, insert(x, ys))
    le(0, y) ->= true  le(s(x), 0) ->= false  le(s(x), s(y)) ->= le(x, y)";
const COUNT_UP: &str = "
    up(x, y) -> test(gt(x, y), x, y)  test(true, x, y) -> up(x, s(y))
    gt(0, y) -> false  gt(s(x), 0) -> true  gt(s(x), s(y)) -> gt(x, y)";
const REVERSE: &str = "
    rev(nil) -> nil  rev(cons(x, xs)) -> app(rev(xs), cons(x, nil))
    app(nil, ys) -> ys  app(cons(x, xs), ys) -> cons(x, app(xs, ys))";
const CUBE: &str = "
    f(s(x), y) -> c(f(x, y), g(y, y))  g(s(x), y) -> c(g(x, y), h(y))  h(s(x)) -> h(x)
    f(0, y) -> 0  g(0, y) -> 0  h(0) -> 0";

fn prove(rules: &str, options: &[&str]) -> Finished {
    let mut command: Command = popstar();
    command.args(["prove", "-"]).args(PATIENT).args(options);
    command
        .run_with_input(format!("{VARIABLES} (RULES {rules})"))
        .exits(0)
}

fn steps(report: &serde_json::Value) -> Vec<&str> {
    let steps = report["steps"].as_array().unwrap();
    steps
        .iter()
        .map(|step| step["step"].as_str().unwrap())
        .collect()
}

#[test]
fn the_bounds_meet_on_textbook_programs() {
    for (rules, degree) in [(REVERSE, 2), (COUNT_UP, 2), (CUBE, 3)] {
        let expected = format!("WORST_CASE(Omega(n^{degree}),O(n^{degree}))");
        for jobs in ["1", "4"] {
            let report = prove(rules, &["--format", "json", "--jobs", jobs]).json();
            assert_eq!(report["answer"], expected, "{rules}");
            assert_eq!(report["cut_short"], false);
        }
    }
}

#[test]
fn cost_free_rules_cost_nothing() {
    let rules = "f(s(x), y) -> f(x, g(y))  g(s(y)) ->= s(s(g(y)))  g(0) ->= 0";
    assert_eq!(
        prove(rules, &[]).first_line(),
        "WORST_CASE(Omega(n^1),O(n^1))"
    );
    assert_eq!(
        prove(INSERTION_SORT, &["--format", "json"]).json()["upper"],
        "O(n^2)"
    );
}

#[test]
fn without_contracts_a_loop_that_counts_up_needs_a_ranking_function() {
    let report = prove(COUNT_UP, &["--format", "json", "--orders", "poly"]).json();
    for step in ["dependency tuples", "decomposition", "ranking functions"] {
        assert!(steps(&report).contains(&step), "{report}");
    }
}

#[test]
fn a_system_without_recursion_is_constant() {
    let report = prove("f(x) -> g(g(x))  g(x) -> c(x, x)", &["--format", "json"]).json();
    assert_eq!(report["answer"], "WORST_CASE(?,O(1))");
    assert_eq!(report["formulas"][0]["text"], "f: at most 3 steps");
}

#[test]
fn one_thread_gives_the_same_certificate_each_time() {
    for rules in [REVERSE, COUNT_UP, CUBE] {
        let [first, second] = [(); 2].map(|()| prove(rules, &["-o", "-"]).stdout);
        assert_eq!(first, second);
    }
}

#[test]
fn plain_cpf_has_no_element_of_ours() {
    for (rules, answer) in [
        (REVERSE, "WORST_CASE(?,O(n^2))"),
        (CUBE, "WORST_CASE(?,O(n^3))"),
    ] {
        let certificate = prove(rules, &["--cpf", "-o", "-"]).stdout;
        assert!(!certificate.contains("<p:"), "{certificate}");
        popstar_check()
            .args(["-", "--answer", answer])
            .run_with_input(&certificate)
            .exits(0);
    }
}

#[test]
fn nothing_exponential_gets_an_upper_bound() {
    for file in files_under(fixture("cases/exponential"), "ari") {
        let options = ["prove", "--timeout", "1", "--format", "json"];
        let report = popstar().args(options).arg(&file).run().exits(0).json();
        assert!(report["upper"].is_null(), "{}", file.display());
    }
}

#[test]
fn a_failed_search_names_the_tuples_that_it_could_not_bound() {
    let options = ["prove", "-", "--orders", "pop", "--format", "json"];
    let report = popstar()
        .args(options)
        .args(PATIENT)
        .run_with_input(collatz(1))
        .exits(0)
        .json();
    assert!(report["upper"].is_null());
    let obstacle = report["obstacles"][0].as_str().unwrap();
    assert!(
        obstacle.contains("no technique bounds") && obstacle.contains("go0#"),
        "{obstacle}"
    );
}

#[test]
fn an_extra_variable_is_named_as_the_obstacle() {
    let report = prove("f(s(x)) -> f(y)", &["--format", "json"]).json();
    assert!(report["upper"].is_null());
    assert!(
        report["obstacles"][0]
            .as_str()
            .unwrap()
            .contains("f(s(x)) -> f(y)"),
        "{report}"
    );
}

#[test]
fn the_benchmark_of_whole_runs_counts_certified_bounds() {
    let scratch = popstar_tests::Scratch::default();
    scratch.write("reverse.trs", format!("{VARIABLES} (RULES {REVERSE})"));
    scratch.write("loop.trs", crate::systems::LOOP);
    let binaries = popstar_tests::binary("popstar").with_file_name("");
    let mut bench = Command::new(popstar_tests::root().join("bench/whole-runs"));
    bench
        .arg(scratch.root())
        .args(PATIENT)
        .arg("--bin")
        .arg(binaries);
    if popstar_tests::has_tool("python3") {
        let counts = bench.run().exits(0).stdout;
        for line in [
            "lower bounds: 2 (INF 1, Omega(n^2) 1)",
            "upper bounds: 1 (O(n^2) 1)",
            "tight: 1",
        ] {
            assert!(counts.lines().any(|counted| counted == line), "{counts}");
        }
    }
}
