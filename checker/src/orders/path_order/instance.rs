//! An instance of a path order: a certificate's choices, tested for admissibility, and the terms
//! that its filtering leaves.

use super::PathOrderViolation as Violation;
use itertools::Itertools;
use popstar_schema::proof::{Filter, PathOrder, PathOrderKind, Status};
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var, View};

/// A filtered term. Equal handles are identical terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Id(usize);

/// A class of the equivalence ≈.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Class(usize);

/// The root of a term, up to equivalence in the precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Var(Var),
    Constructor,
    /// A constructor that is equivalent to no other symbol.
    Compound(Symbol),
    Defined {
        rank: u32,
    },
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub symbol: Option<Symbol>,
    pub head: Head,
    pub normal: Vec<Id>,
    pub safe: Vec<Id>,
    pub class: Class,
    pub size: usize,
}

impl Node {
    pub(super) fn args(&self) -> impl Iterator<Item = Id> {
        self.normal.iter().chain(&self.safe).copied()
    }

    pub(super) fn rank(&self) -> Option<u32> {
        match self.head {
            Head::Defined { rank } => Some(rank),
            Head::Var(_) | Head::Constructor | Head::Compound(_) => None,
        }
    }
}

pub(super) struct Instance<'a> {
    pub kind: PathOrderKind,
    pub statuses: Map<Symbol, &'a Status>,
    filters: Map<Symbol, &'a Filter>,
    defined: Set<Symbol>,
    compounds: &'a Set<Symbol>,
    nodes: Set<Node>,
    classes: Set<(Head, Vec<Class>, Vec<Class>)>,
}

/// The roots of left sides that occur in no argument of a left side.
pub(crate) fn defined_symbols(rules: &[&Rule]) -> Set<Symbol> {
    let in_patterns: Set<Symbol> = rules
        .iter()
        .flat_map(|rule| rule.lhs.symbols().skip(1))
        .collect();
    rules
        .iter()
        .filter_map(|rule| rule.lhs.root())
        .filter(|root| !in_patterns.contains(root))
        .collect()
}

fn are_positions_of(symbol: Symbol, positions: &[usize]) -> bool {
    positions.is_sorted_by(|a, b| a < b) && positions.iter().all(|&at| at < symbol.arity())
}

impl<'a> Instance<'a> {
    /// `rules` are all the rules to be oriented.
    pub(super) fn new(
        order: &'a PathOrder,
        rules: &[&Rule],
        compounds: &'a Set<Symbol>,
    ) -> Result<Self, Violation> {
        let defined = defined_symbols(rules);
        let (mut statuses, mut recursive_ranks) = (Map::default(), Map::default());
        for status @ &Status { symbol, .. } in &order.precedence {
            if !defined.contains(&symbol) {
                return Err(Violation::RankedConstructor(symbol));
            }
            if statuses.insert(symbol, status).is_some() {
                return Err(Violation::ListedTwice(symbol));
            }
            if !are_positions_of(symbol, &status.normal) {
                return Err(Violation::NoSuchPosition(symbol));
            }
            let first: &Status = recursive_ranks.entry(status.rank).or_insert(status);
            if order.kind == PathOrderKind::SmallPop && first.recursive != status.recursive {
                return Err(Violation::UnlikeRecursion(first.symbol, symbol));
            }
        }
        let mut filters = Map::default();
        for (symbol, filter) in &order.filtering {
            let kept = kept_positions(*symbol, Some(filter));
            if !are_positions_of(*symbol, &kept) {
                return Err(Violation::NoSuchPosition(*symbol));
            }
            if compounds.contains(symbol) && kept.len() < symbol.arity() {
                return Err(Violation::FilteredCompound(*symbol));
            }
            if filters.insert(*symbol, filter).is_some() {
                return Err(Violation::ListedTwice(*symbol));
            }
        }
        Ok(Self {
            kind: order.kind,
            statuses,
            filters,
            defined,
            compounds,
            nodes: Set::default(),
            classes: Set::default(),
        })
    }

    pub(super) fn node(&self, id: Id) -> &Node {
        &self.nodes[id.0]
    }

    /// The classes of these terms, as a sorted multiset.
    pub(super) fn classes(&self, terms: &[Id]) -> Vec<Class> {
        terms
            .iter()
            .map(|&term| self.node(term).class)
            .sorted()
            .collect()
    }

    pub(super) fn collapses(&self, symbol: Symbol) -> bool {
        matches!(self.filters.get(&symbol), Some(Filter::Collapse(_)))
    }

    fn kept(&self, symbol: Symbol) -> Vec<usize> {
        kept_positions(symbol, self.filters.get(&symbol).copied())
    }

    /// The term π(t).
    pub(super) fn filter(&mut self, term: &Term) -> Result<Id, Violation> {
        let (symbol, args) = match term.view() {
            View::Var(var) => return Ok(self.intern(None, Head::Var(var), Vec::new(), Vec::new())),
            View::App(symbol, args) => (symbol, args),
        };
        if let Some(&&Filter::Collapse(position)) = self.filters.get(&symbol) {
            return self.filter(&args[position]);
        }
        let (head, normal_positions) = match self.statuses.get(&symbol) {
            Some(&status) => (Head::Defined { rank: status.rank }, &status.normal[..]),
            None if self.defined.contains(&symbol) => return Err(Violation::Unranked(symbol)),
            None if self.compounds.contains(&symbol) => (Head::Compound(symbol), &[][..]),
            None => (Head::Constructor, &[][..]),
        };
        let (mut normal, mut safe) = (Vec::new(), Vec::new());
        for position in self.kept(symbol) {
            let side = if normal_positions.contains(&position) {
                &mut normal
            } else {
                &mut safe
            };
            side.push(self.filter(&args[position])?);
        }
        Ok(self.intern(Some(symbol), head, normal, safe))
    }

    fn intern(&mut self, symbol: Option<Symbol>, head: Head, normal: Vec<Id>, safe: Vec<Id>) -> Id {
        let class = Class(
            self.classes
                .insert_full((head, self.classes(&normal), self.classes(&safe)))
                .0,
        );
        let size = normal.iter().chain(&safe).fold(1, |size: usize, &arg| {
            size.saturating_add(self.node(arg).size)
        });
        Id(self
            .nodes
            .insert_full(Node {
                symbol,
                head,
                normal,
                safe,
                class,
                size,
            })
            .0)
    }
}

fn kept_positions(symbol: Symbol, filter: Option<&Filter>) -> Vec<usize> {
    match filter {
        Some(Filter::Keep(positions)) => positions.clone(),
        Some(Filter::Collapse(position)) => vec![*position],
        None => (0..symbol.arity()).collect(),
    }
}
