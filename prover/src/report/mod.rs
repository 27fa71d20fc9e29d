//! Proofs for people to read. A certificate and the checker's trace of it become one document,
//! which is rendered as text or as HTML.

mod functions;
#[cfg(feature = "cli")]
mod growth;
#[cfg(feature = "cli")]
mod html;
#[cfg(feature = "cli")]
mod json;
mod outline;
#[cfg(feature = "cli")]
mod overruns;
mod statement;
mod summary;
mod text;
mod upper;
#[cfg(feature = "cli")]
mod warning;

pub(crate) use functions::Functions;
#[cfg(feature = "cli")]
pub(crate) use html::{Axis, Chart, page};
#[cfg(feature = "cli")]
pub(crate) use overruns::overruns;
#[cfg(feature = "cli")]
pub(crate) use summary::is_settled;
#[cfg(feature = "cli")]
pub(crate) use warning::WarningRecord;

use crate::Outcome;
use crate::document::{self, Block, Numbering, Section};
use crate::lower;
use popstar_check::{Formula, Trace};
use popstar_schema::Certificate;
use popstar_schema::limits::on_large_stack;

/// A certificate with the checker's verdict on it.
pub(crate) struct Report<'a> {
    /// The file that the problem or the certificate came from.
    name: &'a str,
    certificate: &'a Certificate,
    /// The search that made the certificate, if it was ours.
    outcome: Option<&'a Outcome>,
    trace: Trace,
}

/// What the text of `popstar prove` holds after its summary.
#[derive(Clone, Copy)]
pub(crate) struct Contents {
    /// Every step, or else an outline.
    pub is_verbose: bool,
    /// Whether start terms are run, to show how their cost grows.
    pub has_growth: bool,
}

impl Outcome {
    /// The answer and the proofs of both bounds, for people to read. The wording may change.
    pub fn proof_text(&self) -> String {
        Report::of_outcome("", self).text()
    }
}

impl<'a> Report<'a> {
    pub(crate) fn of_outcome(name: &'a str, outcome: &'a Outcome) -> Self {
        Self {
            outcome: Some(outcome),
            ..Self::of_certificate(name, &outcome.certificate)
        }
    }

    pub(crate) fn of_certificate(name: &'a str, certificate: &'a Certificate) -> Self {
        Self {
            name,
            certificate,
            outcome: None,
            trace: popstar_check::trace(certificate),
        }
    }

    /// The claims of a certificate that fails its check get no rows.
    fn functions(&self) -> Functions {
        match self.outcome {
            Some(outcome) => Functions::of_outcome(outcome, &self.trace.formulas),
            None if self.is_certified() => {
                Functions::of_certified(self.certificate, &self.trace.formulas)
            }
            None => Functions::default(),
        }
    }

    /// The formulas that stand in no row.
    fn loose_formulas(&self) -> &[Formula] {
        match self.certificate.functions[..] {
            [] => &self.trace.formulas,
            _ => &[],
        }
    }

    pub(crate) fn is_certified(&self) -> bool {
        self.trace.verdict.is_ok()
    }

    /// Starts with the answer line for an outcome, and with the verdict for a certificate.
    pub(crate) fn text(&self) -> String {
        on_large_stack(|| text::render(&self.head(), &self.sections()))
    }

    /// The answer line of an outcome, and then what it means.
    #[cfg(feature = "cli")]
    pub(crate) fn summarised(&self, contents: Contents) -> String {
        let certificate = self.certificate;
        on_large_stack(|| {
            let mut sections = Vec::from_iter(self.summary());
            if let Some(summary) = sections.first_mut().filter(|_| !contents.is_verbose) {
                summary::list_formulas(summary, self.loose_formulas());
            }
            if contents.has_growth {
                sections.push(growth::section(&certificate.problem));
            }
            if contents.is_verbose {
                sections.extend(self.sections());
            } else {
                sections.extend(self.obstacles().filter(|it| !it.blocks.is_empty()));
                sections.extend(self.polytime());
                if self.is_certified() {
                    sections.push(outline::section(certificate, &self.trace.steps));
                }
            }
            text::render(&self.head(), &sections)
        })
    }

    fn head(&self) -> Vec<String> {
        let claim = self.certificate.claim.to_string();
        let mut head = match self.outcome {
            Some(_) => vec![claim],
            None => vec![self.verdict().to_owned(), format!("Claim: {claim}")],
        };
        head.extend(self.remarks());
        head.extend(self.functions().lines());
        head
    }

