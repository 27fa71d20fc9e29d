//! Recognises a problem of dependency tuples. This is read off the rules, never remembered from a
//! step.
//!
//! A *tuple* is a rule l → com(t₁, …, tₖ) or l → t₁ with its root in D or I, and the tᵢ are its
//! *calls*. Only the symbols in D start a derivation.
//! The other rules are *ordinary*, and only evaluate the arguments of calls. The *graph* has an
//! edge from a call to each tuple that may apply to it, and a *component* is a strongly connected
//! component of the graph.
//!
//! A derivation from a basic term is a *tree* of tuple instances, in which each call of a node has
//! at most one child. A problem is *pure* if only tuples count, that is, if its ordinary rules are
//! all weak. Its cost is then the number of strict nodes. In the steps' arguments, k is the
//! greatest number of calls of a tuple.

use crate::meter::Meter;
use crate::rewriting::graph::Graph;
use crate::state::{Start, State};
use crate::violation::{Condition, Result, require};
use popstar_schema::term::{Rule, Set, Symbol, Term};
use std::rc::Rc;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum TupleViolation {
    #[error("{0} occurs as more than one of: root of a tuple, compound symbol, ordinary symbol")]
    MixedRoles(Symbol),
    #[error("the right side of {0} is neither a call of a tuple nor a compound of such calls")]
    NotFlat(Rule),
    #[error("the ordinary rule {0} is strict")]
    NotPure(Rule),
    #[error("{0} is not a tuple of the problem")]
    UnknownTuple(Rule),
    #[error("{tuple} may be followed by {successor}, which is not in the set")]
    SuccessorOutside { tuple: Rule, successor: Rule },
    #[error("{0} is not a new symbol with the arity of the tuple's root")]
    StartSymbolNotFresh(Symbol),
}

impl Condition for TupleViolation {}

/// D ∪ I, the symbols at the roots of tuples and of their calls.
pub(crate) struct TupleRoots {
    start: Rc<Start>,
    inner: Rc<Set<Symbol>>,
}

impl TupleRoots {
    pub(crate) fn of(state: &State) -> Self {
        Self {
            start: state.start.clone(),
            inner: state.inner.clone(),
        }
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Symbol> {
        self.start.roots().iter().chain(&*self.inner)
    }

    pub(crate) fn contains(&self, symbol: Symbol) -> bool {
        self.start.roots().contains(&symbol) || self.inner.contains(&symbol)
    }

    pub(crate) fn has_root_of(&self, term: &Term) -> bool {
        term.root().is_some_and(|root| self.contains(root))
    }
}

/// If the three sets here are disjoint, every term reached is a context of compound symbols over
/// calls, whose arguments are ordinary terms.
pub(crate) struct Shape {
    pub roots: TupleRoots,
    /// The symbols above the calls in right sides of tuples.
    pub compounds: Set<Symbol>,
    /// The symbols of C, of ordinary rules, and of the arguments of calls and tuples.
    pub ordinary: Set<Symbol>,
}

impl Shape {
    pub(crate) fn of(state: &State) -> Result<Self> {
        let start = state.require_runtime()?;
        let roots = TupleRoots::of(state);
        let mut compounds = Set::default();
        let mut ordinary = start.constructors.clone();
        for rule in state.rules() {
            if !roots.has_root_of(&rule.lhs) {
                ordinary.extend(rule.symbols());
                continue;
            }
            let mut pending = vec![&rule.rhs, &rule.lhs];
            while let Some(term) = pending.pop() {
                if roots.has_root_of(term) {
                    ordinary.extend(term.symbols().skip(1));
                } else {
                    compounds.extend(term.root());
                    pending.extend(term.args());
                }
            }
        }
        let is_ordinary = |symbol: &&Symbol| ordinary.contains(*symbol);
        let mixed = roots.iter().chain(&compounds).find(is_ordinary).copied();
        match mixed {
            Some(symbol) => Err(TupleViolation::MixedRoles(symbol).into()),
            None => Ok(Self {
                roots,
                compounds,
                ordinary,
            }),
        }
    }

