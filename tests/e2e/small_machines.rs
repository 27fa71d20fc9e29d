//! Both binaries under caps on memory: an answer, or a message that names memory.

#![cfg(target_os = "linux")]

use crate::batch::column;
use crate::systems::{BITS, DOUBLE, collatz};
use popstar_tests::{
    Finished, Run, Scratch, capped, fixture, popstar, popstar_check, signal, wait_for,
};
use serde_json::json;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

const MERGE_SORT: &str = "fixtures/programs/merge-sort-top-down.trs";
const LINEAR: &str = "WORST_CASE(Omega(n^1),O(n^1))";
const SWEEP: [u32; 14] = [
    30, 35, 40, 50, 60, 70, 80, 100, 125, 150, 200, 250, 300, 400,
];

/// The kibibytes in which a binary just starts. Most of them are its code.
fn least_to_start(binary: &str) -> u32 {
    let starts = |cap: &u32| capped(binary, *cap).arg("--version").run().code == Some(0);
    let caps = Vec::from_iter((4 << 10..100 << 10).step_by(16));
    caps[caps.partition_point(|cap| !starts(cap))]
}

/// 30 MB, unless the code of an unoptimised build leaves no room in that.
static TIGHTEST: LazyLock<u32> = LazyLock::new(|| 30.max(5 + (least_to_start("popstar") >> 10)));

fn within(megabytes: u32, binary: &str) -> Command {
    capped(binary, megabytes.max(*TIGHTEST) << 10)
}

/// Asserts that no runtime had the last word.
#[track_caller]
fn assert_orderly(run: &Finished, megabytes: u32) {
    let said = &run.stderr;
    let crashes = ["panicked", "abort", "allocation of", "terminate called"];
    assert!(
        !crashes.iter().any(|words| said.contains(words)),
        "{megabytes} MB: {said}"
    );
    let is_refusal = run.code == Some(2) && said.contains("memory");
    assert!(run.code == Some(0) || is_refusal, "{megabytes} MB: {run:?}");
}

#[test]
fn every_command_does_a_small_job_under_every_cap() {
    let scratch = Scratch::default();
    let file = scratch.write("in/double.trs", DOUBLE);
    scratch.write("in/again.trs", DOUBLE);
    let [file, folder] = [&file, &scratch.path("in")].map(|path| path.display().to_string());
    for megabytes in SWEEP {
        let out = scratch.path(&format!("{megabytes}")).display().to_string();
        let proof = format!("{out}.xml");
        let says = |binary, args: &[&str], expected: &str| {
            let run = within(megabytes, binary).args(args).run();
            assert!(
                run.code == Some(0) && run.stdout.contains(expected) && run.stderr.is_empty(),
                "{args:?} in {megabytes} MB: {run:?}"
            );
        };
        let prover = |args: &[&str], expected| says("popstar", args, expected);
        prover(&["prove", &file, "-o", &proof, "--jobs", "16"], LINEAR);
        prover(&["solver", &file], LINEAR);
        prover(&["explain", &proof, "--format", "html"], "O(n^1)");
        prover(&["run", &file, "double(s(0))"], "s(s(0))");
        prover(
            &["measure", &file, "--max-size=5", "--work=1"],
            "double(s(s(s(0))))",
        );
        prover(&["batch", &folder, "-o", &out, "--jobs", "16"], "2 tight");
        let checker = |args: &[&str], expected| says("popstar-check", args, expected);
        checker(&[&proof, "--problem", &file], "CERTIFIED");
        checker(&[&out, "--jobs", "16"], "2 certified");
        checker(&["audit", &folder, &out, "--format=csv"], "certified");
    }
}

#[test]
fn a_cap_at_which_a_binary_only_just_starts_is_no_crash() {
    let commands = [
        ("popstar", &["prove", BITS][..]),
        ("popstar-check", &["fixtures/frozen/direct-pop.xml"]),
    ];
    for (binary, args) in commands {
        let least = least_to_start(binary);
        for cap in (least + 64..least + 4_000).step_by(100) {
            assert_orderly(&capped(binary, cap).args(args).run(), cap >> 10);
        }
    }
}

#[test]
fn a_long_search_ends_in_order_under_every_cap() {
    for megabytes in SWEEP {
        let run = within(megabytes, "popstar")
            .args(["prove", MERGE_SORT, "--timeout", "1", "--jobs", "4"])
            .run();
        assert_orderly(&run, megabytes);
        assert!(megabytes < 60 || run.code == Some(0), "{run:?}");
    }
}

/// A certificate of 15 MB, which is too small to be refused from an estimate.
fn wide_certificate(scratch: &Scratch) -> PathBuf {
    let rules = "<rule><funapp><name>a</name></funapp><funapp><name>b</name></funapp></rule>";
    let proof = fs::read_to_string(fixture("frozen/direct-pop.xml")).unwrap();
    let wide = proof.replacen("<rules>", &format!("<rules>{}", rules.repeat(200_000)), 1);
    scratch.write("wide.xml", wide)
}

#[test]
fn a_job_that_does_not_fit_is_told_so() {
    let scratch = Scratch::default();
    let message = &format!(
        "error: out of memory: this needs more than the limit of {} MiB that `ulimit -v` sets\n",
        *TIGHTEST
    );
    let certificate = wide_certificate(&scratch);
    let check = within(30, "popstar-check").arg(&certificate).run().exits(2);
    assert_eq!([&check.stdout, &check.stderr], ["UNSUPPORTED\n", message]);
    let problem = scratch.write("large.trs", collatz(20_000));
    for (command, file, stdout) in [
        ("explain", &certificate, ""),
        ("prove", &problem, ""),
        ("solver", &problem, "MAYBE\n"),
    ] {
        let run = within(30, "popstar").arg(command).arg(file).run().exits(2);
        assert_eq!([&run.stdout, &run.stderr], [stdout, message]);
    }
}

