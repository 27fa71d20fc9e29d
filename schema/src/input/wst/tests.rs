use crate::input::parse_rules;
use crate::{Problem, ReadError};

const RULES: &str = "(VAR x) (RULES f(s(x)) -> f(x))";

fn read(text: &str) -> Result<Problem, ReadError> {
    Problem::read("p", text.as_bytes())
}

fn problem(variables: &str, strict: &str, weak: &str) -> Result<Problem, ReadError> {
    let [strict, weak] = [strict, weak].map(|rules| parse_rules(variables, rules));
    Ok(Problem::innermost(strict, weak))
}

#[track_caller]
fn assert_fails(text: &str, cause: &str) {
    let error = read(text).expect_err(text);
    assert!(error.cause().contains(cause), "{text}: {error}");
}

#[test]
fn any_other_section_is_skipped_with_its_strings() {
    for section in [
        r#"(COMMENT "a (")"#,
        r#"(COMMENT"b )" c"(" (d ")"))"#,
        r#"(COMMENT "x) (VAR s) (RULES s -> s) (y")"#,
        "(NOTE \"two\n(lines\")",
        r#"(COMMENT a 5" disk)"#,
        r#"(COMMENT G\"odel)"#,
        "(COMMENT: a -> b, (c))",
        "(comment(a -> b))",
        "(DATATYPES A = µX.< z, s(X) >) (SIGNATURES f :: [A] -> A)",
        "(YEAR 2005) (VARIANT b) (THEOREM 3) (FIG 2) (PROBLEM 12) (WEAK spot) (x)",
        "(FORMAT plain)",
        "(SIG (f 1) (s 1))",
        "(STARTTERM BASIC)",
        "# a note (\n",
    ] {
        for text in [
            format!("{section} {RULES}"),
            format!("{section} (VAR x) {section} (RULES f(s(x)) -> f(x)) {section}"),
        ] {
            assert_eq!(read(&text), read(RULES), "{text}");
        }
    }
}

#[test]
fn a_stray_quote_never_hides_a_section() {
    let text = r#"(COMMENT "a (") (VAR x) (COMMENT "b )") (RULES f(x) -> x) (COMMENT 5")"#;
    assert_fails(text, "this `\"` is not closed");
}

#[test]
fn a_section_that_may_be_misspelt_is_never_skipped() {
    for name in [
        "VARS",
        "VRA",
        "VA",
        "Var:",
        "VARx",
        "VARIABLES",
        "METAVAR",
        "VАR",
        "ＶＡＲ",
    ] {
        assert_fails(&format!("({name} y) {RULES}"), "too close to `VAR`");
    }
    for name in ["RULE", "RULSE", "RULES:", "RLUE", "WEAK-RULES", "rules2"] {
        assert_fails(&format!("{RULES} ({name} a -> b)"), "too close to `RULES`");
    }
    for (section, cause) in [
        ("(STRATEGIE OUTERMOST)", "`STRATEGY`"),
        ("(START-TERM FULL)", "`STARTTERM`"),
        ("(SGI (a -> A))", "`SIG`"),
        ("(THEROY (AC f))", "equations"),
        ("(CONDITION-TYPE JOIN)", "conditional"),
        ("(REPLACEMENT-MAP (f))", "context-sensitive"),
        ("(REPLACEMENT_MAP (f))", "`REPLACEMENT-MAP`"),
        ("(PAIRS F(x) -> F(x))", "rules outside"),
        ("(g(x) -> g(x))", "a rule outside"),
    ] {
        assert_fails(&format!("{RULES} {section}"), cause);
    }
}

#[test]
fn a_signature_makes_every_other_name_a_variable() {
    let rules = "(RULES f(s(n)) -> f(n)  f(0) ->= 0())";
    let ari = "(format MSTRS) (sort N) (fun 0 N) (fun s (-> N N)) (fun f (-> N N))\
               (rule (f (s n)) (f n)) (rule (f 0) 0 :cost 0)";
    let signature = "(SIG (0 -> N) (s N->N) (f N -> N))";
    for text in [
        format!("{signature} {rules}"),
        format!("{rules} (VAR) {signature}"),
    ] {
        assert_eq!(read(&text), Ok(read(ari).unwrap()), "{text}");
    }
    assert_eq!(
        read(&format!("(SIG (0 0) (s 1) (f 1)) {rules}")),
        problem("n", "f(s(n)) -> f(n)", "f(0) -> 0")
    );
    for (text, cause) in [
        ("(SIG (f A -> B)) (RULES f(x) -> x)", "sort `B` is needed"),
        ("(SIG (f A -> A)) (RULES f(x) -> g(x))", "not declared"),
        ("(SIG (f A -> A)) (RULES f(x, x) -> x)", "arity 1"),
        ("(SIG (f A -> A) (a 0)) (RULES)", "expected `->`"),
        ("(SIG (a 0) (f A -> A)) (RULES)", "only an arity"),
        ("(SIG (a -> A) (a -> B)) (RULES)", "two types"),
        ("(SIG f) (RULES)", "expected a declaration"),
    ] {
        assert_fails(text, cause);
    }
}

#[test]
fn each_letter_of_a_string_is_a_unary_symbol() {
    for (rules, strict, weak) in [
        ("a bb->bb a", "a(bb(x)) -> bb(a(x))", ""),
        ("a -> , b ->", "a(x) -> x  b(x) -> x", ""),
        (
            "a | -> 0 + 1,\n b ->= ,",
            "a(|(x)) -> 0(+(1(x)))",
            "b(x) -> x",
        ),
        ("a -> b, ->= a", "a(x) -> b(x)", "x -> a(x)"),
    ] {
        assert_eq!(
            read(&format!("(RULES {rules})")),
            problem("x", strict, weak)
        );
    }
    assert_eq!(
        read("(RULES x x -> y)"),
        problem("z", "x(x(z)) -> y(z)", "")
    );
    assert_fails("(RULES a b -> b a\n b b -> a)", "commas part the rules");
    assert_fails("(RULES a b -> b ; swap)", "starts no comment");
    assert_fails("(VAR x) (RULES f x -> x)", "expected `->`");
}

#[test]
fn the_name_of_the_file_decides_between_constants_and_letters() {
    let named = |name| Problem::read(name, b"(RULES a -> b)");
    assert_eq!(named("p.trs"), problem("", "a -> b", ""));
    assert_eq!(named("p.SRS"), problem("x", "a(x) -> b(x)", ""));
}
