//! Which sorts have a value. With `s : N → N` as its only constructor, `N` has none, and anything
//! holds for all values of `N`.

use itertools::Itertools;
use popstar_schema::Problem;
use popstar_schema::proof::{Sorting, SymbolSort};
use popstar_schema::term::{Map, Set};

/// A sort whose constructors build no finite term. A sort without any has one opaque value.
/// This takes linear time.
pub(crate) fn sort_without_value<'a>(problem: &Problem, sorting: &'a Sorting) -> Option<&'a str> {
    let defined = problem.default_signature().defined;
    let is_constructor = |typing: &&SymbolSort| !defined.contains(&typing.symbol);
    let constructors = sorting.symbols.iter().filter(is_constructor).collect_vec();
    let mut empty: Set<&str> = constructors.iter().map(|it| it.result.as_str()).collect();

    // Each constructor waits for those of its arguments that have no value yet.
    let mut waiting = vec![0_usize; constructors.len()];
    let mut waiting_for: Map<&str, Vec<usize>> = Map::default();
    for (index, constructor) in constructors.iter().enumerate() {
        for sort in constructor.args.iter().map(String::as_str) {
            if empty.contains(sort) {
                waiting[index] += 1;
                waiting_for.entry(sort).or_default().push(index);
            }
        }
    }
    let mut ready = waiting.iter().positions(|&count| count == 0).collect_vec();
    while let Some(index) = ready.pop() {
        let sort = constructors[index].result.as_str();
        empty.swap_remove(sort);
        for index in waiting_for.swap_remove(sort).unwrap_or_default() {
            waiting[index] -= 1;
            if waiting[index] == 0 {
                ready.push(index);
            }
        }
    }
    let mut sorts = constructors.iter().map(|it| it.result.as_str());
    sorts.find(|sort| empty.contains(sort))
}
