//! Finds the few patterns among many that are worth comparing with a term.

use crate::memory::MOST_INDEX_BYTES;
use popstar_schema::term::{Map, Symbol, Term};

/// So few patterns are quicker to try than to tell apart.
const FEW: usize = 4;
/// The most positions of one pattern that are indexed, which bounds the memory for huge ones.
const POSITIONS: usize = 128;
const INDEX_BYTES: usize = 240;
const BRANCH_BYTES: usize = 160;

/// The patterns, by what they have at one position.
#[derive(Default)]
pub(crate) struct Index {
    variables: Vec<usize>,
    by_symbol: Map<Symbol, Branch>,
}

struct Branch {
    patterns: Vec<usize>,
    /// The same patterns by each of their arguments, if that is worth it.
    args: Vec<Index>,
}

impl Index {
    /// The patterns are numbered from 0.
    pub(crate) fn new<'a>(patterns: impl IntoIterator<Item = &'a Term>) -> Self {
        Self::with_bytes(patterns).0
    }

    /// The index, and about the memory that it takes.
    pub(super) fn with_bytes<'a>(patterns: impl IntoIterator<Item = &'a Term>) -> (Self, usize) {
        let (patterns, mut bytes) = (patterns.into_iter().enumerate().collect(), 0);
        (Self::within(POSITIONS, patterns, &mut bytes), bytes)
    }

    fn within(positions: usize, patterns: Vec<(usize, &Term)>, bytes: &mut usize) -> Self {
        *bytes += INDEX_BYTES + size_of::<usize>() * patterns.len();
        let mut index = Self::default();
        let mut groups: Map<Symbol, Vec<_>> = Map::default();
        for (number, pattern) in patterns {
            match pattern.root() {
                Some(symbol) => groups.entry(symbol).or_default().push((number, pattern)),
                None => index.variables.push(number),
            }
        }
        for (symbol, group) in groups {
            *bytes += BRANCH_BYTES;
            let descends =
                group.len() > FEW && symbol.arity() < positions && *bytes < MOST_INDEX_BYTES;
            let by_argument = |place: usize| {
                let args = group.iter().map(|&(n, term)| (n, &term.args()[place]));
                Self::within((positions - 1) / symbol.arity(), args.collect(), bytes)
            };
            let places = if descends { symbol.arity() } else { 0 };
            let branch = Branch {
                patterns: group.iter().map(|&(number, _)| number).collect(),
                args: (0..places).map(by_argument).collect(),
            };
            index.by_symbol.insert(symbol, branch);
        }
        index
    }

    pub(super) fn has_root(&self, symbol: Symbol) -> bool {
        self.by_symbol.contains_key(&symbol)
    }

    /// At least the patterns that `term` is an instance of.
    pub(crate) fn may_generalise(&self, term: &Term) -> impl Iterator<Item = usize> {
        self.candidates(term, false).into_iter().flatten().copied()
    }

    /// At least the patterns that unify with `term` once renamed.
    pub(crate) fn may_unify(&self, term: &Term) -> impl Iterator<Item = usize> {
        self.candidates(term, true).into_iter().flatten().copied()
    }

    /// Disjoint lists of patterns, found along the most telling path of `term`.
    fn candidates(&self, term: &Term, binds_term: bool) -> Vec<&[usize]> {
        let mut lists = match term.root().map(|root| self.by_symbol.get(&root)) {
            None if binds_term => self.by_symbol.values().map(|b| &b.patterns[..]).collect(),
            None | Some(None) => Vec::new(),
            Some(Some(branch)) => (branch.args.iter().zip(term.args()))
                .filter(|(_, arg)| !binds_term || arg.root().is_some())
                .map(|(index, arg)| index.candidates(arg, binds_term))
                .min_by_key(|lists| lists.iter().map(|list| list.len()).sum::<usize>())
                .unwrap_or_else(|| vec![&branch.patterns]),
        };
        if !self.variables.is_empty() {
            lists.push(&self.variables);
        }
        lists
    }
}
