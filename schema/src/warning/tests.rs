use crate::input::parse_rules;
use crate::{Problem, Warning, WarningKind};
use itertools::Itertools;

#[test]
fn a_problem_without_a_file_has_warnings_without_a_place() {
    let rules = parse_rules("x", "add(0, y) -> y  add(s(x), y) -> s(add(x, y))");
    let [warning] = &Problem::innermost(rules, Vec::new()).warnings()[..] else {
        panic!("not one warning");
    };
    assert_eq!(warning.kind(), WarningKind::ForgottenVariable);
    assert_eq!((warning.name(), warning.position()), ("y", None));
    assert_eq!(warning.to_string(), warning.message());
}

/// Each suspect, with the name that it suggests after a `>`.
fn suspects(text: &str) -> String {
    let warnings = Problem::read("p", text.as_bytes()).unwrap().warnings();
    let show = |it: &Warning| [it.name()].into_iter().chain(it.suggestion()).join(">");
    warnings.iter().map(show).join(" ")
}

const APPEND: &str = "append(nil, ys) -> ys  append(cons(x, xs), ys) -> cons(x, append(xs, ys))";

fn beside_append(rules: &str) -> String {
    suspects(&format!("(VAR x xs y ys) (RULES {APPEND} {rules})"))
}

#[test]
fn forgotten_variables_are_named() {
    assert_eq!(suspects(&format!("(RULES {APPEND})")), "ys x xs");
    for (rules, expected) in [
        ("head(cons(x, zs)) -> x", "zs"),
        ("first(pair(x, k)) -> x", "k"),
        (
            "sum(nil, total) -> total  sum(cons(x, xs), total) -> sum(xs, s(total))",
            "total",
        ),
        (
            "le(0, m) -> true  le(s(x), 0) -> false  le(s(x), s(m)) -> le(x, m)",
            "m",
        ),
        ("turn(node(a, x)) -> node(x, a)", "a"),
        ("skip(cons(x, xs)) -> skip(xss)", "xss>xs"),
    ] {
        assert_eq!(beside_append(rules), expected, "{rules}");
    }
    assert_eq!(
        suspects("(format TRS) (fun f 1) (fun s 1) (fun y 0) (rule (f (s y)) (f y))"),
        "y"
    );
}

#[test]
fn misspelt_calls_are_named() {
    for (rules, expected) in [
        (
            "twice(cons(x, xs)) -> appnd(cons(x, xs), xs)",
            "appnd>append",
        ),
        ("twice(cons(x, xs)) -> cons(x, app(xs, xs))", "app>append"),
        (
            "isEven(s(s(x))) -> iseven(x)  isEven(0) -> true",
            "iseven>isEven",
        ),
        (
            "le(0, y) -> true  le(s(x), s(y)) -> el(x, y)  not(true) -> false",
            "el>le",
        ),
        ("twice(xs) -> append(reverse(xs), xs)", "reverse"),
    ] {
        assert_eq!(beside_append(rules), expected, "{rules}");
    }
}

#[test]
fn constants_and_constructors_draw_no_warning() {
    for rules in [
        "add(z, y) -> y  add(s(x), y) -> s(add(x, y))",
        "head(cons(x, zs())) -> x",
        "next(p, a) -> p  next(p, b) -> q  next(q, a) -> q",
        "zip(stop, stop) -> stop  zip(more(x, xs), more(y, ys)) -> more(pair(x, y), zip(xs, ys))",
        "pairs(x, cons(y, ys)) -> cons(link(x, y), links(x, ys))  links(x, ys) -> pairs(x, ys)",
        "quote(cons(x, xs)) -> Append(xs, xs)",
        "delay(cons(x, xs)) -> n__append(xs, append2(xs, xs))",
        "ap(ap(map, x), ap(ap(k, y), ys)) -> ap(ap(map, x), ap(k, ys))",
        "f(a, x) -> f(a, g(x))",
        "step(q0, t0) -> nil  step(q1, t1) -> nil",
    ] {
        assert_eq!(beside_append(rules), "", "{rules}");
    }
    assert_eq!(
        suspects("(VAR u v) (RULES d(x) -> 1  d(y) -> 0  d(plus(u, v)) -> plus(d(u), d(v)))"),
        ""
    );
}

#[test]
fn the_place_counts_characters_and_the_message_is_printable() {
    let text = "(VAR k)\r\n(RULES\r\n  größer(k, y\u{202e}) -> größer(y\u{202e}, k))";
    let warnings = Problem::read("p", text.as_bytes()).unwrap().warnings();
    assert!(
        warnings[0]
            .to_string()
            .starts_with("p:3:13: `y\\u{202e}` is a constant"),
        "{}",
        warnings[0]
    );
}

#[test]
fn a_slip_is_found_among_ten_thousand_rules() {
    let module = |number| {
        let call = if number == 1234 { "inesrt" } else { "insert" };
        format!(
            "insert_{number}(s(x)) -> out_{number}({call}_{number}(x))  case(k{number}, x) -> x\n"
        )
    };
    let rules: String = (0..5_000).map(module).collect();
    assert_eq!(
        suspects(&format!("(VAR x) (RULES {rules})")),
        "inesrt_1234>insert_1234"
    );
}

#[test]
fn the_number_of_warnings_is_bounded() {
    let rules: String = (0..150).map(|i| format!("f{i}(x{i}) -> x{i} ")).collect();
    assert_eq!(
        suspects(&format!("(RULES {rules})")).split(' ').count(),
        100
    );
}
