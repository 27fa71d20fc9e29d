//! The command line of `popstar-check`.

use popstar_tests::{Finished, Run, Scratch, fixture, has_tool, popstar, popstar_check};
use std::process::Command;
use std::{fs, io};

const COUNT: &str = "fixtures/audit/careful/count.xml";
const PROBLEMS: &str = "fixtures/audit/problems";

fn check(arguments: &[&str]) -> Finished {
    popstar_check().args(arguments).run()
}

fn count() -> String {
    fs::read_to_string(fixture("audit/careful/count.xml")).unwrap()
}

/// Takes the first element of this name out of `xml`.
fn cut(xml: &mut String, name: &str) -> String {
    let (open, close) = (format!("<{name}>"), format!("</{name}>"));
    let range = xml.find(&open).unwrap()..xml.find(&close).unwrap() + close.len();
    xml.drain(range).collect()
}

#[test]
fn one_certificate_gets_the_word_and_the_exit_code_of_ceta() {
    let runs = [
        check(&[COUNT]).exits(0),
        check(&["fixtures/audit/hasty/third.out"]).exits(1),
        check(&["fixtures/audit/hasty/count.out"]).exits(1),
        check(&[COUNT, "--problem", "fixtures/audit/problems/half.trs"]).exits(1),
        check(&[COUNT, "--answer", "WORST_CASE(?,O(1))"]).exits(1),
        check(&[COUNT, "--answer", "WORST_CASE(Omega(n^1),O(n^1))"]).exits(1),
        check(&[COUNT, "--answer", "WORST_CASE(?,O(n^12))"]).exits(0),
        check(&["fixtures/audit/problems/half.trs"]).exits(2),
        check(&["fixtures/audit/hasty/walk.out"]).exits(2),
    ];
    insta::assert_snapshot!(runs.map(|run| run.stdout).join("\n"));
}

#[test]
fn missing_files_and_unknown_steps_are_unsupported() {
    for arguments in [&["missing.xml"][..], &[COUNT, "--problem", "missing.ari"]] {
        assert!(
            check(arguments)
                .exits(2)
                .stdout
                .starts_with("UNSUPPORTED\nmissing.")
        );
    }
    let unknown = count().replace("rIsEmpty", "magic");
    let run = popstar_check().arg("-").run_with_input(unknown).exits(2);
    assert!(run.first_line() == "UNSUPPORTED" && run.stdout.contains("magic"));
}

#[test]
fn wrong_usage_prints_no_verdict() {
    for arguments in [
        &[][..],
        &["--frobnicate"],
        &[COUNT, "--answer", "fast"],
        &["-", "--problem", "-"],
        &["audit"],
    ] {
        let run = check(arguments).exits(4);
        assert!(run.stdout.is_empty() && !run.stderr.is_empty());
    }
    assert!(check(&["--help"]).exits(0).stdout.contains("Examples:"));
}

#[test]
fn another_strategy_needs_the_innermost_flag() {
    let problem = "(STRATEGY OUTERMOST) (VAR y) (RULES f(s(y)) -> f(y))";
    let mut command = popstar_check();
    command.args([COUNT, "--problem", "-"]);
    assert!(
        command
            .run_with_input(problem)
            .exits(2)
            .stdout
            .contains("OUTERMOST")
    );
    command.arg("--innermost").run_with_input(problem).exits(0);
}

#[test]
fn the_flags_of_ceta_supply_and_replace_parts() {
    let mut xml = count();
    let rule = cut(&mut xml.clone(), "rule");
    let input = cut(&mut xml, "input").replace("<ruleIndex>1</ruleIndex>", &rule);
    let scratch = Scratch::default();
    let property = scratch.write("property.xml", cut(&mut xml, "property"));
    let answer = scratch.write("answer.xml", cut(&mut xml, "answer"));
    let proof = scratch.write("proof.xml", xml);
    let with_input = |input: &str| {
        let mut command = popstar_check();
        command
            .arg("--inputf")
            .arg(scratch.write("input.xml", input))
            .arg(&proof);
        command
    };
    let short = ["--property", "RC", "--answer", "WORST_CASE(?,O(n^1))"];
    with_input(&input).run().exits(2);
    with_input(&input).args(short).run().exits(0);
    with_input(&input)
        .arg("--propertyf")
        .arg(property)
        .arg("--answerf")
        .arg(answer)
        .run()
        .exits(0);
    with_input(&input.replace(">s<", ">t<"))
        .args(short)
        .run()
        .exits(1);
}

#[test]
fn folders_get_a_line_for_each_file_and_a_summary() {
    let all = [
        "fixtures/audit/careful",
        "fixtures/audit/hasty",
        "--problem",
        PROBLEMS,
    ];
    let run = check(&all).exits(1);
    assert_eq!(popstar_check().args(all).args(["--jobs", "1"]).run(), run);
    insta::assert_snapshot!(run.stdout);
    check(&["fixtures/audit/careful", "--problem", PROBLEMS]).exits(0);
    check(&["fixtures/audit/careful", "fixtures/audit/hasty/walk.out"]).exits(2);
    assert!(
        check(&[PROBLEMS])
            .exits(2)
            .stderr
            .contains("holds no certificate")
    );
}

