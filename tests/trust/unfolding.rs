//! Every kind of step, on a small certificate whose terms unfold to the greatest size that is read.
//! Any verdict will do, but it must come within 1 GB.

#![cfg(target_os = "linux")]

use crate::campaign::{for_seeds, frozen};
use crate::generate::rules;
use crate::limits::run_capped;
use crate::xml::{Inflation, Sides, Tree};
use popstar_schema::limits::TOTAL_TERM_SIZE;
use popstar_schema::proof::Step;
use popstar_schema::term::{Map, Rule, Set};
use popstar_schema::{Certificate, Problem, StartTerms};

/// The core that makes each variable a call.
const CALL: &str = "call";
const SAMPLE_SIZE: usize = 15_360;
/// The largest problem, and one whose rules the checker still dares to copy.
const SIZES: [usize; 2] = [TOTAL_TERM_SIZE, 2_000_000];

/// For each kind of step in the frozen samples, a certificate that starts with it.
fn first_steps() -> Map<String, Certificate> {
    let mut found = Map::default();
    for (name, sample) in frozen() {
        let mut pending: Vec<&Step> = sample.upper.iter().collect();
        for traced in popstar_check::trace(&sample).steps {
            let step = pending.pop().expect("the trace lists parents first");
            pending.extend(step.children().into_iter().rev());
            let kind = match step {
                Step::RuleShifting { .. } | Step::Direct(_) | Step::MatchBounds(_) => {
                    format!("{} of {name}", traced.name)
                }
                _ => traced.name.into(),
            };
            found.entry(kind).or_insert_with(|| Certificate {
                problem: sub_problem(&sample.problem, traced.strict, traced.weak),
                upper: Some(step.clone()),
                lower: None,
                ..sample.clone()
            });
        }
        if sample.lower.is_some() {
            let upper = None;
            found.insert(name, Certificate { upper, ..sample });
        }
    }
    found
}

/// If there are tuples, they are what start terms call.
fn sub_problem(whole: &Problem, strict: Vec<Rule>, weak: Vec<Rule>) -> Problem {
    let mut problem = Problem {
        strict,
        weak,
        ..whole.clone()
    };
    let roots = problem.rules().filter_map(|rule| rule.lhs.root());
    let marked: Set<_> = roots.filter(|root| root.marks() > 0).collect();
    if !marked.is_empty() {
        let mut start = whole.default_signature();
        start.defined = marked;
        problem.start_terms = StartTerms::Basic(Some(start));
    }
    problem
}

/// The certificate with a problem of nearly `size` symbols, or as many as the reader allows.
fn inflated(mut certificate: Certificate, inflation: Inflation, size: usize) -> String {
    if inflation.core == CALL {
        certificate.problem.weak.extend(rules("call(a) -> a"));
    }
    let tree = Tree::parse(&certificate.to_xml());
    let read = |xml: &str| Certificate::read("inflated", xml.as_bytes());
    let sample = read(&inflation.apply(&tree, SAMPLE_SIZE)).expect("a small file");
    let sample_size: usize = sample.problem.rules().map(Rule::size).sum();
    let first = size / sample_size.div_ceil(SAMPLE_SIZE);
    let sizes = std::iter::successors(Some(first), |size| Some(size * 4 / 5));
    let mut files = sizes.map(|size| inflation.apply(&tree, size * 19 / 20));
    files
        .find(|xml| read(xml).is_ok())
        .expect("sizes never end")
}

const INFLATIONS: [Inflation; 4] = [
    Inflation {
        sides: Sides::Right,
        arity: 1,
        core: CALL,
    },
    Inflation {
        sides: Sides::Right,
        arity: 2,
        core: "core",
    },
    Inflation {
        sides: Sides::Left,
        arity: 1,
        core: "core",
    },
    Inflation {
        sides: Sides::Both,
        arity: 1,
        core: "core",
    },
];

#[test]
#[ignore = "a long form; see docs/trust.md"]
fn every_step_gives_a_verdict_on_terms_that_unfold() {
    let steps = first_steps();
    let shapes = Vec::from_iter(
        SIZES
            .iter()
            .flat_map(|&size| INFLATIONS.map(|it| (size, it))),
    );
    let totals = for_seeds((steps.len() * shapes.len()) as u64, |seed, totals| {
        let (size, inflation) = shapes[seed as usize % shapes.len()];
        let (kind, certificate) = steps
            .get_index(seed as usize / shapes.len() % steps.len())
            .unwrap();
        let xml = inflated(certificate.clone(), inflation, size);
        let finished = run_capped("popstar-check", &[], &xml);
        match finished.first_line() {
            verdict @ ("CERTIFIED" | "REJECTED" | "UNSUPPORTED") => {
                totals.count("verdicts on terms that unfold", verdict)
            }
            _ => totals.faults.push(format!(
                "{kind}, {inflation:?}, {size}: {}",
                finished.stderr
            )),
        }
    });
    totals.conclude();
}
