//! `--start`: bounds for the calls of some functions only.

use crate::batch::column;
use popstar_tests::{Finished, Run, Scratch, popstar, popstar_check};
use serde_json::json;

/// `small` calls an exponential function, but only on a constant.
const LIBRARY: &str = "(VAR x y) (RULES
  plus(0, y) -> y    plus(s(x), y) -> s(plus(x, y))
  times(0, y) -> 0   times(s(x), y) -> plus(y, times(x, y))
  square(x) -> times(x, x)
  twice(x) -> plus(x, x)
  tree(0) -> leaf    tree(s(x)) -> node(tree(x), tree(x))
  small(x) -> node(tree(s(0)), leaf)
  grow(x) -> tree(s(x))
  loop(x) -> loop(x))";
const LINEAR: &str = "WORST_CASE(Omega(n^1),O(n^1))";

fn library() -> Scratch {
    let scratch = Scratch::default();
    scratch.write("in/library.trs", LIBRARY);
    scratch
}

fn prover(scratch: &Scratch, args: &str) -> Finished {
    let mut command = popstar();
    command.current_dir(scratch.root());
    command.args(args.split_whitespace()).run()
}

fn checker(scratch: &Scratch, args: &str) -> Finished {
    let mut command = popstar_check();
    command.current_dir(scratch.root());
    command.args(args.split_whitespace()).run()
}

/// The answer line. The certificate is `proofs/library.xml`.
fn prove(scratch: &Scratch, flags: &str) -> String {
    scratch.write("proofs/library.xml", "");
    let args = format!("prove in/library.trs -o proofs/library.xml --timeout 600 {flags}");
    prover(scratch, &args).exits(0).first_line().to_owned()
}

fn check(scratch: &Scratch, flags: &str) -> Finished {
    let args = format!("proofs/library.xml --problem in/library.trs {flags}");
    checker(scratch, &args)
}

#[test]
fn each_function_gets_its_own_bounds() {
    let scratch = library();
    for (start, answer) in [
        ("plus", LINEAR),
        ("twice", LINEAR),
        ("square,plus", "WORST_CASE(Omega(n^2),O(n^2))"),
        ("small", "WORST_CASE(?,O(1))"),
        ("grow", "WORST_CASE(NON_POLY,?)"),
    ] {
        let flag = format!("--start {start}");
        assert_eq!(prove(&scratch, &flag), answer, "{start}");
        check(&scratch, &flag).exits(0);
    }
}

#[test]
fn fixed_methods_leave_out_what_is_not_reached() {
    let scratch = library();
    for strategy in ["direct", "widp", "widg"] {
        let flags = format!("--start twice --strategy {strategy} --orders spop");
        assert_eq!(prove(&scratch, &flags), "WORST_CASE(?,O(n^1))");
        check(&scratch, "--start twice").exits(0);
    }
}

#[test]
fn the_verdict_and_the_report_name_the_start_symbols() {
    let scratch = library();
    prove(&scratch, "--start twice --start plus");
    let verdict = checker(&scratch, "proofs/library.xml").exits(0).stdout;
    let question = "innermost runtime complexity of calls of plus, twice";
    let head = format!("CERTIFIED\n{LINEAR} for {question}\n");
    assert!(verdict.starts_with(&head), "{verdict}");
    let text = prover(&scratch, "explain proofs/library.xml")
        .exits(0)
        .stdout;
    assert!(text.contains("only the calls of plus, twice"), "{text}");
    let report = prover(&scratch, "explain proofs/library.xml --format json");
    assert_eq!(report.json()["start"], json!(["plus", "twice"]));
}

#[test]
fn an_upper_bound_holds_for_fewer_start_symbols_only() {
    let scratch = library();
    prove(&scratch, "--start plus,twice --strategy direct");
    check(&scratch, "--start twice").exits(0);
    for flags in ["", "--start times", "--start twice,loop"] {
        let verdict = check(&scratch, flags).exits(1).stdout;
        assert!(verdict.contains("leaves out start terms with"), "{verdict}");
    }
    checker(&scratch, "proofs/library.xml --start plus").exits(0);
    checker(&scratch, "proofs/library.xml --start loop").exits(1);
}

