//! Gathers the answers from outputs and tables, each with the verdict on its certificate.

use super::table;
use crate::cli::args::AuditArgs;
use crate::cli::folders::{self, Found};
use crate::cli::problems::{self, Catalogue};
use crate::cli::verdict::{self, Verdict};
use crate::cli::{Stop, parallel};
use popstar_schema::certificate_xml::answer_line;
use popstar_schema::files::{self, name_of};
use popstar_schema::input::Source;
use popstar_schema::term::{Map, Set};
use popstar_schema::{Answer, Certificate, Problem, ReadError, memory};
use std::ffi::OsStr;
use std::path::Path;

/// Each tool has a line of totals.
const MOST_TOOLS: usize = 10_000;
const ROOT_TAG: &str = "<certificationProblem";

pub struct Answers {
    pub tools: Set<String>,
    /// Sorted by problem, then in the order of `tools`.
    pub entries: Vec<Entry>,
}

/// What one tool says about one problem.
pub struct Entry {
    pub tool: String,
    /// The path in the folder of problems, or the name as given if there is no such problem.
    pub problem: String,
    /// Why there is no problem to compare with.
    pub unmatched: Option<String>,
    /// The output, or the table and its line.
    pub source: String,
    /// From an answer line or a table.
    pub stated: Option<Answer>,
    /// From the certificate.
    pub claimed: Option<Answer>,
    /// `None` without a certificate.
    pub verdict: Option<Verdict>,
}

impl Entry {
    fn new(tool: &str, name: &str, source: String, catalogue: &Catalogue) -> Self {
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
            verdict: None,
        }
    }

    /// `None` if there is only a certificate, and that is unreadable.
    pub fn answer(&self) -> Option<Answer> {
        let without_certificate = self.verdict.is_none().then(Answer::default);
        self.stated.or(self.claimed).or(without_certificate)
    }

    /// What its certificate proves about its problem.
    pub fn proved(&self) -> Option<Answer> {
        match &self.verdict {
            Some(Verdict::Certified(proved)) => Some(proved.answer),
            _ => None,
        }
    }
}

pub fn gather(args: &AuditArgs, catalogue: &Catalogue) -> Result<Answers, Stop> {
    let mut tools = Set::default();
    let mut outputs = Vec::new();
    for argument in &args.outputs {
        let (tool, folder) = named(argument, Path::file_name);
        if !tools.insert(tool.clone()) {
            return Err(Stop::Usage(format!(
                "two folders are called {tool:?}; name them as TOOL=FOLDER"
            )));
        }
        outputs.extend(
            folders::outputs(folder)?
                .into_iter()
                .map(|file| (tool.clone(), file)),
        );
    }
    let mut rows = Vec::new();
    for argument in &args.claims {
        let (default_tool, path) = named(argument, Path::file_stem);
        let name = name_of(path);
        for row in table::read(&name, &files::read(path)?)? {
            let tool = row.tool.as_ref().unwrap_or(&default_tool);
            let source = row
                .line
                .map_or(name.clone(), |line| format!("{name}:{line}"));
            let mut entry = Entry::new(tool, &row.problem, source, catalogue);
            entry.stated = Some(row.answer);
            tools.insert(entry.tool.clone());
            if tools.len() > MOST_TOOLS {
                let cause = format!("more tools than the limit of {MOST_TOOLS}");
                return Err(ReadError::in_file(&entry.source, cause).into());
            }
            rows.push(entry);
        }
    }
    let examined = parallel::map(&outputs, args.jobs, |(tool, file)| {
        examine(tool, file, catalogue, args.innermost)
    });
    let mut entries = merge(examined.into_iter().flatten(), rows);
    entries.sort_by_cached_key(|entry| (entry.problem.clone(), tools.get_index_of(&entry.tool)));
    Ok(Answers { tools, entries })
}

/// Splits `TOOL=PATH`. A plain path gives the tool its own name.
fn named(argument: &Path, own_name: fn(&Path) -> Option<&OsStr>) -> (String, &Path) {
    let pair = argument.to_str().and_then(|text| text.split_once('='));
    if let Some((tool, path)) = pair.filter(|_| !argument.exists()) {
        return (tool.to_owned(), Path::new(path));
    }
    let absolute = argument.canonicalize().unwrap_or_default();
    let name = own_name(argument).or(own_name(&absolute));
    (
        name.unwrap_or(argument.as_os_str())
            .to_string_lossy()
            .into_owned(),
        argument,
    )
}

/// `None` for a file that has nothing to do with the audit.
fn examine(tool: &str, file: &Found, catalogue: &Catalogue, innermost: bool) -> Option<Entry> {
    let mut entry = Entry::new(tool, &file.relative, name_of(&file.path), catalogue);
    let problem = catalogue.find(&file.relative).ok();
    let outcome = match note_answer_line(&mut entry, &file.path) {
        Ok(Holds::Certificate) => {
            let problem = problem.map(|found| problems::read(&found.path, innermost));
            note_certificate(&mut entry, &file.path, problem)
        }
        Ok(Holds::NoCertificate) => Ok(()),
        Err(error) => Err(error),
    };
    if problem.is_none() {
        return (entry.stated.is_some() || entry.claimed.is_some()).then_some(entry);
    }
    if let Err(error) = outcome {
        entry.verdict = Some(Verdict::Unreadable(error));
    }
    Some(entry)
}

enum Holds {
    Certificate,
    NoCertificate,
}

fn note_answer_line(entry: &mut Entry, path: &Path) -> Result<Holds, ReadError> {
    let bytes = files::read(path)?;
    let source = Source::decode(&entry.source, &bytes)?;
    let text = source.text().trim_start();
    let is_root = |(at, _): (usize, &str)| {
        let tag = text.get(at..at + ROOT_TAG.len());
        tag.is_some_and(|tag| tag.eq_ignore_ascii_case(ROOT_TAG))
    };
    let has_certificate = text.starts_with('<') || text.match_indices('<').any(is_root);
    entry.stated = match answer_line(&source) {
        Err(error) if has_certificate || error.is_unsupported() => return Err(error),
        // A tool that timed out or crashed prints anything.
        line => line.unwrap_or_default(),
    };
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
    entry.claimed = Some(certificate.claim());
    match problem {
        Some(Ok(problem)) => {
            entry.verdict = Some(verdict::of_certificate(&certificate, Some(&problem)))
        }
        Some(Err(error)) => entry.unmatched = Some(format!("{error:#}")),
        None => {}
    }
    Ok(())
}

/// Joins each row of a table to its tool's output for that problem, so that the row is held
/// against that certificate and one answer counts once.
fn merge(outputs: impl Iterator<Item = Entry>, rows: Vec<Entry>) -> Vec<Entry> {
    let key = |entry: &Entry| (entry.tool.clone(), entry.problem.clone());
    let mut groups: Map<_, Vec<Entry>> = Map::default();
    for output in outputs {
        groups.entry(key(&output)).or_default().push(output);
    }
    let mut further = Map::default();
    for mut row in rows {
        let group = groups
            .get_mut(&key(&row))
            .map_or(&mut [][..], Vec::as_mut_slice);
        if group.iter().any(|entry| entry.answer() == row.stated) {
            continue;
        }
        match group.iter_mut().find(|entry| entry.stated.is_none()) {
            Some(output) => output.stated = row.stated,
            None => {
                row.verdict = group.iter().find_map(|entry| entry.verdict.clone());
                further.entry((key(&row), row.stated)).or_insert(row);
            }
        }
    }
    groups
        .into_values()
        .flatten()
        .chain(further.into_values())
        .collect()
}
