//! Terms and rules outside a problem file.

use super::cursor::{Word, is_blank};
use super::terms::Terms;
use super::wst::Names;
use super::{ReadError, Source, ari, wst};
use crate::Problem;
use crate::term::{Rule, Symbol, Term, View};

/// What `read_term` writes for the end of a list in brackets and for each of its elements. No
/// problem has these names.
pub fn list_placeholders() -> [Symbol; 2] {
    [Symbol::new("\0nil", 0), Symbol::new("\0cons", 2)]
}

/// Reads `f(s(x), nil)` or `(f (s x) nil)` over the symbols of `problem`. Any other name is a
/// variable. The first notation has lists such as `[x, y]`, made of [`list_placeholders`]. Errors
/// call the text `name`.
pub fn read_term(problem: &Problem, name: &str, text: &str) -> Result<Term, ReadError> {
    let source = Source::from_text(name, text);
    let mut terms = Terms::new(&source);
    let declared = problem.declared_sorts.iter().map(|sort| sort.symbol);
    for symbol in problem.rules().flat_map(Rule::symbols).chain(declared) {
        terms.know(symbol);
    }
    let (term, mut cursor) = if text.trim_start_matches(is_blank).starts_with('(') {
        let mut reader = ari::Reader::new(&source, terms);
        (reader.term()?, reader.cursor)
    } else {
        let mut reader = wst::Reader::new(&source, terms, Names::OfProblem);
        (reader.term()?, reader.cursor)
    };
    cursor.skip_blanks();
    if !cursor.rest().is_empty() {
        return Err(cursor.expected("the end of the term"));
    }
    Ok(term)
}

/// For tests: `parse_term("x y", "f#(s(x), y)")`, where `f#` is the marked `f`.
///
/// # Panics
/// If `text` is not a term in WST syntax.
#[track_caller]
pub fn parse_term(variables: &str, text: &str) -> Term {
    parse_rule(variables, &format!("{text} -> {text}")).lhs
}

/// For tests: one rule, written as for [`parse_rules`].
///
/// # Panics
/// If `text` is not exactly one rule.
#[track_caller]
pub fn parse_rule(variables: &str, text: &str) -> Rule {
    let [rule] = parse_rules(variables, text).try_into().expect("one rule");
    rule
}

/// For tests: `parse_rules("x", "f(s(x)) -> f(x)  f#(x) -> c")`, where `f#` is the marked `f`.
/// Blanks or commas part the rules.
///
/// # Panics
/// If `text` is not a list of strict rules in WST syntax.
#[track_caller]
pub fn parse_rules(variables: &str, text: &str) -> Vec<Rule> {
    let source = Source::from_text("test", text);
    let mut terms = Terms::new(&source);
    for text in variables.split([' ', ',']).filter(|name| !name.is_empty()) {
        terms.variable(Word { text, at: 0 }).expect("a variable");
    }
    let mut reader = wst::Reader::new(&source, terms, Names::Declared);
    let mut problem = Problem::innermost(Vec::new(), Vec::new());
    if let Err(error) = reader.rules(&mut problem) {
        panic!("{error}");
    }
    assert!(
        reader.cursor.rest().is_empty() && problem.weak.is_empty(),
        "not strict rules: {text}"
    );
    let marked = |rule: &Rule| Rule::new(with_marks(&rule.lhs), with_marks(&rule.rhs));
    problem.strict.iter().map(marked).collect()
}

fn with_marks(term: &Term) -> Term {
    let View::App(symbol, args) = term.view() else {
        return term.clone();
    };
    let plain = symbol.name().trim_end_matches('#');
    let marks = plain.len()..symbol.name().len();
    let symbol = marks.fold(Symbol::new(plain, args.len()), |symbol, _| symbol.marked());
    Term::app(symbol, args.iter().map(with_marks))
}
