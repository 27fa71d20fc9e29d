//! What the checker tells the pages that explain a proof.

use super::*;
use crate::orders::path_order::tests::pop;
use crate::state::State;
use itertools::Itertools;
use popstar_schema::term::Set;

#[test]
fn each_rule_has_the_clause_that_orients_it() {
    let system = rules("f(x) -> x  f(s(x)) -> f(x)  f(x) -> a  f(a) -> f(b)  f(x) -> f(s(x))");
    let found = clauses(&pop("f(x)"), &system.iter().collect_vec(), &Set::default());
    let reasons = [
        Clause::Subterm,
        Clause::Recursion,
        Clause::Precedence,
        Clause::Equivalent,
    ];
    assert_eq!(found.unwrap(), [&reasons.map(Some)[..], &[None]].concat());
}

#[test]
fn each_obligation_has_a_summary() {
    let sample = include_bytes!("../../../fixtures/frozen/weak-innermost-pairs.xml");
    let certificate = Certificate::read("sample", sample).unwrap();
    let Some(Step::WeakInnermostPairs(proof)) = &certificate.upper else {
        panic!("the sample has another step");
    };
    let summaries = obligation_summaries(&certificate.problem, proof);
    assert_eq!(summaries.len(), proof.obligations.len());
    assert!(summaries.iter().any(|summary| !summary.usable.is_empty()));
}

#[test]
fn a_trace_ends_when_its_memory_is_used_up() {
    let state = State::new(&problem("a -> b  b -> c  c -> d", ""));
    let fits = |budget| Recorder::new(Meter::new(budget)).enter(&[1, 1], &Step::Empty, &state);
    assert_eq!([fits(64 * 3 + 1), fits(64 * 3 + 2)], [None, Some(0)]);
}
