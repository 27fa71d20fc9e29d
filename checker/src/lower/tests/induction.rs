use super::*;
use popstar_schema::proof::{Doubling, Height, Induction, Lemma, Tower};

/// Reads `nm+n+1`: each letter of `nme` is an index, and a coefficient is written by repetition.
fn height(text: &str) -> Height {
    let monomial = |text: &str| {
        text.chars()
            .filter_map(|letter| "nme".find(letter))
            .collect()
    };
    text.split('+')
        .filter(|&text| text != "0")
        .map(monomial)
        .collect()
}

fn tower(var: &str, layers: &str, core: &str) -> Tower {
    Tower {
        var: Var::named(var),
        context: term(&format!("s({var})")),
        height: height(layers),
        core: term(core),
    }
}

fn apply(position: &[usize], lemma: usize, indices: &[&str], result: Option<&str>) -> Move {
    let indices = indices.iter().map(|text| height(text)).collect();
    at(
        position,
        Action::Apply {
            lemma,
            indices,
            result: result.map(Var::named),
        },
    )
}

fn lemma(towers: &[Tower], lhs: &str, rhs: Option<&str>, base: &[Move], step: &[Move]) -> Lemma {
    Lemma {
        towers: towers.to_vec(),
        lhs: term(lhs),
        rhs: rhs.map(term),
        base: Some(base.to_vec()),
        step: step.to_vec(),
    }
}

const PLUS: &str = "plus(0, y) -> y  plus(s(x), y) -> s(plus(x, y))";

/// plus(s^n(0), y) ->* s^n(y), for a problem that starts with [`PLUS`].
fn plus(problem: &Problem) -> Lemma {
    let step = [rewrite(problem, &[], 1), apply(&[0], 0, &["n"], None)];
    lemma(
        &[tower("A", "n", "0"), tower("B", "n", "y")],
        "plus(A, y)",
        Some("B"),
        &[rewrite(problem, &[], 0)],
        &step,
    )
}

struct Example {
    problem: Problem,
    proof: Induction,
}

impl Example {
    /// The lemma on `plus`, and then `last`.
    fn new(rules: &str, last: impl FnOnce(&Problem) -> Lemma) -> Self {
        let problem = problem(&format!("{PLUS}  {rules}"), "");
        let lemmas = vec![plus(&problem), last(&problem)];
        Self {
            problem,
            proof: Induction {
                lemmas,
                doubling: None,
                weak_termination: None,
            },
        }
    }

    /// times(s^n(0), s^m(0)) ->* s^nm(0), where each step adds to a number of size nm.
    fn times() -> Self {
        Self::new(
            "times(0, y) -> 0  times(s(x), y) -> plus(times(x, y), y)",
            |problem| {
                let towers = [
                    tower("A", "n", "0"),
                    tower("B", "m", "0"),
                    tower("C", "nm", "0"),
                ];
                let step = [
                    rewrite(problem, &[], 3),
                    apply(&[0], 1, &["n", "m"], None),
                    apply(&[], 0, &["nm"], None),
                ];
                lemma(
                    &towers,
                    "times(A, B)",
                    Some("C"),
                    &[rewrite(problem, &[], 2)],
                    &step,
                )
            },
        )
    }

    /// exp(s^n(0)) ->* s^e(0), where e doubles.
    fn exp() -> Self {
        let mut example = Self::new(
            "exp(0) -> s(0)  exp(s(x)) -> twice(exp(x))  twice(x) -> plus(x, x)",
            |problem| {
                let step = [
                    rewrite(problem, &[], 3),
                    apply(&[0], 1, &["n", "m", "e"], None),
                    rewrite(problem, &[], 4),
                    apply(&[], 0, &["e"], None),
                ];
                lemma(
                    &[tower("A", "n", "0"), tower("B", "e", "0")],
                    "exp(A)",
                    Some("B"),
                    &[rewrite(problem, &[], 2)],
                    &step,
                )
            },
        );
        example.proof.doubling = Some(Doubling {
            index: 2,
            base: height("1"),
            step: height("e+e"),
        });
        example
    }

    fn bound(&self) -> Result<LowerBound> {
        bound(&self.problem, &LowerProof::Induction(self.proof.clone()))
    }

    fn with_last(mut self, change: impl FnOnce(&mut Lemma)) -> Result<LowerBound> {
        change(self.proof.lemmas.last_mut().unwrap());
        self.bound()
    }
}

#[test]
fn costs_multiply() {
    assert_eq!(Example::times().bound().unwrap(), LowerBound::Degree(3));
}

#[test]
fn both_cases_end_in_the_right_side() {
    assert_rejected!(
        Example::times().with_last(|last| last.base = Some(vec![])),
        WrongResult
    );
    assert_rejected!(
        Example::times().with_last(|last| last.step.truncate(2)),
        WrongResult
    );
}

