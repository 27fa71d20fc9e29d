//! Walks the proof of an upper bound, side by side with the checker's trace of it.

use super::summary::some_of;
use crate::document::{Block, Numbering, Scene, Section, ShowGraph, Words};
use crate::steps;
use popstar_check::{Failure, Trace, TracedStep};
use popstar_schema::proof::Step;
use popstar_schema::term::{Rule, Set};

/// The checker's limits on work do not cover steps beyond its trace, so later ones get a title only.
const MOST_UNTRACED_STEPS: usize = 50;

/// The title of a proof that leaves some start symbols without an upper bound.
pub(super) const PARTIAL: &str = "Upper bounds of some functions";

pub(super) fn section(proof: &Step, trace: &Trace, numbering: &mut Numbering) -> Section {
    let failure = trace.verdict.as_ref().err();
    let mut section = Section::new("Upper bound");
    let bound = trace.steps.first().and_then(|root| root.bound);
    section.bound = bound.map(|bound| bound.to_string());
    let mut walk = Walk {
        traced: &trace.steps,
        failure,
        numbering,
        visited: 0,
        wants_graph: true,
    };
    section.children = walk.chain(proof);
    section
}

struct Walk<'a> {
    /// In the order in which the steps are visited here.
    traced: &'a [TracedStep],
    failure: Option<&'a Failure>,
    numbering: &'a mut Numbering,
    visited: usize,
    /// Whether the next graph is news to the reader.
    wants_graph: bool,
}

impl Walk<'_> {
    /// Steps that follow one another are siblings. Only a step with several sub-problems nests.
    fn chain(&mut self, mut step: &Step) -> Vec<Section> {
        let mut sections = Vec::new();
        loop {
            let words = steps::words(step);
            let mut section = self.step(step, &words);
            if let [next] = step.children()[..] {
                sections.push(section);
                step = next;
                continue;
            }
            for (index, proof) in step.children().into_iter().enumerate() {
                section
                    .children
                    .push(self.branch(part_heading(step, &words, index), proof));
            }
            sections.push(section);
            return sections;
        }
    }

    fn branch(&mut self, title: String, proof: &Step) -> Section {
        let mut section = Section::new(title);
        if let Some(traced) = self.traced.get(self.visited) {
            section.bound = traced.bound.map(|bound| bound.to_string());
            let rules = traced.strict.iter().chain(&traced.weak);
            let new: Vec<&Rule> = rules.filter(|rule| !self.numbering.knows(rule)).collect();
            section.list("New rules", self.numbering.items(new));
        }
        self.wants_graph = true;
        section.children = self.chain(proof);
        section
    }

    fn step(&mut self, step: &Step, words: &Words) -> Section {
        let traced = self.traced.get(self.visited);
        self.visited += 1;
        let heading = heading(step, words);
        let mut section = Section::new(format_args!("{}. {heading}", self.visited));
        if let Some(traced) = traced {
            self.describe_problem(&mut section, words, traced);
        } else if self.visited > self.traced.len() + MOST_UNTRACED_STEPS {
            return section;
        } else if self.failure.is_some() {
            section.say("The check did not reach this step. What follows is only claimed.");
        }
        let mut scene = Scene {
            section: &mut section,
            numbering: self.numbering,
            traced,
        };
        (words.describe)(&mut scene);
        self.wants_graph |= words.graph == ShowGraph::IfNewThenAnew;
        let failed_at = self.failure.filter(|failure| {
            traced.is_some_and(|traced| failure.path().as_ref() == Some(&traced.path))
        });
        section.blocks.extend(failed_at.map(Block::failure));
        section
    }

    fn describe_problem(&mut self, section: &mut Section, words: &Words, traced: &TracedStep) {
        if words.has_own_bound {
            section.bound = traced.own_bound.map(|bound| bound.to_string());
        }
        if self.visited > 1 && words.lists_rules {
            let strict = self.numbering.set(&traced.strict);
            let weak = self.numbering.set(&traced.weak);
            section.say(format!("Strict rules: {strict}. Weak rules: {weak}."));
        }
        if let Some(graph) = &traced.graph
            && words.graph != ShowGraph::Never
            && (std::mem::take(&mut self.wants_graph) || words.graph == ShowGraph::Always)
        {
            let strict: Set<&Rule> = traced.strict.iter().collect();
            let graph = Block::graph(graph, |rule| strict.contains(rule), self.numbering);
            section.blocks.push(graph);
        }
    }
}

pub(super) fn heading(step: &Step, words: &Words) -> String {
    (words.heading.clone()).unwrap_or_else(|| capitalised(step.title()))
}

fn part_heading(step: &Step, words: &Words, index: usize) -> String {
    let heading = (words.part)(index);
    match step {
        Step::Modules { modules, .. } => {
            format!("{heading}: {}", some_of(modules[index].functions.iter()))
        }
        _ => heading,
    }
}

pub(super) fn capitalised(title: &str) -> String {
    let mut letters = title.chars();
    let first = letters.next().into_iter().flat_map(char::to_uppercase);
    first.chain(letters).collect()
}
