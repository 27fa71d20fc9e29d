//! The competition's entry point and the BenchExec module.

#![cfg(unix)]

use crate::systems::{BITS, DOUBLE, LOOP};
use popstar_tests::{Finished, Run, Scratch, binary, files_under, has_tool, popstar_check, root};
use std::fs;
use std::process::Command;

const CATEGORY: &str = "Runtime_Complexity_Innermost_Rewriting";

/// Runs the script in the layout of a release archive.
fn solver(args: &[&str]) -> Finished {
    let archive = Scratch::default();
    let link = |original, name| std::os::unix::fs::symlink(original, archive.path(name)).unwrap();
    link(root().join("contrib/competition/solver"), "solver");
    link(binary("popstar").with_file_name(""), "bin");
    Command::new(archive.path("solver"))
        .current_dir(root())
        .args(args)
        .run()
}

#[test]
fn the_solver_names_itself() {
    assert_eq!(solver(&["--name"]).exits(0).stdout, "popstar\n");
    assert_eq!(
        solver(&["--version"]).exits(0).first_line(),
        env!("CARGO_PKG_VERSION")
    );
}

#[test]
fn the_solver_prints_the_answer_and_then_the_proof() {
    let proof = solver(&["--timeout", "20", "--category", CATEGORY, BITS]).exits(0);
    assert_eq!(proof.first_line(), "WORST_CASE(Omega(n^1),O(n^1))");
    assert!(proof.stdout.contains("half(0) -> 0"));
}

#[test]
fn the_solver_says_non_poly_for_infinite_cost() {
    let scratch = Scratch::default();
    let proof = solver(&[scratch.write("loop.ari", LOOP).to_str().unwrap()]).exits(0);
    assert_eq!(proof.first_line(), "WORST_CASE(NON_POLY,?)");
    assert!(proof.stdout.contains("Lower bound"), "{}", proof.stdout);
}

#[test]
fn the_solver_works_through_a_chain_of_links() {
    use std::os::unix::fs::symlink;
    let scratch = Scratch::default();
    let script = fs::read(root().join("contrib/competition/solver")).unwrap();
    let script = scratch.write("the archive/solver", script);
    let binaries = binary("popstar").with_file_name("");
    symlink(binaries, script.with_file_name("bin")).unwrap();
    fs::create_dir(scratch.path("links")).unwrap();
    symlink("../the archive/solver", scratch.path("links/relative")).unwrap();
    symlink(scratch.path("links/relative"), scratch.path("absolute")).unwrap();
    for link in ["links/relative", "absolute"] {
        let mut shell = Command::new("sh");
        shell.current_dir(scratch.root()).args([link, "--name"]);
        assert_eq!(shell.run().exits(0).stdout, "popstar\n");
    }
}

#[test]
fn with_cert_the_solver_prints_plain_cpf() {
    let proof = solver(&["--timeout=20", "--category", CATEGORY, "--cert", BITS]).exits(0);
    assert!(proof.stdout.starts_with("WORST_CASE(?,O(n^1))\n<?xml"));
    assert!(!proof.stdout.contains("urn:popstar"));
    popstar_check()
        .args(["-", "--problem", BITS])
        .run_with_input(proof.stdout)
        .exits(0);
}

#[test]
fn the_solver_says_maybe_to_anything_else() {
    assert_eq!(
        solver(&["--category", "TRS_Standard", BITS])
            .exits(0)
            .stdout,
        "MAYBE\n"
    );
    assert_eq!(
        solver(&["--category", CATEGORY, "missing.ari"])
            .exits(2)
            .stdout,
        "MAYBE\n"
    );
}

#[test]
fn benchexec_runs_the_benchmark_definition() {
    if !has_tool("benchexec") {
        return;
    }
    let scratch = Scratch::default();
    for (name, problem) in [("double", DOUBLE), ("loop", LOOP), ("torn", "(RULES")] {
        scratch.write(&format!("{CATEGORY}/family/{name}.ari"), problem);
    }
    let definition = fs::read(root().join("contrib/benchexec/innermost.xml")).unwrap();
    let mut benchexec = Command::new("benchexec");
    benchexec
        .arg(scratch.write("innermost.xml", definition))
        .current_dir(scratch.root());
    benchexec
        .env("PYTHONPATH", root())
        .env("PYTHONDONTWRITEBYTECODE", "1");
    benchexec
        .arg("--tool-directory")
        .arg(binary("popstar").with_file_name(""));
    // Containers and all limits but that on wall time need privileges.
    benchexec.args("--no-container -T -1 -M -1 -c -1 -W 20 --no-compress-results".split(' '));
    let printed = benchexec.run().exits(0).stdout;
    let statuses = printed.lines().filter_map(|line| {
        let (problem, rest) = line.split_once(".ari")?;
        Some(format!(
            "{} {}\n",
            problem.rsplit([' ', '/']).next()?,
            rest.split_whitespace().next()?
        ))
    });
    insta::assert_snapshot!(statuses.collect::<String>());

    let all = |extension| -> String {
        let files = files_under(scratch.path("results"), extension);
        files
            .iter()
            .map(|file| fs::read_to_string(file).unwrap())
            .collect()
    };
    assert!(all("log").contains("--timeout 18 "));
    assert!(all("xml").contains(r#"title="answer" value="WORST_CASE(INF,?)""#));
    assert_eq!(all("xml").matches(r#"value="error""#).count(), 3);
    assert!(all("xml").contains(r#"title="upper" value="O(n^1)""#));
    assert!(all("xml").contains(r#"title="lower" value="INF""#));
}
