//! The default text of `popstar prove`: a summary, measured growth and an outline.

use popstar_tests::{Run, popstar};

const TIMES: &str = "(VAR x y) (RULES
  plus(0, y) -> y    plus(s(x), y) -> s(plus(x, y))
  times(0, y) -> 0   times(s(x), y) -> plus(y, times(x, y)))";
const GROWTH: &str = "Measured growth (not proved)";

fn prove(problem: &str, flags: &str) -> String {
    let mut command = popstar();
    command.args(["prove", "-", "--timeout", "600"]);
    command.args(flags.split_whitespace());
    command.run_with_input(problem).exits(0).stdout
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

#[test]
fn a_tight_answer_names_the_function_its_input_and_its_formula() {
    let text = prove(TIMES, "");
    let parts = [
        "more than about n^2 steps, and some calls take that many",
        "The function that dominates is times.",
        "Worst input:\n    times(s^n(",
        "The cost of each function:\n    times: at most ",
    ];
    assert_has(&text, &parts);
    assert!(
        text.lines().count() < 24 && !text.contains(GROWTH),
        "{text}"
    );
    assert_has(&prove(TIMES, "--format html"), &["that dominates is"]);
}

#[test]
fn each_kind_of_answer_is_put_in_words() {
    for (rules, words) in [
        ("f(x) -> x", "bounded by a constant"),
        ("f(x) -> f(x)", "infinitely many steps"),
        ("f(s(x)) -> c(f(x), f(x))", "faster than any polynomial"),
        ("f(s(x)) -> f(x)  g(x) -> f(x)", "of that degree, are f, g."),
    ] {
        let text = prove(&format!("(VAR x) (RULES {rules})"), "");
        assert_has(&text, &[words]);
        assert!(!text.contains(GROWTH), "{text}");
    }
}

#[test]
fn the_outline_numbers_steps_as_the_whole_proof_does() {
    let [short, whole] = ["--cpf", "--cpf --verbose"].map(|flags| prove(TIMES, flags));
    assert_has(
        &short,
        &["No lower bound was proved.", "for plus  [O(n^2)]"],
    );
    let shiftings = Vec::from_iter(short.lines().filter(|it| it.contains("Rule shifting")));
    assert!(!shiftings.is_empty(), "{short}");
    assert_eq!(shiftings.len(), whole.matches(". Rule shifting").count());
    for line in shiftings {
        let number = line.split_whitespace().next().unwrap();
        assert_has(&whole, &[&format!(" {number}. Rule shifting")]);
    }
    assert!(whole.contains("Interpretation:") && !short.contains("Interpretation:"));
}

#[test]
fn an_open_bound_shows_growth_that_is_marked_as_not_proved() {
    // These flags leave no technique that applies.
    let text = prove(TIMES, "--cpf --orders pop");
    assert!(text.starts_with("MAYBE\n"), "{text}");
    assert_has(&text, &[GROWTH, "size 40:", "steps from times(", "as n^2."]);
    assert!(!text.contains("dominates"), "{text}");
}

#[test]
fn many_functions_still_fit_a_screen() {
    let rules: String = (0..40).map(|n| format!(" f{n}(s(x)) -> f{n}(x)")).collect();
    let problem = format!("(VAR x) (RULES {rules})");
    let text = prove(&problem, "");
    assert_has(
        &text,
        &["f4 and 35 more.", "and 32 more, each within O(n^1)"],
    );
    assert!(text.lines().count() < 35, "{text}");
    assert_has(&prove(&problem, "--verbose"), &["f39: at most "]);
}
