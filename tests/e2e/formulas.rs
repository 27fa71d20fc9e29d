//! Formulas in the checker's verdict and in reports.

use popstar_tests::{Run, fixture, popstar, popstar_check};
use serde_json::json;
use std::fs;

const SAMPLE: &str = "fixtures/frozen/contracts.xml";
const RANGE: &str = "range: at most 2*max(0, m - n) + 2 steps, where n is the value of argument 1, \
                     and m is the value of argument 2";

#[test]
fn the_verdict_ends_with_a_formula_for_each_function() {
    let verdict = popstar_check().arg(SAMPLE).run().exits(0).stdout;
    let lines: Vec<&str> = verdict.lines().collect();
    assert_eq!(
        lines[1],
        "WORST_CASE(?,O(n^1)) for innermost runtime complexity"
    );
    assert_eq!(lines[2], format!("formula for {RANGE}"));
    assert_eq!(lines[4..], ["formula for lt: at most 0 steps"]);
}

#[test]
fn json_has_the_parts_of_each_formula() {
    let verdict = popstar_check().args([SAMPLE, "--format", "json"]).run();
    let expected = json!({
        "function": "range",
        "bound": "O(n^1)",
        "steps": "2*max(0, m - n) + 2",
        "quantities": [
            { "letter": "n", "meaning": "the value of argument 1" },
            { "letter": "m", "meaning": "the value of argument 2" },
        ],
        "text": RANGE,
    });
    assert_eq!(
        verdict.exits(0).json()["results"][0]["formulas"][0],
        expected
    );
}

#[test]
fn only_a_certified_proof_shows_formulas() {
    let xml = fs::read_to_string(fixture("frozen/contracts.xml")).unwrap();
    let lowered = xml.replacen("<integer>3</integer>", "<integer>2</integer>", 1);
    for format in ["text", "html"] {
        let explain = |xml: &str| {
            let arguments = ["explain", "-", "--format", format];
            popstar().args(arguments).run_with_input(xml).stdout
        };
        assert!(explain(&xml).contains(RANGE));
        let rejected = explain(&lowered);
        assert!(rejected.contains("REJECTED") && !rejected.contains("range: at most"));
    }
    let verdict = popstar_check().arg("-").run_with_input(&lowered).exits(1);
    assert!(!verdict.stdout.contains("formula"));
}
