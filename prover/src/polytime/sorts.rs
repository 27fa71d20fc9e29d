//! The sorts of a system, and their ranks.

use super::Culprit;
use crate::rewriting::sorts::{declared_or_inferred, first_ill_sorted};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use popstar_schema::Problem;
use popstar_schema::proof::SymbolSort;
use popstar_schema::term::{Map, Set, Symbol};

/// The declared sorts, or else the most general ones.
pub(super) fn of(problem: &Problem) -> Result<Vec<SymbolSort>, Culprit> {
    let signature = declared_or_inferred(problem);
    match first_ill_sorted(&problem.strict, &signature) {
        Some(rule) => Err(Culprit::IllSorted(rule.clone())),
        None => Ok(signature),
    }
}

/// The least ranks that make the signature simple. Sorts that can hold each other share a rank.
pub(super) fn ranks(
    symbols: &[SymbolSort],
    defined: &Set<Symbol>,
) -> Result<Vec<(String, u32)>, Culprit> {
    let mut holds = DiGraph::<(), ()>::new();
    let mut nodes: Map<&String, NodeIndex> = Map::default();
    for sort in symbols
        .iter()
        .flat_map(|typing| typing.args.iter().chain([&typing.result]))
    {
        nodes.entry(sort).or_insert_with(|| holds.add_node(()));
    }
    let constructors = symbols
        .iter()
        .filter(|typing| !defined.contains(&typing.symbol));
    for typing in constructors.clone() {
        holds.extend_with_edges(
            typing
                .args
                .iter()
                .map(|arg| (nodes[&typing.result], nodes[arg])),
        );
    }
    // Components come with those that they hold first.
    let mut ranks: Map<NodeIndex, u32> = Map::default();
    for component in kosaraju_scc(&holds) {
        let below = component
            .iter()
            .flat_map(|&sort| holds.neighbors(sort))
            .filter_map(|held| ranks.get(&held));
        let rank = below.max().map_or(0, |highest| highest + 1);
        ranks.extend(component.into_iter().map(|sort| (sort, rank)));
    }
    let rank = |sort: &String| ranks[&nodes[sort]];
    for typing in constructors {
        if typing
            .args
            .iter()
            .filter(|arg| rank(arg) == rank(&typing.result))
            .count()
            > 1
        {
            return Err(Culprit::NotSimple {
                constructor: typing.symbol,
                sort: typing.result.clone(),
            });
        }
    }
    Ok(nodes
        .keys()
        .map(|&sort| (sort.clone(), rank(sort)))
        .collect())
}

/// A constructor of a sort that has no value. A sort without constructors has an opaque one.
pub(super) fn constructor_of_empty_sort(
    symbols: &[SymbolSort],
    defined: &Set<Symbol>,
) -> Option<Symbol> {
    let mut doubtful = Vec::from_iter(symbols.iter().filter(|it| !defined.contains(&it.symbol)));
    loop {
        let empty: Set<&String> = doubtful.iter().map(|typing| &typing.result).collect();
        let has_arguments =
            |typing: &&&SymbolSort| !typing.args.iter().any(|it| empty.contains(it));
        let filled: Set<&String> = (doubtful.iter().filter(has_arguments))
            .map(|typing| &typing.result)
            .collect();
        if filled.is_empty() {
            return doubtful.first().map(|typing| typing.symbol);
        }
        doubtful.retain(|typing| !filled.contains(&typing.result));
    }
}
