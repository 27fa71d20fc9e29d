//! Constants that look like forgotten or misspelt variables.
//!
//! A true constant is built by some rule, or tells the cases of a function apart. A variable
//! occurs on the right only where it occurs on the left, and tells no cases apart.

use super::names::{self, stem};
use super::{Declarations, Functions, MOST_WARNINGS, Origin, Warning, WarningKind, rules};
use crate::term::{Map, Rule, Set, Symbol, Term, Var, View};

/// With how many rules before it, and after it, a rule of the same function is compared.
const NEIGHBOURS: usize = 16;
/// Larger rules are made by programs, which do not mistype.
const LARGEST_TYPED_RULE: usize = 200;

/// How the rules use one constant.
#[derive(Default)]
struct Usage<'a> {
    /// The rules that have it on the left.
    matching: usize,
    /// Those of them that would overlap another rule if it were a variable.
    deciding: usize,
    /// The rules that have it on the right only, and the last of them.
    building: usize,
    builder: Option<&'a Rule>,
    /// Whether some rule has it on both sides.
    is_passed_on: bool,
    /// Whether another rule of the same function has another symbol in its place.
    has_rival: bool,
    /// Whether it is part of a left side with a call below the root. In such rules, as in
    /// `app(app(map, f), nil)`, constants need not tell cases apart.
    is_in_equation: bool,
    /// Whether it is in a pattern of a function that is named by a word, not by a letter.
    is_in_program: bool,
}

pub(super) fn warnings(functions: &Functions, origin: &Origin) -> Vec<Warning> {
    let mut usages = usages(functions);
    usages.retain(|&constant, _| {
        !functions.contains_key(&constant)
            && !origin.is_deliberate(constant)
            && !names::is_usual_constant(constant.name())
    });
    if usages.is_empty() {
        return Vec::new();
    }
    compare_cases(functions, &mut usages);
    let variables: Set<Var> = rules(functions).flat_map(|rule| rule.lhs.vars()).collect();
    let stems: Set<&str> = variables.into_iter().filter_map(name).map(stem).collect();
    let style = Style {
        cases: stems.iter().map(|it| names::is_capitalised(it)).collect(),
        stems,
        declarations: origin.declarations(),
    };
    let judge = |(&constant, usage): (&Symbol, &Usage)| {
        let meant = variable_meant_by(constant, usage);
        let message = match meant {
            Some(meant) => format!(
                "`{constant}` is a constant, but looks like a misspelt variable; did you mean `{meant}`?"
            ),
            None if style.suggests_variable(constant.name(), usage) => format!(
                "`{constant}` is a constant, but looks like a variable; {}",
                fix(constant, style.declarations)
            ),
            None => return None,
        };
        let kind = WarningKind::ForgottenVariable;
        Some(Warning::new(kind, constant, meant, &message, origin))
    };
    let warnings = usages.iter().filter_map(judge);
    warnings.take(MOST_WARNINGS).collect()
}

fn fix(constant: Symbol, declarations: Declarations) -> String {
    match declarations {
        Declarations::Variables => {
            format!("add it to `(VAR ...)`, or write `{constant}()` if it is a constant")
        }
        Declarations::Symbols => "remove its declaration to make it one".to_owned(),
        Declarations::Occurrences => "make it one, or give it another name".to_owned(),
    }
}

fn name(var: Var) -> Option<&'static str> {
    match var {
        Var::Named(name) => Some(name.text()),
        Var::Fresh(_) => None,
    }
}

fn constants(term: &Term) -> Set<Symbol> {
    term.symbols().filter(|it| it.arity() == 0).collect()
}

fn usages<'a>(functions: &Functions<'a>) -> Map<Symbol, Usage<'a>> {
    let mut usages: Map<Symbol, Usage> = Map::default();
    for rule in rules(functions) {
        let matched = constants(&rule.lhs);
        let mut below_root = rule.lhs.symbols().skip(1);
        let is_equation = !matched.is_empty() && below_root.any(|it| functions.contains_key(&it));
        for &constant in &matched {
            let usage = usages.entry(constant).or_default();
            usage.matching += 1;
            usage.is_in_equation |= is_equation;
            usage.is_in_program |= rule.lhs.root().is_some_and(names::is_word);
        }
        for constant in constants(&rule.rhs) {
            let usage = usages.entry(constant).or_default();
            if matched.contains(&constant) {
                usage.is_passed_on = true;
            } else {
                usage.building += 1;
                usage.builder = Some(rule);
            }
        }
    }
    usages
}

