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

/// Runs `prove` on a file of `fixtures/inputs`, saved in each way.
fn proofs_of(name: &str) -> Vec<Finished> {
    let (scratch, text) = (
        Scratch::default(),
        fs::read_to_string(fixture("inputs").join(name)).unwrap(),
    );
    let prove = |bytes| {
        popstar()
            .arg("prove")
            .arg(scratch.write("problem", bytes))
            .run()
    };
    savings(&text).into_iter().map(prove).collect()
}

#[test]
fn every_form_of_wst_gets_the_answer_for_its_rules() {
    const LINEAR: &str = "WORST_CASE(Omega(n^1),O(n^1))";
    for (name, answer) in [
        ("sorted-signature.trs", LINEAR),
        ("comment-hides-var.trs", "WORST_CASE(INF,?)"),
        ("comment-string.trs", LINEAR),
        ("comment-colon.trs", LINEAR),
        ("datatypes.trs", LINEAR),
        ("strings.srs", "WORST_CASE(?,O(1))"),
    ] {
        for run in proofs_of(name) {
            let run = run.exits(0);
            assert_eq!((run.first_line(), &*run.stderr), (answer, ""), "{name}");
        }
    }
    let strings = read(&fixture("inputs/strings.srs"));
    assert_eq!(strings.strict[0].to_string(), "u(v(w(x))) -> w(u(x))");
}

#[test]
fn sister_formats_are_refused_by_name_in_the_first_line() {
    for (name, feature) in [
        ("integer-guard.itrs", "integer constraints"),
        ("probabilistic.trs", "probabilistic rules"),
        ("higher-order.trs", "higher-order rules"),
    ] {
        for run in proofs_of(name) {
            let message = run.exits(2).stderr;
            assert!(
                message.lines().next().unwrap().contains(feature),
                "{message}"
            );
        }
    }
}
