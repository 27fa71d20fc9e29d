//! The problems that a benchmark is given.

use popstar_schema::{Problem, files};
use std::error::Error;
use std::ffi::OsStr;
use std::path::Path;
use walkdir::{DirEntry, WalkDir};

/// Each problem in the folder on the command line, or in `fixtures/cases`, with its name.
pub fn of_arguments() -> impl Iterator<Item = Result<(String, Problem), Box<dyn Error>>> {
    // Cargo runs a benchmark in its package's folder, and passes `--bench`.
    let folder = std::env::args().skip(1).find(|arg| !arg.starts_with("--"));
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folder = root.join(folder.as_deref().unwrap_or("fixtures/cases"));
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    let entries = entries.filter(|entry| entry.as_ref().map_or(true, is_problem));
    entries.map(|entry| {
        let path = entry?.into_path();
        let problem = Problem::read_as_innermost(&files::name_of(&path), &files::read(&path)?)?;
        let name = path.file_stem().unwrap_or_default();
        Ok((name.display().to_string(), problem))
    })
}

fn is_problem(entry: &DirEntry) -> bool {
    let extension = entry.path().extension().and_then(OsStr::to_str);
    matches!(extension, Some("ari" | "trs" | "xml"))
}
