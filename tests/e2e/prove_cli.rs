//! The command line of `popstar prove` and `popstar explain`.

use crate::systems::{BITS, DOUBLE, LOOP, collatz};
use popstar_tests::{Finished, Run, Scratch, popstar, popstar_check};
use std::process::Stdio;

fn prove(problem: &str, flags: &[&str]) -> Finished {
    popstar()
        .args(["prove", "-"])
        .args(flags)
        .run_with_input(problem)
}

#[test]
fn the_certificate_proves_the_answer_on_the_first_line() {
    let scratch = Scratch::default();
    let certificate = scratch.path("proof.xml");
    let proof = popstar()
        .args(["prove", BITS, "-o"])
        .arg(&certificate)
        .run()
        .exits(0);
    assert_eq!(proof.first_line(), "WORST_CASE(Omega(n^1),O(n^1))");
    assert_eq!(proof.stderr, "");
    let tie = ["--problem", BITS, "--answer", proof.first_line()];
    popstar_check().arg(&certificate).args(tie).run().exits(0);
}

#[test]
fn a_dash_puts_the_bare_certificate_on_standard_output() {
    let proof = prove(DOUBLE, &["--strategy", "direct", "-o", "-"]).exits(0);
    assert!(proof.stdout.starts_with("<?xml"));
    assert_eq!(proof.stderr, "WORST_CASE(?,POLY)\n");
    popstar_check()
        .arg("-")
        .run_with_input(proof.stdout)
        .exits(0);
}

#[test]
fn maybe_leaves_no_earlier_proof_in_place() {
    let scratch = Scratch::default();
    let certificate = scratch.path("proof.xml");
    let flags = ["--strategy", "direct", "-o", certificate.to_str().unwrap()];
    prove(DOUBLE, &flags).exits(0);
    assert_eq!(prove(LOOP, &flags).exits(0).first_line(), "MAYBE");
    assert_ne!(popstar_check().arg(&certificate).run().code, Some(0));
}

#[test]
fn expect_tells_an_unproved_bound_from_a_false_one() {
    for met in [
        "O(n^1)",
        "O(n^2)",
        "poly",
        "Omega(n)",
        "WORST_CASE(Omega(n^1),O(n^1))",
    ] {
        assert_eq!(prove(DOUBLE, &["--expect", met]).exits(0).stderr, "");
    }
    let unmet = [
        prove(DOUBLE, &["--expect", "O(1)"]),
        prove(DOUBLE, &["--expect", "Omega(n^2)"]),
        prove(LOOP, &["--expect", "POLY"]),
        prove(DOUBLE, &["--expect", "O(n^1)", "--strategy", "direct"]),
    ];
    insta::assert_snapshot!(unmet.map(|run| run.exits(1).stderr).concat());
}

#[test]
fn bad_usage_names_the_cause() {
    let usages: [&[&str]; 13] = [
        &["prove", "missing.ari"],
        &["prove", "fixtures"],
        &["prove", "-"],
        &["prove", BITS, "--timeout", "0"],
        &["prove", BITS, "--timeout", "NaN"],
        &["prove", BITS, "--jobs", "0"],
        &["prove", BITS, "--orders", "pop,lpo"],
        &["prove", BITS, "--expect", "quadratic"],
        &["prove", BITS, "--cpf", "--strategy", "widg"],
        &["prove", BITS, "-o", "missing/proof.xml"],
        &["prove", BITS, "-o", "fixtures"],
        &["explain", "missing.xml"],
        &["explain", BITS],
    ];
    let errors = usages.map(|args| {
        let run = popstar().args(args).run().exits(2);
        assert_eq!(run.stdout, "");
        format!("$ popstar {}\n{}", args.join(" "), run.stderr)
    });
    insta::assert_snapshot!(errors.join("\n"));
}

#[test]
fn the_problem_is_not_overwritten_by_its_certificate() {
    let scratch = Scratch::default();
    let file = scratch.write("double.trs", DOUBLE);
    popstar()
        .arg("prove")
        .arg(&file)
        .arg("-o")
        .arg(&file)
        .run()
        .exits(2);
    assert_eq!(scratch.read("double.trs"), DOUBLE);
}

#[test]
fn another_strategy_needs_the_innermost_flag() {
    let outermost = format!("(STRATEGY OUTERMOST) {DOUBLE}");
    assert!(
        prove(&outermost, &[])
            .exits(2)
            .stderr
            .contains("--innermost")
    );
    prove(&outermost, &["--innermost", "--expect", "O(n)"]).exits(0);
}

#[test]
fn the_timeout_cuts_the_search_short() {
    let scratch = Scratch::default();
    let file = scratch.write("collatz.trs", collatz(50));
    let flags = ["--timeout", "0.2", "--format", "json"];
    let proof = popstar()
        .arg("prove")
        .arg(file)
        .args(flags)
        .run()
        .exits(0)
        .json();
    assert_eq!(proof["cut_short"], true);
    assert!(proof["upper"].is_null());
    prove(DOUBLE, &["--timeout", "1e99", "--expect", "O(n)"]).exits(0);
}

