//! Which arguments of the tuples can influence the course of a derivation.

use crate::rewriting::goal::TupleGoal;
use popstar_schema::term::{Set, Symbol, Term, Var};

pub(super) struct Relevance(Set<(Symbol, usize)>);

impl Relevance {
    /// An argument is relevant if a left side inspects it or passes it on to a relevant one.
    pub(super) fn of(goal: &TupleGoal) -> Self {
        let mut relevance = Self(Set::default());
        loop {
            let before = relevance.0.len();
            for tuple in goal.tuples() {
                let passed: Set<Var> = tuple
                    .calls()
                    .iter()
                    .flat_map(|call| relevance.args(call))
                    .flat_map(Term::vars)
                    .collect();
                let matters = |(_, arg): &(usize, &Term)| {
                    arg.as_var().is_none_or(|var| passed.contains(&var))
                };
                let args = tuple.normal().iter().enumerate().filter(matters);
                relevance
                    .0
                    .extend(args.filter_map(|(index, _)| Some((tuple.rule.lhs.root()?, index))));
            }
            if relevance.0.len() == before {
                return relevance;
            }
        }
    }

    pub(super) fn positions(&self, call: &Term) -> impl Iterator<Item = usize> {
        (0..call.args().len()).filter(|&index| {
            call.root()
                .is_some_and(|root| self.0.contains(&(root, index)))
        })
    }

    pub(super) fn args<'t>(&self, call: &'t Term) -> impl Iterator<Item = &'t Term> {
        self.positions(call).map(|index| &call.args()[index])
    }
}
