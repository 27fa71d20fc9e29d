//! Recognises the notation of sister formats, such as ITRS, KoAT, PTRS and HRS, in plain text.
//!
//! Nearly any character may be part of a WST name, so no mark alone proves anything. Marks only
//! explain why a text could not be read.

use super::cursor::is_blank;
use super::refusal::{CONDITIONS, CONSTRAINTS, HIGHER_ORDER, PROBABILITIES};
use super::{ReadError, Source};
use std::ops::Range;

const ARITHMETIC: [&str; 14] = [
    "+", "-", "*", "/", "%", "^", "<", ">", "<=", ">=", "=", "!=", "&&", "||",
];

/// The refusal for the first mark of a sister format among the rules in `range`.
pub(super) fn in_rules(source: &Source, range: Range<usize>) -> Option<ReadError> {
    let mut at = range.start;
    source.text()[range].split('\n').find_map(|line| {
        let start = at;
        at += line.len() + 1;
        let (column, cause) = first_mark(line)?;
        Some(source.unsupported(start + column, cause))
    })
}

/// The same for a text that has no sections: the formats of Ctrl, Cora, Wanda and AProVE.
pub(super) fn in_bare_text(source: &Source) -> Option<ReadError> {
    let text = source.text();
    let mut at = 0;
    let declaration = text.split('\n').find_map(|line| {
        let start = at;
        at += line.len() + 1;
        Some(source.unsupported(start, declared_feature(line.trim())?))
    });
    declaration.or_else(|| in_rules(source, 0..text.len()).filter(|_| text.contains("->")))
}

/// The refusal that the name of an unreadable file suggests.
pub(super) fn by_extension(source: &Source) -> Option<&'static str> {
    let (_, extension) = source.name().rsplit_once('.')?;
    match extension.to_ascii_lowercase().as_str() {
        "itrs" | "inttrs" | "lctrs" | "koat" | "its" | "smt2" | "t2" => Some(CONSTRAINTS),
        "ptrs" => Some(PROBABILITIES),
        "hrs" | "afs" | "afsm" => Some(HIGHER_ORDER),
        _ => None,
    }
}

fn declared_feature(line: &str) -> Option<&'static str> {
    if line.starts_with("THEORY ") || line.starts_with("LOGIC ") {
        return Some(CONSTRAINTS);
    }
    let (name, declared) = line.split_once(" : ").or(line.split_once(" :: "))?;
    if name.trim().contains(|c| is_blank(c) || c == '(') {
        return None;
    }
    let has_arrow_within = |open, close| {
        let mut groups = declared.split(open).skip(1);
        groups.any(|group: &str| {
            group
                .split(close)
                .next()
                .is_some_and(|it| it.contains("->"))
        })
    };
    if has_arrow_within('(', ')') || has_arrow_within('[', ']') {
        Some(HIGHER_ORDER)
    } else {
        None
    }
}

/// Goes through the runs of punctuation in a line.
fn first_mark(line: &str) -> Option<(usize, String)> {
    let is_sign = |c: char| "+-*/%^<>=!&|:\\λ".contains(c);
    let (mut depth, mut rest, mut has_arrow) = (0_isize, line, false);
    while let Some(gap) = rest.find(is_sign) {
        let skipped = &rest[..gap];
        depth += skipped.matches(['(', '[']).count() as isize;
        depth -= skipped.matches([')', ']']).count() as isize;
        let at = line.len() - rest.len() + gap;
        let length = line[at..].find(|c| !is_sign(c)).unwrap_or(line.len() - at);
        let mark = Mark {
            before: &line[..at],
            sign: &line[at..at + length],
            after: &line[at + length..],
        };
        if let Some(cause) = mark.cause(depth <= 0, has_arrow) {
            return Some((at, cause));
        }
        has_arrow |= mark.sign.contains("->");
        rest = mark.after;
    }
    None
}

struct Mark<'a> {
    before: &'a str,
    sign: &'a str,
    after: &'a str,
}

