//! What one tool says about one problem.

use crate::outputs::problems::Catalogue;
use crate::outputs::verdict::Verdict;
use popstar_schema::StatedAnswer;

pub struct Entry {
    pub tool: String,
    /// The path in the folder of problems, or the name as given if there is no such problem.
    pub problem: String,
    /// Why there is no problem to compare with.
    pub unmatched: Option<String>,
    /// The output, or the table and its line.
    pub source: String,
    /// From an answer line or a table.
    pub stated: Option<StatedAnswer>,
    /// From the certificate.
    pub claimed: Option<StatedAnswer>,
    /// The complaint about an output with neither an answer nor a certificate.
    pub not_found: Option<String>,
    /// On the certificate, or on an answer that is not supported.
    pub verdict: Option<Verdict>,
}

impl Entry {
    pub fn new(tool: &str, name: &str, source: String, catalogue: &Catalogue) -> Self {
        let found = catalogue.find(name);
        Self {
            tool: tool.to_owned(),
            problem: found
                .as_ref()
                .map_or(name, |problem| &problem.relative)
                .to_owned(),
            unmatched: found.err().map(|cause| cause.to_string()),
            source,
            stated: None,
            claimed: None,
            not_found: None,
            verdict: None,
        }
    }

    /// `None` if none can be read.
    pub fn answer(&self) -> Option<StatedAnswer> {
        self.stated.or(self.claimed)
    }

    /// What its certificate proves about its problem.
    pub fn proved(&self) -> Option<StatedAnswer> {
        match &self.verdict {
            Some(Verdict::Certified(proved)) => Some(proved.answer.into()),
            _ => None,
        }
    }
}
