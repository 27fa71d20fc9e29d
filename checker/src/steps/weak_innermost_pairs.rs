//! The methods widp and widg: weak innermost dependency pairs, bounded path by path (Avanzini and
//! Moser, *Dependency Pairs and Polynomial Path Orders*, 2009, Theorems 3.4, 3.6, 5.11 and 5.13).
//!
//! ```text
//! ───────────────────   innermost runtime complexity
//! ⊢ S/W : g₁ + … + gₘ   the obligations, with the bounds gᵢ, cover every path
//! ```
//!
//! The pair of l → r is l♯ → com(t₁♯, …, tₖ♯), for the outermost subterms tᵢ of r with a defined
//! root. An [`obligation`] *covers* a path of components if it holds all its pairs, with those of
//! the last component strict. Prefixes of paths are paths too.
//!
//! **Reason.** An innermost derivation from a basic term t is no longer than one from t♯ with the
//! pairs and their usable rules. There the steps with pairs form a tree, and the way to each of
//! them follows a path in the graph of components. The obligation for that path counts it.
//!
//! **Example.**
//!
//! ```text
//! log(s(s(x))) → s(log(s(half(x))))      half(s(s(x))) → s(half(x))      half(0) → 0
//! The pair log♯(s(s(x))) → log♯(s(half(x))) decreases once half is collapsed to its argument.
//! The rules of half are usable, and each makes its term smaller, so weights bound their steps.
//! ```

pub(super) mod obligation;

use super::Inference;
use crate::meter::{Meter, size_of};
use crate::orders::path_order::EXPLANATION_BUDGET;
use crate::rewriting::graph::Graph;
use crate::state::State;
use crate::violation::{Condition, Result, require};
use itertools::Itertools;
use popstar_schema::proof::{PairedRule, PathObligation, WeakInnermostPairs};
use popstar_schema::term::{Map, Rule, Set, Symbol, Term};
use popstar_schema::{Problem, UpperBound};
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum WeakInnermostPairsViolation {
    #[error("the marked or compound symbol {0} is not fresh")]
    NotFresh(Symbol),
    #[error("{0} has no pair")]
    MissingPair(Rule),
    #[error("{pair} is not the weak innermost dependency pair of {rule}")]
    WrongPair { rule: Rule, pair: Rule },
    #[error("there is no pair number {}", .0.saturating_add(1))]
    NoSuchPair(usize),
    #[error("no obligation covers the path through {}", .0.iter().format(", then "))]
    UncoveredPath(Vec<Rule>),
}

impl Condition for WeakInnermostPairsViolation {}

/// Cost-free rules are counted like the others.
pub(super) fn check(proof: &WeakInnermostPairs, state: &State, meter: &Meter) -> Result<Inference> {
    let pairs = Pairs::new(proof, state, meter)?;
    let estimator = state.estimator(meter)?;
    let mut bound = UpperBound::Degree(0);
    for obligation in &proof.obligations {
        bound = bound.max(obligation::check(obligation, &pairs, state, &estimator)?);
    }
    let set = |indices: &[&[usize]]| -> Set<usize> { indices.concat().into_iter().collect() };
    let (strict, held): (Vec<_>, Vec<_>) = proof
        .obligations
        .iter()
        .map(|it| (set(&[&it.strict]), set(&[&it.strict, &it.weak])))
        .unzip();
    let is_strict = |obligation: usize, last: &[usize]| {
        last.iter().all(|pair| strict[obligation].contains(pair))
    };
    match Graph::estimate(&pairs.calls, &estimator)?.uncovered_path(&held, is_strict, meter)? {
        Some(path) => Err(WeakInnermostPairsViolation::UncoveredPath(
            path.into_iter()
                .map(|pair| proof.pairs[pair].pair.clone())
                .collect(),
        )
        .into()),
        None => Ok(Inference::closes(bound)),
    }
}

/// The graph of the proof's pairs, in their order.
pub(crate) fn graph(proof: &WeakInnermostPairs, state: &State, meter: &Meter) -> Result<Graph> {
    Graph::estimate(
        &Pairs::new(proof, state, meter)?.calls,
        &state.estimator(meter)?,
    )
}

/// What a readable proof shows of an obligation.
pub struct ObligationSummary {
    pub usable: Vec<Rule>,
    pub bound: UpperBound,
}

