//! Three accepted proofs, and a rejected one for each side condition.

use super::violation::ShapeViolation::{self, *};
use crate::lower::LowerViolation::{
    CallNotSmaller, IllSorted, NoInstance, NoSuchPosition, NotContext, NotInert, NotStartTerm,
    ResultNotFresh, TerminationMissing, UnknownRule,
};
use crate::testing::meter;
use crate::violation::Violation;
use num_rational::BigRational;
use popstar_schema::input::{parse_rules, parse_term};
use popstar_schema::proof::shapes::Tactic::{Evaluate, Refute, Rewrite, Split};
use popstar_schema::proof::shapes::*;
use popstar_schema::proof::{CallMeasure, LowerProof, SymbolSort};
use popstar_schema::term::{Symbol, Term, Var};
use popstar_schema::{LowerBound, Problem};
use std::any::Any;

const VARIABLES: &str = "x y A B";
const NUMERAL: ShapeOrAny = Some(0);

fn term(text: &str) -> Term {
    parse_term(VARIABLES, text)
}

/// Reads `2 u1 u1 + -1/2`, where `u1` is unknown 1.
fn polynomial(text: &str) -> Polynomial {
    let summand = |text: &str| {
        let (unknowns, numbers): (Vec<_>, Vec<_>) =
            text.split_whitespace().partition(|it| it.starts_with('u'));
        let coefficient: BigRational = numbers.first().unwrap_or(&"1").parse().unwrap();
        let unknowns = unknowns.iter().map(|it| it[1..].parse().unwrap());
        (coefficient, unknowns.collect())
    };
    text.split('+').map(summand).collect()
}

fn nonnegative(text: &str) -> Fact {
    Fact {
        polynomial: polynomial(text),
        is_equation: false,
    }
}

fn witness(multiples: &[(usize, &str)]) -> Witness {
    let multiples = multiples.iter();
    multiples
        .map(|(fact, it)| (*fact, polynomial(it)))
        .collect()
}

fn apply(position: &[usize], conditions: usize) -> Tactic {
    Tactic::Apply {
        position: position.to_vec(),
        lemma: 0,
        conditions: vec![Witness::new(); conditions],
    }
}

fn solve(fact: usize, unknown: usize) -> Tactic {
    Tactic::Solve { fact, unknown }
}

fn compare(call: Option<usize>, drop: i32) -> Tactic {
    let levels = vec![(0, Witness::new())];
    Tactic::Compare {
        lesser: Power::Own,
        greater: call.map_or(Power::One, Power::Call),
        drop,
        levels,
    }
}

fn conclude(multiples: &[(usize, &str)]) -> Tactic {
    let facts = vec![witness(multiples)];
    Tactic::Conclude { outcome: 0, facts }
}

struct Example {
    problem: Problem,
    proof: ShapeProof,
}

/// `f(s^n(0))` costs at least n, if `rules` begin with `f(s(x)) -> f(x)`.
fn counting(rules: &str) -> Example {
    let problem = Problem::innermost(parse_rules(VARIABLES, rules), Vec::new());
    let production = |name, children: &[ShapeOrAny], measure| Production {
        constructor: Symbol::new(name, children.len()),
        children: children.to_vec(),
        measures: vec![polynomial(measure)],
    };
    let numerals = Shape {
        measures: 1,
        productions: vec![
            production("0", &[], "0"),
            production("s", &[NUMERAL], "u0 + 1"),
        ],
    };
    let lemma = Lemma {
        symbol: Symbol::new("f", 1),
        arguments: vec![NUMERAL],
        conditions: Vec::new(),
        levels: Vec::new(),
        outcomes: vec![Outcome {
            result: None,
            facts: vec![nonnegative("u2 + -1 u1")],
        }],
        proof: vec![
            Split(vec![0]),
            solve(0, 1),
            Evaluate(vec![]),
            conclude(&[]),
            solve(0, 1),
            Rewrite(vec![], problem.strict[0].clone()),
            apply(&[], 0),
            conclude(&[(1, "1")]),
        ],
    };
    let family = Family {
        blocks: vec![Block {
            var: Var::named("A"),
            shape: 0,
            context: term("s(A)"),
            core: term("0"),
        }],
        term: term("f(A)"),
        cost: Some(polynomial("u1")),
        proof: vec![apply(&[], 0), conclude(&[(0, "1")])],
    };
    let proof = ShapeProof {
        shapes: vec![numerals],
        base: BigRational::from_integer(2.into()),
        lemmas: vec![lemma],
        family,
        weak_termination: None,
    };
    Example { problem, proof }
}

