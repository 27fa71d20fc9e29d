//! Interned function symbols and variables.

use internment::Intern;
use rustc_hash::FxBuildHasher;
use std::borrow::Cow;
use std::hash::{BuildHasher, Hash, Hasher};
use unicode_normalization::UnicodeNormalization;

/// A function symbol. Name, arity and marking all tell symbols apart, so no name that a user
/// writes denotes a marked symbol.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol(Intern<SymbolData>);

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct SymbolData {
    name: Name,
    arity: usize,
    marks: u32,
}

impl Symbol {
    pub fn new(name: &str, arity: usize) -> Self {
        let name = Name::new(name);
        Self(Intern::new(SymbolData {
            name,
            arity,
            marks: 0,
        }))
    }

    pub fn name(self) -> &'static str {
        self.0.name.text()
    }

    pub fn arity(self) -> usize {
        self.0.arity
    }

    /// How often CPF's `sharp` was applied to the plain name.
    pub fn marks(self) -> u32 {
        self.0.marks
    }

    /// The symbol f♯ for this symbol f.
    #[must_use]
    pub fn marked(self) -> Self {
        self.with_more_marks(1)
    }

    #[must_use]
    pub fn with_more_marks(self, marks: u32) -> Self {
        Self(Intern::new(SymbolData {
            marks: self.0.marks + marks,
            ..*self.0
        }))
    }
}

// Hashes depend on content alone, never on addresses, which keeps runs reproducible.
impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        SymbolData::hash(&self.0, state);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    /// A variable as a file names it.
    Named(Name),
    /// A variable made while reasoning. It differs from every named one.
    Fresh(u32),
}

impl Var {
    pub fn named(name: &str) -> Self {
        Self::Named(Name::new(name))
    }
}

/// The spelling under which a name is known. `ä` is one letter, whether typed as one or as two.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        text.into()
    } else {
        text.nfc().collect()
    }
}

/// An interned string. It lives as long as the process.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name(Intern<(Box<str>, u64)>);

impl Name {
    fn new(text: &str) -> Self {
        let text = composed(text);
        Self(Intern::new((
            (*text).into(),
            FxBuildHasher.hash_one(&*text),
        )))
    }

    pub fn text(self) -> &'static str {
        &self.0.as_ref().0
    }
}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.1);
    }
}
