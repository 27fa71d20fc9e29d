//! A sub-problem of dependency tuples. Its ordinary rules are all weak.

use super::tuple::with_plain_variables;
use super::{FreshNames, Status, Tuple};
use crate::rewriting::components::Algorithm;
use crate::rewriting::{Component, Graph, System};
use itertools::Itertools;
use popstar_schema::StartSignature;
use popstar_schema::term::{Map, Rule, Symbol};
use std::convert::Infallible;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) struct TupleGoal {
    tuples: Vec<Tuple>,
    graph: Arc<Graph>,
    pub rules: Arc<System>,
    pub signature: Arc<StartSignature>,
    pub names: Arc<FreshNames>,
}

impl TupleGoal {
    pub(crate) fn new(
        tuples: impl IntoIterator<Item = Tuple>,
        rules: Arc<System>,
        signature: Arc<StartSignature>,
        names: Arc<FreshNames>,
    ) -> Self {
        let mut merged: Map<Rule, Status> = Map::default();
        for Tuple { rule, status } in tuples {
            merged
                .entry(rule)
                .and_modify(|held| *held = status.max(*held))
                .or_insert(status);
        }
        let tuples: Vec<Tuple> = merged
            .into_iter()
            .map(|(rule, status)| Tuple { rule, status })
            .collect();
        let nodes = tuples.iter().map(|tuple| &tuple.rule);
        let Ok(graph) =
            Graph::estimate(nodes, &rules, Algorithm::Tarjan, || Ok::<_, Infallible>(()));
        Self {
            graph: Arc::new(graph),
            tuples,
            rules,
            signature,
            names,
        }
    }

    pub(crate) fn tuples(&self) -> &[Tuple] {
        &self.tuples
    }

    pub(crate) fn graph(&self) -> &Graph {
        &self.graph
    }

    pub(crate) fn strict(&self) -> impl Iterator<Item = usize> {
        self.tuples.iter().positions(Tuple::is_strict)
    }

    /// The components that hold a strict tuple, callers first.
    pub(crate) fn strict_components(&self) -> impl Iterator<Item = &Component> {
        let holds_strict = |component: &&Component| {
            component
                .members
                .iter()
                .any(|&member| self.tuples[member].is_strict())
        };
        self.graph.components().iter().filter(holds_strict)
    }

    pub(crate) fn rules_at(&self, indices: impl IntoIterator<Item = usize>) -> Vec<Rule> {
        indices
            .into_iter()
            .map(|index| self.tuples[index].rule.clone())
            .collect()
    }

    pub(crate) fn with_tuples(&self, tuples: impl IntoIterator<Item = Tuple>) -> Self {
        Self::new(
            tuples,
            self.rules.clone(),
            self.signature.clone(),
            self.names.clone(),
        )
    }

    #[must_use]
    pub(crate) fn with_status(
        mut self,
        indices: impl IntoIterator<Item = usize>,
        status: Status,
    ) -> Self {
        indices
            .into_iter()
            .for_each(|index| self.tuples[index].status = status);
        self
    }

    /// The goal of the tuples that are `kept`.
    pub(crate) fn restrict(&self, kept: &[bool]) -> Self {
        let tuples = kept
            .iter()
            .positions(|&kept| kept)
            .map(|index| self.tuples[index].clone())
            .collect();
        Self {
            tuples,
            graph: Arc::new(self.graph.restrict(kept)),
            rules: self.rules.clone(),
            signature: self.signature.clone(),
            names: self.names.clone(),
        }
    }

    /// The tuples that are not `kept`, if there are any, and the goal without them.
    pub(crate) fn remove_others(&self, kept: &[bool]) -> Option<(Vec<Rule>, Self)> {
        let removed = self.rules_at(kept.iter().positions(|&kept| !kept));
        (!removed.is_empty()).then(|| (removed, self.restrict(kept)))
    }

    /// The goal with `cases` in the place of one tuple, and those cases as it names them.
    pub(crate) fn replace(&self, index: usize, cases: &[Rule]) -> (Vec<Rule>, Self) {
        let cases: Vec<Rule> = cases.iter().map(with_plain_variables).unique().collect();
        let status = self.tuples[index].status;
        let mut tuples = self.tuples.clone();
        tuples.splice(
            index..=index,
            cases.iter().map(|rule| Tuple {
                rule: rule.clone(),
                status,
            }),
        );
        (cases, self.with_tuples(tuples))
    }

    /// How many more marks make every start symbol fresh.
    pub(crate) fn fresh_marks(&self) -> u32 {
        self.signature
            .defined
            .iter()
            .map(|symbol| symbol.marks())
            .max()
            .unwrap_or(0)
    }

    #[must_use]
    pub(crate) fn with_start_symbols(mut self, symbols: impl IntoIterator<Item = Symbol>) -> Self {
        Arc::make_mut(&mut self.signature).defined.extend(symbols);
        self
    }
}

/// Goals of one problem are equal if a proof of one is a proof of the other.
impl PartialEq for TupleGoal {
    fn eq(&self, other: &Self) -> bool {
        self.tuples == other.tuples
            && (Arc::ptr_eq(&self.signature, &other.signature) || self.signature == other.signature)
    }
}

impl Eq for TupleGoal {}

impl Hash for TupleGoal {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tuples.hash(state);
    }
}
