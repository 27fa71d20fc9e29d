//! Dependency tuples: each rule calls every defined subterm of its right side.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::System;
use crate::rewriting::goal::{RuleGoal, Status, Tuple, TupleGoal};
use popstar_schema::StartSignature;
use popstar_schema::proof::{PairedRule, Pairs, Step};
use popstar_schema::term::{Rule, Set, Symbol, Term};
use std::sync::Arc;

/// Also deletes the ordinary rules that no tuple uses.
pub(crate) fn apply(goal: &RuleGoal) -> Reduction<TupleGoal> {
    let signature = &goal.signature;
    let names = goal.fresh_names();
    let defined: Set<Symbol> = goal.rules().filter_map(|rule| rule.lhs.root()).collect();
    let paired = |rules: &[Rule]| -> Vec<PairedRule> {
        let pair = |rule: &Rule| {
            let calls = rule
                .rhs
                .subterms()
                .filter(|term| term.root().is_some_and(|root| defined.contains(&root)));
            names.tuple(rule.lhs.marked(), calls.map(Term::marked).collect())
        };
        rules
            .iter()
            .map(|rule| PairedRule {
                rule: rule.clone(),
                pair: pair(rule),
            })
            .collect()
    };
    let innermost_lhss: Set<Term> = goal.rules().map(|rule| rule.lhs.marked()).collect();
    let pairs = Pairs {
        strict: paired(&goal.strict),
        weak: paired(&goal.weak),
        innermost_lhss: innermost_lhss.into_iter().collect(),
    };
    let statuses = [(&pairs.strict, Status::Strict), (&pairs.weak, Status::Weak)];
    let tuples: Vec<Tuple> = statuses
        .into_iter()
        .flat_map(|(pairs, status)| {
            pairs.iter().map(move |paired| Tuple {
                rule: paired.pair.clone(),
                status,
            })
        })
        .collect();

    let usable = goal
        .system()
        .usable_from(tuples.iter().map(|tuple| &tuple.rule));
    let select = |wanted: bool| -> Vec<Rule> {
        goal.rules()
            .zip(&usable)
            .filter(|&(_, &usable)| usable == wanted)
            .map(|(rule, _)| rule.clone())
            .collect()
    };
    let marked = StartSignature {
        constructors: signature.constructors.clone(),
        defined: signature
            .defined
            .iter()
            .map(|symbol| symbol.marked())
            .collect(),
    };
    let rest = TupleGoal::new(
        tuples,
        Arc::new(System::new(select(true), goal.normal_forms.clone())),
        Arc::new(marked),
        Arc::new(names),
    );
    let removed = select(false);
    let pairs = goal.with_free_copies(pairs);
    let inner = defined.difference(&signature.defined).copied().collect();
    Reduction::new(|next| Step::DependencyTuples { inner, pairs, next }, ()).then(
        match removed.is_empty() {
            true => Reduction::none(rest),
            false => Reduction::new(|next| Step::UsableRules { removed, next }, rest),
        },
    )
}

pub(super) fn words(pairs: &Pairs) -> Words<'_> {
    Words::new(move |scene| {
        scene.section.say(
            "The tuple of a rule lists all calls in its right side, with their roots \
             marked by #. Counting steps with tuples bounds the steps with rules, so the \
             rules become weak: they still apply, but at no cost.",
        );
        scene.pairs(["Strict tuples", "Weak tuples"], pairs);
    })
}
