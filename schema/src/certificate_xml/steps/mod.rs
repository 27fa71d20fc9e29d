//! CPF's `complexityProof`, with our own steps among those of CPF. Each step has a file with its
//! reader and its writer. A reader takes the fields in the order in which it names them.

mod acyclic;
mod contracts;
mod decomposition;
mod dependency_tuples;
mod direct;
mod empty;
mod heads;
mod inlining;
mod instantiation;
mod knowledge_propagation;
mod match_bounds;
mod modules;
mod narrowing;
mod non_applicable_rules;
mod paths;
mod phases;
mod predecessor_estimation;
mod ranking;
mod rule_shifting;
mod simplify_right_sides;
mod split;
mod transformation;
mod unreachable;
mod usable_rules;
mod weak_dependency_pairs;
mod weak_innermost_pairs;
mod weak_suffix;
mod weight_gap;

use super::element::{Children, Element, Result};
use super::node::{Node, block, line};
use super::reader::{Reader, symbol};
use crate::proof::Step;
use crate::term::{Rule, Symbol};

/// The step in a `complexityProof`.
pub(super) fn read(reader: &mut Reader, proof: Element) -> Result<Step> {
    let element = proof.only_child()?;
    reader.nested_proof(element, |reader| {
        let read_content = match &*element.name() {
            match_bounds::ELEMENT => return match_bounds::read(element),
            acyclic::ELEMENT => acyclic::read,
            contracts::ELEMENT => contracts::read,
            decomposition::ELEMENT => decomposition::read,
            dependency_tuples::ELEMENT => dependency_tuples::read,
            direct::ELEMENT => direct::read,
            empty::ELEMENT => empty::read,
            heads::ELEMENT => heads::read,
            knowledge_propagation::ELEMENT => knowledge_propagation::read,
            match_bounds::RELATIVE => match_bounds::read_relative,
            modules::ELEMENT => modules::read,
            non_applicable_rules::ELEMENT => non_applicable_rules::read,
            paths::ELEMENT => paths::read,
            phases::ELEMENT => phases::read,
            predecessor_estimation::ELEMENT => predecessor_estimation::read,
            ranking::ELEMENT => ranking::read,
            rule_shifting::ELEMENT => rule_shifting::read,
            simplify_right_sides::ELEMENT => simplify_right_sides::read,
            split::ELEMENT => split::read,
            transformation::ELEMENT => transformation::read,
            unreachable::ELEMENT => unreachable::read,
            usable_rules::ELEMENT => usable_rules::read,
            weak_dependency_pairs::ELEMENT => weak_dependency_pairs::read,
            weak_innermost_pairs::ELEMENT => weak_innermost_pairs::read,
            weak_suffix::ELEMENT => weak_suffix::read,
            weight_gap::ELEMENT => weight_gap::read,
            _ => return Err(element.unsupported("proof step")),
        };
        element.parse(|parts| read_content(&mut Content { reader, parts }))
    })
}

/// A `complexityProof`.
pub(super) fn write(step: &Step) -> Node {
    // Writing sub-proofs here keeps the frame of `with_proofs` out of the recursion.
    let proofs = step.children().into_iter().map(write).collect();
    line("complexityProof", [with_proofs(step, proofs)])
}

fn with_proofs(step: &Step, proofs: Vec<Node>) -> Node {
    match step {
        Step::Acyclic => acyclic::write(),
        Step::Contracts(proof) => contracts::write(proof),
        Step::Decomposition { lower_tuples, .. } => decomposition::write(lower_tuples, proofs),
        Step::DependencyTuples { inner, pairs, .. } => {
            dependency_tuples::write(inner, pairs, proofs)
        }
        Step::Direct(order) => direct::write(order),
        Step::Empty => empty::write(),
        Step::Heads { removed, .. } => heads::write(removed, proofs),
        Step::KnowledgePropagation { propagated, .. } => {
            knowledge_propagation::write(propagated, proofs)
        }
        Step::MatchBounds(bounds) => match_bounds::write(bounds),
        Step::Modules {
            modules,
            dispatchers,
        } => modules::write(modules, dispatchers, proofs),
        Step::NonApplicableRules { removed, .. } => non_applicable_rules::write(removed, proofs),
        Step::Paths { branches } => paths::write(branches, proofs),
        Step::Phases { cut, .. } => phases::write(cut, proofs),
        Step::PredecessorEstimation { estimated, .. } => {
            predecessor_estimation::write(estimated, proofs)
        }
        Step::Ranking {
            ranking, shifted, ..
        } => ranking::write(ranking, shifted, proofs),
        Step::RelativeMatchBounds {
            bounds, shifted, ..
        } => match_bounds::write_relative(bounds, shifted, proofs),
        Step::RuleShifting {
            order,
            shifted,
            usable,
            ..
        } => rule_shifting::write(order, shifted, usable.as_deref(), proofs),
        Step::SimplifyRightSides { simplified, .. } => {
            simplify_right_sides::write(simplified, proofs)
        }
        Step::Split { rules, .. } => split::write(rules, proofs),
        Step::Transformation {
            kind,
            tuple,
            replacements,
            ..
        } => transformation::write(kind, tuple, replacements, proofs),
        Step::Unreachable { removed, .. } => unreachable::write(removed, proofs),
        Step::UsableRules { removed, .. } => usable_rules::write(removed, proofs),
        Step::WeakDependencyPairs {
            compounds, pairs, ..
        } => weak_dependency_pairs::write(compounds, pairs, proofs),
        Step::WeakInnermostPairs(proof) => weak_innermost_pairs::write(proof),
        Step::WeakSuffix { removed, .. } => weak_suffix::write(removed, proofs),
        Step::WeightGap {
            interpretation,
            shifted,
            ..
        } => weight_gap::write(interpretation, shifted, proofs),
    }
}

/// The children of a step's element that are yet to be read.
struct Content<'r, 'a> {
    reader: &'r mut Reader,
    parts: &'r mut Children<'a>,
}

impl Content<'_, '_> {
    fn trs(&mut self) -> Result<Vec<Rule>> {
        self.reader.rules(self.parts.next("trs")?)
    }

    /// The proof of the next sub-problem.
    fn proof(&mut self) -> Result<Box<Step>> {
        read(self.reader, self.parts.next("complexityProof")?).map(Box::new)
    }
}

fn optional_symbol(parts: &mut Children, name: &str) -> Result<Option<Symbol>> {
    let element = parts.optional(name);
    element.map(|element| element.parse(symbol)).transpose()
}

/// A step's element: its own parts, then the proofs of its sub-problems.
fn step(name: &'static str, parts: impl IntoIterator<Item = Node>, proofs: Vec<Node>) -> Node {
    block(name, parts.into_iter().chain(proofs))
}
