//! What a lower bound needs to know of the rules, beyond their [`System`]: which may be used in a
//! proof, and which count.

use crate::rewriting::System;
use popstar_schema::Problem;
use popstar_schema::term::{Rule, Set, Symbol, Term, Var, View};
use std::ops::Deref;

#[derive(Clone, Copy)]
pub(super) struct IndexedRule<'a> {
    pub original: &'a Rule,
    /// In variables that no term of the search has.
    pub renamed: &'a Rule,
    pub strict: bool,
}

pub(super) struct Rules<'a> {
    problem: &'a Problem,
    system: System,
    is_well_formed: Vec<bool>,
    start_symbols: Set<Symbol>,
}

impl Deref for Rules<'_> {
    type Target = System;

    fn deref(&self) -> &System {
        &self.system
    }
}

impl<'a> Rules<'a> {
    /// `None` if some left side is a variable: then no term is a normal form.
    pub(super) fn of(problem: &'a Problem) -> Option<Self> {
        let have_roots = problem.rules().all(|rule| rule.lhs.root().is_some());
        have_roots.then(|| Self {
            problem,
            system: System::of(problem.rules()),
            is_well_formed: problem.rules().map(Rule::is_well_formed).collect(),
            start_symbols: problem.start_symbols(),
        })
    }

    pub(super) fn is_start_symbol(&self, symbol: Symbol) -> bool {
        self.start_symbols.contains(&symbol)
    }

    /// The start symbols that have rules.
    pub(super) fn start_symbols(&self) -> impl Iterator<Item = Symbol> {
        self.defined()
            .filter(|&symbol| self.is_start_symbol(symbol))
    }

    /// The well-formed rules with this root. Proofs use no others.
    pub(super) fn defining(
        &self,
        symbol: Symbol,
    ) -> impl DoubleEndedIterator<Item = IndexedRule<'_>> + Clone {
        let indices = self.system.defining(symbol).iter().copied();
        indices
            .filter(|&index| self.is_well_formed[index])
            .map(|index| IndexedRule {
                original: &self.system.rules()[index],
                renamed: self.system.renamed(index),
                strict: index < self.problem.strict.len(),
            })
    }

    /// Whether some instance of `term` may be a redex.
    pub(super) fn may_be_redex(&self, term: &Term) -> bool {
        let overlaps = |&index: &usize| {
            let mut bound = Vec::new();
            fits(&self.system.rules()[index].lhs, term, &mut bound) && agree(&bound)
        };
        term.root()
            .is_some_and(|root| self.system.defining(root).iter().any(overlaps))
    }
}

/// Whether no symbols clash. Collects what the variables of `lhs` stand for.
fn fits<'t>(lhs: &Term, term: &'t Term, bound: &mut Vec<(Var, &'t Term)>) -> bool {
    match (lhs.view(), term.view()) {
        (View::Var(var), _) => {
            bound.push((var, term));
            true
        }
        (_, View::Var(_)) => true,
        (View::App(f, patterns), View::App(g, args)) => {
            f == g
                && patterns
                    .iter()
                    .zip(args)
                    .all(|(pattern, arg)| fits(pattern, arg, bound))
        }
    }
}

/// Whether nothing that a repeated variable stands for clashes with its first value.
fn agree(bound: &[(Var, &Term)]) -> bool {
    bound.iter().enumerate().all(|(index, (var, value))| {
        let first = bound[..index].iter().find(|(earlier, _)| earlier == var);
        first.is_none_or(|(_, first)| fits(first, value, &mut Vec::new()))
    })
}
