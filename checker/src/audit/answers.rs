//! Gathers the answers from outputs and tables, each with the verdict on its certificate.

use super::entry::Entry;
use super::output::Output;
use super::starexec::JobPair;
use super::{Named, Request, table};
use crate::outputs::problems::Catalogue;
use crate::outputs::verdict::Verdict;
use crate::outputs::{folders, parallel};
use itertools::Itertools;
use popstar_schema::files::{self, name_of};
use popstar_schema::term::{Map, Set};
use popstar_schema::{ReadError, StatedAnswer};

/// Each tool has a line of totals.
const MOST_TOOLS: usize = 10_000;

pub struct Answers {
    pub tools: Set<String>,
    /// Sorted by problem, then in the order of `tools`.
    pub entries: Vec<Entry>,
    /// The files that fit no problem and hold no answer.
    pub strays: Vec<String>,
    /// The folders without a file, and the tables without a row.
    pub empty: Vec<String>,
}

pub fn gather(request: &Request, catalogue: &Catalogue) -> Result<Answers, ReadError> {
    let mut tools = Set::default();
    let (mut outputs, mut empty) = (Vec::new(), Vec::new());
    for folder in &request.folders {
        let found = outputs_in(folder)?;
        if found.is_empty() {
            tools.insert(folder.tool.clone());
            empty.push(name_of(folder.path));
        }
        tools.extend(found.iter().map(|output| output.tool.clone()));
        outputs.extend(found);
    }
    let mut rows = Vec::new();
    for table in &request.tables {
        let mut entries = rows_in(table, catalogue)?.peekable();
        if entries.peek().is_none() {
            empty.push(name_of(table.path));
        }
        for entry in entries {
            tools.insert(entry.tool.clone());
            if tools.len() > MOST_TOOLS {
                let cause = format!("more tools than the limit of {MOST_TOOLS}");
                return Err(ReadError::in_file(&entry.source, cause));
            }
            rows.push(entry);
        }
    }
    let mut examined = parallel::map(&outputs, request.jobs, |output| {
        output.examine(catalogue, &request.question)
    });
    let is_stray = |entry: &mut Entry| entry.unmatched.is_some() && entry.not_found.is_some();
    let strays = examined.extract_if(.., is_stray);
    let strays = strays.map(|entry| entry.source).collect();
    let mut entries = merge(examined, rows);
    entries.sort_by_cached_key(|entry| (entry.problem.clone(), tools.get_index_of(&entry.tool)));
    Ok(Answers {
        tools,
        entries,
        strays,
        empty,
    })
}

/// A folder is one tool, unless it holds the outputs of several solvers from StarExec.
fn outputs_in(folder: &Named) -> Result<Vec<Output>, ReadError> {
    let files = folders::outputs(folder.path)?;
    let pairs = files.iter().map(|file| JobPair::of(&file.relative));
    let has_one_solver = pairs.clone().filter_map(|pair| pair?.solver).all_equal();
    let outputs = files.iter().zip(pairs).map(|(file, pair)| {
        let solver = pair.as_ref().and_then(|pair| pair.solver);
        let tool = solver.filter(|_| !has_one_solver).unwrap_or(&folder.tool);
        Output {
            tool: tool.to_owned(),
            name: pair.map_or_else(|| file.relative.clone(), |pair| pair.problem),
            path: file.path.clone(),
        }
    });
    Ok(outputs.collect())
}

fn rows_in(table: &Named, catalogue: &Catalogue) -> Result<impl Iterator<Item = Entry>, ReadError> {
    let name = name_of(table.path);
    let rows = table::read(&name, &files::read(table.path)?)?;
    Ok(rows.into_iter().map(move |row| {
        let tool = row.tool.as_ref().unwrap_or(&table.tool);
        let source = (row.line).map_or(name.clone(), |line| format!("{name}:{line}"));
        let mut entry = Entry::new(tool, &row.problem, source, catalogue);
        match row.claim {
            table::Claim::Bounds(answer) => entry.stated = Some(answer),
            table::Claim::Termination => {
                let cause = "this is an answer about termination, not about complexity";
                entry.verdict = Some(Verdict::Undecided(cause.to_owned()));
            }
        }
        entry
    }))
}

/// Joins each row of a table to its tool's output for that problem, so that the row is held
/// against that certificate and one answer counts once.
fn merge(outputs: Vec<Entry>, rows: Vec<Entry>) -> Vec<Entry> {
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
        let has_bounds = !row.stated.is_none_or(StatedAnswer::claims_nothing);
        let repeats = |output: &Entry| match output.not_found {
            Some(_) => row.stated.is_some_and(StatedAnswer::claims_nothing),
            None => output.answer() == row.stated,
        };
        if group.iter().any(repeats) {
            continue;
        }
        // A row without bounds must not hide what the certificate claims.
        let is_bare_certificate =
            |output: &&mut Entry| output.stated.is_none() && output.not_found.is_none();
        match group.iter_mut().find(is_bare_certificate) {
            Some(output) if has_bounds => output.stated = row.stated,
            _ => {
                if has_bounds {
                    row.verdict = group.iter().find_map(|entry| entry.verdict.clone());
                }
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
