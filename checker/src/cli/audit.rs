//! `popstar-check audit`

use super::args::{AuditArgs, AuditFormat};
use super::{Exit, Stop, terminal};
use crate::audit::{Audit, Named, Request};
use itertools::Itertools;
use popstar_schema::ReadError;
use popstar_schema::files::name_of;
use popstar_schema::input::{Question, StartNames};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

pub fn run(args: &AuditArgs) -> Result<Exit, Stop> {
    let request = Request {
        problems: &args.problems,
        folders: all_named(&args.outputs, Path::file_name),
        tables: all_named(&args.claims, Path::file_stem),
        question: Question {
            innermost: args.innermost,
            start: StartNames::union(&args.start),
        },
        jobs: args.jobs,
    };
    let tools = request.folders.iter().map(|folder| &folder.tool);
    if let Some(tool) = tools.duplicates().next() {
        return Err(Stop::Usage(format!(
            "two folders are called {tool:?}; name them as TOOL=FOLDER"
        )));
    }
    let audit = Audit::of(&request)?;
    let report = audit.report(args.totals);
    match args.format {
        AuditFormat::Text => terminal::print_styled(&report.text()),
        AuditFormat::Json => terminal::print_json(&report),
        AuditFormat::Csv => terminal::print(&report.csv()?),
    }?;
    audit.warnings().for_each(terminal::warn);
    if audit.has_fault() {
        Ok(Exit::Wrong)
    } else if audit.has_read_an_answer() {
        Ok(Exit::Success)
    } else {
        let cause = "no answer for a problem here can be read";
        Err(ReadError::in_file(&name_of(&args.problems), cause).into())
    }
}

type OwnName = fn(&Path) -> Option<&OsStr>;

fn all_named(arguments: &[PathBuf], own_name: OwnName) -> Vec<Named<'_>> {
    arguments.iter().map(|it| named(it, own_name)).collect()
}

/// Splits `TOOL=PATH`. A plain path gives the tool its own name.
fn named(argument: &Path, own_name: OwnName) -> Named<'_> {
    let pair = argument.to_str().and_then(|text| text.split_once('='));
    if let Some((tool, path)) = pair.filter(|_| !argument.exists()) {
        let (tool, path) = (tool.to_owned(), Path::new(path));
        return Named { tool, path };
    }
    let absolute = argument.canonicalize().unwrap_or_default();
    let name = own_name(argument).or(own_name(&absolute));
    Named {
        tool: name.unwrap_or(argument.as_os_str()).display().to_string(),
        path: argument,
    }
}
