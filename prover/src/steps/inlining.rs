//! Evaluating one innermost call in a tuple, with a case for each rule that may apply.

use super::Reduction;
use crate::document::{Line, ShowGraph, Words};
use crate::rewriting::goal::TupleGoal;
use crate::rewriting::matches;
use itertools::Itertools;
use popstar_schema::proof::{Step, Transformation};
use popstar_schema::term::{Position, Rule, Symbol, Term};

/// A subterm of a tuple's call whose arguments are normal forms.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub tuple: usize,
    pub call: usize,
    pub position: Position,
}

impl Site {
    pub(crate) fn term<'a>(&self, goal: &'a TupleGoal) -> &'a Term {
        goal.tuples()[self.tuple].calls()[self.call]
            .at(&self.position)
            .expect("a site lies in its tuple")
    }
}

/// The sites of one tuple, from left to right.
pub(crate) fn sites(goal: &TupleGoal, tuple: usize) -> Vec<Site> {
    let normal = goal.tuples()[tuple].normal();
    let mut sites = Vec::new();
    for (call, term) in goal.tuples()[tuple].calls().iter().enumerate() {
        let mut pending = Vec::from_iter(
            goal.rules
                .calls(term, normal)
                .map(|calls| (Position::new(), calls)),
        );
        while let Some((position, calls)) = pending.pop() {
            if calls.below.is_empty() {
                sites.push(Site {
                    tuple,
                    call,
                    position,
                });
            } else {
                pending.extend(
                    calls
                        .below
                        .into_iter()
                        .rev()
                        .map(|(arg, below)| ([&position[..], &[arg]].concat(), below)),
                );
            }
        }
    }
    sites
}

/// Whether some rule applies to every instance of the site.
pub(crate) fn always_rewrites(goal: &TupleGoal, site: &Site) -> bool {
    let term = site.term(goal);
    let rules = term
        .root()
        .map_or(&[][..], |root| goal.rules.defining(root));
    rules
        .iter()
        .any(|&index| matches(&goal.rules.rules()[index].lhs, term))
}

/// Whether a constant can stand for the site where no rule applies to it.
fn may_be_stuck(goal: &TupleGoal, site: &Site) -> bool {
    let root = site.term(goal).root();
    let mut left_sides = goal
        .rules
        .normal_forms()
        .left_sides()
        .chain(goal.tuples().iter().map(|tuple| &tuple.rule.lhs));
    left_sides
        .all(|lhs| lhs.is_linear() && lhs.symbols().skip(1).all(|symbol| Some(symbol) != root))
}

pub(crate) fn apply(goal: &TupleGoal, site: &Site) -> Option<Reduction<TupleGoal>> {
    let stuck = (!always_rewrites(goal, site)).then(|| goal.names.stuck());
    if stuck.is_some() && !may_be_stuck(goal, site) {
        return None;
    }
    let tuple = &goal.tuples()[site.tuple];
    let with = |replacement: Term| {
        let mut calls = tuple.calls().to_vec();
        calls[site.call] = calls[site.call]
            .replace_at(&site.position, replacement)
            .expect("a site lies in its tuple");
        goal.names.tuple(tuple.rule.lhs.clone(), calls)
    };
    let rewritten = goal
        .rules
        .unifiers(site.term(goal), tuple.normal())
        .map(|(index, unifier)| with(goal.rules.renamed(index).rhs.clone()).apply(&unifier));
    let cases: Vec<Rule> = rewritten
        .chain(stuck.map(|stuck| with(Term::app(stuck, []))))
        .collect();
    let (replacements, rest) = goal.replace(site.tuple, &cases);
    let kind = Transformation::Inlining {
        call: site.call,
        position: site.position.clone(),
        stuck,
    };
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

pub(super) fn words<'a>(
    tuple: &'a Rule,
    replacements: &'a [Rule],
    call: usize,
    position: &'a [usize],
    stuck: Option<Symbol>,
) -> Words<'a> {
    Words::new(move |scene| {
        let number = scene.numbering.number(tuple);
        let line = Line::from(format!(
            "In call {} of tuple {number}, the innermost call at position {} is replaced by its \
             result under each rule that may apply",
            call + 1,
            position.iter().map(|index| index + 1).format(".")
        ));
        scene.section.say(match stuck {
            Some(stuck) => line
                .prose(", and by ")
                .code(stuck)
                .prose(" for when none does."),
            None => line.prose("."),
        });
        scene.replacement(tuple, replacements);
    })
    .with_graph(ShowGraph::IfNewThenAnew)
}
