//! Problem files in every format and encoding.

use popstar_schema::Problem;
use popstar_tests::{Finished, Run, Scratch, corpus, files_under, fixture, popstar, popstar_check};
use std::fs;
use std::path::Path;

fn read(path: &Path) -> Problem {
    let problem = Problem::read(&path.to_string_lossy(), &fs::read(path).unwrap());
    problem.unwrap_or_else(|error| panic!("{error}"))
}

fn certificate_for(problem: impl AsRef<[u8]>) -> Finished {
    let arguments = ["prove", "-", "--strategy", "direct", "-o", "-"];
    popstar().args(arguments).run_with_input(problem).exits(0)
}

/// The text as other systems and editors save it.
pub fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    vec![
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace("  ", "\t").into(),
        text.replace('\n', "\u{a0}\n\u{a0}").into(),
    ]
}

#[test]
fn the_formats_agree() {
    let ari = read(&fixture("formats/length.ari"));
    assert_eq!((ari.strict.len(), ari.weak.len()), (2, 1));
    assert_eq!(read(&fixture("formats/length.trs")), ari);
    assert_eq!(read(&fixture("formats/length.xml")), ari);
    let sorted = read(&fixture("formats/length-sorted.ari"));
    assert!(sorted.rules().eq(ari.rules()));
    assert_eq!(sorted.declared_sorts[3].args, ["Nat", "List"]);
}

#[test]
fn a_problem_is_the_same_however_it_is_saved() {
    for name in ["length.ari", "length.trs", "length.xml"] {
        let path = fixture("formats").join(name);
        for bytes in savings(&fs::read_to_string(&path).unwrap()) {
            assert_eq!(Problem::read(name, &bytes), Ok(read(&path)));
        }
    }
}

#[test]
fn a_certificate_is_the_same_however_it_is_saved() {
    let problem = fixture("formats/length.ari");
    let certificate = certificate_for(fs::read(&problem).unwrap()).stdout;
    for bytes in savings(&certificate) {
        let mut check = popstar_check();
        check.args(["-", "--problem"]).arg(&problem);
        assert_eq!(
            check.run_with_input(bytes).exits(0).first_line(),
            "CERTIFIED"
        );
    }
}

#[test]
fn odd_names_survive_the_round_trip() {
    let scratch = Scratch::default();
    for text in [
        "(VAR x) (RULES <(&(x)) -> <(x)  #(a|b) -> \"'  <#(]]>) -> 名)",
        "(format TRS) (fun | f | 1) (fun f 1) (fun |(;)| 0) (rule (| f | (f x)) |(;)|)",
    ] {
        let mut check = popstar_check();
        check
            .args(["-", "--problem"])
            .arg(scratch.write("problem", text));
        check.run_with_input(certificate_for(text).stdout).exits(0);
    }
}

#[test]
fn a_syntax_error_shows_the_place_and_the_text() {
    let run = popstar()
        .args(["prove", "-"])
        .run_with_input("(VAR x)\n(RULES f(x) => x)");
    let message = run.exits(2).stderr;
    assert!(
        message.contains("standard input:2:13: expected `->`"),
        "{message}"
    );
    assert!(message.contains("(RULES f(x) => x)"), "{message}");
}

#[test]
fn the_two_forms_of_each_corpus_problem_are_equal() {
    let Some(tpdb) = corpus("tpdb") else { return };
    for ari in files_under(tpdb.join("innermost"), "ari") {
        let name = ari.strip_prefix(tpdb.join("innermost")).unwrap();
        let xtc = tpdb.join("innermost-xtc").join(name).with_extension("xml");
        assert_eq!(read(&ari), read(&xtc), "{}", name.display());
    }
}

#[test]
fn every_rule_of_the_corpus_is_read() {
    let Some(corpus) = corpus("") else { return };
    for (folder, extension, mark) in [("tpdb/standard", "ari", "\n(rule "), ("wst", "trs", "->")] {
        for path in files_under(corpus.join(folder), extension) {
            let text = fs::read_to_string(&path).unwrap();
            let rules = text.split("(COMMENT").next().unwrap().matches(mark).count();
            assert_eq!(read(&path).rules().count(), rules, "{}", path.display());
        }
    }
}
