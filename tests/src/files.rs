//! Fixtures, the optional corpus, outside tools and scratch folders.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, thread};
use tempfile::TempDir;
use walkdir::WalkDir;

/// The root of the repository.
pub fn root() -> &'static Path {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    tests.parent().expect("the workspace")
}

/// A file or folder under `fixtures/`.
#[track_caller]
pub fn fixture(name: &str) -> PathBuf {
    existing(root().join("fixtures").join(name))
}

/// The parts of a corpus that no public repository has, so that `scripts/corpus` leaves them out.
const NOT_PUBLIC: [&str; 2] = ["cpf", "known/innermost-pop-star.tsv"];

/// A file or folder of the third-party corpus, if `POPSTAR_CORPUS` names one. Only a part that is
/// not public may be missing from it.
#[track_caller]
pub fn corpus(name: &str) -> Option<PathBuf> {
    let Some(folder) = env::var_os("POPSTAR_CORPUS").filter(|folder| !folder.is_empty()) else {
        say_skipped("POPSTAR_CORPUS is not set; scripts/corpus lays one out");
        return None;
    };
    let path = existing(root().join(folder)).join(name);
    if !path.exists() && NOT_PUBLIC.iter().any(|part| name.starts_with(part)) {
        say_skipped(&format!(
            "the corpus lacks {name}, which no public repository has"
        ));
        return None;
    }
    Some(existing(path))
}

/// Whether `program` is installed. A test skips without it, unless `POPSTAR_REQUIRE_TOOLS` is set.
#[track_caller]
pub fn has_tool(program: &str) -> bool {
    let found = Command::new(program).arg("--version").output().is_ok();
    if !found {
        let required = env::var_os("POPSTAR_REQUIRE_TOOLS").is_some();
        assert!(!required, "{program} is not installed");
        say_skipped(&format!("{program} is not installed"));
    }
    found
}

/// The files below `folder` with this extension, sorted. There must be some.
#[track_caller]
pub fn files_under(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let entries = WalkDir::new(&folder).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.expect("a readable folder").into_path());
    let files: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect();
    assert!(
        !files.is_empty(),
        "no .{extension} in {:?}",
        folder.as_ref()
    );
    files
}

#[track_caller]
fn existing(path: PathBuf) -> PathBuf {
    assert!(path.exists(), "{} does not exist", path.display());
    path
}

/// The test runner would hide what `eprintln!` says in a test that passes.
fn say_skipped(reason: &str) {
    let test = thread::current();
    let line = format!("skipped {}: {reason}\n", test.name().unwrap_or("a test"));
    io::stderr()
        .write_all(line.as_bytes())
        .expect("standard error");
}

/// A folder that is removed when the test ends.
pub struct Scratch(TempDir);

impl Default for Scratch {
    fn default() -> Self {
        Self(TempDir::new().expect("a temporary folder"))
    }
}

impl Scratch {
    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    /// Writes a file, with the folders that lead to it, and gives its path.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a folder")).expect("a writable folder");
        fs::write(&path, contents).expect("a writable file");
        path
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(existing(self.path(name))).expect("a text file")
    }
}
