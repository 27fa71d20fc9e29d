//! Readable proofs: text, JSON and the parts of the page that need no browser.

use popstar_tests::{Finished, Run, corpus, files_under, fixture, popstar};
use std::fs;

fn prove(case: &str, options: &[&str]) -> Finished {
    let file = format!("fixtures/cases/{case}.ari");
    popstar()
        .args(["prove", &file])
        .args(options)
        .run()
        .exits(0)
}

fn explain(xml: &str, format: &str) -> Finished {
    popstar()
        .args(["explain", "-", "--format", format])
        .run_with_input(xml)
}

fn sample(name: &str) -> String {
    fs::read_to_string(fixture(&format!("frozen/{name}.xml"))).unwrap()
}

#[test]
fn every_kind_of_step_is_explained() {
    for file in files_under(fixture("frozen"), "xml") {
        let name = file.file_stem().unwrap().to_str().unwrap();
        insta::assert_snapshot!(name, explain(&sample(name), "text").exits(0).stdout);
    }
}

#[test]
fn the_proof_of_bits() {
    insta::assert_snapshot!(
        prove(
            "polynomial/bits",
            &["--strategy", "widp", "--polytime", "--verbose"]
        )
        .stdout
    );
}

#[test]
fn maybe_says_what_stood_in_the_way() {
    insta::assert_snapshot!(prove("polynomial/bits", &["--strategy", "direct"]).stdout);
}

#[test]
fn json_has_the_answer_and_the_steps() {
    let json = |strategy| {
        prove(
            "polynomial/times",
            &["--strategy", strategy, "--format", "json"],
        )
    };
    insta::assert_snapshot!(json("direct").stdout);
    let maybe = prove(
        "exponential/two-calls",
        &["--strategy", "widp", "--format", "json"],
    )
    .json();
    assert_eq!(maybe["answer"], "MAYBE");
    assert_eq!(maybe["certified"], false);
    assert_ne!(maybe["obstacles"].as_array().unwrap().len(), 0);
}

#[test]
fn a_rejected_proof_is_marked_at_its_failing_step() {
    let broken = sample("split-rationals").replace(
        "<delta><rational><numerator>1</numerator>",
        "<delta><rational><numerator>3</numerator>",
    );
    insta::assert_snapshot!(explain(&broken, "text").stdout);
    let page = explain(&broken, "html").stdout;
    assert!(page.contains(r#"<span class="verdict bad">REJECTED"#));
    // The upper bound, the split, its first part and the step in it.
    assert_eq!(page.matches(r#"class="section failed" open"#).count(), 4);
}

#[test]
fn a_claim_beyond_the_proof_is_named() {
    let boast = sample("decomposition").replace("<polynomial>2<", "<polynomial>1<");
    let text = explain(&boast, "text").stdout;
    assert!(text.starts_with("REJECTED\n"), "{text}");
    assert!(text.contains("THE CHECK FAILS at claim"), "{text}");
}

/// Positions, pair numbers and arities that point nowhere must not trip the report.
#[test]
fn certificates_with_wrong_numbers_are_still_explained() {
    for name in [
        "weak-innermost-pairs",
        "graph-steps",
        "inlining",
        "derivational-matrices",
        "ranking",
    ] {
        let xml = sample(name);
        for element in [
            "position",
            "collapsing",
            "p:pair",
            "p:component",
            "variable",
            "dimension",
            "arity",
        ] {
            let broken = xml.replace(&format!("<{element}>"), &format!("<{element}>1"));
            if broken != xml {
                let run = explain(&broken, "text");
                assert!(
                    run.stdout.contains("\nProblem\n"),
                    "{name}, {element}: {}",
                    run.stderr
                );
            }
        }
    }
}

#[test]
fn a_term_that_unfolds_hugely_is_cut_short() {
    let entry = |index: usize| {
        let args = match index {
            0 => "<var>x</var>".repeat(2),
            _ => format!("<termIndex>{}</termIndex>", index - 1).repeat(2),
        };
        let name = "c".repeat(1_000);
        format!(
            "<indexToTerm><index>{index}</index><funapp><name>{name}</name>{args}</funapp></indexToTerm>"
        )
    };
    let table: String = (0..15).map(entry).collect();
    let xml = sample("match-bounds")
        .replacen("<var>x</var>", "<termIndex>14</termIndex>", 1)
        .replace(
            "<ruleTable>",
            &format!("<termIndexTable>{table}</termIndexTable><ruleTable>"),
        );
    let text = explain(&xml, "text").stdout;
    assert!(
        text.contains("...") && text.len() < 100_000,
        "{} bytes",
        text.len()
    );
}

#[test]
fn proofs_of_other_tools_are_explained() {
    let Some(folder) = corpus("cpf/aprove/cpf2") else {
        return;
    };
    for file in files_under(folder, "xml").iter().step_by(4) {
        let text = popstar().arg("explain").arg(file).run().exits(0).stdout;
        assert!(
            text.starts_with("CERTIFIED\n") && text.contains("Upper bound  [O("),
            "{text}"
        );
    }
}