#[test]
fn json_and_junit_carry_every_verdict() {
    let files = [
        COUNT,
        "fixtures/audit/hasty/third.out",
        "fixtures/audit/hasty/walk.out",
    ];
    let report = |format| {
        popstar_check()
            .args(files)
            .args(["--format", format])
            .run()
            .exits(1)
    };
    assert_eq!(report("json").json()["summary"]["rejected"], 1);
    insta::assert_snapshot!(report("json").stdout + &report("junit").stdout);
}

#[test]
fn names_of_files_stay_text() {
    let name = "<a&\"b\u{1b}[31m\n.xml";
    let run = check(&[name, COUNT]).exits(2);
    assert!(!run.stdout.contains('\u{1b}'));
    if has_tool("xmllint") {
        let junit = check(&[name, "--format", "junit"]).stdout;
        Command::new("xmllint")
            .args(["--noout", "-"])
            .run_with_input(junit)
            .exits(0);
    }
}

#[test]
fn polytime_is_named_only_when_verified() {
    let certificate = |flags: &[&str]| {
        let bits = [
            "prove",
            "fixtures/cases/polynomial/bits.ari",
            "--strategy",
            "widg",
            "-o",
            "-",
        ];
        popstar().args(bits).args(flags).run().exits(0).stdout
    };
    let (plain, sorted) = (certificate(&[]), certificate(&["--polytime"]));
    for format in ["text", "json", "junit"] {
        let says_polytime = |xml: &str, flags: &[&str]| {
            let run = popstar_check()
                .args(["-", "--format", format])
                .args(flags)
                .run_with_input(xml);
            run.stdout.contains("polytime")
        };
        assert!(says_polytime(&sorted, &[]));
        assert!(!says_polytime(&plain, &[]));
        assert!(!says_polytime(&sorted, &["--answer", "WORST_CASE(?,O(1))"]));
    }
}

#[test]
fn colour_yields_to_no_color() {
    let mut command = popstar_check();
    command.arg(COUNT).env("CLICOLOR_FORCE", "1");
    assert!(command.run().stdout.starts_with('\u{1b}'));
    assert_eq!(command.env("NO_COLOR", "1").run().first_line(), "CERTIFIED");
}

#[test]
fn a_closed_pipe_keeps_the_exit_code() {
    for (file, code) in [(COUNT, 0), ("fixtures/audit/hasty/third.out", 1)] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            popstar_check()
                .arg(file)
                .stdout(writer)
                .run()
                .exits(code)
                .stderr,
            ""
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let full = fs::File::create("/dev/full").unwrap();
    let run = popstar_check().arg(COUNT).stdout(full).run().exits(2);
    assert!(run.stderr.contains("cannot write the output"));
}

#[test]
fn man_pages_and_completions_are_generated() {
    let scratch = Scratch::default();
    popstar_check()
        .arg("generate")
        .arg(scratch.root())
        .run()
        .exits(0);
    for name in [
        "popstar-check.1",
        "popstar-check-audit.1",
        "popstar-check.bash",
    ] {
        assert!(scratch.read(name).contains("innermost"), "{name}");
    }
}

#[cfg(unix)]
#[test]
fn folders_are_searched_through_subfolders_and_links() {
    use std::os::unix::fs::symlink;
    let scratch = Scratch::default();
    scratch.write("inner.xml/proof.xml", count());
    scratch.write(".hidden/proof.xml", "not a certificate");
    symlink(scratch.root(), scratch.path("inner.xml/loop")).unwrap();
    symlink("nowhere", scratch.path("broken.xml")).unwrap();
    let run = popstar_check().arg(scratch.root()).run().exits(2);
    let summary = "2 checked: 1 certified, 0 rejected, 1 unsupported";
    assert_eq!(run.stdout.lines().last(), Some(summary), "{}", run.stdout);
}

#[test]
fn only_a_batch_is_reduced_to_its_certificates() {
    let scratch = Scratch::default();
    scratch.write("certificates/inner.xml", count());
    scratch.write("outer.xml", count());
    let summary = || popstar_check().arg(scratch.root()).run().exits(0).stdout;
    assert!(summary().contains("2 checked"));
    scratch.write("results.jsonl", "");
    assert!(summary().contains("1 checked"));
}

/// Even the superuser cannot list a folder whose path is too long.
#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_cannot_be_listed_is_an_error() {
    let scratch = Scratch::default();
    let deep = format!("{}/", "d".repeat(200)).repeat(12);
    scratch.write("proof.xml", count());
    for half in ["outer", "inner"] {
        scratch.write(&format!("{half}/{deep}proof.xml"), count());
    }
    fs::rename(
        scratch.path("inner"),
        scratch.path(&format!("outer/{deep}inner")),
    )
    .unwrap();
    let run = popstar_check().arg(scratch.root()).run().exits(2);
    assert!(
        run.stdout.is_empty() && run.stderr.starts_with("error: "),
        "{run:?}"
    );
}

#[test]
fn an_answer_line_may_say_less_than_its_proof() {
    let output = format!("WORST_CASE(?,O(n^2))\n{}", count());
    popstar_check().arg("-").run_with_input(output).exits(0);
}

#[test]
fn an_unreadable_file_among_others_gets_one_line_without_its_text() {
    let run = popstar_check().args(["-", COUNT]).run_with_input("<a></b>");
    let expected = "expected `</a>`, but `</b>` was found";
    assert!(run.exits(2).first_line().ends_with(expected));
}
