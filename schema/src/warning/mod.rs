//! Likely slips in a problem. A slip makes rules inapplicable, and so the bound too low.

mod calls;
mod constants;
mod names;
mod sorts;
#[cfg(test)]
mod tests;

use crate::Problem;
use crate::limits::TOTAL_TERM_SIZE;
use crate::origin::{Declarations, Origin};
use crate::term::{Map, Printable, Rule, Symbol};
use std::fmt::{self, Display, Formatter};

const MOST_WARNINGS: usize = 100;

/// Something in a problem that is valid, but probably not what its author meant.
///
/// It displays as `file:line:column: message`, or as the message alone if the problem was not
/// read from a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    kind: WarningKind,
    name: String,
    suggestion: Option<String>,
    message: String,
    file: Option<String>,
    position: Option<(usize, usize)>,
}

/// The slip that a [`Warning`] suspects. It displays as `forgotten_variable` or `misspelt_call`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// A constant is named or used like a variable.
    ForgottenVariable,
    /// A symbol has no rules, but is named or used like a function.
    MisspeltCall,
}

impl Problem {
    /// The likely slips in the rules, in the order of the file, and at most 100. They are guesses,
    /// and change no answer. Each call looks at all rules anew.
    ///
    /// ```
    /// use popstar_schema::{Problem, WarningKind};
    ///
    /// let problem = Problem::read("add.trs", b"(VAR x) (RULES add(0, y) -> y  add(s(x), y) -> s(add(x, y)))")?;
    /// let warnings = problem.warnings();
    /// assert_eq!(warnings[0].kind(), WarningKind::ForgottenVariable);
    /// assert_eq!((warnings[0].name(), warnings[0].position()), ("y", Some((1, 23))));
    /// # Ok::<(), popstar_schema::ReadError>(())
    /// ```
    pub fn warnings(&self) -> Vec<Warning> {
        // Only terms that were built with sharing can be larger, and they may unfold without end.
        if self.rules().map(Rule::size).fold(0, usize::saturating_add) > TOTAL_TERM_SIZE {
            return Vec::new();
        }
        let mut functions = Functions::default();
        for rule in self.rules() {
            if let Some(root) = rule.lhs.root() {
                functions.entry(root).or_default().push(rule);
            }
        }
        let mut warnings = constants::warnings(&functions, &self.origin);
        let forgotten = warnings.iter().map(Warning::name).collect();
        let calls = calls::warnings(&functions, &forgotten, &self.origin);
        warnings.extend(calls);
        warnings.sort_by_key(Warning::position);
        warnings.truncate(MOST_WARNINGS);
        warnings
    }
}

/// The rules of each defined symbol.
type Functions<'a> = Map<Symbol, Vec<&'a Rule>>;

fn rules<'a>(functions: &Functions<'a>) -> impl Iterator<Item = &'a Rule> {
    functions.values().flatten().copied()
}

impl Warning {
    fn new(
        kind: WarningKind,
        symbol: Symbol,
        suggestion: Option<&str>,
        message: &str,
        origin: &Origin,
    ) -> Self {
        Self {
            kind,
            name: symbol.name().to_owned(),
            suggestion: suggestion.map(str::to_owned),
            message: Printable(message).to_string(),
            file: origin.file().map(str::to_owned),
            position: origin.position(symbol),
        }
    }

    /// Which slip is suspected.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The name of the suspect symbol.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name that was probably meant, if it is another one.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion.as_deref()
    }

    /// The line and the column, both counted from 1, at which a rule first uses the symbol. A
    /// problem that was not read from a file has none.
    pub fn position(&self) -> Option<(usize, usize)> {
        self.position
    }

    /// One line that says what is suspect and how to fix it, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if let (Some(file), Some((line, column))) = (&self.file, self.position) {
            write!(f, "{}:{line}:{column}: ", Printable(file))?;
        }
        f.write_str(&self.message)
    }
}

impl Display for WarningKind {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::ForgottenVariable => "forgotten_variable",
            Self::MisspeltCall => "misspelt_call",
        })
    }
}
