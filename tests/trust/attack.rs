//! Forges certificates from valid ones. Whatever the checker accepts must be true.

use crate::formulas;
use crate::generate::mutate;
use crate::growth::Growth;
use crate::totals::Totals;
use crate::witness::{Support, support};
use crate::xml::{Mutator, Tree};
use fastrand::Rng;
use popstar::random;
use popstar_schema::{Answer, Certificate, Problem};

/// Why `proved`, which the certificate was accepted for, disagrees with running its system.
pub fn objection(
    certificate: &Certificate,
    proved: Answer,
    growth: &Growth,
    totals: &mut Totals,
) -> Option<String> {
    if proved.contradicts(proved) {
        return Some(format!("{proved} contradicts itself"));
    }
    if let Some(bound) = proved.upper {
        totals.count("held against measurements", "upper bounds");
        if let Some(evidence) = growth.refutation(bound) {
            return Some(format!("{bound} is certified, but {evidence}"));
        }
    }
    if formulas::may_have_some(certificate)
        && let Some(excess) = formulas::excess(certificate, growth, totals)
    {
        return Some(excess);
    }
    let (bound, proof) = proved.lower.zip(certificate.lower.as_ref())?;
    match support(&certificate.problem, proof, bound) {
        Support::Confirmed => totals.count("held against measurements", "lower bounds"),
        Support::Undecided => totals.count("held against measurements", "lower bounds, undecided"),
        Support::Refuted(evidence) => return Some(format!("{bound} is certified, but {evidence}")),
    }
    None
}

/// Tries `rounds` forgeries of each kind on each proof in the certificate.
pub fn attack(certificate: &Certificate, rounds: usize, rng: &mut Rng, totals: &mut Totals) {
    let Answer { lower, upper } = certificate.claim;
    let mut halves = [certificate.clone(), certificate.clone()];
    (halves[0].lower, halves[0].claim) = (None, Answer { lower: None, upper });
    (halves[1].upper, halves[1].claim) = (None, Answer { lower, upper: None });
    for mut half in halves
        .into_iter()
        .filter(|half| half.claim != Answer::default())
    {
        half.polytime = None;
        let mutator = Mutator::new(Tree::parse(&half.to_xml()));
        let read = |tree: Tree| Certificate::read("forgery", tree.to_string().as_bytes()).ok();
        for _ in 0..rounds {
            let problem = mutate(&half.problem, rng);
            let carried = Certificate {
                problem,
                ..half.clone()
            };
            judge(
                "carried to a changed system",
                Some(carried),
                certificate,
                totals,
            );
            if let Some(tree) = (0..10).find_map(|_| mutator.change_a_call(rng)) {
                judge("a call changed throughout", read(tree), certificate, totals);
            }
            judge(
                "one field changed",
                read(mutator.change_a_field(rng)),
                certificate,
                totals,
            );
        }
    }
}

/// Counts what the checker says of a forgery, and records a fault if it accepts a false one.
pub fn judge(
    kind: &'static str,
    forgery: Option<Certificate>,
    original: &Certificate,
    totals: &mut Totals,
) {
    let Some(mut forgery) = forgery else {
        return totals.count(kind, "unreadable");
    };
    // The evaluator knows one question only. With no claim, the checker says what it would accept.
    forgery.problem = Problem::innermost(forgery.problem.strict, forgery.problem.weak);
    forgery.claim = Answer::default();
    let Ok(verified) = popstar_check::check(&forgery) else {
        return totals.count(kind, "refused");
    };
    let (problem, proved) = (&forgery.problem, verified.proved);
    let is_same =
        problem.strict == original.problem.strict && problem.weak == original.problem.weak;
    // Formulas can be false where the degree is true.
    if is_same && original.claim.implies(proved) && !formulas::may_have_some(&forgery) {
        return totals.count(kind, "accepted, and says nothing new");
    }
    totals.count(kind, "accepted, and measured");
    // A lower bound shows some systems to be costlier where no measurement would.
    let known = if is_same {
        original.claim
    } else {
        let lower = proved.upper.and_then(|_| random::lower_bound(problem));
        Answer { lower, upper: None }
    };
    let objection = if proved.contradicts(known) {
        Some(format!(
            "{proved} is certified, but the prover finds {known}"
        ))
    } else {
        objection(&forgery, proved, &Growth::of(problem), totals)
    };
    if let Some(objection) = objection {
        forgery.claim = proved;
        let saved = crate::campaign::save(&forgery);
        totals.fault(
            &forgery.problem,
            format!("{kind}: {objection}; see {saved}"),
        );
    }
}
