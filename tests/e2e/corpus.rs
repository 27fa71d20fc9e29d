//! `scripts/corpus` on local repositories with the layout of the public ones, and a benchmark on
//! what it lays out.

#![cfg(unix)]

use crate::systems::{DOUBLE, LOOP};
use popstar_tests::{Finished, Run, Scratch, binary, has_tool, root};
use std::fs;
use std::process::Command;

const INNERMOST: &str = "Runtime_Complexity_Innermost_Rewriting";
const RESULTS: &str = "results/Y2024/Runtime_Complexity__TRS_Innermost.VBS.json";
const REPOSITORIES: [&str; 4] = ["tpdb-ari", "tpdb", "tct", "results"];

/// Commits the files of a repository, and gives the commit.
fn commit(scratch: &Scratch, repository: &str) -> String {
    let script = "git init -q && git add -A && git -c user.name=test -c user.email=test@invalid \
                  -c commit.gpgsign=false commit -qm files && git rev-parse HEAD";
    let mut shell = Command::new("sh");
    shell
        .args(["-c", script])
        .current_dir(scratch.path(repository));
    shell.run().exits(0).first_line().to_owned()
}

fn repositories() -> Option<Scratch> {
    (has_tool("python3") && has_tool("git")).then_some(())?;
    let scratch = Scratch::default();
    for category in [
        INNERMOST,
        "Runtime_Complexity_Full_Rewriting",
        "Derivational_Complexity_Innermost_Rewriting",
        "Derivational_Complexity_Full_Rewriting",
        "TRS_Standard",
        "Unwanted",
    ] {
        let text = format!("(COMMENT {category}) {DOUBLE}");
        scratch.write(&format!("tpdb-ari/{category}/A/#1.ari"), text);
    }
    scratch.write(&format!("tpdb-ari/{INNERMOST}/A/loop.ari"), LOOP);
    scratch.write(&format!("tpdb/{INNERMOST}/A/#1.xml"), "XTC");
    for folder in ["RaML", "lists", "peano arithmetic", "sorting"] {
        scratch.write(&format!("tct/examples/{folder}/a.trs"), folder);
    }
    let results = r#"{"A\/#1.ari": {"YES": 1, "UP": "2", "LOW": "1"}, "A\/loop.ari": {"UP": 0},
                      "B\/hard.ari": {"LOW": 1000}, "B\/open.ari": []}"#;
    scratch.write(RESULTS, results);
    for repository in REPOSITORIES {
        commit(&scratch, repository);
    }
    Some(scratch)
}

/// Runs the script. Git may use nothing but local files.
fn lay_out(scratch: &Scratch, args: &[&str]) -> Finished {
    let mut script = Command::new("python3");
    script.arg(root().join("scripts/corpus"));
    script.args(REPOSITORIES.map(|name| format!("--{name}={name}")));
    script.env("GIT_ALLOW_PROTOCOL", "file");
    script.args(args).current_dir(scratch.root()).run()
}

#[test]
fn the_corpus_is_laid_out_and_can_be_benchmarked() {
    let Some(scratch) = repositories() else {
        return;
    };
    lay_out(&scratch, &["out"]).exits(0);
    for (file, mark) in [
        ("tpdb/innermost/A/#1.ari", INNERMOST),
        ("tpdb/runtime/A/#1.ari", "Runtime_Complexity_Full"),
        ("tpdb/derivational/A/#1.ari", "Derivational_Complexity_Full"),
        (
            "tpdb/innermost-derivational/A/#1.ari",
            "Derivational_Complexity_Inn",
        ),
        ("tpdb/standard/A/#1.ari", "TRS_Standard"),
        ("tpdb/innermost-xtc/A/#1.xml", "XTC"),
        ("wst/peano arithmetic/a.trs", "peano"),
    ] {
        assert!(
            scratch.read(&format!("out/{file}")).contains(mark),
            "{file}"
        );
    }
    assert_eq!(fs::read_dir(scratch.path("out/tpdb")).unwrap().count(), 6);
    assert_eq!(
        scratch.read("out/known/innermost-best.tsv"),
        "problem\tanswer\nA/#1.ari\tWORST_CASE(Omega(n^1),O(n^2))\nA/loop.ari\tWORST_CASE(?,O(1))\n\
         B/hard.ari\tWORST_CASE(NON_POLY,?)\nB/open.ari\tMAYBE\n"
    );

    let mut bench = Command::new("python3");
    bench.arg(root().join("bench/whole-runs"));
    bench.args(["out/tpdb/innermost", "--best=out/known/innermost-best.tsv"]);
    bench.arg("--bin").arg(binary("popstar").with_file_name(""));
    let counts = bench.current_dir(scratch.root()).run().exits(0).stdout;
    let compared = "not in the table: 0\n\
                    upper bounds at least as good as the table's: 1 of 2\n\
                    upper bounds better than the table's: 1\n\
                    lower bounds at least as good as the table's: 1 of 1\n\
                    lower bounds better than the table's: 1\n\
                    contradicts the table: A/loop.ari\n";
    assert!(
        counts.contains("tight: 1\n") && counts.ends_with(compared),
        "{counts}"
    );
}

#[test]
fn a_corpus_is_updated_and_its_sources_bring_it_back() {
    let Some(scratch) = repositories() else {
        return;
    };
    lay_out(&scratch, &["out"]).exits(0);
    let sources = scratch.read("out/SOURCES.tsv");
    scratch.write("out/cpf/own.xml", "kept");
    scratch.write("tct/examples/lists/a.trs", "newer");
    let newer = commit(&scratch, "tct");

    lay_out(&scratch, &["out"]).exits(0);
    assert_eq!(scratch.read("out/wst/lists/a.trs"), "newer");
    assert!(scratch.read("out/SOURCES.tsv").contains(&newer));
    let pinned = sources.lines().find_map(|row| row.strip_prefix("tct\t"));
    lay_out(&scratch, &["out", "--tct", pinned.unwrap()]).exits(0);
    assert_eq!(scratch.read("out/wst/lists/a.trs"), "lists");
    assert_eq!(scratch.read("out/cpf/own.xml"), "kept");
}

#[test]
fn a_failure_names_its_cause_and_writes_nothing() {
    let Some(scratch) = repositories() else {
        return;
    };
    scratch.write(RESULTS, "{");
    commit(&scratch, "results");
    for (args, cause) in [
        (
            &["out", "--tpdb=missing"][..],
            "--tpdb missing: git fetch failed",
        ),
        (
            &["out", "--tct=tpdb"],
            "--tct tpdb: it has no examples/RaML",
        ),
        (&["out"], "VBS.json is no table of results"),
        (&["tct"], "holds other files"),
    ] {
        let said = lay_out(&scratch, args).exits(2).stderr;
        assert!(said.contains(cause), "{said}");
        let entries = fs::read_dir(scratch.root()).unwrap();
        assert_eq!(entries.count(), REPOSITORIES.len());
    }
}