impl Mark<'_> {
    fn cause(&self, is_outside_terms: bool, follows_arrow: bool) -> Option<String> {
        let is_applied = self.after.starts_with('(');
        let feature = match self.sign {
            ":|:" => CONSTRAINTS,
            ":+:" if !is_applied => PROBABILITIES,
            "||" if is_outside_terms && !is_applied => PROBABILITIES,
            "->" | "->=" if starts_with_weight(self.after) => PROBABILITIES,
            "\\" | "/\\" | "λ" if starts_with_binder(self.after) => HIGHER_ORDER,
            ":" if is_outside_terms
                && follows_arrow
                && self
                    .after
                    .trim_start()
                    .starts_with(|c: char| c.is_ascii_digit()) =>
            {
                PROBABILITIES
            }
            "-><-" => CONDITIONS,
            "==" if is_outside_terms && follows_arrow && self.before.contains('|') => CONDITIONS,
            "|" | "<=" if is_outside_terms && follows_arrow && self.is_infix() => {
                let guard = self.after.split(',').next().unwrap_or_default();
                let compares = [" < ", " > ", " <= ", " >= ", " != "]
                    .iter()
                    .any(|it| guard.contains(it));
                return Some(match compares {
                    true => format!("{CONSTRAINTS}, nor are other conditions"),
                    false => CONDITIONS.to_owned(),
                });
            }
            "==" if !is_outside_terms && self.is_infix() => CONSTRAINTS,
            // Between two terms, `=` is more likely a mistyped arrow.
            sign if ARITHMETIC.contains(&sign)
                && (follows_arrow || !is_outside_terms)
                && self.is_infix() =>
            {
                return Some(format!(
                    "{CONSTRAINTS}; an ordinary symbol is written `{sign}(x, y)`"
                ));
            }
            _ => return None,
        };
        Some(feature.to_owned())
    }

    /// Whether the sign stands between two operands, and is no part of a name such as `is-empty`.
    fn is_infix(&self) -> bool {
        let left = self.before.trim_end_matches(is_blank);
        let right = self.after.trim_start_matches(is_blank);
        let is_spaced = left.len() < self.before.len() && right.len() < self.after.len();
        let is_parted = is_spaced || self.before.ends_with(')') || self.after.starts_with(is_blank);
        is_parted
            && !self.after.starts_with('(')
            && left.ends_with(|c: char| c.is_alphanumeric() || ")'".contains(c))
            && right.starts_with(|c: char| c.is_alphanumeric() || "(-".contains(c))
            && !right.starts_with("->")
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `1 : t`, `1/2 : t`, `0.5:t` or `{1/2 : t`.
fn starts_with_weight(text: &str) -> bool {
    let text = text.trim_start_matches(|c| is_blank(c) || "{[".contains(c));
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || "./ \t".contains(c));
    text.starts_with(|c: char| c.is_ascii_digit())
        && rest
            .strip_prefix(':')
            .is_some_and(|term| !term.starts_with(['(', ':', '|']))
}

/// `x.t` or `x y. t`.
fn starts_with_binder(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || " _':".contains(c));
    rest.len() < text.len() && rest.starts_with('.')
}

/// Without blanks, `n-1`, `1+f`, `1/2:f`, `x||f` and `\x.f` are valid names, and reading them so would
/// answer for another system. Gives the feature that `name` hides, if it does.
pub(super) fn in_name(
    name: &str,
    arity: usize,
    is_variable: impl Fn(&str) -> bool,
) -> Option<&'static str> {
    if starts_with_weight(name) && !name.ends_with(|c: char| c == ':' || c.is_ascii_digit()) {
        return Some(PROBABILITIES);
    } else if name
        .strip_prefix(['\\', 'λ'])
        .is_some_and(starts_with_binder)
    {
        return Some(HIGHER_ORDER);
    }
    let joins = |sign| {
        name.split_once(sign)
            .is_some_and(|(left, right): (&str, &str)| {
                left.ends_with(char::is_alphanumeric) && right.starts_with(char::is_alphanumeric)
            })
    };
    if joins(":|:") {
        return Some(CONSTRAINTS);
    } else if joins("||") {
        return Some(PROBABILITIES);
    } else if joins("|") && joins("==") {
        return Some(CONDITIONS);
    }
    let is_operator = |c: char| "+-*/%<>=!&".contains(c);
    let (first, rest) = name.split_once(is_operator)?;
    let is_expression = if arity == 0 {
        let mut operands = name.split(is_operator).filter(|it| !it.is_empty());
        let has_variable = operands.clone().any(&is_variable);
        has_variable
            && !name.ends_with(is_operator)
            && operands.all(|it| is_number(it) || is_variable(it))
    } else {
        // `2-step` and `x-coordinate` are names.
        let is_sum_or_product = name[first.len()..].starts_with(['+', '*']);
        is_sum_or_product
            && (is_number(first) || is_variable(first))
            && rest.starts_with(char::is_alphabetic)
    };
    is_expression.then_some(CONSTRAINTS)
}

#[cfg(test)]
mod tests {
    use crate::Problem;

    #[track_caller]
    fn assert_refused(feature: &str, rules: &[&str], files: &[&str]) {
        let wrapped = rules
            .iter()
            .map(|rule| format!("# note\n(STRATEGY FULL) (VAR x y)\n(RULES\n{rule}\n)"));
        for text in wrapped.chain(files.iter().map(|&file| file.to_owned())) {
            let error = Problem::read("p", text.as_bytes()).expect_err(&text);
            let is_named = error.is_unsupported() && error.cause().contains(feature);
            assert!(is_named, "{text}: {error}");
        }
    }

