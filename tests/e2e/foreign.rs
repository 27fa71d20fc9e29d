//! The certificates of AProVE and CeTA in the corpus, as they are and with planted faults.

use popstar_schema::{Answer, Certificate, LowerBound, UpperBound};
use popstar_tests::{Finished, Run, Scratch, corpus, files_under, popstar_check};
use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

struct Sample {
    /// The path of its problem under `tpdb/innermost`, or else its file name.
    name: String,
    xml: String,
    certificate: Certificate,
}

fn corpus_with_certificates() -> Option<PathBuf> {
    corpus("cpf").and_then(|_| corpus(""))
}

fn samples(folder: &Path) -> Vec<Sample> {
    let sample = |path: &Path| {
        let below = path.strip_prefix(folder).unwrap().with_extension("ari");
        let name = below
            .to_str()
            .unwrap()
            .trim_start_matches("cpf2/")
            .trim_start_matches("cpf3/")
            .to_owned();
        let xml = fs::read_to_string(path).unwrap();
        let certificate = Certificate::read(&name, xml.as_bytes()).unwrap();
        Sample {
            name,
            xml,
            certificate,
        }
    };
    files_under(folder, "xml")
        .iter()
        .map(|path| sample(path))
        .collect()
}

/// Checks each `(name of a problem, certificate)`, against that problem if a folder is given.
fn assert_all_rejected(files: impl Iterator<Item = (String, String)>, problems: Option<&Path>) {
    let scratch = Scratch::default();
    let write = |(number, (name, xml))| scratch.write(&format!("{number}/{name}.xml"), xml);
    let paths: Vec<_> = files.enumerate().map(write).collect();
    let mut command = popstar_check();
    command.arg(scratch.root()).args(
        problems
            .iter()
            .flat_map(|folder| [Path::new("--problem"), folder]),
    );
    assert_summary(&command.run().exits(1), 0, paths.len());
}

#[track_caller]
fn assert_summary(run: &Finished, certified: usize, rejected: usize) {
    let summary = format!(": {certified} certified, {rejected} rejected, 0 unsupported\n");
    assert!(run.stdout.ends_with(&summary), "{}", run.stdout);
}

#[test]
fn every_finished_certificate_is_certified() {
    let Some(corpus) = corpus_with_certificates() else {
        return;
    };
    let check = || {
        let mut command = popstar_check();
        command.current_dir(&corpus);
        command
    };
    let count = |folder, extension| files_under(corpus.join(folder), extension).len();
    let aprove = check()
        .args(["cpf/aprove", "--problem", "tpdb/innermost"])
        .run();
    assert_summary(
        &aprove.exits(0),
        count("cpf/aprove", "xml") + count("cpf/aprove", "out"),
        0,
    );
    assert_summary(
        &check().arg("cpf/ceta").run().exits(0),
        count("cpf/ceta", "xml"),
        0,
    );
    for path in files_under(corpus.join("cpf/unfinished"), "out") {
        let run = check().arg(path).arg("--allow-assumptions").run().exits(2);
        assert!(
            run.first_line() == "UNSUPPORTED" && run.stdout.contains("ssumption"),
            "{}",
            run.stdout
        );
    }
}

#[test]
fn a_degree_below_the_known_lower_bound_is_rejected() {
    let Some(corpus) = corpus_with_certificates() else {
        return;
    };
    let table = fs::read_to_string(corpus.join("known/innermost-best.tsv")).unwrap();
    let known: HashMap<_, _> = table
        .lines()
        .filter_map(|line| line.split_once('\t'))
        .collect();
    let lowered = samples(&corpus.join("cpf/aprove"))
        .into_iter()
        .filter_map(|sample| {
            let lower = known[sample.name.as_str()]
                .parse::<Answer>()
                .unwrap()
                .lower?;
            let (LowerBound::Degree(lower), Some(UpperBound::Degree(claimed))) =
                (lower, sample.certificate.claim().upper)
            else {
                panic!("{} is known not to be polynomial", sample.name);
            };
            let degree = |degree: u32| format!("<polynomial>{degree}</polynomial>");
            Some((
                sample.name,
                sample.xml.replacen(&degree(claimed), &degree(lower - 1), 1),
            ))
        });
    assert_all_rejected(lowered, None);
}

#[test]
fn a_looping_rule_in_the_input_is_rejected() {
    let Some(cpf) = corpus("cpf") else { return };
    let all = ["aprove", "ceta"]
        .into_iter()
        .flat_map(|tool| samples(&cpf.join(tool)));
    let looping = all.map(
        |Sample {
             name,
             mut xml,
             certificate,
         }| {
            let is_cpf_2 = xml.contains("<cpfVersion>2");
            let wrap = |tag: &str, inner: &str| match is_cpf_2 {
                true => format!("<{tag}>{inner}</{tag}>"),
                false => inner.to_owned(),
            };
            let root = certificate.problem().strict[0].lhs.root().unwrap();
            let symbol = root.name().replace('&', "&amp;").replace('<', "&lt;");
            let args: String = (0..root.arity())
                .map(|i| wrap("arg", &format!("<var>x{i}</var>")))
                .collect();
            let term = format!("<funapp><name>{symbol}</name>{args}</funapp>");
            let input = xml.find("<trsInput>").unwrap();
            let end = input + xml[input..].find("</rules>").unwrap();
            xml.insert_str(
                end,
                &format!("<rule>{}{}</rule>", wrap("lhs", &term), wrap("rhs", &term)),
            );
            (name, xml)
        },
    );
    assert_all_rejected(looping, None);
}

#[test]
fn a_certificate_for_another_problem_is_rejected() {
    let Some(corpus) = corpus_with_certificates() else {
        return;
    };
    let [aprove, ceta] = ["cpf/aprove", "cpf/ceta"].map(|folder| samples(&corpus.join(folder)));
    // The database has some systems under several names.
    let rules = |sample: &Sample| sample.certificate.problem().rules().count();
    let swapped = aprove
        .iter()
        .chain(&ceta)
        .enumerate()
        .map(|(number, sample)| {
            let other = aprove
                .iter()
                .cycle()
                .skip(number)
                .find(|other| rules(other) != rules(sample));
            (other.unwrap().name.clone(), sample.xml.clone())
        });
    assert_all_rejected(swapped, Some(&corpus.join("tpdb/innermost")));
}

#[test]
fn the_audit_of_the_corpus_finds_no_fault() {
    let Some(corpus) = corpus_with_certificates() else {
        return;
    };
    let mut audit = popstar_check();
    audit.args([
        "audit",
        "tpdb/innermost",
        "cpf/aprove",
        "--claims",
        "known/innermost-best.tsv",
    ]);
    let report = audit
        .arg("--format=json")
        .current_dir(&corpus)
        .run()
        .exits(0)
        .json();
    let (aprove, best) = (&report["totals"][0], &report["totals"][1]);
    let outputs =
        ["xml", "out"].map(|extension| files_under(corpus.join("cpf/aprove"), extension).len());
    assert_eq!(aprove["certified"], outputs[0] + outputs[1]);
    assert_eq!(best["unknown-problem"], 0);
    assert_ne!(best["implied"], 0);
}
