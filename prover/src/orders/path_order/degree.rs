//! The degree that the checker computes for an instance. docs/techniques/path-orders.md has the
//! argument.

use itertools::Itertools;
use petgraph::algo::maximum_matching;
use petgraph::graph::UnGraph;
use popstar_schema::proof::{Filter, PathOrder, Status};
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var, View};
use popstar_schema::{UpperBound, limits};

fn bound(degree: u32) -> UpperBound {
    if degree <= limits::DEGREE {
        UpperBound::Degree(degree)
    } else {
        UpperBound::Polynomial
    }
}

pub(super) fn of_small_pop(order: &PathOrder, counted: &Set<Symbol>) -> UpperBound {
    let recursive = order
        .precedence
        .iter()
        .filter(|status| status.recursive && counted.contains(&status.symbol));
    bound(recursive.map(|status| status.rank).unique().count() as u32)
}

/// The order must orient `rules` and collapse no symbol of `counted`.
pub(super) fn of_pop(order: &PathOrder, rules: &[&Rule], counted: &Set<Symbol>) -> UpperBound {
    let instance = Instance {
        statuses: order
            .precedence
            .iter()
            .map(|status| (status.symbol, status))
            .collect(),
        filters: order
            .filtering
            .iter()
            .map(|(symbol, filter)| (*symbol, filter))
            .collect(),
        counted,
    };
    let filtered = rules
        .iter()
        .map(|rule| (instance.filter(&rule.lhs), instance.filter(&rule.rhs)));
    let by_rank = filtered
        .filter_map(|(lhs, rhs)| Some((lhs.rank()?, (lhs, rhs))))
        .into_group_map();
    let mut lower: Map<u32, Growth> = Map::default();
    let mut degree = 0;
    for (rank, rules) in by_rank.into_iter().sorted_by_key(|&(rank, _)| rank) {
        let rounds = rounds(rank, &rules);
        let mut total = Growth { depth: 1, cost: 0 };
        for (_, rhs) in &rules {
            let (once, per_round) = rhs.growth(rank, &lower);
            total.depth = total
                .depth
                .max(once.depth)
                .max(per_round.map_or(0, |depth| depth.saturating_add(rounds)));
            total.cost = total
                .cost
                .max(once.cost.saturating_add(per_round.map_or(0, |_| rounds)));
        }
        if rules.iter().any(|(lhs, _)| lhs.is_counted) {
            degree = degree.max(total.cost);
        }
        lower.insert(rank, total);
    }
    bound(degree)
}

/// The degree of the length of a chain of recursive calls within `rank`.
fn rounds(rank: u32, rules: &[(Filtered, Filtered)]) -> u32 {
    let calls = rules
        .iter()
        .filter_map(|(lhs, rhs)| Some((lhs, rhs.call(rank)?)));
    let decreasing = calls
        .filter(|(lhs, call)| lhs.normal != call.normal)
        .collect_vec();
    if decreasing
        .iter()
        .all(|(lhs, call)| pairs_off(&lhs.normal, &call.normal))
    {
        return u32::from(!decreasing.is_empty());
    }
    rules
        .iter()
        .map(|(lhs, _)| lhs.normal.len() as u32)
        .max()
        .unwrap_or(0)
}

/// Degrees in the depth of the normal arguments: of what a call adds to the depth of its safe
/// arguments, and of its counted steps.
#[derive(Clone, Copy, Default)]
struct Growth {
    depth: u32,
    cost: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Head {
    Var(Var),
    Constructor,
    Defined { rank: u32 },
}

/// A filtered term, with its arguments sorted so that equivalent constructor terms are equal.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Filtered {
    head: Head,
    is_counted: bool,
    normal: Vec<Filtered>,
    safe: Vec<Filtered>,
}

struct Instance<'a> {
    statuses: Map<Symbol, &'a Status>,
    filters: Map<Symbol, &'a Filter>,
    counted: &'a Set<Symbol>,
}

impl Instance<'_> {
    fn filter(&self, term: &Term) -> Filtered {
        let (symbol, args) = match term.view() {
            View::Var(var) => {
                return Filtered {
                    head: Head::Var(var),
                    is_counted: false,
                    normal: Vec::new(),
                    safe: Vec::new(),
                };
            }
            View::App(symbol, args) => (symbol, args),
        };
        let kept = match self.filters.get(&symbol) {
            Some(Filter::Collapse(position)) => return self.filter(&args[*position]),
            Some(Filter::Keep(positions)) => positions.clone(),
            None => (0..args.len()).collect(),
        };
        let status = self.statuses.get(&symbol);
        let (normal, safe) = kept
            .into_iter()
            .partition(|position| status.is_some_and(|status| status.normal.contains(position)));
        let arguments = |positions: Vec<usize>| {
            positions
                .into_iter()
                .map(|position| self.filter(&args[position]))
                .sorted()
                .collect()
        };
        Filtered {
            head: status.map_or(Head::Constructor, |status| Head::Defined {
                rank: status.rank,
            }),
            is_counted: status.is_some() && self.counted.contains(&symbol),
            normal: arguments(normal),
            safe: arguments(safe),
        }
    }
}

impl Filtered {
    fn rank(&self) -> Option<u32> {
        match self.head {
            Head::Defined { rank } => Some(rank),
            Head::Var(_) | Head::Constructor => None,
        }
    }

    /// The recursive call. POP* admits at most one, below safe positions only.
    fn call(&self, rank: u32) -> Option<&Filtered> {
        if self.rank() == Some(rank) {
            Some(self)
        } else {
            self.safe.iter().find_map(|arg| arg.call(rank))
        }
    }

    fn contains(&self, other: &Filtered) -> bool {
        self == other || self.safe.iter().any(|arg| arg.contains(other))
    }

    /// The growth of this term apart from its recursive call and, if it has one, the degree of the
    /// depth that is added on top of that call's result.
    fn growth(&self, rank: u32, lower: &Map<u32, Growth>) -> (Growth, Option<u32>) {
        if self.rank() == Some(rank) {
            return (Growth::default(), Some(0));
        }
        let own = self
            .rank()
            .and_then(|rank| lower.get(&rank))
            .copied()
            .unwrap_or_default();
        let normal = self
            .normal
            .iter()
            .map(|arg| arg.growth(rank, lower).0)
            .collect_vec();
        let input = normal.iter().map(|arg| arg.depth).fold(1, u32::max);
        let added = own.depth.saturating_mul(input);
        let mut total = Growth {
            depth: added,
            cost: if self.is_counted {
                own.cost.saturating_mul(input)
            } else {
                0
            },
        };
        total.cost = normal.iter().map(|arg| arg.cost).fold(total.cost, u32::max);
        let mut per_round = None;
        for (arg, on_top) in self.safe.iter().map(|arg| arg.growth(rank, lower)) {
            total = Growth {
                depth: total.depth.max(arg.depth),
                cost: total.cost.max(arg.cost),
            };
            per_round = per_round.max(on_top.map(|on_top| on_top.max(added)));
        }
        (total, per_round)
    }
}

/// Whether each term on the right lies within a term of its own on the left, with none left over.
fn pairs_off(left: &[Filtered], right: &[Filtered]) -> bool {
    let fits = |&(slot, item): &(usize, usize)| left[slot].contains(&right[item]);
    let edges = (0..left.len())
        .cartesian_product(0..right.len())
        .filter(fits);
    let graph =
        UnGraph::<(), (), usize>::from_edges(edges.map(|(slot, item)| (slot, left.len() + item)));
    left.len() == right.len() && maximum_matching(&graph).len() == right.len()
}
