//! The claim of polytime computability.

use crate::inputs::savings;
use popstar_tests::{Run, Scratch, fixture, popstar, popstar_check};
use std::fs;

/// What the prover prints, and whether the checker confirms the claim. The bound stands either way.
fn prove(problem: &str) -> (String, bool) {
    let scratch = Scratch::default();
    let (problem, certificate) = (scratch.write("problem", problem), scratch.path("proof.xml"));
    let options = [
        "prove",
        "--polytime",
        "--strategy",
        "widg",
        "--orders",
        "pop,poly",
        "-o",
    ];
    let proof = popstar()
        .args(options)
        .args([&certificate, &problem])
        .run()
        .exits(0);
    let verdict = popstar_check()
        .arg(certificate)
        .arg("--problem")
        .arg(problem)
        .run()
        .exits(0);
    (proof.stdout, verdict.stdout.contains("polytime"))
}

fn case(name: &str) -> String {
    fs::read_to_string(fixture(&format!("cases/polynomial/{name}.ari"))).unwrap()
}

#[track_caller]
fn assert_culprit(problem: &str, culprit: &str) {
    let (output, is_confirmed) = prove(problem);
    assert!(!is_confirmed && output.contains(culprit), "{output}");
}

#[test]
fn the_examples_of_the_paper_get_the_claim() {
    for name in ["sorted-pairs", "bits"] {
        assert!(prove(&case(name)).1, "{name}");
    }
}

#[test]
fn a_tree_is_not_simple() {
    assert_culprit(&case("tree-walk"), "the constructor node");
    let options = ["prove", "--polytime", "--strategy", "direct", "-o", "-"];
    let certificate = popstar()
        .args(options)
        .arg(fixture("cases/polynomial/full-tree.ari"))
        .run()
        .exits(0);
    let verdict = popstar_check()
        .arg("-")
        .run_with_input(certificate.stdout)
        .exits(0);
    assert!(!verdict.stdout.contains("polytime"), "{}", verdict.stdout);
}

#[test]
fn the_output_names_the_culprit() {
    let cases = [
        (
            "f(0,y) -> 0  f(x,0) -> 0",
            "f(0, y) -> 0 and f(x, 0) -> 0 overlap",
        ),
        ("f(x,x) -> x", "f(x, x) -> x repeats a variable"),
        ("f(g(x)) -> x  g(0) -> 0", "holds the defined symbol g"),
        (
            "f(0,y) -> y  f(s(x),0) -> x  f(s(s(x)),s(y)) -> x",
            "no rule matches f(s(0), s(_))",
        ),
        ("f(s(x)) -> f(x)", "constructor s has no value"),
        ("f(c(0,x)) -> f(x)  g(0) -> 0", "constructor c has no value"),
        ("f(x) -> x  g(x) ->= x", "cost-free rule g(x) -> x"),
        (
            "f(c(x,y)) -> f(y)  f(n) -> n  g(d(x)) -> c(d(x), x)  h(x) -> d(c(x,n))  h2(x) -> h(d(x))",
            "is not simple",
        ),
    ];
    for (rules, culprit) in cases {
        assert_culprit(&format!("(VAR x y) (RULES {rules})"), culprit);
    }
}

#[test]
fn declared_sorts_decide() {
    let problem = |more: &str| {
        format!(
            "(format MSTRS) (sort N) (fun z N) (fun s (-> N N)) (fun f (-> N N)) {more} (rule (f z) z) (rule (f (s x)) (f x))"
        )
    };
    assert!(prove(&problem("")).1);
    assert_culprit(&problem("(fun other N)"), "no rule matches f(other)");
}

#[test]
fn a_false_claim_is_rejected_without_the_word() {
    let options = ["prove", "--polytime", "--strategy", "widp", "-o", "-"];
    let certificate = popstar()
        .args(options)
        .arg(fixture("cases/polynomial/sorted-pairs.ari"))
        .run()
        .exits(0)
        .stdout;
    let mut certificate =
        popstar_schema::Certificate::read("proof", certificate.as_bytes()).unwrap();
    certificate
        .polytime
        .as_mut()
        .unwrap()
        .ranks
        .iter_mut()
        .for_each(|(_, rank)| *rank = 0);
    let verdict = popstar_check()
        .arg("-")
        .run_with_input(certificate.to_xml())
        .exits(1)
        .stdout;
    assert!(
        verdict.contains("is not simple") && !verdict.contains("polytime"),
        "{verdict}"
    );
}

#[test]
fn a_sort_without_constructors_has_an_opaque_value() {
    assert!(prove("(VAR x y) (RULES f(nil) -> 0  f(cons(x,y)) -> s(f(y)))").1);
}

#[test]
fn the_claim_shows_its_sorts() {
    let path = fixture("outputs/polytime-chosen-sorts.xml");
    let problem = path.with_extension("ari");
    let mut check = popstar_check();
    check.args(["-", "--problem"]).arg(problem);
    let xml = fs::read_to_string(&path).unwrap();
    for bytes in savings(&xml) {
        let verdict = check.run_with_input(bytes).exits(0).stdout;
        let claim = "on well-sorted values, with the sorts t : N * X -> X, 0 : N, s : N -> N,";
        assert!(verdict.contains(claim), "{verdict}");
    }
    let report = check.arg("--format=json").run_with_input(xml).json();
    assert_eq!(report["results"][0]["sorts"][7], "b : Y");
}

#[test]
fn over_a_sort_without_a_value_only_the_bound_is_certified() {
    let xml = fs::read_to_string(fixture("outputs/polytime-empty-sort.xml")).unwrap();
    for bytes in savings(&xml) {
        let verdict = popstar_check().arg("-").run_with_input(&bytes);
        let proof = popstar().args(["explain", "-"]).run_with_input(&bytes);
        for said in [verdict, proof].map(|run| run.exits(0).stdout) {
            assert!(said.contains("the sort N has no value"), "{said}");
            assert!(!said.to_lowercase().contains("polytime"), "{said}");
        }
    }
}
