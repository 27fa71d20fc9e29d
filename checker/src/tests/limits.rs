//! The count of work.

use super::*;
use crate::meter::size_of;
use crate::violation::Unsupported;
use itertools::Itertools;
use std::fs;

#[test]
fn the_meter_stops_at_its_budget() {
    let meter = Meter::new(5);
    meter.spend(2).unwrap();
    meter.spend(3).unwrap();
    assert_violates!(meter.spend(1), Unsupported(Unsupported::TooExpensive));
    assert_eq!(size_of(&rules("f(x) -> x  a -> b")), 5);
}

#[test]
fn the_budget_grows_with_the_problem_and_the_proof() {
    let meter = Meter::for_certificate(&quadratic(Polynomial));
    let (symbols, steps) = (13, 5);
    meter
        .spend(50_000_000 + 200 * symbols * (steps + 1))
        .unwrap();
    assert!(meter.spend(1).is_err());
}

#[test]
fn an_expensive_certificate_is_unsupported() {
    let lhs = format!("{}x{}", "q(".repeat(30), ")".repeat(30));
    let rule = format!("{lhs} -> x");
    let proof = shifting(polynomials("q(x) = x x"), &rule, Step::Empty);
    let failure = check(&certificate(problem(&rule, ""), Polynomial, proof)).unwrap_err();
    assert!(failure.is_unsupported());
}

#[test]
fn work_grows_linearly_with_the_rules() {
    let chain: String = (0..2_000)
        .map(|n| format!("f#(s(a{n})) -> f#(s(a{}))  ", n + 1))
        .collect();
    let meter = Meter::new(2_000 * 200);
    assert_eq!(
        upper::check(&tuple_problem(&chain, ""), &Step::Acyclic, &meter, None).unwrap(),
        Degree(0)
    );
}

fn work(certificate: &Certificate) -> usize {
    let meter = Meter::for_certificate(certificate);
    let before = meter.left();
    verify(certificate, &meter, None).unwrap();
    before - meter.left()
}

/// The count decides what is certified. If it rises, a released certificate may no longer be; if it
/// falls, a small file may take more time or memory. So it changes only on purpose.
#[test]
fn the_work_of_each_kind_of_step_is_fixed() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../fixtures/frozen");
    let files = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let samples = files.filter(|path| path.extension().is_some_and(|end| end == "xml"));
    let mut lines = samples.sorted().map(|path| {
        let certificate = Certificate::read("sample", &fs::read(&path).unwrap()).unwrap();
        format!(
            "{} {}",
            path.file_stem().unwrap().display(),
            work(&certificate)
        )
    });
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn large_numbers_matrices_and_polynomials_have_their_price() {
    let rule = "f(s(x), y, z) -> f(x, y, z)";
    let huge = "7".repeat(400);
    let orders = [
        over_rationals(
            "1/3",
            polynomials(&format!(
                "s(x) = x + {huge}/11; f(x,y,z) = {huge}/13 x + y + z"
            )),
        ),
        polynomials("s(x) = x + 1; f(x,y,z) = x y z + x x y + x + y + z"),
        matrices(
            3,
            1,
            "s(x) = [1,0,0|0,0,1|0,0,0] x + <1,0,0>; f(x,y,z) = [1,0,0|0,0,0|0,0,0] x",
        ),
    ];
    let prove = |order| {
        certificate(
            problem(rule, ""),
            Polynomial,
            shifting(order, rule, Step::Empty),
        )
    };
    insta::assert_snapshot!(format!("{:?}", orders.map(prove).each_ref().map(work)));
}
