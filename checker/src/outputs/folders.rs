//! Finds files in folders.

use popstar_schema::ReadError;
use popstar_schema::files::name_of;
use std::path::{Path, PathBuf};
use walkdir::WalkDir;

/// A file, with its path from the folder in which it was found.
pub struct Found {
    pub path: PathBuf,
    pub relative: String,
}

impl Found {
    /// A file that was named by itself.
    pub fn given(path: &Path) -> Self {
        let (path, relative) = (path.to_owned(), name_of(path));
        Self { path, relative }
    }

    pub fn has_extension(&self, extensions: &[&str]) -> bool {
        let own = self.path.extension().unwrap_or_default();
        extensions
            .iter()
            .any(|extension| own.eq_ignore_ascii_case(extension))
    }
}

/// The files below `folder` that are not hidden, in the order of their names.
pub fn files(folder: &Path) -> Result<Vec<Found>, ReadError> {
    if !folder.is_dir() {
        return Err(ReadError::in_file(&name_of(folder), "this is not a folder"));
    }
    let walk = WalkDir::new(folder)
        .min_depth(1)
        .follow_links(true)
        .sort_by_file_name();
    let is_visible =
        |entry: &walkdir::DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    let mut found = Vec::new();
    for entry in walk.into_iter().filter_entry(is_visible) {
        let path = match entry {
            Ok(entry) if entry.file_type().is_file() => entry.into_path(),
            Ok(_) => continue,
            // A link to a folder above leads only to files that are found anyway.
            Err(error) if error.loop_ancestor().is_some() => continue,
            Err(error) => match error.path() {
                // A broken link fails when it is read, and by itself.
                Some(path) if path.is_symlink() && !path.exists() => path.to_owned(),
                _ => return Err(ReadError::in_file(&name_of(folder), error)),
            },
        };
        let relative = name_of(path.strip_prefix(folder).unwrap_or(&path));
        found.push(Found { path, relative });
    }
    Ok(found)
}

/// Like [`files`], but only the certificates of a folder that `popstar batch` wrote.
pub fn outputs(folder: &Path) -> Result<Vec<Found>, ReadError> {
    let certificates = folder.join("certificates");
    let is_batch = certificates.is_dir() && folder.join("results.jsonl").is_file();
    files(if is_batch { &certificates } else { folder })
}
