//! The certificate format: its schema, its frozen samples, and what the prover writes.

use popstar_schema::Certificate;
use popstar_tests::{
    Run, Scratch, corpus, files_under, fixture, has_tool, popstar, popstar_check, root,
};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn frozen() -> Vec<PathBuf> {
    files_under(fixture("frozen"), "xml")
}

fn read(file: &Path) -> Certificate {
    Certificate::read(&file.display().to_string(), &fs::read(file).unwrap()).unwrap()
}

fn assert_round_trip(file: &Path) {
    let original = read(file);
    let copy = Certificate::read("copy", original.to_xml().as_bytes()).unwrap();
    assert!(copy == original, "{}", file.display());
}

/// The frozen samples as today's writer writes them.
fn rewritten(scratch: &Scratch) -> Vec<PathBuf> {
    let write = |file: PathBuf| {
        scratch.write(
            file.file_name().unwrap().to_str().unwrap(),
            read(&file).to_xml(),
        )
    };
    frozen().into_iter().map(write).collect()
}

fn xmllint(schema: &Path, files: &[PathBuf]) -> popstar_tests::Finished {
    let mut xmllint = Command::new("xmllint");
    xmllint.args(["--noout", "--nonet", "--schema"]);
    xmllint.arg(schema).args(files).run()
}

fn our_schema() -> PathBuf {
    root().join("schema/certificate.xsd")
}

/// The certificates that these options give for these problems, as files in `scratch`.
fn prove(scratch: &Scratch, problems: &[PathBuf], options: &[&str]) -> Vec<PathBuf> {
    let prove = |problem: &PathBuf| {
        let name = format!(
            "{}{}.xml",
            problem.file_stem().unwrap().display(),
            options.concat()
        );
        let mut command = popstar();
        command.arg("prove").arg(problem).args(options);
        let xml = command
            .args(["--jobs", "1", "-o", "-"])
            .run()
            .exits(0)
            .stdout;
        scratch.write(&name, xml)
    };
    problems.iter().map(prove).collect()
}

/// Problems whose bounds meet at once, so that the default strategy does not run to its timeout.
fn quick_problems() -> Vec<PathBuf> {
    [
        "polynomial/even-odd",
        "polynomial/bits",
        "constant/unreachable-loop",
    ]
    .map(|name| fixture(&format!("cases/{name}.ari")))
    .into()
}

#[test]
fn frozen_samples_stay_certified() {
    for file in frozen() {
        let verdict = popstar_check().arg(&file).run().exits(0);
        assert_eq!(verdict.first_line(), "CERTIFIED", "{}", file.display());
    }
}

#[test]
fn a_collapsed_symbol_with_duplicating_tuples_is_polynomial_without_a_degree() {
    let file = fixture("inputs/collapsed-duplicating.xml");
    let verdict = popstar_check().arg(&file).run().exits(0);
    assert_eq!(verdict.first_line(), "CERTIFIED");
    let proved = popstar_check::check(&read(&file)).unwrap().proved;
    assert_eq!(proved.to_string(), "WORST_CASE(?,POLY)");
}

#[test]
fn frozen_samples_use_every_element_of_the_schema() {
    let samples: String = frozen()
        .iter()
        .map(|file| fs::read_to_string(file).unwrap())
        .collect();
    let used: BTreeSet<&str> = samples
        .split('<')
        .filter_map(|tag| tag.split([' ', '/', '>']).next())
        .collect();
    let mut unused = Vec::new();
    for file in files_under(root().join("schema"), "xsd") {
        let schema = fs::read_to_string(file).unwrap();
        let prefix = if schema.contains("targetNamespace") {
            "p:"
        } else {
            ""
        };
        let names = schema.split("<xs:element name=\"").skip(1);
        let names = names.map(|rest| format!("{prefix}{}", rest.split('"').next().unwrap()));
        unused.extend(names.filter(|name| !used.contains(name.as_str())));
    }
    // A certificate that claims nothing is never certified.
    assert_eq!(unused, ["p:maybe"]);
}

#[test]
fn frozen_samples_survive_being_written_again() {
    for file in frozen() {
        assert_round_trip(&file);
    }
}

#[test]
fn what_we_write_is_valid_against_our_schema() {
    if !has_tool("xmllint") {
        return;
    }
    let scratch = Scratch::default();
    let cases = files_under(fixture("cases"), "ari");
    let files = [
        frozen(),
        rewritten(&scratch),
        prove(&scratch, &cases, &["--strategy", "direct", "--polytime"]),
        prove(
            &scratch,
            &cases,
            &["--strategy", "widg", "--orders", "spop"],
        ),
        prove(&scratch, &quick_problems(), &[]),
    ];
    xmllint(&our_schema(), &files.concat()).exits(0);
}

#[test]
fn the_schema_refuses_a_misplaced_element() {
    if !has_tool("xmllint") {
        return;
    }
    let scratch = Scratch::default();
    let sample = fs::read_to_string(fixture("frozen/direct-pop.xml")).unwrap();
    let broken = scratch.write("broken.xml", sample.replace("<p:pop/>", "<p:acyclic/>"));
    let complaint = xmllint(&our_schema(), &[broken]).exits(3).stderr;
    assert!(complaint.contains("acyclic"), "{complaint}");
}

#[test]
fn plain_certificates_are_valid_against_the_schema_of_cpf() {
    let Some(schema) = corpus("cpf/schema/cpf3.xsd").filter(|_| has_tool("xmllint")) else {
        return;
    };
    let scratch = Scratch::default();
    let is_plain = |file: &PathBuf| !fs::read_to_string(file).unwrap().contains("xmlns:p");
    let plain: Vec<PathBuf> = rewritten(&scratch).into_iter().filter(is_plain).collect();
    assert!(plain.len() >= 6);
    let proved = prove(&scratch, &quick_problems(), &["--cpf", "--timeout", "3"]);
    xmllint(&schema, &[plain, proved].concat()).exits(0);
}

#[test]
fn certificates_of_other_tools_survive_being_written_by_us() {
    let Some(folder) = corpus("cpf") else {
        return;
    };
    for file in ["aprove", "ceta"]
        .iter()
        .flat_map(|tool| files_under(folder.join(tool), "xml"))
    {
        assert_round_trip(&file);
    }
}

#[test]
fn the_same_input_gives_the_same_bytes() {
    let problem = [fixture("cases/polynomial/bits.ari")];
    let [first, second] = [(); 2].map(|()| {
        let scratch = Scratch::default();
        fs::read_to_string(&prove(&scratch, &problem, &["--strategy", "widp"])[0]).unwrap()
    });
    assert_eq!(first, second);
    insta::assert_snapshot!(first);
}
