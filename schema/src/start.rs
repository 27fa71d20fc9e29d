//! Asking about the calls of some functions only.

use crate::term::{Map, Printable, Rule, Set, Symbol};
use crate::{Problem, StartSignature, StartTerms};
use strsim::osa_distance;
use thiserror::Error;

/// Only so many characters of a name are compared, since that takes quadratic time.
const COMPARED_LENGTH: usize = 60;

/// Why some names cannot be the start symbols of a problem.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum StartError {
    /// The list of names is empty.
    #[error("no start symbol is named")]
    NoName,
    /// The rules have this symbol, but none of them defines it.
    #[error("the start symbol `{}` is a constructor: no rule defines it", Printable(.0))]
    Constructor(String),
    /// The rules lack this symbol.
    #[error("the start symbol `{}` is no function of the problem{}", Printable(.name), suggestion(.nearest.as_deref()))]
    Unknown {
        /// The name as given.
        name: String,
        /// The function whose name is most like it, if the problem has any function.
        nearest: Option<String>,
    },
}

fn suggestion(nearest: Option<&str>) -> String {
    nearest.map_or(String::new(), |name| {
        format!("; the nearest is `{}`", Printable(name))
    })
}

impl Problem {
    /// The same rules, with the question what calls of the named functions cost. Their arguments
    /// are any constructor terms, and the steps of the functions that they call count too. This
    /// replaces any earlier choice.
    ///
    /// ```
    /// use popstar_schema::Problem;
    ///
    /// let text = b"(VAR x) (RULES half(s(s(x))) -> s(half(x))  loop(x) -> loop(x))";
    /// let problem = Problem::read("a.trs", text)?;
    /// assert!(problem.clone().with_start_symbols(["half"]).is_ok());
    /// let error = problem.with_start_symbols(["halve"]).unwrap_err();
    /// assert!(error.to_string().ends_with("the nearest is `half`"));
    /// # Ok::<(), popstar_schema::ReadError>(())
    /// ```
    ///
    /// # Errors
    /// If there is no name, or no rule defines one of them.
    pub fn with_start_symbols(
        mut self,
        names: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, StartError> {
        let mut signature = self.default_signature();
        let functions: Set<&str> = signature.defined.iter().map(|f| f.name()).collect();
        let mut chosen = Set::default();
        for name in names {
            let name = name.as_ref();
            let known = functions.get(name);
            chosen.insert(*known.ok_or_else(|| no_function(name, &signature))?);
        }
        if chosen.is_empty() {
            return Err(StartError::NoName);
        }
        signature.defined.retain(|f| chosen.contains(f.name()));
        self.start_terms = StartTerms::Basic((chosen != functions).then_some(signature));
        Ok(self)
    }
}

#[doc(hidden)]
impl Problem {
    /// The *start symbols*: those that a start term may have at its root. A search for bounds
    /// starts from these, which may be fewer than the symbols that have rules.
    pub fn start_symbols(&self) -> Set<Symbol> {
        match &self.start_terms {
            StartTerms::All(Some(symbols)) => symbols.clone(),
            StartTerms::All(None) => self.rules().flat_map(Rule::symbols).collect(),
            StartTerms::Basic(_) => self.start_signature().defined,
        }
    }

    /// The symbols of the basic terms that are start terms, for runtime complexity.
    pub fn start_signature(&self) -> StartSignature {
        match &self.start_terms {
            StartTerms::Basic(Some(signature)) => signature.clone(),
            _ => self.default_signature(),
        }
    }

    /// The start symbols, if the start terms are just what [`Self::with_start_symbols`] makes of
    /// some of the functions.
    pub fn chosen_start_symbols(&self) -> Option<&Set<Symbol>> {
        let StartTerms::Basic(Some(stated)) = &self.start_terms else {
            return None;
        };
        let all = self.default_signature();
        let is_choice = stated.constructors == all.constructors
            && (1..all.defined.len()).contains(&stated.defined.len())
            && stated.defined.is_subset(&all.defined);
        is_choice.then_some(&stated.defined)
    }

    /// The symbols in `seeds`, those in their rules, and so on.
    pub fn symbols_reached_from(&self, seeds: impl IntoIterator<Item = Symbol>) -> Set<Symbol> {
        let mut reached: Set<Symbol> = seeds.into_iter().collect();
        let mut by_root: Map<Symbol, Vec<&Rule>> = Map::default();
        for rule in self.rules() {
            match rule.lhs.root() {
                Some(root) => by_root.entry(root).or_default().push(rule),
                None => reached.extend(rule.symbols()),
            }
        }
        let mut done = 0;
        while let Some(symbol) = reached.get_index(done) {
            let rules = by_root.get(symbol).into_iter().flatten();
            reached.extend(rules.flat_map(|rule| rule.symbols()));
            done += 1;
        }
        reached
    }
}

pub(crate) fn no_function(name: &str, signature: &StartSignature) -> StartError {
    if signature.constructors.iter().any(|c| c.name() == name) {
        return StartError::Constructor(name.to_owned());
    }
    let compared =
        |name: &str| String::from_iter(name.chars().take(COMPARED_LENGTH)).to_lowercase();
    let typed = compared(name);
    let functions = signature.defined.iter().map(|f| f.name());
    let nearest = functions.min_by_key(|function| osa_distance(&typed, &compared(function)));
    StartError::Unknown {
        name: name.to_owned(),
        nearest: nearest.map(str::to_owned),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::parse_rules;

    fn problem() -> Problem {
        let rules = "main(x) -> twice(x)  twice(s(x)) -> s(s(twice(x)))  other(nil) -> main(nil)";
        Problem::innermost(parse_rules("x", rules), Vec::new())
    }

    fn names(symbols: &Set<Symbol>) -> Vec<&str> {
        symbols.iter().map(|symbol| symbol.name()).collect()
    }

    #[test]
    fn a_choice_keeps_all_constructors_and_ignores_order_and_repeats() {
        let chosen = problem().with_start_symbols(["twice", "main", "twice"]);
        let chosen = chosen.unwrap();
        assert_eq!(names(&chosen.start_symbols()), ["main", "twice"]);
        assert_eq!(names(&chosen.start_signature().constructors), ["s", "nil"]);
        assert_eq!(chosen.chosen_start_symbols(), Some(&chosen.start_symbols()));
        let all = chosen.with_start_symbols(["other", "main", "twice"]);
        assert_eq!(all, Ok(problem()));
    }

    #[test]
    fn only_functions_can_start() {
        let error = |names: &[&str]| problem().with_start_symbols(names).unwrap_err();
        assert_eq!(error(&[]), StartError::NoName);
        assert_eq!(error(&["nil"]), StartError::Constructor("nil".into()));
        assert_eq!(
            error(&["main", "Twcie"]).to_string(),
            "the start symbol `Twcie` is no function of the problem; the nearest is `twice`"
        );
    }

    #[test]
    fn callers_are_not_reached() {
        let reached = problem().symbols_reached_from([Symbol::new("main", 1)]);
        assert_eq!(names(&reached), ["main", "twice", "s"]);
    }
}