#[test]
fn a_lower_bound_holds_for_more_start_symbols_only() {
    let scratch = library();
    prove(&scratch, "--start grow,plus");
    check(&scratch, "").exits(0);
    check(&scratch, "--start grow,plus,small").exits(0);
    for flags in ["--start plus", "--start plus,small"] {
        let verdict = check(&scratch, flags).exits(1).stdout;
        assert!(verdict.contains("adds start terms with grow"), "{verdict}");
    }
    assert_eq!(prove(&scratch, "--start plus,twice"), LINEAR);
    check(&scratch, "").exits(1);
    check(&scratch, "--start plus").exits(1);
}

#[test]
fn plain_cpf_starts_from_the_callees_too() {
    let scratch = library();
    assert_eq!(
        prove(&scratch, "--start square --cpf"),
        "WORST_CASE(?,O(n^2))"
    );
    assert!(!scratch.read("proofs/library.xml").contains("<p:"));
    check(&scratch, "--start square").exits(0);
    check(&scratch, "--start square,times,plus").exits(0);
    check(&scratch, "").exits(1);
}

#[test]
fn polytime_is_not_claimed_for_some_functions() {
    let args = "prove in/library.trs --start plus --polytime --format json --timeout 600";
    let report = prover(&library(), args).exits(0).json();
    assert_eq!(report["polytime"], false);
    assert!(
        report["polytime_obstacle"]
            .to_string()
            .contains("start symbols")
    );
}

#[test]
fn an_unknown_name_draws_the_nearest() {
    let scratch = library();
    let cause = "in/library.trs: the start symbol `sqare` is no function of the problem; the \
                 nearest is `square`";
    for command in ["prove", "measure"] {
        let args = format!("{command} in/library.trs --start plus,sqare");
        assert!(prover(&scratch, &args).exits(2).stderr.contains(cause));
    }
    prove(&scratch, "--start plus");
    assert!(
        check(&scratch, "--start sqare")
            .exits(2)
            .stdout
            .contains(cause)
    );
}

#[test]
fn the_evaluator_keeps_to_the_start_symbols() {
    let scratch = library();
    let args = "measure in/library.trs --start twice --max-size 8 --work 1 --format json";
    let table = prover(&scratch, args).exits(0).json();
    let samples = table["samples"].as_array().unwrap();
    let terms = Vec::from_iter(samples.iter().map(|it| it["term"].as_str().unwrap()));
    assert!(terms.len() > 3 && terms.iter().all(|term| term.starts_with("twice(")));
    prover(&scratch, "run in/library.trs twice(0) --start twice").exits(0);
    prover(&scratch, "run in/library.trs square(0) --start twice").exits(2);
}

#[test]
fn a_batch_keeps_only_results_for_the_same_start_symbols() {
    let scratch = library();
    let is_kept = |start: &str| {
        let args = format!("batch in --out out --timeout 600 --start {start}");
        prover(&scratch, &args)
            .exits(0)
            .stderr
            .contains("done already")
    };
    assert!(!is_kept("plus,twice"));
    assert!(is_kept("twice,plus"));
    assert_eq!(column(&scratch, "answer"), json!([LINEAR]));
    assert!(!is_kept("small"));
    assert_eq!(column(&scratch, "upper"), json!(["O(1)"]));
    checker(&scratch, "out --problem in --start small").exits(0);
    checker(&scratch, "out --problem in").exits(1);
}

#[test]
fn the_audit_judges_answers_about_the_start_symbols() {
    let scratch = library();
    prove(&scratch, "--start plus");
    checker(&scratch, "audit in proofs --start plus").exits(0);
    checker(&scratch, "audit in proofs").exits(1);
    scratch.write("other/library.out", "WORST_CASE(?,O(1))\n");
    let audit = checker(&scratch, "audit in proofs other --start plus");
    assert!(audit.exits(1).stdout.to_lowercase().contains("refuted"));
}
