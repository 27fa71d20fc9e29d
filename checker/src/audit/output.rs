//! Reads one output, and checks its certificate.

use super::entry::Entry;
use crate::outputs::problems::{self, Catalogue};
use crate::outputs::verdict::{self, Verdict};
use popstar_schema::files::{self, name_of};
use popstar_schema::input::Question;
use popstar_schema::transcript::Transcript;
use popstar_schema::{Certificate, Problem, ReadError, memory};
use std::path::{Path, PathBuf};

pub struct Output {
    pub tool: String,
    /// What tells its problem.
    pub name: String,
    pub path: PathBuf,
}

impl Output {
    pub fn examine(&self, catalogue: &Catalogue, question: &Question) -> Entry {
        let mut entry = Entry::new(&self.tool, &self.name, name_of(&self.path), catalogue);
        let outcome = note_answer(&mut entry, &self.path).and_then(|holds| match holds {
            Holds::Certificate => {
                let problem = catalogue.find(&self.name).ok();
                let problem = problem.map(|found| problems::read(&found.path, question));
                note_certificate(&mut entry, &self.path, problem)
            }
            Holds::NoCertificate => Ok(()),
        });
        if let Err(error) = outcome {
            entry.verdict = Some(Verdict::Unreadable(error));
        }
        entry
    }
}

enum Holds {
    Certificate,
    NoCertificate,
}

fn note_answer(entry: &mut Entry, path: &Path) -> Result<Holds, ReadError> {
    let bytes = files::read(path)?;
    let transcript = Transcript::decode(&entry.source, &bytes)?;
    let has_certificate = transcript.certificate_start().is_some();
    match transcript.answer() {
        Ok(answer) => entry.stated = answer,
        Err(error) if has_certificate || error.is_unsupported() => return Err(error),
        // A tool that timed out or crashed prints anything, which is no fault.
        Err(error) => entry.not_found = Some(format!("{error:#}")),
    }
    Ok(if has_certificate {
        Holds::Certificate
    } else {
        Holds::NoCertificate
    })
}

/// The output is read anew, so that it took no memory while the problem was read.
fn note_certificate(
    entry: &mut Entry,
    path: &Path,
    problem: Option<Result<Problem, ReadError>>,
) -> Result<(), ReadError> {
    let bytes = files::read(path)?;
    if let Some(Ok(problem)) = &problem {
        memory::require_room_beside(problem, &entry.source, bytes.len())?;
    }
    let certificate = Certificate::read(&entry.source, &bytes)?;
    drop(bytes);
    entry.claimed = Some(certificate.claim().into());
    match problem {
        Some(Ok(problem)) => {
            entry.verdict = Some(verdict::of_certificate(&certificate, Some(&problem)))
        }
        Some(Err(error)) => entry.unmatched = Some(format!("{error:#}")),
        None => {}
    }
    Ok(())
}
