//! A sub-problem of strict and weak rules.

use super::FreshNames;
use crate::rewriting::{NormalForms, System};
use popstar_schema::proof::Pairs;
use popstar_schema::term::{Rule, Set, Term};
use popstar_schema::{Problem, StartSignature};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct RuleGoal {
    pub strict: Vec<Rule>,
    pub weak: Vec<Rule>,
    /// The strict rules that the problem lists as cost-free too.
    pub also_free: Arc<Set<Rule>>,
    pub normal_forms: Arc<NormalForms>,
    pub signature: Arc<StartSignature>,
}

impl RuleGoal {
    pub(crate) fn of(problem: &Problem) -> Self {
        let strict: Set<Rule> = problem.strict.iter().cloned().collect();
        let (also_free, weak): (Set<Rule>, Set<Rule>) =
            (problem.weak.iter().cloned()).partition(|rule| strict.contains(rule));
        Self {
            strict: strict.into_iter().collect(),
            weak: weak.into_iter().collect(),
            also_free: Arc::new(also_free),
            normal_forms: Arc::new(NormalForms::of(problem.rules())),
            signature: Arc::new(problem.start_signature()),
        }
    }

    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rule> + Clone {
        self.strict.iter().chain(&self.weak)
    }

    /// The search has no use for the cost-free copy of a strict rule, but CeTA demands its pair.
    pub(crate) fn with_free_copies(&self, mut pairs: Pairs) -> Pairs {
        let copies = (pairs.strict.iter()).filter(|paired| self.also_free.contains(&paired.rule));
        pairs.weak.extend(copies.cloned());
        pairs
    }

    /// Names for new symbols. They also avoid the roots of deleted rules, which still block steps.
    pub(crate) fn fresh_names(&self) -> FreshNames {
        let StartSignature {
            constructors,
            defined,
        } = &*self.signature;
        let roots = self.normal_forms.left_sides().filter_map(Term::root);
        FreshNames::avoiding(constructors.iter().chain(defined).copied().chain(roots))
    }

    pub(crate) fn system(&self) -> System {
        System::new(self.rules().cloned().collect(), self.normal_forms.clone())
    }

    pub(crate) fn without(&self, removed: &[Rule]) -> Self {
        let removed: Set<&Rule> = removed.iter().collect();
        let kept = |rules: &[Rule]| {
            rules
                .iter()
                .filter(|rule| !removed.contains(rule))
                .cloned()
                .collect()
        };
        Self {
            strict: kept(&self.strict),
            weak: kept(&self.weak),
            ..self.clone()
        }
    }

    /// This goal with `shifted` among the weak rules.
    pub(crate) fn shift(&self, shifted: &[Rule]) -> Self {
        let mut goal = self.without(shifted);
        goal.weak.extend_from_slice(shifted);
        goal
    }
}
