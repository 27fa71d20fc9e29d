//! `popstar-check audit`, on answers with planted faults.

use popstar_schema::Certificate;
use popstar_tests::{Finished, Run, Scratch, fixture, popstar, popstar_check};
use std::fs;
use std::process::Command;

const PROBLEMS: &str = "fixtures/audit/problems";

fn audit() -> Command {
    let mut command = popstar_check();
    command.args(["audit", PROBLEMS]);
    command
}

fn planted(table: &str, flags: &[&str]) -> Finished {
    let tools = ["fixtures/audit/careful", "fixtures/audit/hasty"];
    audit()
        .args(tools)
        .arg("--claims")
        .arg(format!("fixtures/audit/{table}"))
        .args(flags)
        .run()
        .exits(1)
}

/// `problem tool finding` for each answer.
fn findings(run: &Finished) -> Vec<String> {
    let line = |finding: &serde_json::Value| {
        ["problem", "tool", "finding"]
            .map(|key| finding[key].as_str().unwrap())
            .join(" ")
    };
    run.json()["findings"]
        .as_array()
        .unwrap()
        .iter()
        .map(line)
        .collect()
}

#[test]
fn each_planted_fault_gets_its_finding() {
    let expected = [
        "count.trs careful certified",
        "count.trs hasty stronger-claim",
        "count.trs survey implied",
        "half.trs careful certified",
        "half.trs hasty other-problem",
        "half.trs survey refuted",
        "lost.trs survey unknown-problem",
        "third.trs hasty rejected",
        "third.trs survey conflict",
        "twice.trs hasty unconfirmed",
        "walk.trs survey unconfirmed",
    ];
    for table in ["survey.csv", "survey.json"] {
        assert_eq!(findings(&planted(table, &["--format", "json"])), expected);
    }
}

#[test]
fn findings_and_totals_come_in_each_format() {
    let flags: [&[&str]; 4] = [
        &[],
        &["--format=csv"],
        &["--format=csv", "--totals"],
        &["--format=json", "--totals"],
    ];
    insta::assert_snapshot!(
        flags
            .map(|flags| planted("survey.csv", flags).stdout)
            .join("\n")
    );
}

#[test]
fn the_lower_bounds_of_a_batch_refute_upper_bounds() {
    let scratch = Scratch::default();
    let batch = scratch.path("popstar");
    popstar()
        .args(["batch", PROBLEMS, "--out"])
        .arg(&batch)
        .run()
        .exits(0);
    let checked = popstar_check()
        .arg(&batch)
        .args(["--problem", PROBLEMS])
        .run()
        .exits(0);
    assert!(checked.stdout.contains("5 checked: 5 certified"));

    let mut command = audit();
    command
        .arg(&batch)
        .arg("--claims")
        .arg(batch.join("results.csv"))
        .arg("--format=json");
    assert_eq!(command.run().exits(0).json()["totals"][0]["certified"], 5);
    let findings = findings(
        &audit()
            .arg(&batch)
            .args(["fixtures/audit/hasty", "--format=json"])
            .run()
            .exits(1),
    );
    for refuted in ["twice.trs hasty refuted", "count.trs hasty refuted"] {
        assert!(
            findings.iter().any(|finding| finding == refuted),
            "{findings:?}"
        );
    }
}

#[test]
fn a_row_is_held_against_the_certificate_of_its_tool() {
    let table = "problem;tool;answer\ncount;mine;O(1)\nhalf;mine;O(n^1)";
    let mut command = audit();
    command.args([
        "mine=fixtures/audit/careful",
        "--claims",
        "-",
        "--format=json",
    ]);
    let run = command.run_with_input(table).exits(1);
    assert_eq!(
        findings(&run),
        ["count.trs mine stronger-claim", "half.trs mine certified"]
    );
}

#[test]
fn only_a_malformed_certificate_counts_against_its_tool() {
    let count = fs::read_to_string(fixture("audit/careful/count.xml")).unwrap();
    let scratch = Scratch::default();
    let output = |xml: &str| format!("WORST_CASE(?,O(n^1))\n{xml}");
    scratch.write(
        "novel/count.out",
        output(&count.replace("rIsEmpty", "magic")),
    );
    scratch.write("cut/count.out", output(&count[..count.len() / 2]));
    scratch.write("novel/half.out", "WORST_CASE(?,O(n*log(n)))");
    scratch.write("cut/half.out", "Segmentation fault");
    scratch.write("cut/notes.txt", "Not an output.");
    let mut command = audit();
    command
        .args(["novel", "cut"].map(|tool| scratch.path(tool)))
        .arg("--format=json");
    let run = command.run().exits(1);
    assert_eq!(
        findings(&run),
        [
            "count.trs novel unconfirmed",
            "count.trs cut rejected",
            "half.trs novel unconfirmed",
            "half.trs cut unreadable"
        ]
    );
    assert_eq!(run.json()["totals"][1]["no-answer"], 0);
}