#[test]
fn a_lemma_applies_to_its_instances_only() {
    for value in ["n", "nm+1", "nm+nm", "0"] {
        assert_rejected!(
            Example::times().with_last(|last| last.step[2] = apply(&[], 0, &[value], None)),
            NoInstance
        );
    }
    assert_rejected!(
        Example::times().with_last(|last| last.step[2] = apply(&[], 0, &[], None)),
        MissingIndex
    );
    assert_rejected!(
        Example::times().with_last(|last| last.step[2] = apply(&[], 0, &["nm"], Some("u"))),
        ResultMismatch
    );
    assert_rejected!(
        Example::times().with_last(|last| last.step[2] = call(&[], &[], "u")),
        ForeignMove
    );
}

#[test]
fn a_lemma_applies_to_inert_arguments_only() {
    let example = Example::new("f(x) -> plus(x, f(x))", |problem| Lemma {
        base: None,
        ..lemma(
            &[tower("A", "n", "0")],
            "f(A)",
            None,
            &[],
            &[rewrite(problem, &[], 2), apply(&[], 0, &["n"], None)],
        )
    });
    assert_rejected!(example.bound(), NotInert);
}

#[test]
fn reasoning_is_not_circular() {
    let itself = |first| vec![apply(&[], 1, &[first, "m"], None)];
    assert_rejected!(
        Example::times().with_last(|last| last.step = itself("n+1")),
        HypothesisNotSmaller
    );
    assert_rejected!(
        Example::times().with_last(|last| last.base = Some(itself("0"))),
        LemmaNotAvailable
    );
    assert_rejected!(
        Example::times().with_last(|last| (last.base, last.step) = (None, itself("n"))),
        LemmaNotAvailable
    );
    assert_rejected!(
        Example::times().with_last(|last| last.step[2] = apply(&[], 2, &["n"], None)),
        LemmaNotAvailable
    );
}

/// f(s^n(0), s^m(0)) adds its second argument to 0, and goes on with `next` in its place.
fn passing_on(summand: (&str, &str), next: (&str, &str)) -> Example {
    Example::new(
        &format!("f(s(x), y) -> c(plus({}, 0), f(x, {}))", summand.0, next.0),
        |problem| {
            let step = [
                rewrite(problem, &[], 2),
                apply(&[0], 0, &[summand.1], None),
                apply(&[1], 1, &["n", next.1], Some("u")),
            ];
            lemma(
                &[tower("A", "n", "0"), tower("B", "m", "0")],
                "f(A, B)",
                None,
                &[],
                &step,
            )
        },
    )
}

#[test]
fn a_cost_recurs_only_while_its_indices_stay_large() {
    assert_eq!(
        passing_on(("y", "m"), ("s(y)", "m+1")).bound().unwrap(),
        LowerBound::Degree(2)
    );
    assert_eq!(
        passing_on(("y", "m"), ("0", "0")).bound().unwrap(),
        LowerBound::Degree(1)
    );
    assert_eq!(
        passing_on(("s(0)", "1"), ("y", "m")).bound().unwrap(),
        LowerBound::Degree(1)
    );
}

#[test]
fn cost_free_steps_give_no_growth() {
    let problem = problem("", PLUS);
    let mut proof = Induction {
        lemmas: vec![plus(&problem)],
        doubling: None,
        weak_termination: None,
    };
    assert_rejected!(
        bound(&problem, &LowerProof::Induction(proof.clone())),
        NoGrowth
    );
    proof.lemmas.clear();
    assert_rejected!(bound(&problem, &LowerProof::Induction(proof)), NoLemma);
}

#[test]
fn the_last_lemma_is_about_start_terms_of_linear_size() {
    let direct = |towers: &[Tower], lhs, position: &[usize], value| {
        Example::new("", |_| Lemma {
            base: None,
            ..lemma(
                towers,
                lhs,
                None,
                &[],
                &[apply(position, 0, &[value], None)],
            )
        })
        .bound()
    };
    assert_eq!(
        direct(&[tower("A", "n+m", "0")], "plus(A, 0)", &[], "m+n").unwrap(),
        LowerBound::Degree(1)
    );
    assert_rejected!(
        direct(&[tower("A", "nn", "0")], "plus(A, 0)", &[], "nn"),
        StartNotLinear
    );
    assert_rejected!(
        direct(
            &[tower("A", "nn", "0"), tower("B", "1", "A")],
            "plus(B, 0)",
            &[],
            "nn+1"
        ),
        StartNotLinear
    );
    assert_rejected!(
        direct(&[tower("A", "n", "0")], "plus(0, plus(A, 0))", &[1], "n"),
        NotStartTerm
    );
}

