//! Dependency tuples, and the symbols that are made up for them.

use crate::rewriting::tuple::{calls, compound};
use popstar_schema::term::{Rule, Set, Symbol, Term, Var};

/// Where two tuples become one, the greater status stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Status {
    /// Weak, and an earlier step has bounded its uses, so that other bounds may build on that.
    /// These tuples are the set K of knowledge propagation.
    Known,
    /// Its uses are free.
    Weak,
    /// Its uses are counted.
    Strict,
}

/// A dependency tuple, and whether its uses are counted.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tuple {
    pub rule: Rule,
    pub status: Status,
}

impl Tuple {
    pub(crate) fn calls(&self) -> &[Term] {
        calls(&self.rule)
    }

    pub(crate) fn compound(&self) -> Option<Symbol> {
        compound(&self.rule)
    }

    /// The terms that are normal forms in every use of the tuple.
    pub(crate) fn normal(&self) -> &[Term] {
        self.rule.lhs.args()
    }

    pub(crate) fn is_strict(&self) -> bool {
        self.status == Status::Strict
    }
}

/// Names that no symbol of the problem has.
#[derive(Debug)]
pub(crate) struct FreshNames {
    suffix: String,
}

impl FreshNames {
    const COMPOUND: &str = "com";
    const STUCK: &str = "stuck";

    pub(crate) fn avoiding(symbols: impl Iterator<Item = Symbol>) -> Self {
        let primes = |name: &str| name.len() - name.trim_end_matches('\'').len();
        let similar = symbols
            .map(Symbol::name)
            .filter(|name| name.starts_with(Self::COMPOUND) || name.starts_with(Self::STUCK));
        let clashing = similar.filter(|name| {
            let stem = name.trim_end_matches('\'');
            stem == Self::STUCK
                || stem
                    .strip_prefix(Self::COMPOUND)
                    .is_some_and(|arity| arity.parse::<usize>().is_ok())
        });
        Self {
            suffix: "'".repeat(clashing.map(|name| primes(name) + 1).max().unwrap_or(0)),
        }
    }

    /// The tuple `lhs -> com(calls)`.
    pub(crate) fn tuple(&self, lhs: Term, calls: Vec<Term>) -> Rule {
        let compound = Symbol::new(
            &format!("{}{}{}", Self::COMPOUND, calls.len(), self.suffix),
            calls.len(),
        );
        Rule::new(lhs, Term::app(compound, calls))
    }

    /// A constant that stands for any call to which no rule applies.
    pub(crate) fn stuck(&self) -> Symbol {
        Symbol::new(&format!("{}{}", Self::STUCK, self.suffix), 0)
    }
}

/// The rule with its variables named x1, x2, …, so that variants become equal.
pub(super) fn with_plain_variables(rule: &Rule) -> Rule {
    let mut seen = Set::default();
    rule.map_vars(&mut |var| Term::var(Var::named(&format!("x{}", seen.insert_full(var).0 + 1))))
}