#[test]
fn a_stack_that_cannot_grow_is_lack_of_memory() {
    for megabytes in [30, 60, 110] {
        let run = within(megabytes, "popstar")
            .args(["run", "-", "f(a)"])
            .run_with_input("(VAR x) (RULES f(x) -> s(f(s(x))))");
        assert_orderly(&run.exits(2), megabytes);
    }
}

#[test]
fn a_search_that_outgrows_the_cap_says_so() {
    let run = within(50, "popstar")
        .args(["prove", "-", "--strategy", "direct", "--timeout", "600"])
        .run_with_input(collatz(4_000));
    assert_orderly(&run, 50);
    assert!(run.stderr.contains("memory"), "{}", run.stderr);
}

#[test]
fn a_batch_records_what_does_not_fit_and_tries_it_again() {
    let scratch = Scratch::default();
    scratch.write("in/a.trs", DOUBLE);
    scratch.write("in/large.trs", collatz(20_000));
    let batch = || {
        let mut command = within(40, "popstar");
        command.args(["batch", "in", "--out", "out"]);
        command.current_dir(scratch.root()).run().exits(0).stderr
    };
    assert!(batch().contains("large.trs: out of memory"));
    let statuses = column(&scratch, "status");
    assert_eq!(statuses, json!(["finished", "out_of_memory"]));
    assert!(batch().starts_with("1 of 2 problems are done already"));
}

/// The process that `supervisor` started, once it catches Ctrl-C.
fn searching_child(supervisor: u32) -> u32 {
    let catches_interrupt = |status: &str| {
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:"));
        u64::from_str_radix(caught.unwrap().trim(), 16).unwrap() & 2 != 0
    };
    let own = format!("/proc/{supervisor}/status");
    wait_for("the supervised process", || {
        catches_interrupt(&fs::read_to_string(&own).ok()?).then_some(())?;
        fs::read_dir("/proc").unwrap().find_map(|entry| {
            let child = entry.ok()?.file_name().to_str()?.parse().ok()?;
            let status = fs::read_to_string(format!("/proc/{child}/status")).ok()?;
            let is_child = status.contains(&format!("PPid:\t{supervisor}\n"));
            (is_child && catches_interrupt(&status)).then_some(child)
        })
    })
}

#[test]
fn signals_keep_their_meaning_under_a_cap() {
    let scratch = Scratch::default();
    let problem = scratch.write("endless.trs", collatz(50));
    let end_with = |name, to_child| {
        let mut command = within(400, "popstar");
        command.args(["prove", "--timeout", "1000"]).arg(&problem);
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let running = command.spawn().unwrap();
        let child = searching_child(running.id());
        signal(name, if to_child { child } else { running.id() });
        // The output ends only when the child has ended too.
        Finished::from(running.wait_with_output().unwrap())
    };
    assert!(end_with("INT", false).exits(0).stdout.contains("cut short"));
    assert_eq!(end_with("KILL", false).code, None);
    // Neither is blamed on memory.
    assert_eq!(end_with("KILL", true).exits(128 + 9).stderr, "");
    assert_eq!(end_with("ABRT", true).exits(128 + 6).stderr, "");
}

/// Makes `command` believe that it runs in the cgroup whose files are in `folder`.
fn in_cgroup(folder: &Path, mut command: Command) -> Command {
    command.env("POPSTAR_CGROUP", folder);
    command
}

#[test]
fn the_limit_of_a_container_is_heeded() {
    let scratch = Scratch::default();
    let certificate = wide_certificate(&scratch);
    let problem = scratch.write("large.trs", collatz(4_000));
    for limit in ["v1/memory.limit_in_bytes", "v2/memory.max"] {
        let limit = scratch.write(limit, format!("{}\n", 30 << 20));
        let run = |command, args: &[&str]| {
            let mut command = in_cgroup(limit.parent().unwrap(), command);
            command.args(args).run()
        };
        let named = "the limit of 30 MiB that the container (cgroup) sets";
        let small = run(popstar(), &["prove", BITS]).exits(0);
        assert_eq!(small.first_line(), LINEAR);
        run(popstar_check(), &["fixtures/frozen/ranking.xml"]).exits(0);
        let check = run(popstar_check(), &[certificate.to_str().unwrap()]).exits(2);
        assert!(check.stdout == "UNSUPPORTED\n" && check.stderr.contains(named));
        let file = problem.to_str().unwrap();
        let search = run(
            popstar(),
            &["prove", file, "--strategy=direct", "--timeout=600"],
        );
        assert_orderly(&search, 30);
        assert!(search.stderr.contains(named), "{search:?}");
    }
}

#[test]
fn what_other_processes_hold_in_a_container_is_not_free() {
    let scratch = Scratch::default();
    let certificate = wide_certificate(&scratch);
    scratch.write("memory.max", format!("{}\n", 2_000_u64 << 20));
    let check = |stat: String| {
        scratch.write("memory.stat", stat);
        let mut command = in_cgroup(scratch.root(), popstar_check());
        command.arg(&certificate).run().stderr
    };
    let full = 2_000_u64 << 20;
    assert!(check(format!("anon {full}\nfile 0\n")).contains("out of memory"));
    assert_eq!(check(format!("anon 0\nfile {full}\n")), "");
}
