//! What the flags of a command ask about a problem file.

use super::ReadError;
use crate::Problem;
use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

#[derive(Clone, Debug, Default)]
pub struct Question {
    /// Whether to ignore the strategy and the start terms that the file names.
    pub innermost: bool,
    /// None stands for all functions.
    pub start: StartNames,
}

impl Question {
    pub fn read(&self, name: &str, bytes: &[u8]) -> Result<Problem, ReadError> {
        let problem = if self.innermost {
            Problem::read_as_innermost(name, bytes)
        } else {
            Problem::read(name, bytes)
        };
        self.start.impose(name, problem?)
    }
}

/// The value of `--start`: `f,g`. Bars quote a name, as in `|a,b|`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StartNames(BTreeSet<String>);

impl StartNames {
    pub fn union(lists: &[Self]) -> Self {
        Self(lists.iter().flat_map(|list| list.0.clone()).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The problem of `file` with these start symbols, if there are any.
    pub fn impose(&self, file: &str, problem: Problem) -> Result<Problem, ReadError> {
        if self.is_empty() {
            return Ok(problem);
        }
        (problem.with_start_symbols(&self.0)).map_err(|cause| ReadError::in_file(file, cause))
    }
}

impl FromStr for StartNames {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let terminated = format!("{text},");
        let (mut names, mut rest) = (BTreeSet::new(), &terminated[..]);
        while let Some((plain, after)) = rest.split_once(',') {
            let quoted = (rest.trim_start().strip_prefix('|'))
                .and_then(|inside| inside.split_once("|,"))
                .filter(|(name, _)| !name.is_empty());
            let (name, after) = quoted.unwrap_or((plain.trim(), after));
            if name.is_empty() {
                return Err("expected names of functions, separated by commas");
            }
            names.insert(name.to_owned());
            rest = after;
        }
        Ok(Self(names))
    }
}

/// Equal sets of names give equal text, which reads back as they are.
impl Display for StartNames {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (index, name) in self.0.iter().enumerate() {
            let comma = if index == 0 { "" } else { "," };
            let is_plain = !name.contains(|c: char| ",|".contains(c) || c.is_whitespace());
            let bar = if is_plain { "" } else { "|" };
            write!(f, "{comma}{bar}{name}{bar}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_sorted_and_quoted() {
        for (text, names) in [
            ("g, f,g", &["f", "g"][..]),
            ("|a,b|,|c d|", &["a,b", "c d"]),
            ("||", &["||"]),
            ("|0|,+", &["+", "0"]),
        ] {
            let read: StartNames = text.parse().unwrap();
            assert_eq!(Vec::from_iter(&read.0), names);
            assert_eq!(read.to_string().parse(), Ok(read));
        }
        for text in ["", "f,", ",f"] {
            assert!(text.parse::<StartNames>().is_err(), "{text}");
        }
    }
}