fn linear() -> Example {
    counting("f(s(x)) -> f(x)  g(0) -> c(0, 0)")
}

/// `f(s^n(0))` costs at least 2ⁿ − 1.
fn exponential() -> Example {
    let mut example = counting("f(s(x)) -> c(f(x), f(x))  g(0) -> 0");
    let lemma = example.lemma();
    lemma.levels = vec![polynomial("u1")];
    lemma.outcomes[0].facts = vec![nonnegative("u2 + -1 u0 + 1")];
    let (calls, comparisons) = (
        [0, 1].map(|it| apply(&[it], 0)),
        [0, 1].map(|it| compare(Some(it), 1)),
    );
    let end = conclude(&[(1, "1"), (2, "1"), (3, "1/2"), (4, "1/2")]);
    (lemma.proof).splice(6.., calls.into_iter().chain(comparisons).chain([end]));
    (lemma.proof).splice(3..4, [compare(None, 0), conclude(&[(1, "1")])]);
    let family = &mut example.proof.family;
    family.cost = Some(polynomial("u0 + -1"));
    (family.proof).splice(1.., [compare(Some(0), 0), conclude(&[(0, "1"), (1, "1")])]);
    example
}

/// `f` never ends on a positive numeral.
fn infinite() -> Example {
    let mut example = counting("f(s(x)) -> f(s(s(x)))  g(0) -> 0");
    let lemma = example.lemma();
    lemma.conditions = vec![nonnegative("u1 + -1")];
    lemma.outcomes.clear();
    let (refute, rewrite) = (
        Refute(witness(&[(0, "1"), (1, "-1")])),
        lemma.proof[5].clone(),
    );
    lemma.proof = vec![Split(vec![0]), refute, rewrite, apply(&[], 1)];
    example.proof.family = Family {
        blocks: Vec::new(),
        term: term("f(s(0))"),
        cost: None,
        proof: vec![apply(&[], 1)],
    };
    example
}

impl Example {
    fn lemma(&mut self) -> &mut Lemma {
        &mut self.proof.lemmas[0]
    }

    fn block(&mut self) -> &mut Block {
        &mut self.proof.family.blocks[0]
    }

    fn production(&mut self) -> &mut Production {
        &mut self.proof.shapes[0].productions[1]
    }

    fn bound(&self) -> Result<LowerBound, Violation> {
        let proof = LowerProof::Shapes(self.proof.clone());
        crate::lower::check(&self.problem, &proof, &meter()).map_err(|it| *it.violation)
    }
}

/// The broken condition, without the tactic in which it happened.
fn cause(violation: &Violation) -> &dyn Any {
    match (violation.condition(), violation) {
        (Some(ShapeViolation::InTactic { cause, .. }), _) => &**cause,
        (_, Violation::Broken(cause)) => &**cause,
        _ => violation,
    }
}

/// The example must break this condition once it is changed.
macro_rules! assert_breaks {
    ($example:expr, $change:expr, $condition:pat) => {{
        let (mut example, change): (_, fn(&mut Example)) = ($example, $change);
        change(&mut example);
        let violation = example.bound().unwrap_err();
        let is_expected = matches!(cause(&violation).downcast_ref(), Some($condition));
        assert!(is_expected, "{violation}");
    }};
}

#[test]
fn each_kind_of_bound_is_accepted() {
    assert_eq!(linear().bound().unwrap(), LowerBound::Degree(1));
    assert_eq!(exponential().bound().unwrap(), LowerBound::NonPolynomial);
    assert_eq!(infinite().bound().unwrap(), LowerBound::Infinite);
}

#[test]
fn a_failure_names_its_lemma_and_tactic() {
    let mut example = linear();
    example.lemma().proof[7] = conclude(&[(5, "1")]);
    let message = example.bound().unwrap_err().to_string();
    assert_eq!(
        message,
        "lemma 1, tactic 8: there is no fact 6 at this point"
    );
}

