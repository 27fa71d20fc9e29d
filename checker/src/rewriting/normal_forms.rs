//! The strategy, as a set Q of terms: a term is normal if no subterm is an instance of one.

use super::{Index, match_term};
use crate::meter::Meter;
use crate::violation::Result;
use popstar_schema::term::{Rule, Set, Symbol, Term};

const PATTERN_BYTES: usize = 32;

pub(crate) struct NormalForms {
    patterns: Set<Term>,
    index: Index,
    bytes: usize,
}

impl NormalForms {
    pub(crate) fn new(patterns: Set<Term>) -> Self {
        let (index, index_bytes) = Index::with_bytes(&patterns);
        let bytes = index_bytes + PATTERN_BYTES * patterns.len();
        Self {
            patterns,
            index,
            bytes,
        }
    }

    /// Q.
    pub(crate) fn patterns(&self) -> &Set<Term> {
        &self.patterns
    }

    pub(crate) fn with(&self, more: impl IntoIterator<Item = Term>, meter: &Meter) -> Result<Self> {
        let patterns: Set<Term> = self.patterns.iter().cloned().chain(more).collect();
        for pattern in &patterns {
            meter.spend(pattern.size())?;
        }
        Ok(Self::new(patterns))
    }

    /// About the memory of the set and its index.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether some term of Q has this root.
    pub(super) fn has_root(&self, symbol: Symbol) -> bool {
        self.index.has_root(symbol)
    }

    /// If this is false, no instance of `term` is normal either.
    pub(crate) fn is_normal(&self, term: &Term, meter: &Meter) -> Result<bool> {
        meter.spend(term.size())?;
        for subterm in term.subterms() {
            for number in self.index.may_generalise(subterm) {
                if match_term(&self.patterns[number], subterm, meter)?.is_some() {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    pub(crate) fn has_normal_args(&self, term: &Term, meter: &Meter) -> Result<bool> {
        for arg in term.args() {
            if !self.is_normal(arg, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// A rule that may rewrite a normal term. Rewriting is innermost if there is none.
    pub(crate) fn first_normal_lhs<'a>(
        &self,
        rules: impl IntoIterator<Item = &'a Rule>,
        meter: &Meter,
    ) -> Result<Option<&'a Rule>> {
        for rule in rules {
            if !self.patterns.contains(&rule.lhs) && self.is_normal(&rule.lhs, meter)? {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }
}
