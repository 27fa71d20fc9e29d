//! One narrowing step anywhere in a call that no tuple answers as it stands.

use super::Reduction;
use crate::document::{ShowGraph, Words};
use crate::rewriting::goal::TupleGoal;
use crate::rewriting::{renamed_apart, unify};
use popstar_schema::proof::{Step, Transformation};
use popstar_schema::term::{Rule, Term};

pub(crate) fn apply(goal: &TupleGoal, index: usize, call: usize) -> Option<Reduction<TupleGoal>> {
    let tuple = &goal.tuples()[index];
    let term = &tuple.calls()[call];
    let normal_forms = goal.rules.normal_forms();
    let answered_as_is = goal.graph().answers(index, call).iter().any(|&answer| {
        let lhs = renamed_apart(&goal.tuples()[answer].rule).lhs;
        unify(term, &lhs).is_some_and(|unifier| {
            lhs.args()
                .iter()
                .chain(tuple.normal())
                .all(|arg| normal_forms.is_normal(&arg.apply(&unifier)))
        })
    });
    if answered_as_is {
        return None;
    }
    let with = |replacement: Option<Term>| {
        let mut calls = tuple.calls().to_vec();
        calls.splice(call..=call, replacement);
        goal.names.tuple(tuple.rule.lhs.clone(), calls)
    };
    let mut cases = Vec::new();
    for (position, subterm) in term.positions() {
        for &rule in subterm
            .root()
            .map_or(&[][..], |root| goal.rules.defining(root))
        {
            let rule = goal.rules.renamed(rule);
            let narrowed = unify(subterm, &rule.lhs)
                .map(|unifier| with(term.replace_at(&position, rule.rhs.clone())).apply(&unifier));
            cases.extend(narrowed.filter(|case| normal_forms.are_normal(case.lhs.args())));
        }
    }
    cases.push(with(None));
    let (replacements, rest) = goal.replace(index, &cases);
    let kind = Transformation::Narrowing { call };
    Some(Reduction::new(
        |next| Step::Transformation {
            kind,
            tuple: tuple.rule.clone(),
            replacements,
            next,
        },
        rest,
    ))
}

pub(super) fn words<'a>(tuple: &'a Rule, replacements: &'a [Rule], call: usize) -> Words<'a> {
    Words::new(move |scene| {
        let number = scene.numbering.number(tuple);
        scene.section.say(format!(
            "Call {} of tuple {number} must be rewritten before a tuple can follow it. Each way to \
             do so gives a new tuple.",
            call + 1
        ));
        scene.replacement(tuple, replacements);
    })
    .with_graph(ShowGraph::IfNewThenAnew)
}
