//! Lemmas about calls whose arguments have given shapes.

use crate::document::{Item, Line, Numbering, Section};
use itertools::Itertools;
use num_rational::BigRational;
use num_traits::{One, Signed};
use popstar_schema::proof::notation;
use popstar_schema::proof::shapes::{
    Fact, Lemma, Polynomial, Production, Shape, ShapeOrAny, ShapeProof, Tactic,
};
use popstar_schema::term::Symbol;
use std::cmp::Reverse;

/// A shape without choices is written out as its term, down to this depth.
const INLINED_DEPTH: usize = 3;
/// A rejected certificate may state any number of measures.
const MEASURES_SHOWN: usize = 32;

pub(super) fn section(proof: &ShapeProof, numbering: &mut Numbering) -> Section {
    let mut section = Section::new("Lower bound by lemmas on shapes");
    let shapes = Shapes(&proof.shapes);
    section.say(family(proof, numbering));
    section.say(
        "A shape is a set of terms. Its measures are in brackets, and _ is any normal form. A lemma \
         lists what a call may give, unless its cost is infinite. Lemmas are proved together, by \
         induction on the evaluation.",
    );
    let listed = (0..proof.shapes.len()).filter(|&it| !shapes.is_one_term(it, INLINED_DEPTH));
    let productions = listed.flat_map(|number| {
        let productions = proof.shapes[number].productions.iter();
        productions.map(move |production| Item::code(shapes.production(number, production)))
    });
    section.list("Shapes", productions);
    let lemmas = proof.lemmas.iter().enumerate();
    let lemmas = lemmas.map(|(number, it)| lemma(proof, number, it, numbering));
    section.list("Lemmas", lemmas);
    section
}

fn family(proof: &ShapeProof, numbering: &mut Numbering) -> Line {
    let line =
        Line::from("The expensive start terms are ").code(notation::of_family(&proof.family));
    let names = [format!("({})^n", proof.base), "n".into()];
    let line = match &proof.family.cost {
        Some(cost) => (line.prose(". They take at least "))
            .code(polynomial(cost, &names))
            .prose(" steps, "),
        None => line.prose(". Their cost is infinite, "),
    };
    line.prose(format_args!("{}.", by(&proof.family.proof, numbering)))
}

fn lemma(proof: &ShapeProof, number: usize, lemma: &Lemma, numbering: &mut Numbering) -> Item {
    let (shapes, mut names) = (Shapes(&proof.shapes), vec!["P".to_string()]);
    let call = shapes.application(lemma.symbol, &lemma.arguments, &mut names, INLINED_DEPTH);
    let mut line = Line::default().code(call);
    if !lemma.conditions.is_empty() {
        line = line.prose(" if ").code(facts(&lemma.conditions, &names));
    }
    let mut item = Item::new(format!("L{}", number + 1), line);
    if !lemma.levels.is_empty() {
        let mut levels = lemma.levels.iter().map(|it| polynomial(it, &names));
        let level = match levels.len() {
            1 => levels.join(""),
            _ => format!("min({})", levels.join(", ")),
        };
        let power = format!("P = ({})^floor({level})", proof.base);
        item = item.detail(Line::from("with ").code(power));
    }
    for outcome in &lemma.outcomes {
        let mut names = [&names[..], &["cost".into()]].concat();
        let result = shapes.shape(outcome.result, &mut names, INLINED_DEPTH);
        let mut line = Line::from("gives ").code(result);
        if !outcome.facts.is_empty() {
            line = line.prose(" with ").code(facts(&outcome.facts, &names));
        }
        item = item.detail(line);
    }
    if lemma.outcomes.is_empty() {
        item = item.detail("has infinite cost");
    }
    item.detail(by(&lemma.proof, numbering))
}

/// The rules and the lemmas that the tactics use.
fn by(tactics: &[Tactic], numbering: &mut Numbering) -> String {
    let (mut rules, mut lemmas) = (Vec::new(), Vec::new());
    for tactic in tactics {
        match tactic {
            Tactic::Rewrite(_, rule) => rules.push(format!("rule {}", numbering.number(rule))),
            Tactic::Apply { lemma, .. } => lemmas.push(format!("L{}", lemma + 1)),
            _ => {}
        }
    }
    match rules.into_iter().chain(lemmas).unique().join(", ") {
        reasons if reasons.is_empty() => "by its shapes alone".into(),
        reasons => format!("by {reasons}"),
    }
}

#[derive(Clone, Copy)]
struct Shapes<'a>(&'a [Shape]);

