//! Builds the terms of one file: one arity for each name, and sizes within the limits.

use super::cursor::Word;
use super::lookalikes::Lookalikes;
use super::{ReadError, Source};
use crate::limits::{ARITY, DISTINCT_TERMS, NAME_BYTES, NAMES, TERM_DEPTH, TOTAL_TERM_SIZE};
use crate::origin::{Declarations, FirstUse, Origin};
use crate::term::{Symbol, Term, Var, composed};
use rustc_hash::FxHashMap;
use std::borrow::{Borrow, Cow};
use std::hash::Hash;

/// Why `name` cannot name a symbol, a variable or a sort, if it cannot. Every name must fit into
/// XML.
pub fn name_fault(name: &str) -> Option<String> {
    if name.is_empty() {
        return Some("a name cannot be empty".to_owned());
    }
    if name.len() > NAME_BYTES || composed(name).len() > NAME_BYTES {
        return Some(format!(
            "this name is longer than the limit of {NAME_BYTES} bytes"
        ));
    }
    let unfit = name
        .chars()
        .find(|&c| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'))?;
    Some(format!(
        "a name cannot hold the character U+{:04X}",
        unfit as u32
    ))
}

/// The number of a variable, or of a symbol with its first few arguments. Real files repeat most
/// of their subterms, and each is built once.
type Id = u32;

/// A function symbol of the file.
#[derive(Clone, Copy)]
pub(super) struct Head {
    pub symbol: Symbol,
    id: Id,
    /// Into `Terms::uses`.
    index: u32,
}

const UNUSED: usize = usize::MAX;

pub(super) struct Terms<'a> {
    source: &'a Source<'a>,
    symbols: FxHashMap<&'a str, Head>,
    uses: Vec<FirstUse>,
    variables: FxHashMap<Cow<'a, str>, Id>,
    lookalikes: Lookalikes<'a>,
    /// What a symbol with some arguments becomes with one more.
    extensions: FxHashMap<(Id, Id), Id>,
    /// By number; `None` while arguments are missing.
    terms: Vec<Option<Term>>,
    /// Finished terms that wait for their parent.
    stack: Vec<Id>,
    size: usize,
}

impl<'a> Terms<'a> {
    pub fn new(source: &'a Source<'a>) -> Self {
        Self {
            source,
            symbols: FxHashMap::default(),
            uses: Vec::new(),
            variables: FxHashMap::default(),
            lookalikes: Lookalikes::default(),
            extensions: FxHashMap::default(),
            terms: Vec::new(),
            stack: Vec::new(),
            size: 0,
        }
    }

    pub fn know(&mut self, symbol: Symbol) -> Head {
        *self.symbols.entry(symbol.name()).or_insert_with(|| {
            let constant = (symbol.arity() == 0).then(|| Term::app(symbol, []));
            let id = number(&mut self.terms, constant);
            let index = self.uses.len() as u32;
            self.uses.push(FirstUse {
                symbol,
                at: UNUSED,
                is_deliberate: false,
            });
            Head { symbol, id, index }
        })
    }

    /// Notes that the known constant `name` is written `name()`.
    pub fn mark_deliberate(&mut self, name: Word) {
        if let Some(head) = self.known(name) {
            self.uses[head.index as usize].is_deliberate = true;
        }
    }

    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub fn first_uses(&self) -> impl Iterator<Item = &FirstUse> {
        self.uses.iter().filter(|first| first.at != UNUSED)
    }

    pub fn into_origin(mut self, declarations: Declarations) -> Origin {
        self.uses.retain(|first| first.at != UNUSED);
        let (name, text) = (self.source.name(), self.source.text());
        Origin::new(name, text, declarations, self.uses)
    }

    #[inline]
    pub fn known(&self, name: Word) -> Option<Head> {
        look_up(&self.symbols, name)
    }

    pub fn is_variable(&self, name: Word) -> bool {
        look_up(&self.variables, name).is_some()
    }

    pub fn check_name(&self, name: Word) -> Result<(), ReadError> {
        if self.symbols.len() + self.variables.len() >= NAMES {
            return Err(self.too_many(name.at, "names", NAMES));
        }
        name_fault(name.text).map_or(Ok(()), |fault| Err(self.source.error(name.at, fault)))
    }

    /// For the first mention of a symbol or a variable.
    fn admit(&mut self, name: Word<'a>) -> Result<(), ReadError> {
        self.check_name(name)?;
        let is_guessed = self.source.is_code_page_guessed();
        let fault = is_guessed
            .then(|| self.lookalikes.admit(name.text))
            .flatten();
        fault.map_or(Ok(()), |fault| Err(self.source.error(name.at, fault)))
    }

