//! Holds formulas against the steps that start terms really take. Unlike a degree, a formula is
//! refuted by one term that takes one step too many.

use crate::generate::{pick, random_term};
use crate::growth::Growth;
use crate::totals::Totals;
use fastrand::Rng;
use num_rational::BigRational;
use popstar::evaluate::run;
use popstar_check::Formula;
use popstar_schema::proof::Step;
use popstar_schema::term::{Symbol, Term, Var};
use popstar_schema::{Certificate, Problem};

pub const HELD: &str = "start terms held against a formula";
const TERMS_PER_FUNCTION: usize = 24;
const DEEPEST: usize = 6;
const WORK: u64 = 5_000;

pub fn may_have_some(certificate: &Certificate) -> bool {
    matches!(
        certificate.upper,
        Some(Step::Contracts(_) | Step::Modules { .. })
    )
}

/// A start term that takes more steps than the certificate's formula allows.
pub fn excess(certificate: &Certificate, growth: &Growth, totals: &mut Totals) -> Option<String> {
    let (_, formulas) = popstar_check::check_with_formulas(certificate).ok()?;
    let functions = certificate.problem.start_symbols().len();
    let kind = match certificate.upper {
        Some(Step::Contracts(_)) if formulas.len() < functions => {
            return Some("a function has no formula".into());
        }
        _ if formulas.is_empty() => return None,
        Some(Step::Contracts(_)) => "sets of formulas",
        _ => "sets of formulas from modules",
    };
    totals.count("held against measurements", kind);
    refutation(&formulas, &certificate.problem, growth, totals)
}

/// Tries the costliest terms that are known, and arbitrary ones for each function.
pub fn refutation(
    formulas: &[Formula],
    problem: &Problem,
    growth: &Growth,
    totals: &mut Totals,
) -> Option<String> {
    let costliest = growth.first_samples().iter();
    let costliest = costliest.map(|sample| (sample.term.clone(), sample.cost));
    let arbitrary = arbitrary_terms(problem).into_iter().map(|term| {
        let cost = run(problem, &term, WORK).cost;
        (term, cost)
    });
    for (term, cost) in costliest.chain(arbitrary) {
        let Some((formula, allowed)) = formulas.iter().find_map(|it| Some((it, it.at(&term)?)))
        else {
            continue;
        };
        let steps = cost.steps().map(|it| BigRational::from_integer(it.into()));
        match steps.filter(|steps| *steps <= allowed) {
            None => {
                return Some(format!(
                    "{formula}, but {term} takes {cost} and not {allowed}"
                ));
            }
            Some(steps) if steps == allowed.floor() => totals.count(HELD, "with no step to spare"),
            Some(_) => totals.count(HELD, "below it"),
        }
    }
    None
}

/// They ignore sorts and have variables, so that calls get stuck.
fn arbitrary_terms(problem: &Problem) -> Vec<Term> {
    let signature = problem.start_signature();
    let (constants, mut symbols): (Vec<Symbol>, Vec<Symbol>) =
        (signature.constructors.iter()).partition(|symbol| symbol.arity() == 0);
    let mut leaves = Vec::from_iter(constants.iter().map(|&it| Term::app(it, [])));
    leaves.push(Term::var(Var::named("x")));
    symbols.retain(|symbol| symbol.arity() <= 3);
    let (mut rng, mut terms) = (Rng::with_seed(0), Vec::new());
    for &function in &signature.defined {
        for round in 0..TERMS_PER_FUNCTION {
            let argument = |_| match symbols[..] {
                [] => pick(&mut rng, &leaves),
                _ => random_term(&mut rng, &symbols, &leaves, round % (DEEPEST + 1)),
            };
            terms.push(Term::app(function, (0..function.arity()).map(argument)));
        }
    }
    terms
}

#[test]
fn one_step_too_many_refutes_a_formula() {
    let frozen = crate::campaign::frozen();
    let (_, sample) = frozen.iter().find(|it| it.0 == "contracts").unwrap();
    let (_, formulas) = popstar_check::check_with_formulas(sample).unwrap();
    let against = |problem: &Problem| {
        let growth = Growth::of(problem);
        refutation(&formulas, problem, &growth, &mut Totals::default())
    };
    assert_eq!(against(&sample.problem), None);

    // A comparison that succeeds now costs one step.
    let mut costlier = sample.problem.clone();
    costlier.strict.push(costlier.weak.remove(0));
    assert!(against(&costlier).is_some());
}