#[test]
fn productions_are_checked() {
    assert_breaks!(
        linear(),
        |it| it.production().constructor = Symbol::new("g", 1),
        NotConstructor { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.production().measures[0] = polynomial("u0 + -1"),
        NegativeMeasure { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.production().measures[0] = polynomial("u1"),
        Missing {
            kind: "unknown",
            ..
        }
    );
    assert_breaks!(
        linear(),
        |it| it.production().measures.clear(),
        WrongCount {
            kind: "measures",
            ..
        }
    );
    assert_breaks!(
        linear(),
        |it| it.production().children.clear(),
        WrongCount {
            kind: "children",
            ..
        }
    );
    assert_breaks!(
        linear(),
        |it| it.production().children[0] = Some(1),
        Missing { kind: "shape", .. }
    );
}

#[test]
fn statements_mention_only_their_own_unknowns() {
    assert_breaks!(
        linear(),
        |it| it.lemma().arguments.clear(),
        WrongCount {
            kind: "arguments",
            ..
        }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().conditions.push(nonnegative("u2")),
        Missing { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().levels.push(polynomial("u2")),
        Missing { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().levels.push(polynomial("u0")),
        LevelUsesPower { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().outcomes[0].facts.push(nonnegative("u3")),
        Missing { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.proof.family.cost = Some(polynomial("u2")),
        Missing { .. }
    );
}

#[test]
fn every_case_is_closed_once() {
    assert_breaks!(linear(), |it| it.lemma().proof.truncate(4), OpenCase { .. });
    assert_breaks!(
        linear(),
        |it| it.proof.family.proof.truncate(1),
        OpenCase { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().proof.push(conclude(&[])),
        NoOpenCase
    );
    assert_breaks!(
        linear(),
        |it| it.proof.family.cost = None,
        Missing {
            kind: "outcome",
            ..
        }
    );
    assert_breaks!(
        infinite(),
        |it| it.lemma().proof[1] = Refute(witness(&[(0, "1")])),
        NotShown
    );
}

#[test]
fn a_lemma_cannot_prove_itself() {
    assert_breaks!(infinite(), |it| drop(it.lemma().proof.remove(2)), Circular);
}

#[test]
fn only_a_variable_with_a_shape_is_split() {
    assert_breaks!(
        linear(),
        |it| it.lemma().proof[0] = Split(vec![]),
        NotSplittable { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().proof[0] = Split(vec![1]),
        NoSuchPosition { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().proof.insert(0, Evaluate(vec![0])),
        NotSplittable { .. }
    );
}

#[test]
fn steps_are_innermost_and_by_the_rules() {
    assert_breaks!(
        linear(),
        |it| drop(it.problem.strict.remove(0)),
        UnknownRule { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().proof.swap(2, 5),
        NoInstance { .. }
    );
    assert_breaks!(
        counting("f(s(x)) -> f(g(x))  g(0) -> 0"),
        |_| (),
        NotInert { .. }
    );
    assert_breaks!(
        counting("f(s(x)) -> f(x)  f(0) -> 0"),
        |it| drop(it.lemma().proof.remove(2)),
        NotInert { .. }
    );
}

#[test]
fn a_lemma_applies_to_its_own_calls() {
    assert_breaks!(
        counting("f(s(x)) -> g(x)  g(0) -> 0"),
        |_| (),
        WrongSymbol { .. }
    );
    assert_breaks!(counting("f(s(x)) -> f(c(x, x))"), |_| (), WrongShape { .. });
    assert_breaks!(
        linear(),
        |it| it.proof.family.term = term("f(x)"),
        WrongShape { .. }
    );
    assert_breaks!(
        infinite(),
        |it| it.proof.family.term = term("f(0)"),
        NotShown
    );
    assert_breaks!(
        infinite(),
        |it| it.proof.family.proof[0] = apply(&[], 0),
        WrongCount { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.proof.lemmas.clear(),
        Missing { kind: "lemma", .. }
    );
}

#[test]
fn a_variable_has_only_its_own_shape() {
    let other_shape = |it: &mut Example| {
        it.proof.shapes.push(it.proof.shapes[0].clone());
        it.lemma().arguments[0] = Some(1);
    };
    assert_breaks!(linear(), other_shape, WrongShape { .. });
}

#[test]
fn a_result_must_fit_its_outcome() {
    assert_breaks!(
        linear(),
        |it| it.lemma().outcomes[0].result = NUMERAL,
        WrongShape { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.lemma().outcomes[0].facts[0] = nonnegative("u2 + -2 u1"),
        NotShown
    );
    let equation = |it: &mut Example| {
        it.lemma().outcomes[0].facts[0].is_equation = true;
        let facts = vec![Witness::new(); 2];
        it.lemma().proof[3] = Tactic::Conclude { outcome: 0, facts };
    };
    assert_breaks!(linear(), equation, NotShown);
}

#[test]
fn witnesses_take_no_negative_multiple_of_an_inequality() {
    assert_breaks!(
        linear(),
        |it| it.lemma().proof[7] = conclude(&[(1, "2 + -1 u2")]),
        NegativeMultiple
    );
    assert_breaks!(linear(), |it| it.lemma().proof[7] = conclude(&[]), NotShown);
}

#[test]
fn facts_are_solved_only_for_a_linear_unknown() {
    assert_breaks!(
        linear(),
        |it| it.lemma().proof[1] = solve(0, 0),
        NotSolvable { .. }
    );
    let square = |it: &mut Example| {
        it.lemma().conditions[0] = nonnegative("u1 + u1 u1 + -1");
        it.lemma().proof.insert(0, solve(0, 1));
    };
    assert_breaks!(infinite(), square, NotSolvable { .. });
}

/// After solving m − 1 ≥ 0, the measure is 1 and a slack. It would be wrong to take it for 1.
#[test]
fn solving_an_inequality_keeps_its_slack() {
    let with_goal = |goal| {
        let mut example = linear();
        let lemma = example.lemma();
        lemma.conditions = vec![nonnegative("u1 + -1")];
        lemma.outcomes[0].facts = vec![nonnegative("u2"), nonnegative(goal)];
        let facts = vec![Witness::new(); 2];
        lemma.proof = vec![
            solve(0, 1),
            Evaluate(vec![]),
            Tactic::Conclude { outcome: 0, facts },
        ];
        example.bound().unwrap_err().to_string()
    };
    assert!(with_goal("u1 + -1").starts_with("the family"));
    assert!(with_goal("1 + -1 u1").starts_with("lemma 1, tactic 3"));
}

/// An unknown that kept its old meaning anywhere would be taken for the new one.
#[test]
fn solving_reaches_variables_calls_and_the_cost() {
    let mut variable = infinite();
    let proof = &mut variable.lemma().proof;
    proof[1] = Refute(witness(&[(1, "-1")]));
    proof.insert(0, solve(0, 1));
    assert_eq!(variable.bound().unwrap(), LowerBound::Infinite);

    let mut calls = exponential();
    let proof = &mut calls.lemma().proof;
    proof.remove(5);
    proof.insert(8, solve(0, 2));
    assert_eq!(calls.bound().unwrap(), LowerBound::NonPolynomial);

    let mut cost = linear();
    cost.lemma().proof.splice(7.., [solve(1, 4), conclude(&[])]);
    assert_eq!(cost.bound().unwrap(), LowerBound::Degree(1));
}

#[test]
fn each_production_and_each_outcome_has_a_case() {
    let production = |it: &mut Example| it.proof.shapes[0].productions.extend_from_within(..1);
    assert_breaks!(linear(), production, OpenCase { .. });
    let outcome = |it: &mut Example| it.lemma().outcomes.extend_from_within(..);
    assert_breaks!(linear(), outcome, OpenCase { .. });
}

#[test]
fn a_step_needs_inert_arguments() {
    let outermost = |it: &mut Example| {
        let (first, second) = (it.problem.strict[0].clone(), it.problem.strict[1].clone());
        it.proof.lemmas.clear();
        it.proof.family.term = term("f(s(A))");
        it.proof.family.proof = vec![Rewrite(vec![], first), Rewrite(vec![], second)];
    };
    let with = |inner: &str| counting(&format!("f(s(x)) -> g(h(x))  g(x) -> 0  {inner}"));
    assert_breaks!(with(""), outermost, OpenCase { .. });
    assert_breaks!(with("h(s(0)) -> 0"), outermost, NotInert { .. });
}

#[test]
fn powers_follow_their_levels() {
    assert_breaks!(
        exponential(),
        |it| it.proof.base = BigRational::from_integer(1.into()),
        BaseTooSmall
    );
    assert_breaks!(
        exponential(),
        |it| it.proof.base = BigRational::from_integer(3.into()),
        NotShown
    );
    assert_breaks!(
        exponential(),
        |it| it.lemma().proof[9] = compare(Some(0), 0),
        NotShown
    );
    assert_breaks!(
        exponential(),
        |it| it.lemma().proof[3] = compare(None, -1),
        NotShown
    );
    assert_breaks!(
        exponential(),
        |it| it.lemma().proof[9] = compare(Some(2), 1),
        Missing { kind: "call", .. }
    );
    assert_breaks!(
        exponential(),
        |it| it.lemma().levels.push(polynomial("0")),
        WrongCount { .. }
    );
    assert_breaks!(exponential(), |it| it.lemma().levels.clear(), NotShown);
}

#[test]
fn a_power_is_at_least_one_only_if_its_level_is_not_negative() {
    let anchored = |level| {
        let mut example = exponential();
        let (lesser, greater, levels) = (Power::One, Power::Own, vec![(0, Witness::new())]);
        example.lemma().levels = vec![polynomial(level)];
        example.lemma().proof = vec![Tactic::Compare {
            lesser,
            greater,
            drop: 0,
            levels,
        }];
        example
    };
    assert_breaks!(anchored("u1"), |_| (), OpenCase { .. });
    assert_breaks!(anchored("u1 + -1"), |_| (), NotShown);
}

#[test]
fn blocks_are_linear_in_n() {
    assert_breaks!(
        linear(),
        |it| it.block().context = term("c(A, A)"),
        NotContext { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.block().context = term("c(A, 0)"),
        WrongShape { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.block().core = term("x"),
        WrongShape { .. }
    );
    assert_breaks!(
        linear(),
        |it| it.block().core = term("A"),
        BlockOutOfOrder { .. }
    );
    let twice = |it: &mut Example| it.proof.family.blocks.extend_from_within(..);
    assert_breaks!(linear(), twice, BlockOutOfOrder { .. });
    let in_context = |it: &mut Example| {
        let (var, context) = (Var::named("B"), term("c(A, B)"));
        let block = Block {
            var,
            context,
            ..it.block().clone()
        };
        it.proof.family.blocks.push(block);
    };
    assert_breaks!(linear(), in_context, BlockOutOfOrder { .. });
    let doubling = |it: &mut Example| {
        it.production().measures[0] = polynomial("2 u0 + 1");
        it.proof.lemmas.clear();
    };
    assert_breaks!(linear(), doubling, BlockNotLinear { .. });
}

#[test]
fn the_family_consists_of_start_terms() {
    assert_breaks!(
        linear(),
        |it| it.proof.family.term = term("f(g(A))"),
        NotStartTerm { .. }
    );
    let unnamed = |it: &mut Example| it.block().core = Term::var(Var::Fresh(0));
    assert_breaks!(linear(), unnamed, ResultNotFresh { .. });
}

/// `f(s(0))` is well-sorted here, but `f(s(s(0)))` is not.
#[test]
fn every_layer_of_a_block_is_well_sorted() {
    let sorted = |it: &mut Example| {
        let sort = |name, args: &[&str], result: &str| SymbolSort {
            symbol: Symbol::new(name, args.len()),
            args: args.iter().map(ToString::to_string).collect(),
            result: result.into(),
        };
        it.problem.declared_sorts = vec![
            sort("0", &[], "Zero"),
            sort("s", &["Zero"], "One"),
            sort("f", &["One"], "One"),
        ];
    };
    assert_breaks!(linear(), sorted, IllSorted { .. });
}

#[test]
fn the_leading_monomial_must_grow() {
    assert_breaks!(
        linear(),
        |it| it.proof.family.cost = Some(polynomial("0")),
        NoGrowth
    );
    assert_breaks!(
        linear(),
        |it| it.proof.family.cost = Some(polynomial("u1 + -1 u1 u1")),
        NoGrowth
    );
    assert_breaks!(
        linear(),
        |it| it.proof.family.cost = Some(polynomial("u1 + -1 u0")),
        NoGrowth
    );
    assert_breaks!(
        linear(),
        |it| it.proof.family.cost = Some(polynomial("u1 u1")),
        NotShown
    );
}

#[test]
fn cost_free_rules_do_not_count_and_must_terminate() {
    let cost_free = |it: &mut Example| it.problem.weak.push(it.problem.strict.remove(0));
    assert_breaks!(linear(), cost_free, NotShown);
    assert_breaks!(infinite(), cost_free, TerminationMissing);
    let measured = |it: &mut Example| {
        it.problem.weak.push(it.problem.strict.remove(0));
        it.proof.weak_termination = Some(vec![CallMeasure {
            symbol: Symbol::new("f", 1),
            level: 0,
            arguments: vec![0],
        }]);
    };
    assert_breaks!(infinite(), measured, CallNotSmaller { .. });
}
