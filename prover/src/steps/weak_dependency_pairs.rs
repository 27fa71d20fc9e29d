//! Weak dependency pairs: each rule calls the variables and outermost calls of its right side.
//! Only the random proofs of the tests take this step, as dependency tuples prove more.

use super::Reduction;
use crate::document::Words;
use crate::rewriting::goal::RuleGoal;
use itertools::Itertools;
use popstar_schema::StartSignature;
use popstar_schema::proof::{PairedRule, Pairs, Step};
use popstar_schema::term::{Rule, Set, Symbol, Term};
use std::sync::Arc;

pub(crate) fn apply(goal: &RuleGoal) -> Reduction<RuleGoal> {
    let StartSignature {
        constructors,
        defined,
    } = &*goal.signature;
    let names = goal.fresh_names();
    let roots = goal.rules().filter_map(|rule| rule.lhs.root());
    let functions: Set<Symbol> = roots.chain(defined.iter().copied()).collect();
    let paired = |rule: &Rule| {
        let (mut parts, mut pending) = (Vec::new(), vec![&rule.rhs]);
        while let Some(term) = pending.pop() {
            match term.root() {
                Some(root) if !functions.contains(&root) => {
                    pending.extend(term.args().iter().rev())
                }
                _ => parts.push(term.marked()),
            }
        }
        PairedRule {
            rule: rule.clone(),
            pair: names.tuple(rule.lhs.marked(), parts),
        }
    };
    let [strict, weak] =
        [&goal.strict, &goal.weak].map(|rules| rules.iter().map(paired).collect_vec());
    let with_pairs = |listed: &[PairedRule]| {
        let pairs = listed.iter().map(|paired| &paired.pair).unique();
        let rules = listed.iter().map(|paired| &paired.rule);
        pairs.chain(rules).cloned().collect_vec()
    };
    let mut rest = RuleGoal {
        strict: with_pairs(&strict),
        weak: with_pairs(&weak),
        also_free: goal.also_free.clone(),
        normal_forms: goal.normal_forms.clone(),
        signature: Arc::new(StartSignature {
            constructors: constructors.clone(),
            defined: defined.iter().map(|symbol| symbol.marked()).collect(),
        }),
    };
    rest.weak.retain(|rule| !rest.strict.contains(rule));
    let pairs = strict.iter().chain(&weak).map(|paired| &paired.pair);
    let compounds = pairs.filter_map(|pair| pair.rhs.root()).unique().collect();
    let left_sides = goal.rules().map(|rule| &rule.lhs);
    let pairs = goal.with_free_copies(Pairs {
        strict,
        weak,
        innermost_lhss: left_sides.map(Term::marked).unique().collect(),
    });
    Reduction::new(
        |next| Step::WeakDependencyPairs {
            compounds,
            pairs,
            next,
        },
        rest,
    )
}

pub(super) fn words(pairs: &Pairs) -> Words<'_> {
    Words::new(move |scene| {
        scene.section.say(
            "The pair of a rule lists the variables and outermost calls of its right \
             side, with their roots marked by #. Start terms are now marked, and both \
             rules and pairs are counted.",
        );
        scene.pairs(["Strict pairs", "Weak pairs"], pairs);
    })
}
