//! What each section means, by its name. The grammar allows any name, but skipping a misspelt
//! `VAR`, or a section that changes the meaning of the rules, would answer for another system.

use super::outline::Section;
use crate::input::cursor::is_blank;
use crate::input::refusal::{
    CONDITIONS, CONSTRAINTS, EQUATIONS, HIGHER_ORDER, INFEASIBILITY, SEVERAL_SYSTEMS,
};
use crate::input::{ReadError, Source};
use strsim::osa_distance;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Variables,
    Signature,
    Rules,
    Strategy,
    StartTerms,
    ReplacementMap,
    Refused(&'static str),
    Comment,
}

const MORE_RULES: &str =
    "rules outside `(RULES ...)` are not supported; `->=` makes a rule cost-free";
/// Longer names are close to none of the known ones.
const LONGEST_NAME: usize = 40;

const KNOWN: [(&str, Role); 28] = [
    ("VAR", Role::Variables),
    ("RULES", Role::Rules),
    ("SIG", Role::Signature),
    ("STRATEGY", Role::Strategy),
    ("STARTTERM", Role::StartTerms),
    ("STARTTERMS", Role::StartTerms),
    ("REPLACEMENT-MAP", Role::ReplacementMap),
    ("CONTEXTSENSITIVE", Role::ReplacementMap),
    ("THEORY", Role::Refused(EQUATIONS)),
    ("THEORIES", Role::Refused(EQUATIONS)),
    ("EQUATIONS", Role::Refused(EQUATIONS)),
    ("AC", Role::Refused(EQUATIONS)),
    ("CONDITIONTYPE", Role::Refused(CONDITIONS)),
    ("CONDITION", Role::Refused(INFEASIBILITY)),
    ("CONDITIONS", Role::Refused(INFEASIBILITY)),
    ("HORN-CLAUSES", Role::Refused(CONDITIONS)),
    ("FO-THEORY", Role::Refused(CONDITIONS)),
    ("FUN", Role::Refused(HIGHER_ORDER)),
    ("LOGIC", Role::Refused(CONSTRAINTS)),
    ("CONSTRAINTS", Role::Refused(CONSTRAINTS)),
    ("SET-LOGIC", Role::Refused(CONSTRAINTS)),
    ("DECLARE-SORT", Role::Refused(CONSTRAINTS)),
    ("DEFINE-FUN", Role::Refused(CONSTRAINTS)),
    ("PAIRS", Role::Refused(MORE_RULES)),
    ("STRICT", Role::Refused(MORE_RULES)),
    ("WEAK", Role::Refused(MORE_RULES)),
    ("RELATIVE", Role::Refused(MORE_RULES)),
    ("TRS", Role::Refused(MORE_RULES)),
];

fn known(name: &str) -> Option<Role> {
    let entry = KNOWN
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name));
    entry.map(|&(_, role)| role)
}

/// Names in capitals only, since this is asked of the words of a comment.
pub(super) fn bears_on_the_meaning(name: &str) -> bool {
    KNOWN.iter().any(|&(known, _)| known == name) || ["var", "rules"].contains(&name)
}

pub(super) fn role(source: &Source, section: &Section) -> Result<Role, ReadError> {
    let (name, body) = (section.name, section.body.text);
    let mut words = body.split(|c| is_blank(c) || "()".contains(c));
    let first = words.find(|word| !word.is_empty()).unwrap_or_default();
    let starts = |word: &str| first.eq_ignore_ascii_case(word);
    let has_arrow = body.contains("->");
    let role = match known(name.text) {
        Some(Role::StartTerms) if starts("FUNCTIONSYMBOLS") => Role::Refused(CONSTRAINTS),
        Some(Role::Refused(EQUATIONS)) if starts("INT") || starts("INTS") => {
            Role::Refused(CONSTRAINTS)
        }
        Some(Role::Refused(MORE_RULES)) if !has_arrow => Role::Comment,
        Some(Role::Variables) if has_arrow && body.contains(':') => Role::Refused(HIGHER_ORDER),
        Some(role) => role,
        None if name.is("PROBLEM") && starts("INFEASIBILITY") => Role::Refused(INFEASIBILITY),
        None if name.is("PROBLEM") && starts("COMMUTATION") => Role::Refused(SEVERAL_SYSTEMS),
        None if name.is("SIGNATURE") && has_arrow && body.trim_start().starts_with('(') => {
            Role::Signature
        }
        None => return unknown(source, section).map(|()| Role::Comment),
    };
    Ok(role)
}

fn unknown(source: &Source, section: &Section) -> Result<(), ReadError> {
    let (name, body) = (section.name, section.body.text);
    let cause = match lookalike(name.text, body.contains("->")) {
        Some((_, Role::Refused(feature))) => return Err(source.unsupported(name.at, feature)),
        Some((meant, _)) => format!(
            "the section `{}` is too close to `{meant}` to be skipped; write `{meant}`, or `COMMENT`",
            name.text
        ),
        None if is_rule(section) => "this looks like a rule outside `(RULES ...)`".to_owned(),
        None => return Ok(()),
    };
    Err(source.error(name.at, cause))
}

/// `(f(x) -> x)` or `(a -> b)`, as opposed to `(COMMENT(a -> b))`.
fn is_rule(section: &Section) -> bool {
    let (name, body) = (section.name.text, section.body.text);
    let is_keyword =
        name.len() > 1 && !name.contains(char::is_lowercase) || section.name.is("COMMENT");
    let is_term = body.starts_with('(') || body.trim_start().starts_with("->");
    !is_keyword && is_term && body.contains("->")
}

/// The known section that `name` may be a slip for.
fn lookalike(name: &str, has_arrow: bool) -> Option<(&'static str, Role)> {
    let letters = |name: &str| -> String {
        let letters = name.nfkc().filter(|c| c.is_alphabetic()).take(LONGEST_NAME);
        letters.flat_map(char::to_uppercase).collect()
    };
    let typed = letters(name);
    KNOWN.into_iter().find(|&(known, role)| {
        let known = letters(known);
        let is_near = typed.chars().count().abs_diff(known.len()) <= 2;
        let edits = if is_near {
            osa_distance(&typed, &known)
        } else {
            usize::MAX
        };
        match role {
            // `VARS`, `VARIABLES`, `METAVARS`, and `VARx` without its blank.
            Role::Variables => {
                edits <= 1
                    || typed.starts_with("VAR") && typed.len() <= 5
                    || name
                        .strip_prefix("VAR")
                        .is_some_and(|it| it.starts_with(char::is_lowercase))
                    || typed.ends_with("VAR")
                    || typed.ends_with("VARS")
                    || osa_distance(&typed, "VARIABLES") <= 2
                    || osa_distance(&typed, "VARS") <= 1 && typed.starts_with('V')
            }
            Role::Rules => edits <= 1 || has_arrow && (edits <= 2 || typed.contains("RULE")),
            Role::Strategy => edits <= 1 || typed.starts_with("STRAT"),
            Role::Signature => edits <= 1 && has_arrow,
            Role::Refused(MORE_RULES) => edits == 0 && has_arrow,
            // Short words are one edit from too many others.
            _ => edits <= usize::from(known.len() >= 6) + usize::from(known.len() >= 10),
        }
    })
}