#[test]
fn towers_are_normal_forms_and_well_founded() {
    let with = |tower: Tower| Example::times().with_last(|last| last.towers[0] = tower);
    assert_rejected!(with(tower("A", "n", "plus(0, 0)")), CoreNotConstructor);
    assert_rejected!(with(tower("A", "n", "A")), TowerOutOfOrder);
    assert_rejected!(with(tower("A", "n", "B")), TowerOutOfOrder);
    assert_rejected!(with(tower("B", "n", "0")), TowerOutOfOrder);
    assert_rejected!(
        with(Tower {
            context: term("plus(0, A)"),
            ..tower("A", "n", "0")
        }),
        NotContext
    );
    assert_rejected!(
        with(Tower {
            context: term("cons(y, A)"),
            ..tower("A", "n", "0")
        }),
        NotContext
    );
    assert_rejected!(
        Example::times().with_last(|last| last.rhs = Some(term("z"))),
        UnboundVariable
    );
}

#[test]
fn an_unknown_result_needs_termination() {
    let mut example = Example::new("f(s(x), y) -> f(x, a)", |problem| {
        let step = [
            rewrite(problem, &[], 2),
            evaluate(&[1], "u"),
            apply(&[], 1, &["n"], Some("v")),
        ];
        lemma(&[tower("A", "n", "0")], "f(A, y)", None, &[], &step)
    });
    assert_eq!(example.bound().unwrap(), LowerBound::Degree(1));
    example.problem.weak = parse_rules(VARIABLES, "a -> a");
    assert_rejected!(example.bound(), TerminationMissing);
}

#[test]
fn two_hypotheses_and_a_strict_step_are_exponential() {
    let mut example = Example::new("f(0) -> 0  f(s(x)) -> s(f(f(x)))", |problem| {
        let step = [
            rewrite(problem, &[], 3),
            apply(&[0, 0], 1, &["n"], None),
            apply(&[0], 1, &["n"], None),
        ];
        lemma(
            &[tower("A", "n", "0")],
            "f(A)",
            Some("A"),
            &[rewrite(problem, &[], 2)],
            &step,
        )
    });
    assert_eq!(example.bound().unwrap(), LowerBound::NonPolynomial);
    example.problem.weak = example.problem.strict.split_off(2);
    assert_rejected!(example.bound(), NoGrowth);
}

#[test]
fn a_doubling_result_is_exponential_if_it_is_paid_for() {
    let mut example = Example::exp();
    assert_eq!(example.bound().unwrap(), LowerBound::NonPolynomial);
    example.problem.weak = example.problem.strict.drain(..2).collect();
    assert_rejected!(example.bound(), NoGrowth);
}

#[test]
fn a_doubling_index_starts_from_one_and_doubles() {
    let changed =
        |rule: usize, text: &str, change: &dyn Fn(&mut Lemma, &mut Doubling, &Problem)| {
            let mut example = Example::exp();
            example.problem.strict[rule] = parse_rules(VARIABLES, text).remove(0);
            change(
                &mut example.proof.lemmas[1],
                example.proof.doubling.as_mut().unwrap(),
                &example.problem,
            );
            example.bound()
        };
    let from_zero = changed(2, "exp(0) -> 0", &|last, doubling, problem| {
        (last.base, doubling.base) = (Some(vec![rewrite(problem, &[], 2)]), height("0"));
    });
    assert_rejected!(from_zero, NotDoubling);
    let by_one = changed(
        4,
        "twice(x) -> plus(x, s(0))",
        &|last, doubling, problem| {
            (last.step[2], doubling.step) = (rewrite(problem, &[], 4), height("e+1"));
        },
    );
    assert_rejected!(by_one, NotDoubling);
}

#[test]
fn a_doubling_index_is_the_one_of_the_hypothesis() {
    let moved =
        Example::exp().with_last(|last| last.step[1] = apply(&[0], 1, &["n", "0", "e"], None));
    assert_rejected!(moved, HypothesisMoved);
    for index in [0, 1] {
        let mut example = passing_on(("y", "m"), ("y", "m"));
        example.proof.doubling = Some(Doubling {
            index,
            base: height("1"),
            step: vec![vec![index]; 2],
        });
        assert_rejected!(example.bound(), DoublingIndexInUse);
    }
}

#[test]
fn the_terms_of_all_lemmas_are_limited_together() {
    let mut example = Example::times();
    let first = example.proof.lemmas[0].clone();
    example.proof.lemmas.extend(vec![first; 2_000]);
    assert!(matches!(example.bound(), Err(Violation::Unsupported(_))));
}
