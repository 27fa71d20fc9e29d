//! Proves joined programs by modules, and holds each function's bounds against its own calls.

mod forgeries;
mod programs;

use crate::attack::{self, objection};
use crate::campaign::{for_seeds, frozen, save, system_count, timeout};
use crate::formulas;
use crate::generate;
use crate::growth::Growth;
use crate::totals::Totals;
use crate::witness::{Support, support};
use fastrand::Rng;
use forgeries::Forgery;
use popstar::{Options, random};
use popstar_check::{Formula, check, check_problem, check_with_formulas};
use popstar_schema::proof::{FunctionClaim, Module, Step};
use popstar_schema::term::{Rule, Symbol};
use popstar_schema::{Answer, Certificate, Problem, UpperBound};

const PROOFS: &str = "proofs by modules";
const FIRST_STEPS: &str = "first steps of modules";
const ROWS: &str = "functions held against measurements";
const FORGERIES: usize = 6;
/// A program has several functions to measure, so it counts as so many systems.
const SYSTEMS_PER_PROGRAM: u64 = 4;
const HIGHEST_PROBED_DEGREE: u32 = 3;

fn claiming_nothing(problem: Problem, upper: Option<Step>) -> Certificate {
    Certificate {
        problem,
        claim: Answer::default(),
        upper,
        lower: None,
        polytime: None,
        functions: Vec::new(),
    }
}

fn at_most(function: Symbol, bound: UpperBound) -> FunctionClaim {
    FunctionClaim {
        function,
        claim: Answer {
            lower: None,
            upper: Some(bound),
        },
        lower: None,
    }
}

/// All rules, so that the measurement does not rest on slices.
fn calls_of(function: Symbol, problem: &Problem) -> Problem {
    let chosen = problem.clone().with_start_symbols([function.name()]);
    chosen.expect("a certified claim is about a function")
}

/// Why the row or the formula of a function disagrees with running its calls.
fn row_objection(
    row: &FunctionClaim,
    formulas: &[Formula],
    problem: &Problem,
    totals: &mut Totals,
) -> Option<String> {
    let FunctionClaim {
        function,
        claim,
        lower,
    } = row;
    let calls = calls_of(*function, problem);
    let growth = Growth::of(&calls);
    let refuted = |evidence| {
        Some(format!(
            "{claim} is certified for {function}, but {evidence}"
        ))
    };
    if claim.contradicts(*claim) {
        return refuted("it contradicts itself".to_owned());
    }
    if let Some(bound) = claim.upper {
        totals.count(ROWS, "upper bounds");
        if let Some(evidence) = growth.refutation(bound) {
            return refuted(evidence);
        }
    }
    if let Some(formula) = formulas
        .iter()
        .find(|it| it.function() == function.to_string())
    {
        totals.count(ROWS, "formulas");
        let excess = formulas::refutation(std::slice::from_ref(formula), &calls, &growth, totals);
        if excess.is_some() {
            return excess;
        }
    }
    let (bound, proof) = claim.lower.zip(lower.as_ref())?;
    match support(&calls, proof, bound) {
        Support::Confirmed => totals.count(ROWS, "lower bounds"),
        Support::Undecided => totals.count(ROWS, "lower bounds, undecided"),
        Support::Refuted(evidence) => return refuted(evidence),
    }
    None
}

/// The proof of upper bounds with just this claim, if the checker accepts that.
fn granted(function: Symbol, bound: UpperBound, certificate: &Certificate) -> Option<Certificate> {
    let claiming = Certificate {
        functions: vec![at_most(function, bound)],
        ..claiming_nothing(certificate.problem.clone(), certificate.upper.clone())
    };
    check(&claiming).is_ok().then_some(claiming)
}

fn best_granted(function: Symbol, certificate: &Certificate) -> Option<Certificate> {
    let granted = |bound| granted(function, bound, certificate);
    let weakest = granted(UpperBound::Polynomial)?;
    let mut degrees = (0..=HIGHEST_PROBED_DEGREE).map(UpperBound::Degree);
    Some(degrees.find_map(granted).unwrap_or(weakest))
}