#[test]
fn the_timeout_ends_the_wait_for_input() {
    let (input, _never_written) = std::io::pipe().unwrap();
    let run = popstar()
        .args(["prove", "-", "--timeout", "0.1"])
        .stdin(input)
        .run();
    assert!(
        run.exits(2)
            .stderr
            .contains("did not end within the timeout")
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = popstar().args(["prove", BITS]).stdout(writer).run();
    assert_eq!(run.exits(0).stderr, "");
}

#[test]
fn explain_shows_good_and_bad_certificates() {
    let certificate = prove(DOUBLE, &["--cpf", "-o", "-"]).exits(0).stdout;
    let explain = |xml: &str| popstar().args(["explain", "-"]).run_with_input(xml);
    assert_eq!(explain(&certificate).exits(0).first_line(), "CERTIFIED");
    let constant = certificate.replace("<polynomial>1<", "<polynomial>0<");
    assert_eq!(explain(&constant).exits(1).first_line(), "REJECTED");
}

#[test]
fn every_command_has_examples_and_a_man_page() {
    let scratch = Scratch::default();
    popstar().arg("generate").arg(scratch.root()).run().exits(0);
    for command in ["prove", "batch", "explain", "run", "measure"] {
        let help = popstar().args([command, "--help"]).run().exits(0).stdout;
        assert!(help.contains(&format!("Examples:\n  popstar {command} ")));
        assert!(
            scratch
                .read(&format!("popstar-{command}.1"))
                .contains("Examples")
        );
        assert!(scratch.read("popstar.bash").contains(command));
    }
    assert!(!scratch.read("popstar.bash").contains("worker"));
}

#[cfg(target_os = "linux")]
mod on_linux {
    use super::*;
    use popstar_tests::{binary, has_tool, root, signal, wait_for};
    use std::fs::{self, File};
    use std::process::Command;

    #[test]
    fn a_full_disk_is_an_error() {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let printing = popstar().args(["prove", BITS]).stdout(full).run();
        let writing = popstar().args(["prove", BITS, "-o", "/dev/full"]).run();
        insta::assert_snapshot!(printing.exits(2).stderr + &writing.exits(2).stderr);
    }

    #[test]
    fn a_write_that_fails_midway_leaves_the_old_certificate_and_no_draft() {
        let scratch = Scratch::default();
        let certificate = scratch.write("proof.xml", "old");
        let mut limited = Command::new("sh");
        limited.args(["-c", "ulimit -f 1 && exec \"$0\" prove \"$1\" -o \"$2\""]);
        limited.args([binary("popstar"), root().join(BITS), certificate]);
        assert!(limited.run().exits(2).stderr.contains("cannot write"));
        assert_eq!(scratch.read("proof.xml"), "old");
        assert_eq!(fs::read_dir(scratch.root()).unwrap().count(), 1);
    }

    #[test]
    fn an_interrupt_gives_the_best_answer_so_far() {
        let scratch = Scratch::default();
        let file = scratch.write("collatz.trs", collatz(50));
        let mut command = popstar();
        command
            .arg("prove")
            .arg(file)
            .args(["--timeout", "100", "--format", "json"]);
        let child = command.stdout(Stdio::piped()).spawn().unwrap();
        wait_for("a handler of SIGINT", || {
            let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
            let mask = status
                .lines()
                .find_map(|line| line.strip_prefix("SigCgt:\t"))?;
            (u64::from_str_radix(mask, 16).ok()? & 0b10 != 0).then_some(())
        });
        signal("INT", child.id());
        let proof = Finished::from(child.wait_with_output().unwrap());
        assert_eq!(proof.exits(0).json()["cut_short"], true);
    }

    /// What `popstar ARGS` shows on a terminal.
    fn on_a_terminal(args: &str, scratch: &Scratch, no_color: &str) -> String {
        let line = format!("stty cols 100 rows 24; \"$POPSTAR\" {args}");
        let mut script = Command::new("script");
        script.args(["--quiet", "--command", &line, "/dev/null"]);
        script
            .env("POPSTAR", binary("popstar"))
            .env("NO_COLOR", no_color);
        script
            .env("TERM", "xterm")
            .env("SHELL", "/bin/sh")
            .env_remove("CLICOLOR");
        script.current_dir(scratch.root()).run().stdout
    }

    #[test]
    fn a_terminal_gets_colour_and_progress() {
        if !has_tool("script") {
            return;
        }
        let scratch = Scratch::default();
        assert!(on_a_terminal("prove missing.trs", &scratch, "").contains("\x1b[31m"));
        assert!(on_a_terminal("prove missing.trs", &scratch, "1").starts_with("error: "));
        scratch.write("collatz.trs", collatz(50));
        let proving = on_a_terminal("prove collatz.trs --timeout 2 > proof.txt", &scratch, "");
        assert!(proving.contains("Ctrl-C"), "{proving:?}");
        let batch = on_a_terminal("batch . --out out --timeout 0.5", &scratch, "");
        assert!(batch.contains("0/1") && batch.contains("left"), "{batch:?}");
    }
}
