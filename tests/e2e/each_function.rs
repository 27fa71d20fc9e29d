//! A bound for each function, in every report, and the budget that gates CI on them.

use popstar_schema::Certificate;
use popstar_tests::{Finished, Run, Scratch, fixture, has_tool, popstar, popstar_check, rendered};
use serde_json::{Value, json};
use std::fs;
use std::process::Command;

/// Cheapest first, so that the rows must be sorted.
const PROGRAM: &str = "(VAR x y) (RULES
  id(x) -> x
  plus(0, y) -> y    plus(s(x), y) -> s(plus(x, y))
  times(0, y) -> 0   times(s(x), y) -> plus(y, times(x, y)))";
const SPIN: &str = "(VAR x) (RULES half(s(s(x))) -> s(half(x))  spin(x) -> spin(x))";

fn run(mut command: Command, folder: &Scratch, args: &str) -> Finished {
    command.current_dir(folder.root());
    command.args(args.split_whitespace()).run()
}

fn prove(folder: &Scratch, flags: &str) -> Finished {
    let args = format!("prove p.trs -o p.xml --timeout 600 {flags}");
    run(popstar(), folder, &args)
}

fn folder_with(program: &str) -> Scratch {
    let folder = Scratch::default();
    folder.write("p.trs", program);
    folder
}

fn table(text: &str) -> Vec<&str> {
    let lines = text.lines().skip_while(|it| !it.starts_with("function "));
    lines.skip(1).take_while(|it| !it.is_empty()).collect()
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no `{part}` in:\n{text}");
    }
}

fn sample() -> String {
    fs::read_to_string(fixture("frozen/modules.xml")).unwrap()
}

#[test]
fn the_prover_the_checker_and_the_library_give_the_same_rows() {
    let folder = folder_with(PROGRAM);
    let proved = prove(&folder, "--each-function").exits(0);
    assert_eq!(proved.first_line(), "WORST_CASE(Omega(n^2),O(n^2))");
    let rows = table(&proved.stdout);
    let starts = [
        "times     Omega(n^2)  O(n^2)  at most ",
        "plus      Omega(n^1)  O(n^1)  at most n + 1 steps, where n is",
        "id        ?           O(1)",
    ];
    assert_eq!(rows.len(), starts.len());
    for (row, start) in rows.iter().zip(starts) {
        assert!(row.starts_with(start), "{row}");
    }
    let checked = run(popstar_check(), &folder, "p.xml --problem p.trs").exits(0);
    assert_eq!(table(&checked.stdout), rows);
    let explained = run(popstar(), &folder, "explain p.xml").exits(0);
    assert_eq!(table(&explained.stdout), rows);

    let json = prove(&folder, "--each-function --format json").json();
    let checked = run(popstar_check(), &folder, "p.xml --format json").json();
    assert_eq!(json["functions"], checked["results"][0]["functions"]);
    assert_eq!(json["functions"][1]["formula"]["steps"], "n + 1");

    let certificate = Certificate::read("p.xml", folder.read("p.xml").as_bytes()).unwrap();
    let (_, rows) = popstar_check::check_each_function(&certificate).unwrap();
    assert_eq!(rows[0].function(), "times");
    assert_eq!(json["functions"][0]["answer"], rows[0].answer().to_string());
    assert!(rows[0].costly_input().unwrap().starts_with("times(s^n("));
}

#[test]
fn a_function_without_a_bound_hides_no_other_and_borrows_none() {
    let folder = folder_with(SPIN);
    let text = prove(&folder, "--each-function --verbose").exits(0).stdout;
    let rows = table(&text);
    assert!(
        rows[0].starts_with("spin      INF         ?       "),
        "{text}"
    );
    assert!(
        rows[1].starts_with("half      Omega(n^1)  O(n^1)"),
        "{text}"
    );
    assert_has(
        &text,
        &["1 of the 2 has", "\nUpper bounds of some functions\n"],
    );
    assert!(!text.contains("Upper bound  [") && !text.contains("upper bound comes"));
}

#[test]
fn the_claims_of_a_rejected_certificate_get_no_rows() {
    let forged = sample().replace("<integer>-2</integer>", "<integer>-9</integer>");
    let explain = |xml: &str| popstar().args(["explain", "-"]).run_with_input(xml);
    assert!(!table(&explain(&sample()).exits(0).stdout).is_empty());
    assert!(table(&explain(&forged).exits(1).stdout).is_empty());
}

