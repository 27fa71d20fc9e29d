//! Says what a measure is, from its equations: "the total length of the elements of argument 1".
//!
//! The words are true of every well-sorted value. A measure that skips a part in which it could
//! miss something says which parts it follows, and one without a known shape gives its equations.
//!
//! A programmer's types may have more values than the sorts of the rules. There, words that rest on
//! sorts may name more than the measure counts. That keeps a formula true unless it subtracts the
//! quantity, so a subtracted one always says where it looks.

use super::expression::{Equations, Expression};
use super::notation;
use super::shape::{Combination, Part, Shape};
use super::sorts::{Sort, Sorts};
use crate::meter::Meter;
use itertools::Itertools;
use popstar_schema::proof::contracts::Measure;
use popstar_schema::term::{Rule, Set, Symbol};
use std::fmt::Display;
use std::sync::Arc;

/// Once so many bytes are written or symbols visited, measures are only named by their numbers.
const BUDGET: usize = if cfg!(test) { 20_000 } else { 20_000_000 };
/// Measures within measures, beyond which equations read better.
const DEEPEST: usize = 5;
/// Where the sorts cannot tell a list from a tree, as in a list of lists, its name can.
const LIST_NAMES: [&str; 5] = ["cons", "::", ":", ".", "dd"];
const SUCCESSOR_NAMES: [&str; 4] = ["s", "suc", "succ", "#s"];

/// What the glossaries of all modules share. The sorts of a slice would lack constructors that its
/// arguments may have, and a budget for each module would bound nothing.
pub(super) struct Program {
    sorts: Sorts,
    meter: Meter,
}

impl Program {
    pub(super) fn of<'a>(rules: impl Iterator<Item = &'a Rule> + Clone) -> Self {
        Self {
            sorts: Sorts::infer(rules),
            meter: Meter::new(BUDGET),
        }
    }
}

pub(super) struct Glossary<'a> {
    pub measures: Arc<[Equations]>,
    shapes: Vec<Option<Shape>>,
    sorts: &'a Sorts,
    meter: &'a Meter,
}

/// How a quantity enters its formula.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Added,
    Subtracted,
}

/// The terms that are measured, such as "the elements of argument 1".
struct Subject {
    text: String,
    sorts: Vec<Sort>,
    /// How their measures are combined, if there may be several.
    combination: Option<Combination>,
    role: Role,
}

impl<'a> Glossary<'a> {
    pub(super) fn new(measures: &[Measure], program: &'a Program) -> Self {
        let equations = |measure: &Measure| -> Equations {
            let equations = measure.equations.iter();
            (equations.map(|(symbol, value)| (*symbol, Expression::of_written(value)))).collect()
        };
        let measures: Arc<[Equations]> = measures.iter().map(equations).collect();
        let shapes = measures.iter().enumerate();
        Self {
            shapes: shapes.map(|(own, it)| Shape::of(own, it)).collect(),
            measures,
            sorts: &program.sorts,
            meter: &program.meter,
        }
    }

    /// The measures must be checked.
    pub(super) fn of_argument(
        &self,
        measure: usize,
        function: Symbol,
        place: usize,
        role: Role,
    ) -> String {
        let subject = Subject {
            text: format!("argument {}", place + 1),
            sorts: self.sorts.at(function, place).into_iter().collect(),
            combination: None,
            role,
        };
        (self.phrase(measure, &subject, 0))
            .or_else(|| self.by_equations(measure, &subject.text))
            .unwrap_or_else(|| format!("measure {} of {}", measure + 1, subject.text))
    }

    /// The measure of a term that is called x, if there are words for it.
    pub(super) fn of_any(&self, measure: usize) -> Option<String> {
        let roots = self.measures[measure].keys();
        let subject = Subject {
            text: "x".to_owned(),
            sorts: roots.filter_map(|&root| self.sorts.of(root)).collect(),
            combination: None,
            role: Role::Added,
        };
        self.phrase(measure, &subject, 0)
    }

