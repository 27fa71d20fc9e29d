//! Rewrite rules and their syntactic properties.

use super::{Map, Set, Substitution, Symbol, Term, Var, Variant};

const SMALL_RULE: usize = 40;

/// A rewrite rule. Equality is syntactic, variable names included.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rule {
    /// The pattern that a term must match.
    pub lhs: Term,
    /// What that term becomes.
    pub rhs: Term,
}

impl Rule {
    /// The rule `lhs -> rhs`.
    pub fn new(lhs: Term, rhs: Term) -> Self {
        Self { lhs, rhs }
    }
}

#[doc(hidden)]
impl Rule {
    /// The number of symbols and variables when written out, saturating.
    pub fn size(&self) -> usize {
        self.lhs.size().saturating_add(self.rhs.size())
    }

    /// This rule up to renaming. Unlike [`Rule::canonical`], it does not unfold shared terms.
    pub fn variant(&self) -> Variant<'_, 2> {
        Variant([&self.lhs, &self.rhs])
    }

    /// Every occurrence of a function symbol, left side first.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.lhs.symbols().chain(self.rhs.symbols())
    }

    /// The first variable of the right side that the left side lacks.
    pub fn extra_var(&self) -> Option<Var> {
        // Most rules are so small that a set would cost more than it saves.
        if self.size() <= SMALL_RULE {
            return first_var(&self.rhs, &|var| {
                first_var(&self.lhs, &|bound| bound == var).is_none()
            });
        }
        let bound: Set<Var> = self.lhs.vars().collect();
        self.rhs.vars().find(|var| !bound.contains(var))
    }

    /// Whether the left side is no variable and binds every variable of the right side.
    pub fn is_well_formed(&self) -> bool {
        self.lhs.root().is_some() && self.extra_var().is_none()
    }

    /// The first variable that occurs more often on the right than on the left.
    pub fn duplicated_var(&self) -> Option<Var> {
        let mut surplus: Map<Var, isize> = Map::default();
        for (side, weight) in [(&self.rhs, 1), (&self.lhs, -1)] {
            for var in side.vars() {
                *surplus.entry(var).or_default() += weight;
            }
        }
        surplus
            .into_iter()
            .find_map(|(var, count)| (count > 0).then_some(var))
    }

    #[must_use]
    pub fn map_vars(&self, replace: &mut impl FnMut(Var) -> Term) -> Rule {
        Rule::new(self.lhs.map_vars(replace), self.rhs.map_vars(replace))
    }

    #[must_use]
    pub fn apply(&self, substitution: &Substitution) -> Rule {
        Rule::new(self.lhs.apply(substitution), self.rhs.apply(substitution))
    }

    /// The same rule with its variables numbered in order of appearance. Two rules are equal up
    /// to renaming exactly if their canonical forms are equal.
    #[must_use]
    pub fn canonical(&self) -> Rule {
        let mut seen = Set::default();
        self.map_vars(&mut |var| Term::var(Var::Fresh(seen.insert_full(var).0 as u32)))
    }
}

fn first_var(term: &Term, is_wanted: &impl Fn(Var) -> bool) -> Option<Var> {
    match term.as_var() {
        Some(var) => is_wanted(var).then_some(var),
        None => term.args().iter().find_map(|arg| first_var(arg, is_wanted)),
    }
}
