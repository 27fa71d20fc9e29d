//! Each solver keeps the promises of [`Solver`].

use super::solver::{Code, Solver};
use itertools::Itertools;

const AMPLE: i32 = 1 << 30;

/// Demands a hole of its own for each of `holes + 1` pigeons, which takes many conflicts to refute.
fn pigeons<S: Solver>(holes: usize) -> S {
    let mut solver = S::default();
    let mut pigeon = |_| (0..holes).map(|_| solver.new_variable()).collect_vec();
    let sits = (0..=holes).map(&mut pigeon).collect_vec();
    for choices in &sits {
        solver.add_clause(choices.iter().copied());
    }
    for (first, second) in sits.iter().tuple_combinations() {
        for (a, b) in first.iter().zip(second) {
            solver.add_clause([a ^ 1, b ^ 1].into_iter());
        }
    }
    solver
}

fn a_search_stops_at_each_limit_and_goes_on_later<S: Solver>() {
    let mut solver = pigeons::<S>(7);
    assert_eq!(solver.solve([].into_iter(), 50, AMPLE), None);
    assert!((50..100).contains(&solver.conflicts()));
    assert_eq!(solver.solve([].into_iter(), u32::MAX, 200), None);
    assert_eq!(solver.solve([].into_iter(), u32::MAX, AMPLE), Some(false));
}

fn free_variables_are_false_unless_preferred<S: Solver>() {
    let mut solver = S::default();
    let [a, b, c] = [(); 3].map(|()| solver.new_variable());
    solver.prefer(b);
    solver.prefer(c ^ 1);
    assert_eq!(solver.solve([].into_iter(), 1, AMPLE), Some(true));
    assert_eq!([a, b, c].map(|it| solver.value(it)), [false, true, false]);
}

/// Clauses and variables arrive between searches, and each search has an assumption.
fn verdicts_agree_with_truth_tables<S: Solver>() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..50 {
        let (mut solver, mut variables) = (S::default(), 0);
        let mut clauses: Vec<[Code; 3]> = Vec::new();
        for round in 0..40 {
            if round % 5 == 0 {
                assert_eq!(solver.new_variable(), 2 * variables);
                variables += 1;
            }
            let [assumed, clause @ ..] = [(); 4].map(|()| rng.i32(0..2 * variables));
            solver.add_clause(clause.into_iter());
            clauses.push(clause);
            let is_model = |holds: &dyn Fn(Code) -> bool| {
                holds(assumed) && clauses.iter().all(|it| it.iter().any(|&code| holds(code)))
            };
            let expected = (0..1 << variables)
                .any(|row: i32| is_model(&|code| (row >> (code >> 1)) & 1 != code & 1));
            let verdict = solver.solve([assumed].into_iter(), u32::MAX, AMPLE);
            assert_eq!(verdict, Some(expected), "{clauses:?} with {assumed}");
            assert!(!expected || is_model(&|code| solver.value(code)));
        }
    }
}

fn keeps_its_promises<S: Solver>() {
    a_search_stops_at_each_limit_and_goes_on_later::<S>();
    free_variables_are_false_unless_preferred::<S>();
    verdicts_agree_with_truth_tables::<S>();
}

#[test]
fn batsat_keeps_its_promises() {
    keeps_its_promises::<super::batsat::BatSat>();
}

#[cfg(feature = "minisat")]
#[test]
fn minisat_keeps_its_promises() {
    keeps_its_promises::<super::minisat::MiniSat>();
}
