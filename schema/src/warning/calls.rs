//! Symbols without rules that look like misspelt calls.
//!
//! A suspect occurs in no left-hand side, so nothing can rewrite it or take it apart. That also
//! holds for a constructor of results, such as `pair`, so there must be more evidence: a function
//! with a similar name that fits in its place, or a call that it blocks.

use super::names::{self, Dictionary, Likeness, is_word};
use super::sorts::{Sort, Sorts};
use super::{Functions, MOST_WARNINGS, Origin, Warning, WarningKind, rules};
use crate::term::{Map, Set, Symbol};
use itertools::Itertools;

/// The constants named in `forgotten` count as variables, so that one slip draws one warning.
pub(super) fn warnings(
    functions: &Functions,
    forgotten: &Set<&str>,
    origin: &Origin,
) -> Vec<Warning> {
    let in_patterns = rules(functions).flat_map(|rule| rule.lhs.symbols());
    let matched: Set<Symbol> = in_patterns
        .filter(|it| !functions.contains_key(it))
        .collect();
    let suspects = suspects(functions, &matched, forgotten);
    if suspects.is_empty() {
        return Vec::new();
    }
    let sorts = Sorts::infer(functions);
    let program = Program {
        dictionary: Dictionary::new(functions.keys().copied()),
        inspected: matched.iter().map(|&it| sorts.of(it)[0]).collect(),
        sorts,
    };
    let judge = |(&suspect, &blocked): (&Symbol, &Option<Symbol>)| {
        let meant = program.function_meant_by(suspect, blocked.is_some());
        let message = match (meant, blocked) {
            (Some(meant), _) => format!(
                "`{suspect}` has no rules, and looks like a misspelt call; did you mean `{meant}`?"
            ),
            (None, Some(caller)) if is_word(suspect) && is_word(caller) => format!(
                "`{suspect}` has no rules, and no rule of `{caller}` matches it as an argument; \
                 correct its name, or add its rules"
            ),
            _ => return None,
        };
        let (kind, meant) = (WarningKind::MisspeltCall, meant.map(Symbol::name));
        Some(Warning::new(kind, suspect, meant, &message, origin))
    };
    let warnings = suspects.iter().filter_map(judge);
    warnings.take(MOST_WARNINGS).collect()
}

/// Each suspect, and a function that is called on it although all its rules need a constructor
/// in that argument.
fn suspects(
    functions: &Functions,
    matched: &Set<Symbol>,
    forgotten: &Set<&str>,
) -> Map<Symbol, Option<Symbol>> {
    let is_suspect = |it: &Symbol| !functions.contains_key(it) && !matched.contains(it);
    let is_constructor = |it: Symbol| !forgotten.contains(it.name());
    let mut suspects: Map<Symbol, Option<Symbol>> = Map::default();
    let mut needs_constructor: Map<(Symbol, usize), bool> = Map::default();
    for term in rules(functions).flat_map(|rule| rule.rhs.subterms()) {
        let Some(root) = term.root() else { continue };
        let Some(cases) = functions.get(&root) else {
            if !matched.contains(&root) {
                suspects.entry(root).or_default();
            }
            continue;
        };
        for (index, arg) in term.args().iter().enumerate() {
            if let Some(suspect) = arg.root().filter(|it| it.arity() > 0 && is_suspect(it))
                && *needs_constructor.entry((root, index)).or_insert_with(|| {
                    (cases.iter())
                        .all(|case| case.lhs.args()[index].root().is_some_and(is_constructor))
                })
            {
                suspects.entry(suspect).or_default().get_or_insert(root);
            }
        }
    }
    suspects
}

struct Program {
    dictionary: Dictionary,
    sorts: Sorts,
    /// The sorts whose values some rule takes apart.
    inspected: Set<Sort>,
}

impl Program {
    fn function_meant_by(&self, suspect: Symbol, blocks_a_call: bool) -> Option<Symbol> {
        let own = self.sorts.of(suspect);
        let is_inspected = self.inspected.contains(&own[0]);
        let rate = |function: Symbol| {
            let shared = own.iter().zip(self.sorts.of(function));
            let shared = shared.filter(|(own, other)| own == other).count();
            if shared == 0 && !blocks_a_call {
                return None;
            }
            let (typed, meant) = (suspect.name(), function.name());
            let likeness = names::likeness(typed, meant)?;
            // `pairs` builds each `pair`, and `add` evaluates `Add`.
            let is_namesake = meant.strip_suffix('s') == Some(typed)
                || names::is_capitalised(typed) && typed.eq_ignore_ascii_case(meant);
            let is_plausible = match likeness {
                _ if blocks_a_call => is_word(function),
                _ if is_namesake || names::is_usual_constructor(typed) => false,
                Likeness::Close => true,
                _ if !is_word(function) => false,
                Likeness::Short => {
                    shared == own.len() || is_inspected && self.sorts.of(function)[0] == own[0]
                }
                Likeness::Loose => is_inspected && 2 * shared > own.len(),
            };
            is_plausible.then_some((likeness, shared, function))
        };
        let rated = self.dictionary.near(suspect).unique().filter_map(rate);
        rated.max().map(|(.., function)| function)
    }
}
