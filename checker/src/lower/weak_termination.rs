//! Innermost steps with cost-free rules alone cannot go on for ever.
//!
//! **Theorem** (dependency pairs, after Arts and Giesl, with a size measure). Call a symbol weak if
//! it is the root of a cost-free rule. Give each a level and a set of measured arguments. Suppose that
//! every cost-free rule l → r is well-formed, and that for each subterm t of r with a weak root:
//!
//! 1. the level of t is below that of l; or
//! 2. the levels are equal, the measured arguments of t hold no weak symbol, and in total they are
//!    smaller than those of l and have no variable more often.
//!
//! Then there is no infinite innermost derivation of cost-free steps.
//!
//! *Proof.* One would give an infinite chain of such calls lτ → tτ with normal τ. From some point the
//! level is constant. No cost-free step changes a measured argument of tτ, so their size keeps falling.

use super::system::System;
use super::violation::LowerViolation;
use crate::violation::{Result, require};
use popstar_schema::proof::CallMeasure;
use popstar_schema::term::{Map, Set, Symbol, Term, Var};

/// Checks the proof if there is one. Without cost-free rules, or if not `needed`, there may be none.
pub(super) fn check(system: &System, proof: Option<&[CallMeasure]>, needed: bool) -> Result {
    let rules = system.weak_rules();
    let Some(proof) = proof else {
        require!(
            !needed || rules.is_empty(),
            LowerViolation::TerminationMissing
        );
        return Ok(());
    };
    let mut measures: Map<Symbol, &CallMeasure> = Map::default();
    for measure in proof {
        let valid: Set<_> = measure
            .arguments
            .iter()
            .filter(|&&index| index < measure.symbol.arity())
            .collect();
        let is_only = measures.insert(measure.symbol, measure).is_none();
        require!(
            is_only && valid.len() == measure.arguments.len(),
            LowerViolation::BadMeasure {
                symbol: measure.symbol
            }
        );
    }
    let weak: Set<Symbol> = rules.iter().filter_map(|rule| rule.lhs.root()).collect();
    let is_weak = |symbol: Symbol| weak.contains(&symbol);
    for rule in rules {
        require!(
            rule.is_well_formed(),
            LowerViolation::ExtraVariable { rule: rule.clone() }
        );
        let (level, before) = measure(&measures, &rule.lhs);
        for call in rule
            .rhs
            .subterms()
            .filter(|call| call.root().is_some_and(is_weak))
        {
            let (call_level, after) = measure(&measures, call);
            if call_level < level {
                continue;
            }
            system.spend(rule.lhs.size() + call.size())?;
            if let Some(&argument) = after.iter().find(|arg| arg.symbols().any(is_weak)) {
                return Err(LowerViolation::MeasuredCall {
                    rule: rule.clone(),
                    argument: argument.clone(),
                }
                .into());
            }
            require!(
                call_level == level && is_smaller(&after, &before),
                LowerViolation::CallNotSmaller {
                    rule: rule.clone(),
                    call: call.clone()
                }
            );
        }
    }
    Ok(())
}

/// The level and the measured arguments. A symbol that is not listed has level 0 and none.
fn measure<'t>(measures: &Map<Symbol, &CallMeasure>, term: &'t Term) -> (u32, Vec<&'t Term>) {
    match term.root().and_then(|root| measures.get(&root)) {
        Some(measure) => (
            measure.level,
            measure
                .arguments
                .iter()
                .map(|&index| &term.args()[index])
                .collect(),
        ),
        None => (0, Vec::new()),
    }
}

/// Whether `after` is smaller in total than `before`, in every instance.
fn is_smaller(after: &[&Term], before: &[&Term]) -> bool {
    let size = |terms: &[&Term]| terms.iter().map(|term| term.size()).sum::<usize>();
    let mut spare: Map<Var, isize> = Map::default();
    for (terms, count) in [(before, 1), (after, -1)] {
        for var in terms.iter().flat_map(|term| term.vars()) {
            *spare.entry(var).or_default() += count;
        }
    }
    size(after) < size(before) && spare.values().all(|&count| count >= 0)
}