fn fault(what: String, certificate: &Certificate, totals: &mut Totals) {
    totals.fault(
        &certificate.problem,
        format!("{what}; see {}", save(certificate)),
    );
}

/// The certificate must be accepted, and all that it says must be true.
fn hold(label: &str, certificate: &Certificate, totals: &mut Totals) {
    let problem = &certificate.problem;
    let (verified, formulas) = match check_with_formulas(certificate) {
        Ok(checked) => checked,
        Err(failure) => return fault(format!("{label}: {failure}"), certificate, totals),
    };
    let whole = objection(certificate, verified.proved, &Growth::of(problem), totals);
    let mut rows = certificate.functions.iter();
    let found =
        whole.or_else(|| rows.find_map(|row| row_objection(row, &formulas, problem, totals)));
    if let Some(objection) = found {
        fault(format!("{label}: {objection}"), certificate, totals);
    }
}

fn attack(original: &Certificate, rounds: usize, rng: &mut Rng, totals: &mut Totals) {
    for row in &original.functions {
        let better = match row.claim.upper {
            Some(UpperBound::Degree(0)) => continue,
            Some(UpperBound::Degree(degree)) => UpperBound::Degree(degree - 1),
            Some(UpperBound::Polynomial) => UpperBound::Degree(HIGHEST_PROBED_DEGREE),
            None => UpperBound::Polynomial,
        };
        let accepted = granted(row.function, better, original);
        judge("a claim improved", accepted, original, totals);
    }
    for _ in 0..rounds {
        if let Some(Forgery {
            kind,
            certificate,
            target,
        }) = forgeries::of_upper_bounds(original, rng)
        {
            judge(kind, best_granted(target, &certificate), original, totals);
            let whole = claiming_nothing(certificate.problem, certificate.upper);
            attack::judge(
                "forged modules without claims",
                Some(whole),
                original,
                totals,
            );
        }
    }
    for _ in 0..rounds / 2 {
        if let Some((kind, certificate)) = forgeries::of_a_lower_bound(original, rng) {
            judge(
                kind,
                check(&certificate).is_ok().then_some(certificate),
                original,
                totals,
            );
        }
    }
}

/// An accepted forgery has one claim.
fn judge(
    kind: &'static str,
    accepted: Option<Certificate>,
    original: &Certificate,
    totals: &mut Totals,
) {
    let Some(forgery) = accepted else {
        return totals.count(kind, "refused");
    };
    let FunctionClaim {
        function, claim, ..
    } = forgery.functions[0];
    let is_same = forgery.problem == original.problem;
    let old = original
        .functions
        .iter()
        .find(|it| is_same && it.function == function);
    if old.is_some_and(|old| old.claim.implies(claim)) {
        return totals.count(kind, "accepted, and says nothing new");
    }
    totals.count(kind, "accepted, and measured");
    // A lower bound shows some functions to be costlier where no measurement would.
    let lower = claim
        .upper
        .and_then(|_| random::lower_bound(&calls_of(function, &forgery.problem)));
    let known = [Some(Answer { lower, upper: None }), old.map(|it| it.claim)];
    match known
        .into_iter()
        .flatten()
        .find(|&it| claim.contradicts(it))
    {
        Some(known) => {
            let what = format!("{kind}: {claim} is certified for {function}, and {known} too");
            fault(what, &forgery, totals)
        }
        None => hold(kind, &forgery, totals),
    }
}

fn searched(problem: &Problem, each_function: bool, totals: &mut Totals) -> Option<Certificate> {
    let mut options = Options::default();
    (options.timeout, options.each_function) = (3 * timeout(), each_function);
    let outcome = popstar::prove(problem, &options);
    let outcome = outcome.map_err(|error| totals.fault(problem, error)).ok()?;
    let mut answers = outcome.functions().into_iter().map(|it| it.answer);
    if outcome.answer() == Answer::default() && answers.all(|it| it == Answer::default()) {
        return None;
    }
    let read = Certificate::read("proof", outcome.certificate_xml().as_bytes());
    let certificate = read.map_err(|error| totals.fault(problem, error)).ok()?;
    if let Err(failure) = check_problem(&certificate, problem) {
        fault(failure.to_string(), &certificate, totals);
    }
    Some(certificate)
}

