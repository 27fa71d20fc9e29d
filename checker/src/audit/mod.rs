//! Judges the answers of several tools by the certificates of all of them.
//!
//! [`answers`] gathers the answers from each [`output`] and [`table`], [`findings`] compares those
//! for one problem, and [`report`] puts the result into words.

mod answers;
mod entry;
mod findings;
mod output;
mod report;
mod starexec;
mod table;

use crate::outputs::problems::Catalogue;
use answers::Answers;
use findings::{Finding, Kind};
use popstar_schema::ReadError;
use popstar_schema::files::name_of;
use popstar_schema::input::Question;
use popstar_schema::term::Printable;
use report::Report;
use std::num::NonZeroUsize;
use std::path::Path;

pub struct Request<'a> {
    pub problems: &'a Path,
    pub folders: Vec<Named<'a>>,
    pub tables: Vec<Named<'a>>,
    pub question: Question,
    pub jobs: Option<NonZeroUsize>,
}

/// A folder or a table, with the tool whose answers it holds.
pub struct Named<'a> {
    pub tool: String,
    pub path: &'a Path,
}

pub struct Audit {
    answers: Answers,
    /// One for each entry.
    findings: Vec<Finding>,
}

impl Audit {
    pub fn of(request: &Request) -> Result<Self, ReadError> {
        let catalogue = Catalogue::of_folder(request.problems)?;
        let answers = answers::gather(request, &catalogue)?;
        // An audit that compares nothing must not pass.
        if (answers.entries.iter()).all(|entry| entry.unmatched.is_some()) {
            let mut cause = "no answer is for a problem here".to_owned();
            if let Some(entry) = answers.entries.first()
                && let Some(why) = &entry.unmatched
            {
                cause += &format!("; {}: {why}", entry.source);
            }
            return Err(ReadError::in_file(&name_of(request.problems), cause));
        }
        let findings = findings::of_all(&answers.entries);
        Ok(Self { answers, findings })
    }

    pub fn report(&self, only_totals: bool) -> Report<'_> {
        let Answers { tools, entries, .. } = &self.answers;
        Report::new(tools, entries, &self.findings, only_totals)
    }

    pub fn has_fault(&self) -> bool {
        self.findings.iter().any(|finding| finding.kind.is_fault())
    }

    pub fn has_read_an_answer(&self) -> bool {
        let mut entries = self.answers.entries.iter();
        entries.any(|entry| entry.unmatched.is_none() && entry.not_found.is_none())
    }

    /// What was not judged, although it may claim something.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let strays = self
            .answers
            .strays
            .iter()
            .map(|file| format!("{} fits no problem, and holds no answer", Printable(file)));
        let empty =
            (self.answers.empty.iter()).map(|name| format!("{} holds no answer", Printable(name)));
        let is_unreadable = |finding: &&Finding| finding.kind == Kind::Unreadable;
        let unreadable = match self.findings.iter().filter(is_unreadable).count() {
            0 => None,
            1 => Some("no answer was found in 1 output".to_owned()),
            count => Some(format!("no answer was found in {count} outputs")),
        };
        empty.chain(strays).chain(unreadable)
    }
}