    /// Adds to D or I, which is `roots`, a symbol that the problem lacks.
    pub(crate) fn add_root(&self, symbol: Symbol, roots: &mut Set<Symbol>) -> Result {
        require!(
            !self.ordinary.contains(&symbol)
                && !self.compounds.contains(&symbol)
                && !self.roots.contains(symbol)
                && roots.insert(symbol),
            TupleViolation::StartSymbolNotFresh(symbol)
        );
        Ok(())
    }
}

/// The tuples of a well-formed problem with tuple shape and C ∩ Def = ∅. Each is l → t or
/// l → com(t₁, …, tₖ), for calls tᵢ. They are numbered as the nodes of their graph.
pub(crate) struct Tuples {
    pub shape: Shape,
    rules: Set<Rule>,
}

impl Tuples {
    pub(crate) fn of(state: &State) -> Result<Self> {
        state.require_well_formed()?;
        state.require_value_arguments()?;
        let shape = Shape::of(state)?;
        let is_tuple = |rule: &&Rule| shape.roots.has_root_of(&rule.lhs);
        let tuples = Self {
            rules: state.rules().filter(is_tuple).cloned().collect(),
            shape,
        };
        for tuple in &tuples.rules {
            let mut calls = tuples.calls(tuple).iter();
            require!(
                tuple.rhs.root().is_some() && calls.all(|t| tuples.shape.roots.has_root_of(t)),
                TupleViolation::NotFlat(tuple.clone())
            );
        }
        Ok(tuples)
    }

    /// As [`Self::of`], for a problem in which no ordinary rule is strict.
    pub(crate) fn of_pure(state: &State) -> Result<Self> {
        let tuples = Self::of(state)?;
        match state.strict.difference(&tuples.rules).next() {
            Some(rule) => Err(TupleViolation::NotPure(rule.clone()).into()),
            None => Ok(tuples),
        }
    }

    pub(crate) fn rules(&self) -> &Set<Rule> {
        &self.rules
    }

    pub(crate) fn calls<'a>(&self, tuple: &'a Rule) -> &'a [Term] {
        if self.shape.roots.has_root_of(&tuple.rhs) {
            std::slice::from_ref(&tuple.rhs)
        } else {
            tuple.rhs.args()
        }
    }

    pub(crate) fn graph(&self, state: &State, meter: &Meter) -> Result<Graph> {
        let pairs = self
            .rules
            .iter()
            .map(|tuple| (&tuple.lhs, self.calls(tuple)));
        Graph::estimate(&pairs.collect::<Vec<_>>(), &state.estimator(meter)?)
    }

    pub(crate) fn node(&self, tuple: &Rule) -> Result<usize> {
        let node = self.rules.get_index_of(tuple);
        node.ok_or_else(|| TupleViolation::UnknownTuple(tuple.clone()).into())
    }

    pub(crate) fn nodes(&self, tuples: &[Rule]) -> Result<Set<usize>> {
        tuples.iter().map(|tuple| self.node(tuple)).collect()
    }

    pub(crate) fn rule(&self, node: usize) -> Rule {
        self.rules[node].clone()
    }

    pub(crate) fn rules_at(&self, nodes: impl IntoIterator<Item = usize>) -> Set<Rule> {
        nodes.into_iter().map(|node| self.rule(node)).collect()
    }

    pub(crate) fn require_closed(&self, nodes: &Set<usize>, graph: &Graph) -> Result {
        for &node in nodes {
            if let Some(successor) = graph.successors(node).find(|next| !nodes.contains(next)) {
                let (tuple, successor) = (self.rule(node), self.rule(successor));
                return Err(TupleViolation::SuccessorOutside { tuple, successor }.into());
            }
        }
        Ok(())
    }
}

/// Puts the second tuple of each pair in the place of the first. A tuple that comes to stand for
/// several is strict if one of them is, and known only if all are.
pub(crate) fn replace<'a>(
    state: &mut State,
    pairs: impl Iterator<Item = (&'a Rule, &'a Rule)>,
    replaced: &Set<Rule>,
) {
    let status = |(old, new): (&Rule, &'a Rule)| {
        (new, state.strict.contains(old), state.known.contains(old))
    };
    let arrivals: Vec<_> = pairs.map(status).collect();
    state.remove(replaced);
    let mut strict = Vec::new();
    for (tuple, is_strict, is_known) in arrivals {
        let is_new = !state.strict.contains(tuple) && state.weak.insert(tuple.clone());
        if !is_known {
            state.known.swap_remove(tuple);
        } else if is_new {
            state.known.insert(tuple.clone());
        }
        strict.extend(is_strict.then(|| tuple.clone()));
    }
    state.add_strict(strict);
}