    /// The known name that `text` starts with in the form `|a\|b|`, and the length of that form.
    pub fn escaped_name(&self, text: &str) -> Option<(&'a str, usize)> {
        let escaped = self
            .symbols
            .iter()
            .filter(|(name, _)| name.contains(['|', '\\']));
        let mut forms = escaped.map(|(&name, head)| (name, head.symbol.to_string()));
        let (name, form) = forms.find(|(_, form)| text.starts_with(form))?;
        Some((name, form.len()))
    }

    /// The symbol of this name. Its first mention fixes its arity.
    pub fn symbol(&mut self, name: Word<'a>, arity: usize) -> Result<Head, ReadError> {
        match self.known(name) {
            Some(head) if head.symbol.arity() == arity => Ok(head),
            Some(head) => Err(self.arity_clash(head, name.at, arity)),
            None if arity > ARITY => Err(self.too_many(name.at, "arguments", ARITY)),
            None => {
                self.admit(name)?;
                Ok(self.know(Symbol::new(name.text, arity)))
            }
        }
    }

    pub fn variable(&mut self, name: Word<'a>) -> Result<Id, ReadError> {
        if let Some(id) = look_up(&self.variables, name) {
            return Ok(id);
        }
        self.admit(name)?;
        let id = number(&mut self.terms, Some(Term::var(Var::named(name.text))));
        self.variables.insert(composed(name.text), id);
        Ok(id)
    }

    /// Counts a term that starts at `at`, `depth` levels below the root. The result is the mark
    /// for [`Terms::push_application`].
    #[inline]
    pub fn begin(&mut self, at: usize, depth: usize) -> Result<usize, ReadError> {
        self.size += 1;
        if depth >= TERM_DEPTH {
            Err(self.too_many(at, "levels of nesting", TERM_DEPTH))
        } else if self.size > TOTAL_TERM_SIZE {
            Err(self.too_many(at, "symbols in all terms", TOTAL_TERM_SIZE))
        } else {
            Ok(self.stack.len())
        }
    }

    pub fn push_variable(&mut self, name: Word<'a>) -> Result<(), ReadError> {
        self.variable(name).map(|id| self.stack.push(id))
    }

    /// Applies `name` to the terms pushed since `mark`.
    pub fn push_application(&mut self, name: Word<'a>, mark: usize) -> Result<(), ReadError> {
        let head = self.symbol(name, self.stack.len() - mark)?;
        self.push_known(head, name.at, mark)
    }

    #[inline]
    pub fn push_known(&mut self, head: Head, at: usize, mark: usize) -> Result<(), ReadError> {
        let args = &self.stack[mark..];
        if args.len() != head.symbol.arity() {
            return Err(self.arity_clash(head, at, args.len()));
        }
        let first = &mut self.uses[head.index as usize].at;
        *first = at.min(*first);
        let first_new = self.terms.len();
        let id = args.iter().fold(head.id, |id, &arg| {
            let extension = self.extensions.entry((id, arg));
            *extension.or_insert_with(|| number(&mut self.terms, None))
        });
        if self.terms.len() > DISTINCT_TERMS {
            return Err(self.too_many(at, "arguments in distinct subterms", DISTINCT_TERMS));
        } else if id as usize >= first_new {
            let term = Term::app(head.symbol, args.iter().map(|&arg| self.term(arg)));
            self.terms[id as usize] = Some(term);
        }
        self.stack.truncate(mark);
        self.stack.push(id);
        Ok(())
    }

    /// The term pushed last.
    pub fn pop(&mut self) -> Term {
        let id = self.stack.pop().expect("a term was pushed");
        self.term(id)
    }

    fn term(&self, id: Id) -> Term {
        let term = self.terms[id as usize].clone();
        term.expect("only finished terms are pushed")
    }

    #[cold]
    fn arity_clash(&self, head: Head, at: usize, found: usize) -> ReadError {
        let (name, arity) = (head.symbol.name(), head.symbol.arity());
        self.source.error(
            at,
            format!("`{name}` has arity {arity}, but arity {found} here"),
        )
    }

    #[cold]
    pub fn too_many(&self, at: usize, what: &str, limit: usize) -> ReadError {
        self.source
            .unsupported(at, format!("more {what} than the limit of {limit}"))
    }
}

#[inline]
fn look_up<K: Borrow<str> + Eq + Hash, T: Copy>(names: &FxHashMap<K, T>, name: Word) -> Option<T> {
    let recomposed = || {
        names.get(
            &*Some(name.text)
                .filter(|text| !text.is_ascii())
                .map(composed)?,
        )
    };
    names.get(name.text).or_else(recomposed).copied()
}

fn number(terms: &mut Vec<Option<Term>>, term: Option<Term>) -> Id {
    terms.push(term);
    (terms.len() - 1) as Id
}
