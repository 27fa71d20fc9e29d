//! Finding the problems of a batch, naming them, and dealing them out to shards.

use super::Error;
use super::folder;
use itertools::Itertools;
use popstar_schema::files;
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use walkdir::{DirEntry, WalkDir};

const EXTENSIONS: [&str; 4] = ["ari", "trs", "srs", "xml"];

pub(super) struct ProblemFile {
    pub path: PathBuf,
    /// From the deepest folder that holds all the paths given.
    pub relative: PathBuf,
    /// `None` if the file cannot be read.
    pub sha256: Option<String>,
}

impl ProblemFile {
    pub fn name(&self) -> String {
        self.relative
            .iter()
            .map(|part| part.to_string_lossy())
            .join("/")
    }
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// The files among `paths` and the problems below the folders among them, in order of their names.
pub(super) fn find(paths: &[PathBuf]) -> Result<Vec<ProblemFile>, Error> {
    let (mut found, mut folders) = (Vec::new(), Vec::new());
    for path in paths {
        let real =
            |place: &Path| fs::canonicalize(place).map_err(|cause| Error::in_file(path, cause));
        if path.is_dir() {
            let folder = real(path)?;
            found.extend(below(&folder).map_err(|cause| Error::in_file(path, cause))?);
            folders.push(folder);
        } else if let (true, Some(name)) = (path.is_file(), path.file_name()) {
            // A link keeps its own name.
            let folder = real(&path.with_file_name("."))?;
            found.push(folder.join(name));
            folders.push(folder);
        } else {
            return Err(Error::in_file(
                path,
                "a batch needs a file or a folder, and there is none here",
            ));
        }
    }
    if found.is_empty() {
        return Err(Error::Usage(
            "found no problem: no file ends in .ari, .trs, .srs or .xml",
        ));
    }
    let holds_all = |base: &&Path| folders.iter().all(|folder| folder.starts_with(base));
    let base = folders[0].ancestors().find(holds_all);
    let base = base.ok_or(Error::Usage("the problems of a batch must be on one drive"))?;
    let describe = |path: PathBuf| ProblemFile {
        relative: path.components().skip(base.components().count()).collect(),
        sha256: files::read(&path).ok().map(|bytes| sha256(&bytes)),
        path,
    };
    Ok(found.into_iter().sorted().dedup().map(describe).collect())
}

fn below(folder: &Path) -> Result<Vec<PathBuf>, walkdir::Error> {
    let is_wanted = |entry: &DirEntry| {
        let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
        !is_hidden && !folder::holds_certificates(entry.path())
    };
    let walk = WalkDir::new(folder).min_depth(1).follow_links(true);
    let mut files = Vec::new();
    for entry in walk.into_iter().filter_entry(is_wanted) {
        match entry {
            Ok(entry) if entry.file_type().is_file() => files.push(entry.into_path()),
            Ok(_) => {}
            Err(error) if error.loop_ancestor().is_some() => {}
            // A broken link becomes one unreadable problem.
            Err(error) => match error.path().filter(|path| path.is_symlink()) {
                Some(link) => files.push(link.to_owned()),
                None => return Err(error),
            },
        }
    }
    files.retain(|file| {
        let extension = file.extension().unwrap_or_default();
        EXTENSIONS
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    });
    Ok(files)
}

/// One of several equal parts of a batch.
#[derive(Clone, Copy)]
pub(crate) struct Shard {
    /// From 1.
    number: usize,
    count: usize,
}

impl Shard {
    /// Neighbours are often alike in cost, so they go to different shards.
    pub(super) fn select<T>(self, all: &[T]) -> Vec<&T> {
        all.iter()
            .skip(self.number - 1)
            .step_by(self.count)
            .collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split('/').map(str::parse).collect_tuple() {
            Some((Ok(number), Ok(count))) if (1..=count).contains(&number) => {
                Ok(Self { number, count })
            }
            _ => Err("expected I/N with I from 1 to N, such as 3/8"),
        }
    }
}