    #[cfg(feature = "cli")]
    pub(crate) fn json(&self) -> String {
        json::render(self)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn html(&self) -> String {
        let heading = html::Heading {
            name: self.name,
            verdict: self.verdict(),
            is_good: self.is_certified(),
            remarks: &self.remarks(),
            warnings: &self.warnings(),
        };
        on_large_stack(|| {
            let sections = Vec::from_iter(self.summary().into_iter().chain(self.sections()));
            html::render(&heading, self.certificate, &self.functions(), &sections)
        })
    }

    /// A certificate alone has none: it does not show how its problem was written.
    #[cfg(feature = "cli")]
    fn warnings(&self) -> Vec<WarningRecord> {
        let warnings = self.outcome.map(|_| self.certificate.problem.warnings());
        warnings.iter().flatten().map(Into::into).collect()
    }

    /// Whether this is a search that found nothing, which leaves nothing to certify.
    fn is_maybe(&self) -> bool {
        self.outcome.is_some_and(|it| !it.proves_a_bound())
    }

    fn verdict(&self) -> &'static str {
        match &self.trace.verdict {
            Ok(_) => "CERTIFIED",
            Err(_) if self.is_maybe() => "NO BOUND FOUND",
            Err(failure) if failure.is_unsupported() => "UNSUPPORTED",
            Err(_) => "REJECTED",
        }
    }

    /// What a reader should know before the proof.
    fn remarks(&self) -> Vec<String> {
        let mut remarks = Vec::new();
        match &self.trace.verdict {
            Ok(verified) => {
                if verified.proved != verified.claim {
                    remarks.push(format!("The proof even gives {}.", verified.proved));
                }
                if verified.polytime {
                    let claim = "The functions are polytime computable on well-sorted values";
                    remarks.push(format!("{claim}, with the sorts below."));
                }
                let flaws = popstar_check::remarks(self.certificate).into_iter();
                remarks.extend(flaws.map(|flaw| format!("Remark: {flaw}.")));
            }
            Err(_) if self.is_maybe() => {}
            Err(failure) => remarks.push(document::shortened(format_args!("Reason: {failure}"))),
        }
        if self.outcome.is_some_and(|outcome| outcome.cut_short) {
            remarks.push("The search was cut short. More time may give a better answer.".into());
        }
        remarks
    }

    /// Only our own search is sure to be about innermost runtime complexity, as the words are.
    fn summary(&self) -> Option<Section> {
        (self.outcome.is_some() && self.is_certified())
            .then(|| summary::section(self.certificate, &self.trace.formulas))
    }

    fn obstacles(&self) -> Option<Section> {
        // Each function's row names its own.
        let is_due = self.certificate.upper.is_none() && self.certificate.functions.is_empty();
        let outcome = self.outcome.filter(|_| is_due)?;
        Some(statement::obstacles(&outcome.obstacles))
    }

    fn polytime(&self) -> Option<Section> {
        let is_vacuous = matches!(&self.trace.verdict, Ok(verified) if !verified.polytime);
        let sorting = self.certificate.polytime.as_ref().filter(|_| !is_vacuous);
        let culprit = self.outcome.and_then(|it| it.polytime_obstacle.as_deref());
        (sorting.map(statement::polytime)).or_else(|| culprit.map(statement::polytime_obstacle))
    }

    fn sections(&self) -> Vec<Section> {
        let (certificate, numbering) = (self.certificate, &mut Numbering::default());
        let mut sections = Vec::from_iter(statement::formulas(self.loose_formulas()));
        sections.push(statement::problem(&certificate.problem, numbering));
        if let Some(proof) = &certificate.upper {
            let mut section = upper::section(proof, &self.trace, numbering);
            if !certificate.functions.is_empty() && certificate.claim.upper.is_none() {
                (section.title, section.bound) = (upper::PARTIAL.to_owned(), None);
            }
            sections.push(section);
        }
        sections.extend(self.obstacles());
        if let Some(proof) = &certificate.lower {
            let mut section = lower::words::section(certificate, proof, numbering);
            section.bound = certificate.claim.lower.map(|bound| bound.to_string());
            sections.push(section);
        }
        sections.extend(functions::lower_bounds(certificate, numbering));
        sections.extend(self.polytime());
        if let Err(failure) = &self.trace.verdict
            && !self.is_maybe()
            && !sections.iter().any(Section::has_failed)
        {
            let mut section = Section::new("Verdict");
            section.blocks.push(Block::failure(failure));
            sections.push(section);
        }
        sections
    }
}
