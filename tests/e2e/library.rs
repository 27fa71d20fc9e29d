//! The public surface of the library, as a dependent sees it.

use popstar::{Options, Outcome, Problem, Rule, Term, UpperBound, WarningKind};
use popstar_tests::{Run, popstar, root};
use std::fs;
use std::time::Duration;

fn prove(problem: &Problem) -> Outcome {
    let mut options = Options::default();
    options.timeout = Duration::from_secs(600);
    popstar::prove(problem, &options).unwrap()
}

fn s(term: Term) -> Term {
    Term::function("s", [term])
}

#[test]
fn the_library_gives_what_the_command_prints() {
    let file = "fixtures/cases/polynomial/bits.ari";
    let outcome = prove(&Problem::read(file, &fs::read(root().join(file)).unwrap()).unwrap());
    let json = popstar()
        .args(["prove", file, "--format", "json"])
        .run()
        .exits(0);
    let json: serde_json::Value = serde_json::from_str(&json.stdout).unwrap();
    let steps = outcome.steps().into_iter().map(|step| {
        let bound = step.bound.map(|bound| bound.to_string());
        serde_json::json!({ "path": step.path, "step": step.title, "bound": bound })
    });
    assert_eq!(json["steps"], steps.collect::<serde_json::Value>());
    assert!(!outcome.steps().is_empty() && !outcome.was_cut_short());
    assert!(
        outcome
            .proof_text()
            .starts_with(&format!("{}\n", outcome.answer()))
    );
}

#[test]
fn a_built_problem_gets_its_warnings() {
    let (x, y) = (Term::variable("x"), Term::constant("y"));
    let add = |first| Term::function("add", [first, y.clone()]);
    let builder = Problem::builder().rules([
        Rule::new(add(Term::constant("0")), y.clone()),
        Rule::new(add(s(x.clone())), s(add(x))),
    ]);
    let warnings = prove(&builder.build().unwrap()).warnings();
    let found: Vec<_> = warnings.iter().map(|it| (it.kind(), it.name())).collect();
    assert_eq!(found, [(WarningKind::ForgottenVariable, "y")]);
}

#[test]
fn cost_free_rules_are_not_counted() {
    let x = Term::variable("x");
    let count = |n| Term::function("count", [n]);
    let rules = [Rule::new(count(s(x.clone())), count(x))];
    let upper = |builder: popstar::ProblemBuilder| prove(&builder.build().unwrap()).answer().upper;
    assert_eq!(
        upper(Problem::builder().rules(rules.clone())),
        Some(UpperBound::Degree(1))
    );
    assert_eq!(
        upper(Problem::builder().cost_free_rules(rules)),
        Some(UpperBound::Degree(0))
    );
}

#[test]
fn an_open_problem_has_obstacles_and_no_steps() {
    let rule = Rule::new(Term::constant("a"), Term::variable("unbound"));
    let mut options = Options::default();
    options.strategy = popstar::Strategy::Direct;
    let problem = Problem::builder().rules([rule]).build().unwrap();
    let outcome = popstar::prove(&problem, &options).unwrap();
    assert_eq!(outcome.steps(), []);
    assert!(outcome.obstacles()[0].contains("a -> unbound"));
}

#[test]
fn the_deepest_term_needs_no_large_stack_of_the_caller() {
    let depth = popstar_schema::limits::TERM_DEPTH;
    let number = (1..depth).fold(Term::constant("0"), |term, _| s(term));
    let builder = Problem::builder().rules([Rule::new(Term::constant("big"), number)]);
    let outcome = prove(&builder.build().unwrap());
    assert_eq!(outcome.steps()[0].bound, Some(UpperBound::Degree(0)));
    assert!(outcome.warnings().is_empty() && outcome.proof_text().contains("big -> s(s("));
}

#[test]
fn the_manual_shows_the_example_as_it_is() {
    let read = |path| fs::read_to_string(root().join(path)).unwrap();
    assert!(read("docs/library.md").contains(&read("prover/examples/reverse.rs")));
}
