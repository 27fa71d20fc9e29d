//! Decides whether a certificate proves its claim about the complexity of a term rewrite system.
//!
//! The checker searches for nothing and computes exactly. It recomputes pairs, usable rules,
//! graphs and degrees from the problem, so it need not trust the tool that wrote the certificate.
//!
//! ```
//! use popstar_schema::{Certificate, UpperBound};
//!
//! // The only rule is cost-free, so the cost is constant.
//! let xml = "<certificationProblem><cpfVersion>3.0</cpfVersion><lookupTables/>
//!   <input><trsInput><trs><rules/></trs><relativeRules><rules>
//!     <rule><funapp><name>a</name></funapp><funapp><name>b</name></funapp></rule>
//!   </rules></relativeRules></trsInput></input>
//!   <property><complexity><runtimeComplexity/></complexity></property>
//!   <answer><upperBound><polynomial>1</polynomial></upperBound></answer>
//!   <proof><complexityProof><rIsEmpty/></complexityProof></proof>
//! </certificationProblem>";
//! let certificate = Certificate::read("example.xml", xml.as_bytes())?;
//! let verified = popstar_check::check(&certificate)?;
//! assert_eq!(verified.proved.upper, Some(UpperBound::Degree(0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod formulas;
mod functions;
mod lower;
mod memory;
mod meter;
mod orders;
mod polytime;
mod remarks;
mod rewriting;
mod rows;
mod same_problem;
mod state;
mod steps;
#[cfg(test)]
mod testing;
mod trace;
mod tuples;
mod upper;
mod verdict;
mod violation;

pub use formulas::Formula;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use formulas::FormulaRecord;
#[doc(hidden)]
pub use formulas::{Outline, OutlinedContract, OutlinedMeasure, outline};
#[doc(hidden)]
pub use orders::interpretation::{Value, values};
#[doc(hidden)]
pub use orders::path_order::{Clause, clauses};
#[doc(hidden)]
pub use remarks::remarks;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use rows::FunctionRecord;
pub use rows::FunctionRow;
#[doc(hidden)]
pub use rows::{Overrun, function_rows, function_table, overruns};
pub use same_problem::check_problem;
#[doc(hidden)]
pub use steps::weak_innermost_pairs::{ObligationSummary, obligation_summaries};
#[doc(hidden)]
pub use trace::{Trace, TracedGraph, TracedStep};
pub use verdict::{Failure, Verified};

use meter::Meter;
use popstar_schema::limits::on_large_stack;
use popstar_schema::{Answer, Certificate};
use trace::Recorder;
use verdict::ClaimViolation;

/// Checks that the certificate proves its claim about the problem that it states. To tie it to a
/// problem of your own, call [`check_problem`] as well.
///
/// # Errors
/// If a condition of some step fails, or the proof is beyond what the checker decides.
pub fn check(certificate: &Certificate) -> Result<Verified, Failure> {
    on_large_stack(|| verify(certificate, &Meter::for_certificate(certificate), None))
}

/// Like [`check`], and also gives a [`Formula`] for each function that a start term may call. A
/// function has none unless contracts alone bound it.
///
/// # Errors
/// As for [`check`].
pub fn check_with_formulas(certificate: &Certificate) -> Result<(Verified, Vec<Formula>), Failure> {
    on_large_stack(|| Ok((check(certificate)?, formulas::of(certificate))))
}

/// Like [`check`], and also gives a [`FunctionRow`] for each function that the certificate has a
/// claim about, costliest first. `popstar prove --each-function` writes such claims.
///
/// # Errors
/// As for [`check`].
pub fn check_each_function(
    certificate: &Certificate,
) -> Result<(Verified, Vec<FunctionRow>), Failure> {
    let (verified, formulas) = check_with_formulas(certificate)?;
    let rows = on_large_stack(|| function_rows(certificate, &formulas));
    Ok((verified, rows))
}

/// Checks the certificate and records the problem that each step of its upper bound starts from.
#[doc(hidden)]
pub fn trace(certificate: &Certificate) -> Trace {
    on_large_stack(|| {
        let mut recorder = Recorder::new(Meter::for_certificate(certificate));
        let verdict = verify(
            certificate,
            &Meter::for_certificate(certificate),
            Some(&mut recorder),
        );
        let formulas = verdict.is_ok().then(|| formulas::of(certificate));
        recorder.finish(verdict, formulas.unwrap_or_default())
    })
}

fn verify(
    certificate: &Certificate,
    meter: &Meter,
    recorder: Option<&mut Recorder>,
) -> Result<Verified, Failure> {
    let Certificate { problem, claim, .. } = certificate;
    let of_claim = |violation: ClaimViolation| Failure::of("claim", violation);

    let upper = match &certificate.upper {
        _ if !certificate.functions.is_empty() => functions::check(certificate, meter, recorder)?,
        Some(proof) => Some(upper::check(problem, proof, meter, recorder)?),
        None => None,
    };
    meter.begin_step();
    let lower = certificate.lower.as_ref();
    let lower = lower.map(|proof| lower::check(problem, proof, meter));
    let lower = lower.transpose()?;

    let proved = Answer { lower, upper };
    if !proved.implies(*claim) {
        let claim = *claim;
        return Err(of_claim(ClaimViolation::TooStrong { claim, proved }));
    }
    if let Some(sorting) = &certificate.polytime {
        if upper.is_none() {
            return Err(of_claim(ClaimViolation::PolytimeWithoutBound));
        }
        polytime::check(problem, sorting, meter)
            .map_err(|violation| Failure::of("computability", violation))?;
    }
    let mut claims = certificate.functions.iter().map(|it| it.claim);
    if proved == Answer::default() && claims.all(|it| it == Answer::default()) {
        return Err(of_claim(ClaimViolation::NothingProved));
    }
    Ok(Verified {
        claim: *claim,
        proved,
        polytime: (certificate.polytime.as_ref())
            .is_some_and(|sorting| polytime::sort_without_value(problem, sorting).is_none()),
    })
}

#[cfg(test)]
mod tests;
