//! The file of `--budget`: the upper bound that each function must keep to.
//!
//! ```text
//! # A comment starts with `#` and a blank, since names may start with `#` too.
//! default  O(n)
//! sort     O(n^2)
//! search   any
//! ```

use super::{ReadError, Source};
use crate::start::no_function;
use crate::term::{Map, Printable, Set, Symbol};
use crate::{Problem, StartError, UpperBound};

const DEFAULT: &str = "default";
const EXEMPT: &str = "any";

#[derive(Clone, Debug)]
pub struct CostBudget {
    file: String,
    text: String,
    /// By name. The default has none.
    entries: Map<Option<String>, Entry>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    offset: usize,
    /// `None` admits any cost.
    bound: Option<UpperBound>,
}

impl CostBudget {
    pub fn read(file: &str, bytes: &[u8]) -> Result<Self, ReadError> {
        let source = Source::decode(file, bytes)?;
        let (mut entries, mut line_end) = (Map::default(), 0);
        for line in source.text().split_inclusive('\n') {
            line_end += line.len();
            let place = |rest: &str| line_end - rest.len();
            let line = line.trim_start();
            if line.is_empty() || starts_a_comment(line) {
                continue;
            }
            let (name, rest) = split_name(line);
            let rest = rest.trim_start_matches([' ', '\t']);
            let bound = read_bound(rest).map_err(|cause| source.error(place(rest), cause))?;
            let offset = place(line);
            if (entries.insert(name.map(str::to_owned), Entry { offset, bound })).is_some() {
                let name = name.unwrap_or(DEFAULT);
                return Err(source.error(offset, format!("`{name}` has a budget already")));
            }
        }
        // A gate that asks for nothing must not pass.
        if entries.values().all(|entry| entry.bound.is_none()) {
            let cause = "the budget bounds no function; add a line such as `default O(n^2)`";
            return Err(ReadError::in_file(file, cause));
        }
        Ok(Self {
            file: file.to_owned(),
            text: source.text().to_owned(),
            entries,
        })
    }

    /// The budget of each function that has one, among those that a start term may call. Every name
    /// in the file must be one of them.
    pub fn allowances(&self, problem: &Problem) -> Result<Map<Symbol, UpperBound>, ReadError> {
        let (signature, start) = (problem.default_signature(), problem.start_symbols());
        let asked = || signature.defined.iter().filter(|it| start.contains(*it));
        let names: Set<&str> = asked().map(|function| function.name()).collect();
        for (name, entry) in &self.entries {
            let Some(name) = name.as_deref().filter(|name| !names.contains(name)) else {
                continue;
            };
            let cause = match no_function(name, &signature) {
                _ if signature.defined.iter().any(|it| it.name() == name) => {
                    "is not among the start symbols".to_owned()
                }
                StartError::Unknown {
                    nearest: Some(nearest),
                    ..
                } => format!("is no function of the problem; the nearest is `{nearest}`"),
                StartError::Constructor(_) => "is a constructor: no rule defines it".to_owned(),
                _ => "is no function of the problem".to_owned(),
            };
            let error = ReadError::in_file(&self.file, format!("`{}` {cause}", Printable(name)));
            return Err(error.at(&self.text, entry.offset));
        }
        let allowance = |&function: &Symbol| {
            let own = self.entries.get(&Some(function.name().to_owned()));
            Some((function, own.or(self.entries.get(&None))?.bound?))
        };
        Ok(asked().filter_map(allowance).collect())
    }
}

fn starts_a_comment(text: &str) -> bool {
    let rest = text.strip_prefix('#');
    rest.is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace))
}

/// The name, unless it is the word for the default, and the rest of the line. Bars quote a name.
fn split_name(line: &str) -> (Option<&str>, &str) {
    let quoted = (line.strip_prefix('|').and_then(|it| it.split_once('|')))
        .filter(|(name, rest)| !name.is_empty() && rest.starts_with(char::is_whitespace));
    if let Some((name, rest)) = quoted {
        return (Some(name), rest);
    }
    let (word, rest) = line.split_at(line.find(char::is_whitespace).unwrap_or(line.len()));
    ((word != DEFAULT).then_some(word), rest)
}

fn read_bound(text: &str) -> Result<Option<UpperBound>, &'static str> {
    let comment = text.find('#').filter(|&at| starts_a_comment(&text[at..]));
    match text[..comment.unwrap_or(text.len())].trim() {
        EXEMPT => Ok(None),
        bound => (bound.parse().map(Some)).or(Err(
            "expected `O(1)`, `O(n^k)`, `POLY` or `any` after the name",
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use itertools::Itertools;

    fn allowances(budget: &str, start: &[&str]) -> String {
        let rules = "(format TRS) (fun s 1) (fun sort 1) (fun #eq 1) (fun default 1) (fun |a b| 1)
            (rule (sort (s x)) x) (rule (#eq x) x) (rule (default x) x) (rule (|a b| x) x)";
        let mut problem = Problem::read_as_innermost("a.ari", rules.as_bytes()).unwrap();
        if !start.is_empty() {
            problem = problem.with_start_symbols(start).unwrap();
        }
        match CostBudget::read("b", budget.as_bytes()).and_then(|it| it.allowances(&problem)) {
            Ok(all) => (all.iter().map(|(f, it)| format!("{} {it}", f.name()))).join(", "),
            Err(error) => format!("{error:#}"),
        }
    }

    #[test]
    fn a_name_overrides_the_default_wherever_it_stands() {
        let budget =
            "# limits\r\n\r\n  sort\tO(n^2) # slow\r\ndefault O(n)\r\n#eq any\r\n|a b| POLY";
        let expected = "sort O(n^2), default O(n^1), a b POLY";
        assert_eq!(allowances(budget, &[]), expected);
        assert_eq!(allowances("|default| O(1)\n#", &[]), "default O(1)");
        assert_eq!(allowances("default O(1)", &["sort"]), "sort O(1)");
    }

    #[test]
    fn a_fault_has_its_place_and_its_cause() {
        for (budget, error) in [
            ("sort O(n)\n sort any", "b:2:2: `sort` has a budget already"),
            ("default any\ndefault O(1)", "b:2:1: `default` has a budget"),
            ("sort  Omega(n)", "b:1:7: expected `O(1)`"),
            ("sort\nO(n)", "b:1:5: expected `O(1)`"),
            ("# nothing\nsort any", "b: the budget bounds no function"),
            ("s O(1)", "b:1:1: `s` is a constructor"),
            (
                "\nsrot O(1)",
                "b:2:1: `srot` is no function of the problem; the nearest is `sort`",
            ),
            ("#eq O(1)", "b:1:1: `#eq` is not among the start symbols"),
        ] {
            let found = allowances(budget, &["sort"]);
            assert!(found.starts_with(error), "{found}");
        }
    }
}