/// The obligations of a proof for `problem`, up to the first that fails. No verdict depends on this.
pub fn obligation_summaries(
    problem: &Problem,
    proof: &WeakInnermostPairs,
) -> Vec<ObligationSummary> {
    let (state, meter) = (State::new(problem), Meter::new(EXPLANATION_BUDGET));
    let (Ok(pairs), Ok(estimator)) = (Pairs::new(proof, &state, &meter), state.estimator(&meter))
    else {
        return Vec::new();
    };
    let summary = |it: &PathObligation| -> Result<ObligationSummary> {
        let usable = pairs.usable(&pairs.at(&[&it.strict[..], &it.weak].concat())?, &meter)?;
        let bound = obligation::check(it, &pairs, &state, &estimator)?;
        Ok(ObligationSummary {
            usable: usable.into_iter().cloned().collect(),
            bound,
        })
    };
    proof
        .obligations
        .iter()
        .map_while(|it| summary(it).ok())
        .collect()
}

/// Pairs that were found to be those of the problem.
pub(super) struct Pairs<'a> {
    listed: &'a [PairedRule],
    /// The left side of each pair, with the marked terms on its right.
    calls: Vec<(&'a Term, &'a [Term])>,
    pub compounds: Set<Symbol>,
    rules_by_root: Map<Symbol, Vec<&'a Rule>>,
}

impl<'a> Pairs<'a> {
    pub(super) fn new(
        proof: &'a WeakInnermostPairs,
        state: &'a State,
        meter: &Meter,
    ) -> Result<Self> {
        state.require_well_formed()?;
        state.require_innermost(meter)?;
        state.require_value_arguments()?;
        let mut rules_by_root: Map<Symbol, Vec<&Rule>> = Map::default();
        for (root, rule) in state
            .rules()
            .filter_map(|rule| Some((rule.lhs.root()?, rule)))
        {
            rules_by_root.entry(root).or_default().push(rule);
        }
        let mut taken: Set<Symbol> = state
            .rules()
            .flat_map(Rule::symbols)
            .chain(state.start.symbols())
            .collect();
        for marked in rules_by_root.keys().map(|root| root.marked()) {
            require!(
                taken.insert(marked),
                WeakInnermostPairsViolation::NotFresh(marked)
            );
        }

        let listed = &proof.pairs[..];
        let paired = state.select(&listed.iter().map(|it| it.rule.clone()).collect::<Vec<_>>())?;
        if let Some(rule) = state.rules().find(|&rule| !paired.contains(rule)) {
            return Err(WeakInnermostPairsViolation::MissingPair(rule.clone()).into());
        }
        let (mut calls, mut compounds) = (Vec::new(), Set::default());
        for PairedRule { rule, pair } in listed {
            meter.spend(size_of([rule, pair]))?;
            let expected = outermost_calls(&rule.rhs, &rules_by_root);
            let alone = std::slice::from_ref(&pair.rhs);
            let compound = pair.rhs.root().filter(|_| expected != alone);
            let found = if compound.is_some() {
                pair.rhs.args()
            } else {
                alone
            };
            require!(
                pair.lhs == rule.lhs.marked() && expected == found,
                WeakInnermostPairsViolation::WrongPair {
                    rule: rule.clone(),
                    pair: pair.clone()
                }
            );
            if let Some(compound) = compound {
                require!(
                    !taken.contains(&compound),
                    WeakInnermostPairsViolation::NotFresh(compound)
                );
                compounds.insert(compound);
            }
            calls.push((&pair.lhs, found));
        }
        Ok(Self {
            listed,
            calls,
            compounds,
            rules_by_root,
        })
    }

    pub(super) fn at(&self, indices: &[usize]) -> Result<Vec<&'a Rule>> {
        let pair = |&index: &usize| {
            Ok(&self
                .listed
                .get(index)
                .ok_or(WeakInnermostPairsViolation::NoSuchPair(index))?
                .pair)
        };
        indices.iter().map(pair).collect()
    }

    /// The rules of every symbol on the right of `pairs`, and on the right of those rules.
    pub(super) fn usable(&self, pairs: &[&Rule], meter: &Meter) -> Result<Vec<&'a Rule>> {
        meter.spend(size_of(pairs.iter().copied()))?;
        let mut pending: Vec<Symbol> = pairs.iter().flat_map(|pair| pair.rhs.symbols()).collect();
        let (mut reached, mut usable) = (Set::default(), Vec::new());
        while let Some(symbol) = pending.pop() {
            if let Some(rules) = self
                .rules_by_root
                .get(&symbol)
                .filter(|_| reached.insert(symbol))
            {
                meter.spend(size_of(rules.iter().copied()))?;
                pending.extend(rules.iter().flat_map(|rule| rule.rhs.symbols()));
                usable.extend(rules);
            }
        }
        Ok(usable)
    }
}

/// The maximal subterms with a defined root, from left to right and marked.
fn outermost_calls(term: &Term, defined: &Map<Symbol, Vec<&Rule>>) -> Vec<Term> {
    let (mut calls, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        match term.root() {
            Some(root) if defined.contains_key(&root) => calls.push(term.marked()),
            _ => pending.extend(term.args().iter().rev()),
        }
    }
    calls
}
