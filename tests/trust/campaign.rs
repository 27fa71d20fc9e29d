//! Proves many systems, runs them, and attacks their certificates.

use crate::attack::{attack, objection};
use crate::generate::{self, CASES};
use crate::growth::Growth;
use crate::totals::Totals;
use fastrand::Rng;
use popstar::OrderKind::{Matrix, Polynomial, Pop, SmallPop};
use popstar::Strategy::{Auto, Direct, Widg, Widp};
use popstar::{Options, OrderKind, Strategy, random};
use popstar_schema::limits::spawn_on_large_stack;
use popstar_schema::proof::{Carrier, LowerProof, Order, PathOrderKind, Step};
use popstar_schema::{Answer, Certificate, Problem, UpperBound};
use popstar_tests::{files_under, fixture};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;
use std::{env, fs, thread};

pub const QUICK_COUNT: u64 = 24;
const DEFAULT_MILLISECONDS: u64 = if cfg!(debug_assertions) { 60 } else { 5 };
/// One system in so many gets more time, for the techniques that come late.
const PATIENT_SHARE: u32 = 40;
const PATIENT_FACTOR: u32 = 20;

const STEPS: &str = "steps in certificates";
const RANDOM_STEPS: &str = "random steps";
const SHAPES: &str = "lower bound by lemmas on shapes";
const STRATEGIES: [Strategy; 4] = [Auto, Direct, Widp, Widg];
const ORDERS: [&[OrderKind]; 6] = [
    &[Pop],
    &[SmallPop],
    &[Polynomial],
    &[Matrix],
    &[Pop, Polynomial],
    &[Pop, SmallPop, Polynomial, Matrix],
];

pub fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| {
        text.parse()
            .unwrap_or_else(|_| panic!("{name} is no number"))
    };
    env::var(name).map_or(default, parse)
}

pub fn system_count() -> u64 {
    setting("POPSTAR_TRUST_COUNT", QUICK_COUNT)
}

/// Runs `work` on all cores, for `count` seeds in a row.
pub fn for_seeds(count: u64, work: impl Fn(u64, &mut Totals) + Sync) -> Totals {
    let (first, next) = (setting("POPSTAR_TRUST_SEED", 0), AtomicU64::new(0));
    let worker = || {
        let mut all = Totals::default();
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        for index in indices.take_while(|&index| index < count) {
            let (seed, mut totals) = (first.wrapping_add(index), Totals::default());
            if catch_unwind(AssertUnwindSafe(|| work(seed, &mut totals))).is_err() {
                totals.faults.push("a panic".into());
            }
            for fault in &mut totals.faults {
                *fault = format!("seed {seed}: {fault}");
            }
            totals.announce_faults();
            all.add(totals);
        }
        all
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let spawn = |_| spawn_on_large_stack(scope, worker).expect("a thread");
        let mut totals = Totals::default();
        for thread in Vec::from_iter((0..cores).map(spawn)) {
            totals.add(thread.join().expect("the worker catches panics"));
        }
        totals
    })
}

/// Keeps a certificate that shows a fault, and gives its path.
pub fn save(certificate: &Certificate) -> String {
    let (xml, mut hasher) = (certificate.to_xml(), DefaultHasher::new());
    xml.hash(&mut hasher);
    let path = format!(
        "{}/fault-{:x}.xml",
        env!("CARGO_TARGET_TMPDIR"),
        hasher.finish()
    );
    fs::write(&path, xml).expect("a writable target folder");
    path
}

/// The certificate of the prover's answer, if it has one.
pub fn prove(problem: &Problem, options: &Options, totals: &mut Totals) -> Option<Certificate> {
    match popstar::prove(problem, options) {
        Ok(outcome) if outcome.answer() == Answer::default() => None,
        Ok(outcome) => Certificate::read("proof", outcome.certificate_xml().as_bytes())
            .map_err(|error| totals.fault(problem, error))
            .ok(),
        Err(error) => {
            totals.fault(problem, format!("{}: {error}", label(options)));
            None
        }
    }
}

pub fn timeout() -> Duration {
    Duration::from_millis(setting("POPSTAR_TRUST_MILLISECONDS", DEFAULT_MILLISECONDS))
}

/// A proof that the prover has not checked. The checker must accept it.
fn accepted(label: &str, certificate: Certificate, totals: &mut Totals) -> Option<Certificate> {
    let Err(failure) = popstar_check::check(&certificate) else {
        return Some(certificate);
    };
    totals.fault(
        &certificate.problem,
        format!("{label}: {failure}; see {}", save(&certificate)),
    );
    None
}