/// Fills in `deciding` and `has_rival`, for the constants that no rule builds.
fn compare_cases(functions: &Functions, usages: &mut Map<Symbol, Usage>) {
    for cases in functions.values() {
        for (index, rule) in cases.iter().enumerate() {
            let is_open = |it| usages.get(&it).is_some_and(|usage| usage.building == 0);
            if !rule.lhs.symbols().any(is_open) {
                continue;
            }
            let nearby = index.saturating_sub(NEIGHBOURS)..cases.len().min(index + 1 + NEIGHBOURS);
            let mut deciding = Set::default();
            for other in &cases[nearby] {
                let clashes = clashes(&rule.lhs, &other.lhs);
                for symbol in &clashes {
                    if let Some(usage) = usages.get_mut(symbol) {
                        usage.has_rival = true;
                        usage.deciding +=
                            usize::from(clashes.len() == 1 && deciding.insert(*symbol));
                    }
                }
            }
        }
    }
}

/// The topmost symbols of `pattern` in whose place `other` has another symbol.
fn clashes(pattern: &Term, other: &Term) -> Set<Symbol> {
    let (mut clashes, mut pending) = (Set::default(), vec![(pattern, other)]);
    while let Some((left, right)) = pending.pop() {
        match (left.view(), right.view()) {
            _ if left == right => {}
            (View::App(f, lefts), View::App(g, rights)) if f == g => {
                pending.extend(lefts.iter().zip(rights));
            }
            (View::App(f, _), View::App(..)) => drop(clashes.insert(f)),
            _ => {}
        }
    }
    clashes
}

/// How the problem names its variables.
struct Style {
    stems: Set<&'static str>,
    /// For each variable, whether it is capitalised.
    cases: Set<bool>,
    declarations: Declarations,
}

impl Style {
    fn suggests_variable(&self, name: &str, usage: &Usage) -> bool {
        if usage.building > 0 {
            return false;
        }
        let is_usual = names::is_usual_variable(name);
        let is_in_style =
            self.cases.is_empty() || self.cases.contains(&names::is_capitalised(name));
        if usage.is_in_equation && !is_usual {
            return false;
        } else if is_in_style && (is_usual || self.stems.contains(stem(name))) {
            // Rules may overlap on purpose, but `z` is often zero.
            return 2 * usage.deciding < usage.matching && (usage.deciding == 0 || name != "z");
        }
        // Where a constant has to be declared, nobody makes one by oversight.
        if self.declarations != Declarations::Variables || usage.deciding > 0 {
            return false;
        }
        match stem(name) {
            _ if !is_in_style => is_usual && usage.is_passed_on,
            // Abstract examples give their constants these names.
            "a" | "b" | "c" | "d" => usage.is_passed_on && usage.is_in_program,
            // Numbered names with rivals, such as the states `q0` and `q1`, make up a table.
            _ if usage.has_rival && name.ends_with(|c: char| c.is_ascii_digit()) => false,
            letter if letter.chars().count() == 1 => usage.is_passed_on || !self.cases.is_empty(),
            _ => usage.is_passed_on && !usage.has_rival,
        }
    }
}

/// For a constant that only one rule mentions, on its right: a variable of that rule with nearly
/// this name, which the rule drops.
fn variable_meant_by(constant: Symbol, usage: &Usage) -> Option<&'static str> {
    let rule = (usage.builder).filter(|_| (usage.matching, usage.building) == (0, 1))?;
    if rule.size() > LARGEST_TYPED_RULE {
        return None;
    }
    let typed = constant.name();
    let is_alike = |meant: &&str| {
        stem(typed) == stem(meant)
            || names::likeness(typed, meant) == Some(names::Likeness::Close)
            || typed.len() == 2 && typed.chars().rev().eq(meant.chars())
    };
    let dropped = (rule.lhs.vars()).filter(|&var| rule.rhs.vars().all(|kept| kept != var));
    let alike = dropped.filter_map(name).filter(is_alike);
    alike.min_by_key(|meant| strsim::osa_distance(typed, meant))
}