    /// A word for the kind of measure, to name it by.
    pub(super) fn kind(&self, measure: usize) -> &'static str {
        match &self.shapes[measure] {
            None => "measure",
            Some(shape) if shape.combination == Some(Combination::Greatest) => "greatest",
            Some(shape) if shape.followed.is_empty() && shape.counted.is_empty() => "part",
            Some(shape) if shape.counted.is_empty() => "sum",
            Some(shape) if !shape.collected.is_empty() => "size",
            Some(shape) if self.is_number(shape) => "value",
            Some(shape) if self.is_list(shape, &shape.counted, Role::Added) => "length",
            Some(_) => "count",
        }
    }

    fn by_equations(&self, measure: usize, subject: &str) -> Option<String> {
        let name = |measure: usize| format!("measure{}", measure + 1);
        let (mut needed, mut equations) = (Set::from_iter([measure]), Vec::new());
        let mut done = 0;
        while let Some(&next) = needed.get_index(done) {
            self.spend(1)?;
            for equation in notation::equations(next, &self.measures[next], &name) {
                equations.push(self.paid(equation)?);
            }
            let sizes = self.measures[next].values().flat_map(Expression::sizes);
            needed.extend(sizes.map(|(_, measure)| measure));
            done += 1;
        }
        equations.push("otherwise 0".to_owned());
        Some(format!(
            "{}({subject}) [{}]",
            name(measure),
            equations.join("; ")
        ))
    }

    fn phrase(&self, measure: usize, subject: &Subject, depth: usize) -> Option<String> {
        let shape = self
            .shapes
            .get(measure)?
            .as_ref()
            .filter(|_| depth < DEEPEST)?;
        self.spend(1 + shape.followed.len() + shape.counted.len() + shape.collected.len())?;
        let summands = usize::from(!shape.counted.is_empty()) + shape.collected.len();
        // Sums of sums can be taken apart, but no maximum can.
        let has_maximum =
            [subject.combination, shape.combination].contains(&Some(Combination::Greatest));
        if summands == 0 || summands > 1 && has_maximum {
            return None;
        }
        let mut phrases = Vec::new();
        if !shape.counted.is_empty() {
            phrases.push(self.paid(self.count(shape, subject)?)?);
        }
        for (&inner, parts) in &shape.collected {
            phrases.push(self.phrase(inner, &self.parts(shape, parts, subject)?, depth + 1)?);
        }
        self.paid(phrases.join(" plus "))
    }

    fn count(&self, shape: &Shape, subject: &Subject) -> Option<String> {
        let text = &subject.text;
        let (amount, among) = match subject.combination {
            None => ("the", "of"),
            Some(Combination::Sum) => ("the total", "of"),
            Some(Combination::Greatest) if text.starts_with("the elements") => {
                ("the greatest", "among")
            }
            Some(Combination::Greatest) => ("the greatest", "of"),
        };
        let is_of_subject = self.builds(&shape.counted, subject);
        if is_of_subject && self.is_number(shape) {
            return Some(format!("{amount} value {among} {text}"));
        }
        if is_of_subject && self.is_list(shape, &shape.counted, subject.role) {
            return Some(format!("{amount} length {among} {text}"));
        }
        let noun = match shape.combination {
            Some(Combination::Greatest) => "nesting depth",
            _ => "number",
        };
        let place = self.place(shape, &shape.counted, subject)?;
        Some(format!(
            "{amount} {noun} of {} {place}",
            listed(&shape.counted)
        ))
    }

    /// The parts at which a measure collects another one.
    fn parts(&self, shape: &Shape, parts: &[Part], of: &Subject) -> Option<Subject> {
        self.spend(parts.len())?;
        let combination = match (of.combination, shape.combination) {
            (Some(outer), Some(inner)) if outer != inner => return None,
            (outer, inner) => outer.or(inner),
        };
        let roots: Vec<Symbol> = parts.iter().map(|part| part.0).unique().collect();
        let is_only_root = |&sort: &Sort| {
            let others = self.sorts.constructors(sort);
            self.spend(others.len()).is_some() && others == roots
        };
        let text = match parts {
            [(_, 0)] if self.builds(&roots, of) && self.is_list(shape, &roots, of.role) => {
                format!("the elements of {}", of.text)
            }
            [(root, _), ..]
                if shape.followed.is_empty()
                    && roots == [*root]
                    && of.role == Role::Added
                    && of.sorts.iter().all(is_only_root) =>
            {
                format!("{} of {}", numbers(parts), of.text)
            }
            _ => {
                let article = if combination.is_some() {
                    "each "
                } else {
                    "the "
                };
                let parts = listed(&by_symbol(parts, article));
                format!("{parts} {}", self.place(shape, &roots, of)?)
            }
        };
        let sort = |&(root, place): &Part| self.sorts.at(root, place);
        Some(Subject {
            text: self.paid(text)?,
            sorts: parts.iter().filter_map(sort).collect(),
            combination,
            role: of.role,
        })
    }

    /// Where the measure looks for the `wanted` symbols.
    fn place(&self, shape: &Shape, wanted: &[Symbol], subject: &Subject) -> Option<String> {
        let text = &subject.text;
        if subject.role == Role::Added && self.finds_all(shape, wanted, subject)? {
            return Some(format!("in {text}"));
        }
        if shape.followed.is_empty() {
            return Some(format!("at the root of {text}"));
        }
        let followed = by_symbol(&Vec::from_iter(shape.followed.iter().copied()), "");
        Some(format!(
            "in {text} (following only {})",
            followed.join(", ")
        ))
    }

    /// Whether no part that the measure skips can hold a `wanted` symbol.
    fn finds_all(&self, shape: &Shape, wanted: &[Symbol], subject: &Subject) -> Option<bool> {
        let wanted: Set<Option<Sort>> = wanted.iter().map(|&it| self.sorts.of(it)).collect();
        let is_sorted = !wanted.contains(&None);
        // Sorts that a subterm may have, each with whether the measure gets there.
        let mut reached: Set<(Sort, bool)> = subject.sorts.iter().map(|&it| (it, true)).collect();
        let mut done = 0;
        while let Some(&(sort, is_followed)) = reached.get_index(done) {
            for &symbol in self.sorts.constructors(sort) {
                self.spend(1 + symbol.arity())?;
                for place in 0..symbol.arity() {
                    let goes_on = is_followed && shape.followed.contains(&(symbol, place));
                    let below = self.sorts.at(symbol, place)?;
                    // Stopping here spares a walk over all constructors of a large program.
                    if !goes_on && wanted.contains(&Some(below)) {
                        return Some(false);
                    }
                    reached.insert((below, goes_on));
                }
            }
            done += 1;
        }
        Some(is_sorted && !reached.is_empty())
    }

    /// Whether the subject can only be built with the sort of these symbols. "The length" names no
    /// symbol, so it must not stand for that of another kind of list.
    fn builds(&self, symbols: &[Symbol], subject: &Subject) -> bool {
        let own = symbols.first().and_then(|&symbol| self.sorts.of(symbol));
        subject.sorts.iter().all(|&sort| {
            let others = self.sorts.constructors(sort);
            Some(sort) == own
                || self.spend(others.len()).is_some() && others.iter().all(|it| it.arity() == 0)
        })
    }

    /// Whether the measure counts successors, in a sort without a predecessor or a sign.
    fn is_number(&self, shape: &Shape) -> bool {
        let [symbol] = shape.counted[..] else {
            return false;
        };
        let siblings = self.sorts.of(symbol).map(|it| self.sorts.constructors(it));
        let siblings = siblings.unwrap_or_default();
        symbol.arity() == 1
            && has_name(symbol, &SUCCESSOR_NAMES)
            && shape.followed.iter().eq([&(symbol, 0)])
            && self.spend(siblings.len()).is_some()
            && siblings.iter().all(|&it| it == symbol || it.arity() != 1)
    }

    /// Whether the measure walks along a list, and `symbols` is just its constructor.
    fn is_list(&self, shape: &Shape, symbols: &[Symbol], role: Role) -> bool {
        let &[symbol] = symbols else {
            return false;
        };
        if symbol.arity() != 2 || !shape.followed.iter().eq([&(symbol, 1)]) {
            return false;
        }
        let [head, tail, own] = [0, 1, 2].map(|place| self.sorts.at(symbol, place));
        let siblings = own.map_or(&[][..], |it| self.sorts.constructors(it));
        let others = || siblings.iter().filter(|&&it| it != symbol);
        let is_named = |&it: &Symbol| has_name(it, &LIST_NAMES);
        self.spend(siblings.len()).is_some()
            && if others().all(|it| it.arity() == 0) {
                is_named(&symbol) || head != own && tail == own
            } else {
                role == Role::Added && is_named(&symbol) && !others().any(is_named)
            }
    }

    fn spend(&self, work: usize) -> Option<()> {
        self.meter.spend(work).ok()
    }

    fn paid(&self, text: String) -> Option<String> {
        self.spend(text.len()).map(|()| text)
    }
}

fn has_name(symbol: Symbol, names: &[&str]) -> bool {
    names
        .iter()
        .any(|it| it.eq_ignore_ascii_case(symbol.name()))
}

/// `parts 1 and 3 of each node`, for each symbol.
fn by_symbol(parts: &[Part], article: &str) -> Vec<String> {
    let groups = parts.chunk_by(|one, other| one.0 == other.0);
    (groups.map(|parts| format!("{} of {article}{}", numbers(parts), parts[0].0))).collect()
}

fn numbers(parts: &[Part]) -> String {
    let noun = if parts.len() == 1 { "part" } else { "parts" };
    let places = parts.iter().map(|part| part.1 + 1).collect_vec();
    format!("{noun} {}", listed(&places))
}

/// `a, b and c`.
fn listed(items: &[impl Display]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => {
            format!("{} and {last}", others.iter().format(", "))
        }
        _ => items.iter().join(""),
    }
}