/// The default search, then one other way to search.
fn searches(seed: u64, rng: &mut Rng) -> [Options; 2] {
    let timeout = timeout();
    let mut default = Options::default();
    default.timeout = timeout;
    let mut other = Options::default();
    other.timeout = timeout / 2;
    if rng.u32(..PATIENT_SHARE) == 0 {
        default.timeout *= PATIENT_FACTOR;
    }
    let turn = (seed % (STRATEGIES.len() * ORDERS.len()) as u64) as usize;
    other.strategy = STRATEGIES[turn % STRATEGIES.len()];
    other.orders = ORDERS[turn / STRATEGIES.len()].to_vec();
    other.cpf = other.strategy == Auto && other.orders.len() > 1;
    [default, other]
}

fn label(options: &Options) -> String {
    let plain = if options.cpf { " in plain CPF" } else { "" };
    format!("{:?} {:?}{plain}", options.strategy, options.orders)
}

fn examine(problem: &Problem, seed: u64, rng: &mut Rng, totals: &mut Totals) {
    let growth = Growth::of(problem);
    let mut known = Answer::default();
    let searched =
        searches(seed, rng).map(|options| (label(&options), prove(problem, &options, totals)));
    let drawn = [
        (
            RANDOM_STEPS,
            random::certificate(problem, rng.u64(..), timeout()),
        ),
        (SHAPES, random::by_shapes(problem, 2 * timeout())),
    ];
    let drawn =
        drawn.map(|(label, it)| (label.into(), it.and_then(|it| accepted(label, it, totals))));
    for (label, certificate) in searched.into_iter().chain(drawn) {
        let Some(mut certificate) = certificate else {
            continue;
        };
        if let Err(failure) = popstar_check::check_problem(&certificate, problem) {
            totals.fault(problem, format!("{label}: {failure}"));
        }
        let claim = certificate.claim;
        if claim.upper.is_some() {
            totals.count("upper bounds by search", &label);
        }
        if claim.contradicts(known) {
            totals.fault(problem, format!("{claim} and {known} are both certified"));
        }
        // A later search would only repeat the first one's lower bound.
        if claim.lower <= known.lower && label != SHAPES {
            (certificate.lower, certificate.claim.lower) = (None, None);
        }
        known.lower = known.lower.max(claim.lower);
        known.upper = known.upper.into_iter().chain(claim.upper).min();
        if let Some(objection) = objection(&certificate, certificate.claim, &growth, totals) {
            let saved = save(&certificate);
            totals.fault(problem, format!("{label}: {objection}; see {saved}"));
        }
        let steps = count_steps(&certificate, totals);
        attack(&certificate, 1 + steps / 6, rng, totals);
    }
    totals.count("best answers", known);
    for (bound, is_certified) in [
        ("upper", known.upper.is_some()),
        ("lower", known.lower.is_some()),
    ] {
        if is_certified {
            totals.count("systems with a certified bound", bound);
        }
    }
}

fn count_steps(certificate: &Certificate, totals: &mut Totals) -> usize {
    let traced = popstar_check::trace(certificate).steps;
    traced
        .iter()
        .for_each(|step| totals.count(STEPS, step.name));
    match certificate.lower {
        Some(LowerProof::Loop(_)) => totals.count(STEPS, "lower bound by a loop"),
        Some(LowerProof::Induction(_)) => totals.count(STEPS, "lower bound by induction"),
        Some(LowerProof::Shapes(_)) => totals.count(STEPS, SHAPES),
        None => {}
    }
    let mut pending: Vec<&Step> = certificate.upper.iter().collect();
    while let Some(step) = pending.pop() {
        pending.extend(step.children());
        let orders = match step {
            Step::RuleShifting { order, .. } => vec![order.clone()],
            Step::Direct(order) => vec![Order::Path(order.clone())],
            Step::WeakInnermostPairs(proof) => proof
                .obligations
                .iter()
                .map(|path| path.order.clone())
                .collect(),
            _ => Vec::new(),
        };
        orders
            .iter()
            .for_each(|order| totals.count("orders in certificates", order_name(order)));
    }
    traced.len()
}

fn order_name(order: &Order) -> &'static str {
    match order {
        Order::Path(order) if order.kind == PathOrderKind::Pop => "POP*",
        Order::Path(_) => "small POP*",
        Order::Interpretation(order) if order.carrier == Carrier::Scalars => "polynomials",
        Order::Interpretation(_) => "matrices",
    }
}

fn examine_generated(seed: u64, totals: &mut Totals) {
    let mut rng = Rng::with_seed(seed);
    let (family, problem) = generate::system(&mut rng);
    totals.count("systems", family);
    examine(&problem, seed, &mut rng, totals);
}

#[test]
fn hard_seeds_show_no_fault() {
    // For the measurement, the generator and the SAT encoding.
    const HARD: [u64; 3] = [8582, 27473, 36789];
    let examine =
        |turn, totals: &mut _| examine_generated(HARD[turn as usize % HARD.len()], totals);
    for_seeds(HARD.len() as u64, examine).conclude();
}

