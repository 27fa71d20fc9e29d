//! Proves random systems by contracts alone, with the features that make contracts delicate.

mod forgeries;

use crate::attack::{attack, judge, objection};
use crate::campaign::{QUICK_COUNT, for_seeds, save, system_count, timeout};
use crate::delicate::{count_features, system};
use crate::formulas::HELD;
use crate::growth::Growth;
use crate::totals::Totals;
use fastrand::Rng;
use popstar::random;
use popstar_schema::Certificate;
use popstar_schema::proof::Step;
use popstar_schema::proof::contracts::{Analysis, Contracts, Premise};
use popstar_schema::term::Set;
use std::time::Duration;

const PROVED: &str = "systems proved by contracts";
const PARTS: &str = "proofs by contracts with";
const FORGERIES: usize = 4;

fn count_parts(proof: &Contracts, totals: &mut Totals) {
    let mut parts = Set::default();
    if proof.contracts.iter().any(|it| it.calls.len() > 1) {
        parts.insert("a contract about several calls");
    }
    let mut pending = Vec::from_iter(proof.contracts.iter().map(|it| &it.proof));
    while let Some(analysis) = pending.pop() {
        match analysis {
            Analysis::Unfold { branches, .. } => pending.extend(branches),
            Analysis::Split { with, without, .. } => {
                parts.insert("a split");
                pending.extend([&**with, &**without]);
            }
            Analysis::Refute { .. } => _ = parts.insert("a refuted case"),
            Analysis::Conclude { premises, .. } => {
                if premises
                    .iter()
                    .any(|it| !matches!(it, Premise::Fact { .. }))
                {
                    parts.insert("a premise about a maximum");
                }
            }
        }
    }
    parts.into_iter().for_each(|part| totals.count(PARTS, part));
}

fn examine(seed: u64, timeout: Duration, totals: &mut Totals) {
    let mut rng = Rng::with_seed(seed);
    let problem = system(&mut rng);
    let Some(found) = random::by_contracts(&problem, rng.u64(..), timeout) else {
        return;
    };
    let certificate = Certificate::read("proof", found.to_xml().as_bytes()).expect("our own XML");
    let fault = match popstar_check::check(&certificate) {
        Ok(verified) => objection(&certificate, verified.proved, &Growth::of(&problem), totals),
        Err(failure) => Some(failure.to_string()),
    };
    if let Some(fault) = fault {
        return totals.fault(&problem, format!("{fault}; see {}", save(&certificate)));
    }
    count_features(PROVED, &problem, totals);
    let Some(Step::Contracts(proof)) = &certificate.upper else {
        unreachable!("the whole proof is by contracts");
    };
    count_parts(proof, totals);
    for (kind, proof) in (0..FORGERIES).filter_map(|_| forgeries::one_step_less(proof, &mut rng)) {
        let forgery = Certificate {
            upper: Some(Step::Contracts(proof)),
            ..certificate.clone()
        };
        judge(kind, Some(forgery), &certificate, totals);
    }
    attack(&certificate, FORGERIES, &mut rng, totals);
}

#[test]
fn no_evaluation_exceeds_a_formula() {
    // Small systems take milliseconds. The clock only keeps a rare large one from holding up the rest.
    let totals = for_seeds(system_count(), |seed, totals| {
        examine(seed, 50 * timeout(), totals)
    });
    totals.conclude();
    if system_count() >= QUICK_COUNT {
        assert!(totals.get(HELD, "with no step to spare") > 0);
    }
}
