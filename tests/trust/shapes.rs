//! Bounds random systems from below by lemmas on shapes alone, and runs the start terms.

use crate::attack::{attack, objection};
use crate::campaign::{QUICK_COUNT, for_seeds, save, system_count, timeout};
use crate::delicate::{count_features, system};
use crate::growth::Growth;
use crate::totals::Totals;
use fastrand::Rng;
use popstar::random;
use popstar_schema::Certificate;

const PROVED: &str = "systems proved by lemmas on shapes";
const FORGERIES: usize = 2;

fn examine(seed: u64, totals: &mut Totals) {
    let mut rng = Rng::with_seed(seed);
    let problem = system(&mut rng);
    // The search ends by its count of work, long before the clock.
    let Some(found) = random::by_shapes(&problem, 50 * timeout()) else {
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
    totals.count("bounds by lemmas on shapes", certificate.claim.to_string());
    attack(&certificate, FORGERIES, &mut rng, totals);
}

#[test]
fn start_terms_cost_what_the_lemmas_say() {
    let totals = for_seeds(system_count(), examine);
    totals.conclude();
    if system_count() >= QUICK_COUNT {
        assert!(totals.get(PROVED, "in all") > 0);
    }
}
