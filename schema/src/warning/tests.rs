use crate::input::parse_rules;
use crate::{Problem, WarningKind};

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