#[test]
fn generated_systems_keep_their_certified_bounds() {
    let totals = for_seeds(system_count(), examine_generated);
    totals.conclude();
    if system_count() >= QUICK_COUNT {
        let bounds = ["upper bounds", "lower bounds"]
            .map(|kind| totals.get("held against measurements", kind));
        assert_ne!(bounds, [0, 0], "nothing was proved");
    }
}

#[test]
fn bounds_for_some_start_symbols_hold_for_their_calls() {
    let totals = for_seeds(system_count(), |seed, totals| {
        let mut rng = Rng::with_seed(!seed);
        let (family, problem) = generate::system(&mut rng);
        let functions = problem.default_signature().defined;
        let count = rng.usize(1..functions.len().max(2));
        let names = rng.choose_multiple(functions.iter().map(|f| f.name()), count);
        if let Ok(problem) = problem.with_start_symbols(names)
            && problem.chosen_start_symbols().is_some()
        {
            totals.count("systems", family);
            examine(&problem, seed, &mut rng, totals);
        }
    });
    totals.conclude();
    if system_count() >= QUICK_COUNT {
        let bounds = ["upper bounds", "lower bounds"]
            .map(|kind| totals.get("held against measurements", kind));
        assert_ne!(bounds, [0, 0], "nothing was proved");
    }
}

/// The frozen samples, with their names.
pub fn frozen() -> Vec<(String, Certificate)> {
    let read = |path: PathBuf| {
        let name = path.file_stem().unwrap().display().to_string();
        let certificate = Certificate::read(&name, &fs::read(&path).unwrap()).unwrap();
        (name, certificate)
    };
    let files = files_under(fixture("frozen"), "xml");
    files.into_iter().map(read).collect()
}

/// These certificates need no search, so this test does the same on every machine.
#[test]
fn forgeries_of_frozen_certificates_are_refused_or_true() {
    let frozen = frozen();
    let count = frozen.len() as u64 * (1 + system_count() / 1000);
    let totals = for_seeds(count, |seed, totals| {
        let (_, certificate) = &frozen[seed as usize % frozen.len()];
        attack(certificate, 4, &mut Rng::with_seed(seed), totals);
    });
    totals.conclude();
    for outcome in ["refused", "accepted, and measured"] {
        assert!(
            totals.get("a call changed throughout", outcome) > 0,
            "none was {outcome}"
        );
    }
}

/// No clock ends these searches, so this test does the same on every machine.
#[test]
fn random_steps_reach_the_techniques_that_the_default_search_keeps_for_last() {
    let systems = [
        (
            "f(s(x), y) -> c(f(x, p(y)), g(y), h(x))  g(s(x)) -> g(x)  h(s(x)) -> h(x)  p(s(x)) -> x",
            2,
        ),
        ("f(s(x)) -> s(g(x))  g(s(x)) -> f(x)", 1),
    ];
    let totals = for_seeds(80, |seed, totals| {
        let (text, degree) = systems[seed as usize % 2];
        let problem = Problem::innermost(generate::rules(text), Vec::new());
        if let Some(certificate) = random::certificate(&problem, seed % 80 / 2, Duration::MAX) {
            let verified = popstar_check::check(&certificate).unwrap();
            assert!(verified.proved.upper >= Some(UpperBound::Degree(degree)));
            count_steps(&certificate, totals);
        }
    });
    totals.conclude();
    for step in [
        "weight gap",
        "paths",
        "phases",
        "weak dependency pairs",
        "relative match-bounds",
        "inlining",
    ] {
        assert!(totals.get(STEPS, step) > 0, "no proof has {step}");
    }
}

#[test]
fn generated_systems_are_of_every_kind() {
    let systems: Vec<_> = (0..200)
        .map(|seed| generate::system(&mut Rng::with_seed(seed)).1)
        .collect();
    let share = |test: fn(&Problem) -> bool| systems.iter().filter(|system| test(system)).count();
    assert!(share(|system| !system.weak.is_empty()) >= 20);
    assert!(share(|system| system.rules().any(|rule| !rule.lhs.is_linear())) >= 10);
    assert!(share(has_defined_pattern) >= 20);
    assert!(share(|system| CASES.contains(system)) < 10);
    for system in &systems {
        let file = generate::as_wst(system);
        assert_eq!(
            Problem::read("printed", file.as_bytes())
                .unwrap()
                .rules()
                .count(),
            system.rules().count()
        );
    }
}

pub fn has_defined_pattern(system: &Problem) -> bool {
    let defined = system.default_signature().defined;
    let mut below = system.rules().flat_map(|rule| rule.lhs.symbols().skip(1));
    below.any(|symbol| defined.contains(&symbol))
}