/// Modules for a few functions, by random steps. The search mostly gives them contracts.
fn drawn(problem: &Problem, rng: &mut Rng) -> Option<Certificate> {
    let (mut modules, mut claims) = (Vec::new(), Vec::new());
    for function in rng.choose_multiple(problem.default_signature().defined, 3) {
        let reached = problem.symbols_reached_from([function]);
        let is_reached = |rule: &Rule| rule.lhs.root().is_some_and(|it| reached.contains(&it));
        let mut slice = problem.clone();
        slice.strict.retain(is_reached);
        slice.weak.retain(is_reached);
        if let Some(found) =
            random::certificate(&calls_of(function, &slice), rng.u64(..), timeout())
        {
            claims.push(at_most(function, found.claim.upper?));
            modules.push(Module {
                functions: vec![function],
                proof: found.upper?,
            });
        }
    }
    let dispatchers = Vec::new();
    (!modules.is_empty()).then(|| Certificate {
        functions: claims,
        ..claiming_nothing(
            problem.clone(),
            Some(Step::Modules {
                modules,
                dispatchers,
            }),
        )
    })
}

fn examine(seed: u64, totals: &mut Totals) {
    let mut rng = Rng::with_seed(seed);
    let problem = programs::program(&mut rng);
    totals.count("systems", "joined programs");
    let certificates = [
        ("for each function", searched(&problem, true, totals)),
        ("for the whole", searched(&problem, false, totals)),
        ("by random steps", drawn(&problem, &mut rng)),
    ];
    let found = || {
        certificates
            .iter()
            .filter_map(|(label, it)| Some((*label, it.as_ref()?)))
    };
    let wholes = Vec::from_iter(found().map(|it| it.1.claim));
    let rows = Vec::from_iter(found().flat_map(|it| &it.1.functions));
    for (label, certificate) in found() {
        hold(label, certificate, totals);
        for row in &certificate.functions {
            let own = rows.iter().filter(|it| it.function == row.function);
            let of_all = wholes.iter().map(|it| Answer { lower: None, ..*it });
            if let Some(known) = own
                .map(|it| it.claim)
                .chain(of_all)
                .find(|&it| row.claim.contradicts(it))
            {
                let what = format!(
                    "{} and {known} are both certified for {}",
                    row.claim, row.function
                );
                fault(what, certificate, totals);
            }
        }
        if let Some(Step::Modules {
            modules,
            dispatchers,
        }) = &certificate.upper
        {
            totals.count(PROOFS, label);
            if !dispatchers.is_empty() {
                totals.count(PROOFS, "with dispatchers");
            }
            (modules.iter()).for_each(|it| totals.count(FIRST_STEPS, it.proof.title()));
        }
        attack(certificate, FORGERIES, &mut rng, totals);
    }
}

#[test]
fn each_function_of_a_joined_program_keeps_its_certified_bounds() {
    for_seeds(system_count().div_ceil(SYSTEMS_PER_PROGRAM), examine).conclude();
}

fn sample() -> Certificate {
    frozen().into_iter().find(|it| it.0 == "modules").unwrap().1
}

/// This needs no search, so it does the same on every machine.
#[test]
fn forged_modules_of_the_frozen_sample_are_refused_or_true() {
    let (sample, mut totals) = (sample(), Totals::default());
    hold("the sample", &sample, &mut totals);
    attack(&sample, 60, &mut Rng::with_seed(0), &mut totals);
    totals.conclude();
    for outcome in ["refused", "accepted, and measured"] {
        let count = totals.get("modules carried to a changed system", outcome);
        assert!(count > 0, "none was {outcome}");
    }
}

#[test]
fn a_row_is_measured_by_the_calls_of_its_own_function() {
    let rules = generate::rules("f(s(x)) -> f(s(x))  g(s(x)) -> g(x)");
    let problem = Problem::innermost(rules, Vec::new());
    let is_refuted = |name, degree| {
        let row = at_most(Symbol::new(name, 1), UpperBound::Degree(degree));
        row_objection(&row, &[], &problem, &mut Totals::default()).is_some()
    };
    assert!(is_refuted("f", 1) && !is_refuted("g", 1));
}
