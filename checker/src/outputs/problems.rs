//! Reads problems, and finds the one that an output or a row of a table is named after.

use super::folders::{self, Found};
use popstar_schema::files::{self, name_of};
use popstar_schema::input::Question;
use popstar_schema::term::Map;
use popstar_schema::{Problem, ReadError};
use std::path::Path;

const PROBLEM_EXTENSIONS: [&str; 4] = ["ari", "trs", "srs", "xml"];
/// What may follow the name of a problem in the name of an output.
const NAME_EXTENSIONS: [&str; 10] = [
    "ari", "trs", "srs", "xml", "cpf", "cert", "proof", "out", "txt", "log",
];
const MOST_EXTENSIONS: usize = 4;

pub fn read(path: &Path, question: &Question) -> Result<Problem, ReadError> {
    question.read(&name_of(path), &files::read(path)?)
}

pub fn is_problem_file(name: &str) -> bool {
    Found::given(Path::new(name)).has_extension(&PROBLEM_EXTENSIONS)
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NoMatch {
    #[error("no problem has this name")]
    Unknown,
    #[error("the name fits both {0} and {1}")]
    Ambiguous(String, String),
}

/// The problems of a folder.
pub struct Catalogue {
    files: Vec<Found>,
    by_path: Index,
    by_other_name: Index,
}

type Index = Map<String, Vec<usize>>;

impl Catalogue {
    pub fn of_folder(folder: &Path) -> Result<Self, ReadError> {
        let mut files = folders::files(folder)?;
        files.retain(|file| file.has_extension(&PROBLEM_EXTENSIONS));
        if files.is_empty() {
            let cause = "the folder holds no problem (*.ari, *.trs, *.srs or *.xml)";
            return Err(ReadError::in_file(&name_of(folder), cause));
        }
        Ok(Self::new(files))
    }

    fn new(files: Vec<Found>) -> Self {
        let (mut by_path, mut by_other_name) = (Index::default(), Index::default());
        for (number, file) in files.iter().enumerate() {
            let path = file.relative.replace('\\', "/");
            let add = |index: &mut Index, name: String| index.entry(name).or_default().push(number);
            stems(&path).for_each(|stem| add(&mut by_path, stem.to_owned()));
            let stem = stems(&path).last().unwrap_or(&path);
            tails(stem)
                .skip(1)
                .for_each(|tail| add(&mut by_other_name, tail.to_owned()));
            if stem.contains('/') {
                for separator in ["-", "_", "__"] {
                    add(&mut by_other_name, stem.replace('/', separator));
                }
            }
        }
        Self {
            files,
            by_path,
            by_other_name,
        }
    }

    /// The problem whose path is the longest end of `name`, extensions aside.
    /// Failing that, `name` may be an end of that path, or the path with `-` or `_` for `/`.
    pub fn find(&self, name: &str) -> Result<&Found, NoMatch> {
        let name = name.replace('\\', "/");
        let name = name.trim_start_matches("./");
        let stem = stems(name).last().unwrap_or(name);
        let file_name = tails(stem).last().unwrap_or(stem);
        let flattened = || {
            let numbers = self.by_other_name.get(file_name)?;
            let is_flattened = |&number: &usize| !self.files[number].relative.contains(file_name);
            numbers.iter().all(is_flattened).then_some(numbers)
        };
        let numbers = (tails(name).flat_map(stems))
            .find_map(|path| self.by_path.get(path))
            .or_else(|| self.by_other_name.get(stem))
            .or_else(flattened);
        let path = |number: usize| self.files[number].relative.clone();
        match numbers.map_or(&[][..], Vec::as_slice) {
            [] => Err(NoMatch::Unknown),
            &[number] => Ok(&self.files[number]),
            &[first, second, ..] => Err(NoMatch::Ambiguous(path(first), path(second))),
        }
    }
}

/// `a/b/c`, `b/c`, `c`.
fn tails(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| Some(path.split_once('/')?.1))
}

/// `a.ari.xml`, `a.ari`, `a`.
fn stems(path: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(path), |path| {
        let (stem, extension) = path.rsplit_once('.')?;
        let is_known = |known: &&str| extension.eq_ignore_ascii_case(known);
        NAME_EXTENSIONS.iter().any(is_known).then_some(stem)
    })
    .take(1 + MOST_EXTENSIONS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_find_their_problem() {
        let paths = [
            "SK90/2.18.ari",
            "SK90/add.ari",
            "AG01/add.ari",
            "two.ari",
            "two.trs",
        ];
        let catalogue = Catalogue::new(paths.map(|path| Found::given(Path::new(path))).into());
        let find = |name| catalogue.find(name).map(|file| file.relative.as_str());
        for name in [
            "SK90/2.18.xml",
            "SK90/2.18.ari.xml",
            "run/SK90/2.18",
            "SK90\\2.18.ARI",
            "2.18.out",
            "2.18.ari.proof.xml.txt",
            "./2.18.out",
            "SK90-2.18.out",
            "run/SK90_2.18.proof.xml",
        ] {
            assert_eq!(find(name), Ok(paths[0]), "{name}");
        }
        assert_eq!(find("two.trs.xml"), Ok(paths[4]));
        for name in ["add.xml", "two.xml"] {
            assert!(matches!(find(name), Err(NoMatch::Ambiguous(..))), "{name}");
        }
        for name in ["SK90/2.1", "Other/2.18.ari", "2.18.ari.out.proof.xml.txt"] {
            assert_eq!(find(name), Err(NoMatch::Unknown), "{name}");
        }
    }
}