#[test]
fn a_refuted_claim_puts_no_other_in_conflict() {
    let table = "problem,a,b\ncount,WORST_CASE(NON_POLY,?),WORST_CASE(?,O(1))";
    let mut command = audit();
    command.args(["fixtures/audit/careful", "--claims", "-", "--format=json"]);
    let findings = findings(&command.run_with_input(table).exits(1));
    assert_eq!(
        findings[1..3],
        ["count.trs a refuted", "count.trs b unconfirmed"]
    );
}

#[test]
fn each_half_of_an_answer_needs_its_own_evidence() {
    let scratch = Scratch::default();
    let lower = popstar()
        .args(["prove", "fixtures/audit/problems/count.trs", "-o", "-"])
        .run();
    let mut lower = Certificate::read("proof", lower.stdout.as_bytes()).unwrap();
    (lower.upper, lower.claim.upper) = (None, None);
    scratch.write("floor/count.xml", lower.to_xml());
    let mut command = audit();
    command.args(["fixtures/audit/careful", "--claims", "-", "--format=json"]);
    command.arg(scratch.path("floor"));
    let run = command.run_with_input("problem,both\ncount,YES(Omega(n),O(n))");
    assert!(
        findings(&run).contains(&"count.trs both implied".to_owned()),
        "{}",
        run.stdout
    );
}

#[test]
fn an_output_counts_if_it_has_an_answer_or_a_certificate() {
    let count = fs::read_to_string(fixture("audit/careful/count.xml")).unwrap();
    let scratch = Scratch::default();
    scratch.write("tool/count.out", format!("linear, I think\n{count}"));
    scratch.write("tool/half.out", format!("WORST_CASE(?,O(n^501))\n{count}"));
    scratch.write("tool/line.out", "WORST_CASE(?,O(1))");
    scratch.write("tool/proof.xml", count);
    let run = audit().arg(scratch.path("tool")).arg("--format=json").run();
    let expected = [
        "count.trs tool rejected",
        "half.trs tool unconfirmed",
        "line.out tool unknown-problem",
        "proof.xml tool unknown-problem",
    ];
    assert_eq!(findings(&run), expected);
    assert!(run.stdout.contains("degrees up to 500"), "{}", run.stdout);
}

#[test]
fn findings_have_the_colour_of_their_kind() {
    let mut command = audit();
    command.args([
        "fixtures/audit/careful",
        "--claims",
        "fixtures/audit/survey.csv",
    ]);
    let text = command.env("CLICOLOR_FORCE", "1").run().stdout;
    for coloured in [
        "[32mcertified",
        "[32mimplied",
        "[31mrefuted",
        "[33munconfirmed",
    ] {
        assert!(text.contains(coloured), "{text}");
    }
}

#[test]
fn the_number_of_tools_is_limited() {
    for (tools, code) in [(10_000, 0), (10_001, 2)] {
        let rows = (0..tools).map(|tool| format!("count,t{tool},MAYBE\n"));
        let table = "problem,tool,answer\n".to_owned() + &String::from_iter(rows);
        let run = audit()
            .args(["--claims", "-"])
            .run_with_input(table)
            .exits(code);
        assert_eq!(run.stderr.contains("limit of 10000"), code == 2);
    }
}

#[test]
fn csv_cells_are_no_formulas() {
    let table = "problem;tool;answer\ncount;=1+1;POLY";
    let run = audit()
        .args(["--claims", "-", "--format=csv"])
        .run_with_input(table)
        .exits(0);
    assert!(run.stdout.contains("count.trs,'=1+1,"), "{}", run.stdout);
}

#[test]
fn an_audit_of_nothing_fails() {
    let run = audit()
        .args(["--claims", "-"])
        .run_with_input("problem,answer\nother,POLY");
    assert!(
        run.exits(2)
            .stderr
            .contains("no answer is for a problem here")
    );
    assert!(
        audit()
            .arg("missing")
            .run()
            .exits(2)
            .stderr
            .contains("missing: this is not a folder")
    );
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_that_would_not_fit_under_a_cap_on_memory_is_refused() {
    let scratch = Scratch::default();
    let padding = "x".repeat(40 << 20);
    let output = scratch.write("tool/count.xml", format!("<!-- {padding} -->"));
    let capped = || popstar_tests::capped("popstar-check", 500_000);
    let problems = fixture("audit/problems");
    let folder = output.parent().unwrap();
    for run in [
        capped().arg("audit").arg(&problems).arg(folder).run(),
        capped().arg(&output).arg("--problem").arg(&problems).run(),
    ] {
        let said = run.stdout + &run.stderr;
        assert!(said.contains("above the limit of 488 MiB"), "{said}");
    }
}
