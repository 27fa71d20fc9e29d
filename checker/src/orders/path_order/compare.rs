//! The orders themselves, clause by clause. Each pair of subterms is compared once.

use super::instance::{Id, Instance, Node};
use crate::meter::Meter;
use crate::violation::Result;
use petgraph::algo::maximum_matching;
use petgraph::graph::UnGraph;
use popstar_schema::proof::PathOrderKind;
use rustc_hash::FxHashMap;

/// The work of remembering one comparison.
const ENTRY: usize = 16;

/// Why a left side is at least its right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clause {
    /// The two are equivalent. This alone is no strict decrease.
    Equivalent,
    /// An argument on the left is at least the right side.
    Subterm,
    /// The root on the right is lower in the precedence.
    Precedence,
    /// The roots are equivalent, and the normal arguments decrease.
    Recursion,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Relation {
    /// The order proper.
    Greater,
    /// The auxiliary order of POP*.
    Auxiliary,
    /// The right term is a proper subterm of the left one.
    Superterm,
}

use Relation::{Auxiliary, Greater, Superterm};

pub(super) struct Comparison<'a> {
    instance: &'a Instance<'a>,
    meter: &'a Meter,
    known: FxHashMap<(Relation, Id, Id), bool>,
}

impl<'a> Comparison<'a> {
    pub(super) fn new(instance: &'a Instance<'a>, meter: &'a Meter) -> Self {
        Self {
            instance,
            meter,
            known: FxHashMap::default(),
        }
    }

    /// The reason for s ≥ t, if that holds.
    pub(super) fn at_least(&mut self, s: Id, t: Id) -> Result<Option<Clause>> {
        if self.equivalent(s, t) {
            Ok(Some(Clause::Equivalent))
        } else {
            self.greater(s, t)
        }
    }

