//! One path order in which every rule decreases.

use crate::document::{Comparison, Words};
use crate::orders::orientation::Orientation;
use crate::orders::path_order;
use popstar_schema::proof::PathOrder;
use popstar_schema::term::{Rule, Set, Symbol, Term};
use popstar_schema::{Problem, StartSignature};

/// The order takes a symbol that occurs inside a left side for a constructor, and does not bound
/// the calls that its rules make. The error is such a rule, with its call.
pub(crate) fn orientation<'a>(
    problem: &Problem,
    signature: &'a StartSignature,
) -> Result<Orientation<'a>, (Rule, Term)> {
    let in_patterns: Set<Symbol> = problem
        .rules()
        .flat_map(|rule| rule.lhs.symbols().skip(1))
        .collect();
    let has_root_in =
        |term: &Term, roots: &Set<Symbol>| term.root().is_some_and(|root| roots.contains(&root));
    for rule in problem
        .rules()
        .filter(|rule| has_root_in(&rule.lhs, &in_patterns))
    {
        let normal: Set<&Term> = rule.lhs.subterms().skip(1).collect();
        let is_call =
            |term: &&Term| has_root_in(term, &signature.defined) && !normal.contains(term);
        if let Some(call) = rule.rhs.subterms().find(is_call) {
            return Err((rule.clone(), call.clone()));
        }
    }
    Ok(Orientation {
        required: problem.rules().cloned().collect(),
        candidates: Vec::new(),
        weak: Vec::new(),
        if_usable: None,
        compounds: Default::default(),
        monotone: Default::default(),
        signature,
    })
}

pub(super) fn words(order: &PathOrder) -> Words<'_> {
    Words::new(move |scene| {
        scene
            .section
            .say("Every rule decreases in the order, which bounds all steps.");
        let rules = Comparison::strict(scene.rules_except(&[]));
        path_order::words::describe(scene, order, &[rules]);
    })
    .headed(format_args!(
        "Orientation by {}",
        path_order::words::name(order)
    ))
    .with_own_bound()
}