impl Shapes<'_> {
    fn is_one_term(self, number: usize, depth: usize) -> bool {
        match self.0.get(number) {
            Some(Shape {
                measures: 0,
                productions,
            }) if depth > 0 && productions.len() == 1 && productions[0].children.len() <= 4 => {
                let mut children = productions[0].children.iter().flatten();
                children.all(|&child| self.is_one_term(child, depth - 1))
            }
            _ => false,
        }
    }

    /// Adds a name to `names` for each measure.
    fn shape(self, shape: ShapeOrAny, names: &mut Vec<String>, depth: usize) -> String {
        let Some(number) = shape else {
            return "_".into();
        };
        if self.is_one_term(number, depth) {
            let only = &self.0[number].productions[0];
            return self.application(only.constructor, &only.children, names, depth - 1);
        }
        let count = self.0.get(number).map_or(0, |it| it.measures);
        let first = names.len();
        for _ in 0..count.min(MEASURES_SHOWN) {
            let taken = names
                .iter()
                .filter(|it| !["P", "cost"].contains(&it.as_str()));
            names.push(letter(taken.count()));
        }
        measured(number, &names[first..])
    }

    fn application(
        self,
        symbol: Symbol,
        shapes: &[ShapeOrAny],
        names: &mut Vec<String>,
        depth: usize,
    ) -> String {
        match shapes
            .iter()
            .map(|&it| self.shape(it, names, depth))
            .join(", ")
        {
            args if args.is_empty() => symbol.to_string(),
            args => format!("{symbol}({args})"),
        }
    }

    fn production(self, number: usize, production: &Production) -> String {
        let (mut names, children) = (Vec::new(), &production.children);
        let term = self.application(production.constructor, children, &mut names, INLINED_DEPTH);
        let measures = production.measures.iter().map(|it| polynomial(it, &names));
        format!("{} ::= {term}", measured(number, &measures.collect_vec()))
    }
}

fn measured(shape: usize, measures: &[String]) -> String {
    match measures {
        [] => format!("S{}", shape + 1),
        _ => format!("S{}[{}]", shape + 1, measures.join(", ")),
    }
}

fn letter(index: usize) -> String {
    let letter = "abcdefghijklm".get(index..=index);
    letter.map_or_else(|| format!("m{}", index + 1), Into::into)
}

/// Each is solved for the cost, or else for its last unknown, where that takes no division.
fn facts(facts: &[Fact], names: &[String]) -> String {
    let fact = |fact: &Fact| {
        let rank = |(_, unknowns): &&(_, Vec<usize>)| {
            let is_cost = |it: &usize| names.get(*it).is_some_and(|name| name == "cost");
            (unknowns.iter().any(is_cost), unknowns.iter().max().copied())
        };
        let last = fact.polynomial.iter().max_by_key(rank);
        let subject =
            last.filter(|(factor, unknowns)| factor.abs().is_one() && unknowns.len() == 1);
        let is_reversed = subject.is_some_and(|(factor, _)| factor.is_negative());
        let is_left = |it: &(BigRational, _)| subject.map_or(it.0.is_positive(), |own| own == it);
        let (mut left, mut right): (Vec<_>, Vec<_>) =
            fact.polynomial.iter().cloned().partition(is_left);
        let moved = if is_reversed { &mut left } else { &mut right };
        moved.iter_mut().for_each(|(factor, _)| *factor = -&*factor);
        let relation = match (fact.is_equation, is_reversed) {
            (true, _) => "=",
            (false, true) => "<=",
            (false, false) => ">=",
        };
        let [left, right] = [left, right].map(|side| polynomial(&side, names));
        format!("{left} {relation} {right}")
    };
    facts.iter().map(fact).join(", ")
}

fn polynomial(polynomial: &Polynomial, names: &[String]) -> String {
    let mut text = String::new();
    // The power, which is unknown 0 where there is one, comes before all others.
    let order = |(_, it): &&(_, Vec<usize>)| Reverse((it.first() == Some(&0), it.len()));
    for (factor, unknowns) in polynomial.iter().sorted_by_key(order) {
        text += match (text.is_empty(), factor.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        let factor = factor.abs();
        let number = (!factor.is_one() || unknowns.is_empty()).then(|| factor.to_string());
        let powers = unknowns
            .iter()
            .dedup_with_count()
            .map(|(exponent, &unknown)| {
                let name = names.get(unknown).map_or("?", String::as_str);
                match exponent {
                    1 => name.to_string(),
                    _ => format!("{name}^{exponent}"),
                }
            });
        text += &number.into_iter().chain(powers).join("*");
    }
    if text.is_empty() { "0".into() } else { text }
}
