//! What a warning needs to know of the file that a problem came from.

use crate::term::Symbol;
use rustc_hash::FxHashMap;
use std::fmt::{self, Debug, Formatter};
use std::sync::Arc;

/// Where a problem was read, if it was. This is no part of the problem: all origins are equal.
#[derive(Clone, Default)]
pub struct Origin(Option<Arc<File>>);

struct File {
    name: String,
    declarations: Declarations,
    symbols: FxHashMap<Symbol, Mention>,
}

struct Mention {
    line: u32,
    column: u32,
    is_deliberate: bool,
}

/// How a format tells a variable from a constant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Declarations {
    /// Variables are listed, so an oversight makes a constant.
    Variables,
    /// Symbols are listed.
    Symbols,
    /// Each occurrence says which it is.
    Occurrences,
}

/// The byte offset at which a rule first uses a symbol.
pub(crate) struct FirstUse {
    pub symbol: Symbol,
    pub at: usize,
    /// Whether the file spells out that this is a constant, as in `x()`.
    pub is_deliberate: bool,
}

impl Origin {
    pub(crate) fn new(
        name: &str,
        text: &str,
        declarations: Declarations,
        mut uses: Vec<FirstUse>,
    ) -> Self {
        uses.sort_unstable_by_key(|first| first.at);
        let (mut line, mut column, mut passed) = (1, 1, 0);
        let locate = |first: FirstUse| {
            let mut between = &text[passed..first.at];
            if let Some((lines, last)) = between.rsplit_once('\n') {
                line += 1 + lines.bytes().filter(|&byte| byte == b'\n').count() as u32;
                (column, between) = (1, last);
            }
            column += between.chars().count() as u32;
            passed = first.at;
            let mention = Mention {
                line,
                column,
                is_deliberate: first.is_deliberate,
            };
            (first.symbol, mention)
        };
        Self(Some(Arc::new(File {
            name: name.to_owned(),
            declarations,
            symbols: uses.into_iter().map(locate).collect(),
        })))
    }

    pub(super) fn file(&self) -> Option<&str> {
        Some(&self.0.as_ref()?.name)
    }

    pub(super) fn declarations(&self) -> Declarations {
        (self.0.as_ref()).map_or(Declarations::Occurrences, |file| file.declarations)
    }

    pub(super) fn position(&self, symbol: Symbol) -> Option<(usize, usize)> {
        let mention = self.mention(symbol)?;
        Some((mention.line as usize, mention.column as usize))
    }

    pub(super) fn is_deliberate(&self, symbol: Symbol) -> bool {
        self.mention(symbol).is_some_and(|it| it.is_deliberate)
    }

    fn mention(&self, symbol: Symbol) -> Option<&Mention> {
        self.0.as_ref()?.symbols.get(&symbol)
    }
}

impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl Debug for Origin {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.debug_tuple("Origin").field(&self.file()).finish()
    }
}
