//! Specialising a tuple to each of its callers.

use super::Reduction;
use crate::document::{Line, ShowGraph, Words};
use crate::rewriting::goal::TupleGoal;
use crate::rewriting::{is_basic, matches, renamed_apart, unify};
use popstar_schema::proof::{Step, Transformation};
use popstar_schema::term::{Rule, Symbol, Term};

/// Applies only if every caller tells something about the tuple's variables.
pub(crate) fn apply(goal: &TupleGoal, index: usize) -> Option<Reduction<TupleGoal>> {
    let rule = &goal.tuples()[index].rule;
    let renamed = renamed_apart(rule);
    let mut cases: Vec<Rule> = Vec::new();
    for &caller in goal.graph().predecessors(index) {
        let tuple = &goal.tuples()[caller];
        for (call, term) in tuple.calls().iter().enumerate() {
            if goal.graph().answers(caller, call).contains(&index) {
                let case = renamed.apply(&unify(
                    &goal.rules.cap_arguments(term, tuple.normal()),
                    &renamed.lhs,
                )?);
                if matches(&case.lhs, &rule.lhs) {
                    return None;
                }
                if !cases.iter().any(|other| matches(&other.lhs, &case.lhs)) {
                    cases.retain(|other| !matches(&case.lhs, &other.lhs));
                    cases.push(case);
                }
            }
        }
    }
    cases.first()?;
    let root = rule.lhs.root()?;
    let start_symbol = is_basic(&rule.lhs, &goal.signature)
        .then(|| root.with_more_marks(goal.fresh_marks() + 1 - root.marks()));
    cases.extend(start_symbol.map(|symbol| {
        Rule::new(
            Term::app(symbol, rule.lhs.args().to_vec()),
            rule.rhs.clone(),
        )
    }));
    let (replacements, rest) = goal.replace(index, &cases);
    let kind = Transformation::Instantiation { start_symbol };
    Some(Reduction::new(
        |next| Step::Transformation {
            kind,
            tuple: rule.clone(),
            replacements,
            next,
        },
        rest.with_start_symbols(start_symbol),
    ))
}

pub(super) fn words<'a>(
    tuple: &'a Rule,
    replacements: &'a [Rule],
    start_symbol: Option<Symbol>,
) -> Words<'a> {
    Words::new(move |scene| {
        let number = scene.numbering.number(tuple);
        let line = Line::from(format!(
            "Tuple {number} is replaced by one instance for each call that can lead to it."
        ));
        scene.section.say(match start_symbol {
            Some(root) => line
                .prose(" A copy under ")
                .code(root)
                .prose(" serves start terms."),
            None => line,
        });
        scene.replacement(tuple, replacements);
    })
    .with_graph(ShowGraph::IfNewThenAnew)
}
