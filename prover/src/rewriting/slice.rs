//! The part of a problem that its start symbols can reach.

use popstar_schema::term::{Rule, Symbol};
use popstar_schema::{Problem, StartTerms};
use std::borrow::Cow;

/// Every symbol in the rules of a slice keeps all its own rules. So the slice has the same
/// derivations from start terms as the whole, and the same normal forms over its symbols.
pub(crate) struct Slice<'a> {
    pub problem: Cow<'a, Problem>,
    pub removed: Vec<Rule>,
}

impl<'a> Slice<'a> {
    pub(crate) fn of(whole: &'a Problem) -> Self {
        Self::keeping(whole, [])
    }

    /// The slice that also has the rules of `symbols`.
    pub(crate) fn keeping(whole: &'a Problem, symbols: impl IntoIterator<Item = Symbol>) -> Self {
        let (mut problem, mut removed) = (Cow::Borrowed(whole), Vec::new());
        if whole.start_terms != StartTerms::Basic(None) {
            let reached =
                whole.symbols_reached_from(whole.start_symbols().into_iter().chain(symbols));
            let is_unreached =
                |rule: &mut Rule| rule.lhs.root().is_some_and(|f| !reached.contains(&f));
            let Problem { strict, weak, .. } = problem.to_mut();
            removed.extend(strict.extract_if(.., is_unreached));
            removed.extend(weak.extract_if(.., is_unreached));
        }
        Self { problem, removed }
    }
}