#[test]
fn both_gates_name_the_function_over_its_budget_and_its_input() {
    let folder = folder_with(PROGRAM);
    let check = |flags| {
        run(
            popstar_check(),
            &folder,
            &format!("p.xml --budget b {flags}"),
        )
    };
    folder.write("b", "default O(n)\n");
    let parts = [
        "times exceeds its budget O(n^1): WORST_CASE(Omega(n^2),O(n^2)) is certified",
        "proved: Omega(n^2) steps from times(s^n(",
    ];
    let (proved, checked) = (prove(&folder, "--budget b").exits(1), check("").exits(1));
    assert_eq!(checked.first_line(), "REJECTED");
    for text in [&proved.stderr, &checked.stdout] {
        assert_has(text, &parts);
        assert!(!text.contains("plus"), "{text}");
    }
    let over = &check("--format json").json()["results"][0]["over_budget"];
    assert_eq!(
        [&over[0]["function"], &over[0]["refuted"]],
        [&json!("times"), &json!(true)]
    );

    for budget in [
        "default O(n)\ntimes O(n^2)",
        "default O(n)\ntimes any",
        "plus O(n)",
    ] {
        folder.write("b", budget);
        check("--problem p.trs").exits(0);
    }
    assert_eq!(prove(&folder, "--budget b").exits(0).stderr, "");

    folder.write("b", "default O(n^2)\ntmies O(n)");
    let error = "b:2:1: `tmies` is no function of the problem; the nearest is `times`";
    assert_has(&prove(&folder, "--budget b").exits(2).stderr, &[error]);
    assert_has(&check("").exits(2).stdout, &[error]);

    folder.write("b", "default O(n^2)");
    prove(&folder, "").exits(0);
    assert_has(
        &check("").exits(1).stdout,
        &["no bounds for single functions"],
    );
}

#[test]
fn an_open_budget_shows_a_measured_input_that_is_marked_as_not_proved() {
    // The search for contracts and every order fail on a variable that only a right side has.
    let folder = folder_with("(VAR x y) (RULES f(s(x)) -> f(x)  f(never) -> y)");
    folder.write("b", "f O(n)");
    let parts = [
        "the budget O(n^1) of f is neither proved nor refuted",
        "measured, not proved: ",
        " steps from f(",
        "what stood in the way: f reaches a rule with a variable",
    ];
    assert_has(&prove(&folder, "--budget b").exits(1).stderr, &parts);
}

#[test]
fn a_certificate_cannot_meet_a_budget_by_leaving_a_function_out() {
    let mut certificate = Certificate::read("a.xml", sample().as_bytes()).unwrap();
    certificate.functions.retain(|it| it.claim.upper.is_some());
    let folder = Scratch::default();
    folder.write("p.xml", certificate.to_xml());
    folder.write("b", "default O(n)");
    run(popstar_check(), &folder, "p.xml").exits(0);
    let checked = run(popstar_check(), &folder, "p.xml --budget b").exits(1);
    assert_has(&checked.stdout, &["the budget O(n^1) of spin is neither"]);
}

#[test]
fn a_batch_keeps_the_rows_and_does_not_take_plain_results_for_them() {
    let folder = folder_with(SPIN);
    let batch = |flags| {
        let args = format!("batch p.trs --out out --timeout 600 {flags}");
        run(popstar(), &folder, &args).exits(0).stderr
    };
    batch("");
    assert!(!folder.read("out/results.jsonl").contains("functions"));
    assert!(!batch("--each-function").contains("done already"));
    assert_has(&batch("--each-function"), &["done already"]);
    let record: Value = serde_json::from_str(&folder.read("out/results.jsonl")).unwrap();
    assert_eq!(record["functions"][1]["upper"], "O(n^1)");
    assert_has(
        &folder.read("out/functions.csv"),
        &["\np.trs,spin,", "\np.trs,half,"],
    );
    assert_has(&folder.read("out/index.html"), &["<strong>half</strong>"]);
    batch("");
    assert!(!folder.path("out/functions.csv").exists());
}

fn chain(length: usize) -> String {
    let rule = |n| {
        format!(
            " f{n}(s(x)) -> f{n}(x)  <g{n}>(x) -> c(f{n}(x), <g{}>(x))",
            n + 1
        )
    };
    format!(
        "(VAR x) (RULES {})",
        String::from_iter((0..length).map(rule))
    )
}

#[test]
fn the_checker_lists_only_the_costliest_of_many_formulas() {
    let rules: String = (0..30).map(|n| format!(" f{n}(s(x)) -> f{n}(x)")).collect();
    let folder = folder_with(&format!("(VAR x) (RULES {rules})"));
    prove(&folder, "").exits(0);
    let checked = run(popstar_check(), &folder, "p.xml").exits(0);
    assert_has(&checked.stdout, &["and 18 more, each within O(n^1)"]);
    assert_eq!(checked.stdout.lines().count(), 15);
}

const PROBE: &str = r##"<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const filter = all("#functions input")[0];
filter.value = "g15";
filter.dispatchEvent(new Event("input"));
const rows = all("#functions tbody tr").filter((row) => !row.hidden);
rows[0].querySelector("button").click();
const names = all(".calls .name").map((it) => it.textContent.replace(/[<>]/g, "_")).sort();
document.body.textContent = [rows.length, document.documentElement.scrollWidth > innerWidth, ...names].join(" ");
</script>"##;

#[test]
fn the_page_draws_the_call_graph_around_the_chosen_function() {
    if !has_tool("chromium") {
        return;
    }
    let folder = folder_with(&chain(20));
    let page = prove(&folder, "--each-function --format html")
        .exits(0)
        .stdout;
    let page = folder.write(
        "p.html",
        page.replace("</body>", &format!("{PROBE}</body>")),
    );
    let seen = "<body>1 false _g14_ _g15_ _g16_ _g17_ _g18_ f15 f16 f17";
    assert_has(&rendered(&page, &["--window-size=900,700"]), &[seen]);
}
