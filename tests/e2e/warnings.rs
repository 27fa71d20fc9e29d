//! Warnings about likely slips, in every command and output.

use crate::batch::column;
use crate::inputs::savings;
use popstar_schema::Problem;
use popstar_tests::{Finished, Run, Scratch, files_under, fixture, popstar, popstar_check};
use serde_json::{Value, json};
use std::fs;

const FORGOTTEN: &str = "inputs/forgotten-variable.trs";
const WARNING: &str = ":4:13: `y` is a constant, but looks like a variable; add it to `(VAR ...)`";

fn text(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

fn prove(problem: impl AsRef<[u8]>, flags: &[&str]) -> Finished {
    let mut command = popstar();
    command
        .args(["prove", "-"])
        .args(flags)
        .run_with_input(problem)
}

#[test]
fn a_slip_keeps_its_answer_and_draws_one_warning_however_it_is_saved() {
    for (name, answer, warning) in [
        (FORGOTTEN, "WORST_CASE(?,O(1))", "`y` is a constant"),
        (
            "inputs/misspelt-call.trs",
            "WORST_CASE(Omega(n^1),O(n^1))",
            "`apend` has no rules, and looks like a misspelt call; did you mean `app`?",
        ),
    ] {
        for bytes in savings(&text(name)) {
            let run = prove(bytes, &[]).exits(0);
            assert_eq!(run.first_line(), answer);
            assert!(
                run.stderr.starts_with("warning: standard input:"),
                "{}",
                run.stderr
            );
            assert!(run.stderr.contains(warning), "{}", run.stderr);
            assert_eq!(run.stderr.lines().count(), 1);
        }
    }
}

#[test]
fn json_and_html_hold_the_warnings() {
    let json = prove(text("inputs/misspelt-call.trs"), &["--format=json"]).json();
    let expected = json!([{
        "kind": "misspelt_call", "name": "apend", "suggestion": "app", "line": 1, "column": 116,
        "message": "`apend` has no rules, and looks like a misspelt call; did you mean `app`?",
    }]);
    assert_eq!(json["warnings"], expected);
    let page = prove("(VAR x) (RULES f(x, <y>) -> <y>)", &["--format=html"]).stdout;
    assert!(
        page.contains("line 1, column 21: `&lt;y&gt;` is a constant"),
        "{page}"
    );
}

#[test]
fn denied_warnings_give_no_answer() {
    let run = prove(text(FORGOTTEN), &["--deny-warnings"]).exits(2);
    assert!(
        run.stdout.is_empty() && run.stderr.contains(WARNING),
        "{}",
        run.stderr
    );
    let mended = text(FORGOTTEN).replace(
        "next(y), k) -> grow(y, grow(y,",
        "next(y()), k) -> grow(y, grow(y,",
    );
    let run = prove(mended, &["--deny-warnings", "--format=json"]).exits(0);
    assert_eq!((&run.json()["warnings"], &*run.stderr), (&json!([]), ""));
}

#[test]
fn every_command_that_reads_a_problem_warns() {
    let problem = fixture(FORGOTTEN);
    let certificate = prove(text(FORGOTTEN), &["-o", "-"]).stdout;
    let mut check = popstar_check();
    for run in [
        popstar()
            .arg("run")
            .arg(&problem)
            .arg("grow(zero, zero)")
            .run(),
        popstar().arg("measure").arg(&problem).run(),
        check
            .args(["-", "--problem"])
            .arg(&problem)
            .run_with_input(certificate),
    ] {
        let stderr = run.exits(0).stderr;
        assert!(
            stderr.contains(&format!("warning: {}{WARNING}", problem.display())),
            "{stderr}"
        );
    }
}

fn batch(scratch: &Scratch, flags: &[&str]) -> Finished {
    let mut command = popstar();
    command.current_dir(scratch.root());
    command
        .args(["batch", "in", "--out", "out", "--format=json"])
        .args(flags)
        .run()
}

#[test]
fn a_batch_records_warnings_and_denies_them_when_it_resumes() {
    let scratch = Scratch::default();
    scratch.write("in/a.srs", text("inputs/strings.srs"));
    batch(&scratch, &["--deny-warnings"]).exits(0);
    scratch.write("in/b.trs", text(FORGOTTEN));
    assert_eq!(batch(&scratch, &[]).exits(0).json()["with_warnings"], 1);
    let warnings = column(&scratch, "warnings");
    assert_eq!(
        (&warnings[0], &warnings[1][0]["name"]),
        (&json!([]), &json!("y"))
    );
    assert!(
        scratch
            .read("out/results.csv")
            .contains(",format,warnings\n")
    );
    for table in ["out/results.csv", "out/index.html"] {
        assert!(
            scratch
                .read(table)
                .contains("line 4, column 13: `y` is a constant")
        );
    }
    let stderr = batch(&scratch, &["--deny-warnings"]).exits(2).stderr;
    assert!(stderr.contains("2 of 2 problems are done"), "{stderr}");
    assert!(
        stderr.contains(&format!("warning: b.trs{WARNING}")),
        "{stderr}"
    );

    for arguments in ["out --problem in", "audit in out --claims out/results.csv"] {
        let mut check = popstar_check();
        check.current_dir(scratch.root()).args(arguments.split(' '));
        assert!(check.run().exits(0).stdout.contains("a.srs"), "{arguments}");
    }
}

#[test]
fn a_record_without_warnings_resumes_but_never_passes_for_clean() {
    let scratch = Scratch::default();
    scratch.write("in/b.trs", text(FORGOTTEN));
    batch(&scratch, &[]).exits(0);
    for path in files_under(scratch.path("out/records"), "json") {
        let mut record: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
        record.as_object_mut().unwrap().remove("warnings").unwrap();
        fs::write(path, record.to_string()).unwrap();
    }
    assert!(
        batch(&scratch, &[])
            .exits(0)
            .stderr
            .contains("1 of 1 problems are done")
    );
    batch(&scratch, &["--deny-warnings"]).exits(2);
}

fn suspects(text: &str) -> Vec<String> {
    let warnings = Problem::read("p", text.as_bytes()).unwrap().warnings();
    warnings.iter().map(|it| it.name().to_owned()).collect()
}

/// Takes each variable out of `VAR` in turn.
#[test]
fn programs_draw_no_warning_until_a_variable_is_forgotten() {
    for path in files_under(fixture("programs"), "trs") {
        let text = fs::read_to_string(&path).unwrap();
        assert_eq!(suspects(&text), [""; 0], "{}", path.display());
        let (before, rest) = text.split_once("(VAR").unwrap();
        let (variables, after) = rest.split_once(')').unwrap();
        for forgotten in variables.split_whitespace() {
            let kept = variables.split_whitespace().filter(|&it| it != forgotten);
            let slip = format!("{before}(VAR {}){after}", Vec::from_iter(kept).join(" "));
            assert_eq!(suspects(&slip), [forgotten], "{}", path.display());
        }
    }
}
