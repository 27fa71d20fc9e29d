use crate::meter::Meter;
use crate::rewriting::graph::Graph;
use crate::testing::*;
use crate::tuples::Tuples;
use itertools::Itertools;
use popstar_schema::term::Set;

/// The graph in which node i has the successors `edges[i]`.
fn graph(edges: &[Vec<usize>]) -> Graph {
    let tuples = edges.iter().enumerate().map(|(node, targets)| {
        let calls = targets.iter().map(|target| format!("f{target}#")).join(",");
        format!("f{node}# -> c{}({calls})", targets.len())
    });
    let state = tuple_state(&tuples.format("  ").to_string(), "");
    Tuples::of(&state).unwrap().graph(&state, &meter()).unwrap()
}

fn uncovered(graph: &Graph, sets: &[&[usize]]) -> Option<Vec<usize>> {
    let sets: Vec<Set<usize>> = sets
        .iter()
        .map(|set| set.iter().copied().collect())
        .collect();
    graph
        .uncovered_path(&sets, |_, _| true, &Meter::new(10_000))
        .unwrap()
}

#[test]
fn edges_lead_to_later_components() {
    let graph = graph(&[vec![], vec![2, 2], vec![1, 0], vec![1]]);
    assert_eq!(graph.components(), [vec![3], vec![1, 2], vec![0]]);
    assert_eq!(graph.predecessors(2), [1]);
    assert_eq!(graph.successors(1).collect_vec(), [2, 2]);
}

#[test]
fn covering_every_edge_is_not_enough() {
    let cross = graph(&[vec![2], vec![2], vec![3, 4], vec![], vec![]]);
    assert_eq!(
        uncovered(&cross, &[&[0, 1, 2, 3], &[0, 2, 4]]),
        Some(vec![1, 2, 4])
    );
    assert_eq!(
        uncovered(&cross, &[&[0, 1, 2, 3], &[0, 2, 4], &[1, 2, 4]]),
        None
    );
}

#[test]
fn a_set_must_hold_whole_components() {
    let cycle = graph(&[vec![1], vec![0]]);
    assert_eq!(uncovered(&cycle, &[&[0], &[1]]), Some(vec![0]));
    assert_eq!(uncovered(&cycle, &[&[0, 1]]), None);
}

#[test]
fn a_set_counts_only_for_the_paths_that_may_end_in_it() {
    let sets = [[0, 1].into_iter().collect()];
    let path = graph(&[vec![1], vec![]]).uncovered_path(&sets, |_, last| last == [1], &meter());
    assert_eq!(path.unwrap(), Some(vec![0]));
}

#[test]
fn exponentially_many_paths_are_not_listed() {
    let next_layer = |node: usize| (node / 2 * 2 + 2..80).take(2).collect();
    let ladder = graph(&(0..80).map(next_layer).collect_vec());
    let nodes = (0..80).collect_vec();
    assert_eq!(uncovered(&ladder, &[&nodes]), None);
    let all_but = |left_out| {
        nodes
            .iter()
            .copied()
            .filter(|&node| node != left_out)
            .collect()
    };
    let halves = [all_but(0), all_but(1)];
    assert_eq!(
        ladder
            .uncovered_path(&halves, |_, _| true, &meter())
            .unwrap(),
        None
    );
}
