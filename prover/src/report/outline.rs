//! A proof in a few lines. Steps have the numbers that they have in the whole proof.

use super::summary::some_of;
use super::upper::{PARTIAL, capitalised, heading};
use crate::document::{Item, Section};
use crate::{lower, steps};
use itertools::Itertools;
use popstar_check::TracedStep;
use popstar_schema::Certificate;
use popstar_schema::proof::Step;
use popstar_schema::term::{Rule, Set};

const MOST_LINES: usize = 30;
const MOST_BRANCHES: usize = 5;
/// Of a run of steps that only change the problem, so many kinds are named.
const KINDS_NAMED: usize = 3;

pub(super) fn section(certificate: &Certificate, traced: &[TracedStep]) -> Section {
    let mut section = Section::new("Outline of the proof");
    if let Some(proof) = &certificate.upper {
        let roots = certificate.problem.rules().filter_map(|it| it.lhs.root());
        let mut walk = Walk {
            traced,
            functions: roots.map(|root| root.name()).collect(),
            items: Vec::new(),
            visited: 0,
        };
        walk.chain(proof, 0);
        let rest = (walk.visited < proof.count()).then(|| {
            let left = numbers(walk.visited + 1, proof.count());
            Item::new(left, "...")
        });
        let items = walk.items.into_iter().chain(rest);
        match certificate.claim.upper {
            Some(bound) => section.list(format_args!("Upper bound {bound}"), items),
            None => section.list(PARTIAL, items),
        }
    }
    if let Some((proof, bound)) = certificate.lower.as_ref().zip(certificate.claim.lower) {
        let method = lower::words::method(proof);
        section.say(format!("Lower bound {bound}: by {method}."));
    }
    section.say("--verbose shows every step.");
    section
}

struct Walk<'a> {
    /// In the order in which the steps are visited here. Late steps may be missing.
    traced: &'a [TracedStep],
    functions: Set<&'a str>,
    items: Vec<Item>,
    visited: usize,
}

impl Walk<'_> {
    /// A step that bounds some rules or branches gets a line. The steps between share one.
    fn chain(&mut self, mut step: &Step, depth: usize) {
        while self.items.len() < MOST_LINES {
            let (first, mut titles) = (self.visited + 1, Vec::new());
            while let [next] = step.children()[..]
                && !steps::words(step).has_own_bound
            {
                titles.push(step.title());
                (self.visited, step) = (self.visited + 1, next);
            }
            if matches!(step, Step::Empty) && first > 1 {
                self.visited += 1;
                return self.push_run(first, depth, &titles);
            }
            self.push_run(first, depth, &titles);
            self.push_step(step, depth);
            match step.children()[..] {
                [next] => step = next,
                _ => return self.branches(step, depth),
            }
        }
    }

    fn branches(&mut self, step: &Step, depth: usize) {
        let children = step.children();
        for (index, &proof) in children.iter().enumerate() {
            let rest = &children[index..];
            if self.items.len() >= MOST_LINES {
                return;
            } else if index == MOST_BRANCHES && rest.len() > 1 {
                let first = self.visited + 1;
                self.visited += rest.iter().map(|it| it.count()).sum::<usize>();
                let text = format!("and {} more", rest.len());
                return self.push(numbers(first, self.visited), depth + 1, &text);
            } else if proof.children().is_empty() {
                self.push_step(proof, depth + 1);
                continue;
            }
            let mut text = (steps::words(step).part)(index);
            if let Some(bound) = self.traced.get(self.visited).and_then(|it| it.bound) {
                text += &format!("  [{bound}]");
            }
            self.push(String::new(), depth + 1, &text);
            self.chain(proof, depth + 2);
        }
    }

    fn push_run(&mut self, first: usize, depth: usize, titles: &[&str]) {
        let kinds = titles.iter().unique().collect_vec();
        let mut text = kinds.iter().take(KINDS_NAMED).join(", ");
        if kinds.len() > KINDS_NAMED {
            text += ", ...";
        }
        if !text.is_empty() {
            let text = capitalised(&text);
            self.push(numbers(first, self.visited), depth, &text);
        }
    }

    fn push_step(&mut self, step: &Step, depth: usize) {
        let words = steps::words(step);
        let mut text = heading(step, &words);
        if let Some(traced) = self.traced.get(self.visited)
            && let Some(bound) = traced.own_bound.filter(|_| words.has_own_bound)
        {
            let left = match self.traced.get(self.visited + 1) {
                _ if step.children().is_empty() => &[],
                next => &next.unwrap_or(traced).strict[..],
            };
            text += &self.paid_for(&traced.strict, left);
            text += &format!("  [{bound}]");
        }
        self.visited += 1;
        self.push(self.visited.to_string(), depth, &text);
    }

    /// Names the user's functions whose rules or tuples are no longer strict after a step.
    fn paid_for(&self, strict: &[Rule], left: &[Rule]) -> String {
        let left: Set<&Rule> = left.iter().collect();
        let paid = strict.iter().filter(|rule| !left.contains(rule));
        let names = paid.filter_map(|rule| Some(rule.lhs.root()?.name()));
        match some_of(names.unique().filter(|name| self.functions.contains(name))) {
            names if names.is_empty() => names,
            names => format!(", for {names}"),
        }
    }

    fn push(&mut self, label: String, depth: usize, text: &str) {
        let indent = "  ".repeat(depth);
        self.items.push(Item::new(label, format!("{indent}{text}")));
    }
}

fn numbers(first: usize, last: usize) -> String {
    if first == last {
        first.to_string()
    } else {
        format!("{first}-{last}")
    }
}