    fn node(&self, id: Id) -> &'a Node {
        self.instance.node(id)
    }

    fn equivalent(&self, s: Id, t: Id) -> bool {
        self.node(s).class == self.node(t).class
    }

    fn holds(&mut self, relation: Relation, s: Id, t: Id) -> Result<bool> {
        self.meter.spend(1)?;
        if let Some(&known) = self.known.get(&(relation, s, t)) {
            return Ok(known);
        }
        self.meter.spend(ENTRY)?;
        let holds = match relation {
            Greater => self.greater(s, t)?.is_some(),
            Auxiliary => self.auxiliary(s, t)?,
            Superterm => any(self.node(s).args(), |arg| {
                Ok(arg == t || self.holds(Superterm, arg, t)?)
            })?,
        };
        self.known.insert((relation, s, t), holds);
        Ok(holds)
    }

    /// Whether one of `terms` is equivalent to `t` or stands in `relation` to it.
    fn some_reaches(
        &mut self,
        terms: impl IntoIterator<Item = Id>,
        relation: Relation,
        t: Id,
    ) -> Result<bool> {
        any(terms, |s| {
            Ok(self.equivalent(s, t) || self.holds(relation, s, t)?)
        })
    }

    /// Definition 4.1 of the paper.
    fn auxiliary(&mut self, s: Id, t: Id) -> Result<bool> {
        let (left, right) = (self.node(s), self.node(t));
        let args = if left.rank().is_some() {
            &left.normal
        } else {
            &left.safe
        };
        Ok(self.some_reaches(args.iter().copied(), Auxiliary, t)?
            || (is_above(left, right) && all(right.args(), |arg| self.holds(Auxiliary, s, arg))?))
    }

    /// Definition 4.2 of the paper, or small POP*.
    fn greater(&mut self, s: Id, t: Id) -> Result<Option<Clause>> {
        let (left, right) = (self.node(s), self.node(t));
        if self.some_reaches(left.args(), Greater, t)? {
            return Ok(Some(Clause::Subterm));
        }
        let is_small = self.instance.kind == PathOrderKind::SmallPop;
        Ok(if is_above(left, right) {
            let holds = if is_small {
                self.small_composition(s, t)?
            } else {
                self.composition(s, t)?
            };
            holds.then_some(Clause::Precedence)
        } else if left.rank().is_some() && left.head == right.head {
            let holds = if is_small {
                self.small_recursion(s, t)?
            } else {
                self.recursion(left, right)?
            };
            holds.then_some(Clause::Recursion)
        } else {
            None
        })
    }

    /// Clause 2 of POP*, together with clause 2 of the auxiliary order. The auxiliary order and
    /// the subterm relation lie within POP*, so only an argument outside both must be the j₀.
    fn composition(&mut self, s: Id, t: Id) -> Result<bool> {
        let mut others = Vec::new();
        for &arg in &self.node(t).safe {
            if !self.holds(Auxiliary, s, arg)? && !self.holds(Superterm, s, arg)? {
                others.push(arg);
            }
        }
        Ok(others.len() <= 1
            && all(others, |arg| self.holds(Greater, s, arg))?
            && all(self.node(t).normal.iter().copied(), |arg| {
                self.holds(Auxiliary, s, arg)
            })?)
    }

    /// Clause 3 of POP*.
    fn recursion(&mut self, left: &Node, right: &Node) -> Result<bool> {
        Ok(self.differ(&left.normal, &right.normal)
            && self.multiset_at_least(&left.normal, &right.normal)?
            && self.multiset_at_least(&left.safe, &right.safe)?)
    }

    /// Clause 2 of small POP*. A normal argument on the left has no defined symbol, so it is at
    /// least a term exactly if it has an equivalent subterm.
    fn small_composition(&mut self, s: Id, t: Id) -> Result<bool> {
        let (left, right) = (self.node(s), self.node(t));
        Ok(self.occurrences(left, t)? <= 1
            && all(right.normal.iter().copied(), |arg| {
                self.some_reaches(left.normal.iter().copied(), Greater, arg)
            })?
            && all(right.safe.iter().copied(), |arg| {
                self.holds(Greater, s, arg)
            })?)
    }

    /// Clause 3 of small POP*, with parameter substitution.
    fn small_recursion(&mut self, s: Id, t: Id) -> Result<bool> {
        let (left, right) = (self.node(s), self.node(t));
        Ok(left
            .symbol
            .is_some_and(|symbol| self.instance.statuses[&symbol].recursive)
            && self.occurrences(left, t)? == 1
            && self.differ(&left.normal, &right.normal)
            && self.product_at_least(&left.normal, &right.normal)?
            && all(right.safe.iter().copied(), |arg| {
                self.holds(Greater, s, arg)
            })?)
    }

    /// How often a symbol equivalent to the root of `left` occurs in `t`.
    fn occurrences(&self, left: &Node, t: Id) -> Result<usize> {
        self.meter.spend(self.node(t).size)?;
        let (mut count, mut pending) = (0, vec![t]);
        while let Some(node) = pending.pop().map(|term| self.node(term)) {
            count += usize::from(node.head == left.head);
            pending.extend(node.args());
        }
        Ok(count)
    }

    /// Whether two multisets are not equivalent, which makes a weak decrease strict.
    pub(super) fn differ(&self, left: &[Id], right: &[Id]) -> bool {
        self.instance.classes(left) != self.instance.classes(right)
    }

    /// Once equivalent elements cancel, each on the right is below one on the left.
    fn multiset_at_least(&mut self, left: &[Id], right: &[Id]) -> Result<bool> {
        self.meter.spend(left.len() * right.len())?;
        let (mut left, mut rest) = (left.to_vec(), Vec::new());
        for &t in right {
            match left.iter().position(|&s| self.equivalent(s, t)) {
                Some(place) => _ = left.swap_remove(place),
                None => rest.push(t),
            }
        }
        all(rest, |t| {
            any(left.iter().copied(), |s| self.holds(Greater, s, t))
        })
    }

    /// Some permutation makes each element on the left at least its partner.
    pub(super) fn product_at_least(&mut self, left: &[Id], right: &[Id]) -> Result<bool> {
        let mut edges = Vec::new();
        for ((from, &s), (to, &t)) in
            itertools::iproduct!(left.iter().enumerate(), right.iter().enumerate())
        {
            if self.some_reaches([s], Greater, t)? {
                self.meter.spend(left.len())?;
                edges.push((from, left.len() + to));
            }
        }
        let partners = maximum_matching(&UnGraph::<(), (), usize>::from_edges(edges)).len();
        Ok(partners == left.len() && partners == right.len())
    }
}

/// Whether both are applications and the left root is defined and higher.
fn is_above(left: &Node, right: &Node) -> bool {
    right.symbol.is_some() && left.rank() > right.rank()
}

fn any(
    terms: impl IntoIterator<Item = Id>,
    mut test: impl FnMut(Id) -> Result<bool>,
) -> Result<bool> {
    terms
        .into_iter()
        .try_fold(false, |found, term| Ok(found || test(term)?))
}

fn all(
    terms: impl IntoIterator<Item = Id>,
    mut test: impl FnMut(Id) -> Result<bool>,
) -> Result<bool> {
    terms
        .into_iter()
        .try_fold(true, |so_far, term| Ok(so_far && test(term)?))
}