    #[test]
    fn integer_constraints_are_refused_by_name() {
        let rules = [
            "f(x) -> g(x) :|: x > 0 || x < 0",
            "f(x) -> g(x) [x == 0]",
            "f(x) -> g(x) [ x >= 0 && y < 1 ]",
            "f(x) -> g(x) | x > 0",
            "f(TRUE, x) -> f (x > 0, x)",
            "f(x) -> 2 * (x + y)",
            "f(x) -> f(x)+1",
            "f(x) -> f(x-1)",
            "f(x) -> 1+f(x)",
            "f(x, y) -> f(x>=y, y)",
            "f(x) -> f((x+1)/2)",
            "f(x) -> f(-x)",
            "f(x)->x:|:x>0",
        ];
        let files = [
            "(GOAL COMPLEXITY) (STARTTERM (FUNCTIONSYMBOLS f)) (VAR A) (RULES f(A) -> Com_1(g(A)))",
            "(format LCTRS :smtlib 2.6) (theory Ints)",
            "(format TRS) (fun f 1) (rule (f x) x :guard (> x 0))",
            "(format TRS) (entrypoint f)",
            "(declare-sort Loc 0) (declare-const start Loc)",
            "THEORY ints ;\nLOGIC QF_LIA ;\nSIGNATURE f ;",
            "f :: Int -> Int\nf(x) -> f(x - 1) | x > 0",
            "f(x) -> g(x) [ x >= 0 ]",
            "<lts/>",
        ];
        assert_refused("integer constraints", &rules, &files);
        let error = Problem::read("p.t2", b"START: 0;").unwrap_err();
        assert!(error.cause().contains("integer constraints"), "{error}");
    }

    #[test]
    fn probabilistic_rules_are_refused_by_name() {
        let rules = [
            "f(x) -> x || f(f(x))",
            "f(x) -> x\n || f(f(x))",
            "f(x) -> 1 : x || 3 : f(f(x))",
            "f(x) -> 1/2 : x || 1/2 : f(x)",
            "f(x) -> {1/2 : x, 1/2 : f(x)}",
            "f(x) -> 0.5:f(x) :+: 0.5:g(x)",
            "f(x) -> 1:f(x)",
            "f(x)->x||f(x)",
            "f(x) -> {x : 1/2, f(x) : 1/2}",
        ];
        let files = [
            "(RULES a -> b || c)",
            "(RULES a -> 1 : b)",
            "(format PTRS) (fun a 0) (prule a ((a :prob 1)))",
            "(format TRS) (fun a 0) (prule a ((a :prob 1)))",
        ];
        assert_refused("probabilistic rules", &rules, &files);
    }

    #[test]
    fn higher_order_rules_are_refused_by_name() {
        let rules = [
            "app(abs(\\x.f x), y) -> y",
            "g(\\x.f(x)) -> a",
            "g(λx. x) -> a",
        ];
        let files = [
            "(FUN twice : (n -> n) -> n -> n) (VAR G : n -> n) (RULES)",
            "(VAR x : n) (FUN z : n) (RULES)",
            "(VAR G : n -> n) (RULES)",
            "(SIG (map (A -> A) L -> L)) (RULES)",
            "(format higher-order) (sort a)",
            "(format TRS) (fun f 1) (rule (f (lambda ((x a)) x)) x)",
            "nil : list\nmap : [nat -> nat * list] --> list",
            "map :: (a -> b) -> list -> list",
            "<problem><trs><rules/><higherOrderSignature/></trs></problem>",
        ];
        assert_refused("higher-order rules", &rules, &files);
    }

    #[test]
    fn conditions_and_infeasibility_are_refused_by_name() {
        let rules = [
            "f(x) -> y | g(x) == y, y == a",
            "f(x) -> y\n | g(x) -><- y",
            "f(x) -> y <= x -> y",
            "f(x)->x|x==a",
            "f(x)->x|g(x)==a",
        ];
        assert_refused(
            "conditional rules",
            &rules,
            &["(CONDITIONTYPE JOIN) (RULES)"],
        );
        let files = [
            "(PROBLEM INFEASIBILITY) (CONDITIONTYPE ORIENTED) (RULES a -> b | a == b)",
            "(RULES a -> b) (VAR x) (CONDITION x == a)",
            "(format CTRS oriented :problem infeasibility)",
            "(format TRS :problem infeasibility)",
            "(format TRS) (fun a 0) (infeasible? (= a a))",
        ];
        assert_refused("infeasibility", &[], &files);
        let files = [
            "(PROBLEM COMMUTATION) (RULES) (RULES)",
            "(format TRS :number 2)",
        ];
        assert_refused("commutation", &[], &files);
    }

    #[test]
    fn signs_in_ordinary_names_are_no_marks() {
        let rules =
            "+(x, -(y)) -> ||(x, :(y, is-empty(x-coordinate(x))))  <=(0, x) -> -1 *(x, y) -> x-1()";
        assert_eq!(
            Problem::read("p", format!("(VAR x y) (RULES {rules})").as_bytes()).err(),
            None
        );
        let slip = format!("(VAR x y) (RULES {rules}\n f(x y) -> x)");
        let error = Problem::read("p", slip.as_bytes()).unwrap_err();
        assert!(error.cause().starts_with("expected `,`"), "{error}");
    }
}
