//! Any bytes give a problem or an error that can be shown, and a problem survives a certificate.

#![no_main]

use libfuzzer_sys::fuzz_target;
use popstar_schema::limits::on_large_stack;
use popstar_schema::{Answer, Certificate, Problem};

fuzz_target!(|bytes: &[u8]| on_large_stack(|| read(bytes)));

fn read(bytes: &[u8]) {
    for reader in [Problem::read, Problem::read_as_innermost] {
        match reader("input", bytes) {
            Ok(problem) => round_trip(problem),
            Err(error) => assert!(error.to_string().contains("input")),
        }
    }
}

fn round_trip(problem: Problem) {
    let written = Certificate {
        problem,
        claim: Answer::default(),
        upper: None,
        lower: None,
        polytime: None,
        functions: Vec::new(),
    };
    let read = Certificate::read("copy", written.to_xml().as_bytes()).expect("our own file");
    assert_eq!(read.problem.strict, written.problem.strict);
    assert_eq!(read.problem.weak, written.problem.weak);
}
