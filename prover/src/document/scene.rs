//! What the descriptions of all steps share.

use super::Numbering;
use super::{Item, Section, Style};
use itertools::Itertools;
use popstar_check::TracedStep;
use popstar_schema::proof::{PairedRule, Pairs};
use popstar_schema::term::{Rule, Set};

/// Rules that an order compares, under a caption.
pub(crate) struct Comparison {
    pub caption: &'static str,
    /// `None` where the two sides need not be related.
    pub is_strict: Option<bool>,
    pub rules: Vec<Rule>,
}

impl Comparison {
    pub fn strict(rules: Vec<Rule>) -> Self {
        let (caption, is_strict) = ("Strictly decreasing", Some(true));
        Self {
            caption,
            is_strict,
            rules,
        }
    }

    pub fn weak(rules: Vec<Rule>) -> Self {
        let (caption, is_strict) = ("Weakly decreasing", Some(false));
        Self {
            caption,
            is_strict,
            rules,
        }
    }

    pub fn sign(&self) -> &'static str {
        match self.is_strict {
            Some(true) => ">",
            Some(false) => ">=",
            None => "against",
        }
    }
}

/// The section of one step, while it is being written.
pub(crate) struct Scene<'a> {
    pub section: &'a mut Section,
    pub numbering: &'a mut Numbering,
    /// Missing if the check did not get this far.
    pub traced: Option<&'a TracedStep>,
}

impl Scene<'_> {
    pub fn removal(&mut self, reason: &str, removed: &[Rule]) {
        self.section.say(reason);
        self.section.list("Removed", self.numbering.items(removed));
    }

    pub fn pairs(&mut self, captions: [&str; 2], pairs: &Pairs) {
        // Other tools rename the variables of the rules here.
        let rules = pairs
            .strict
            .iter()
            .chain(&pairs.weak)
            .map(|paired| &paired.rule);
        let renamed = rules
            .filter(|rule| !self.numbering.knows(rule))
            .collect_vec();
        self.section.list(
            "Rules as this step states them",
            self.numbering.items(renamed),
        );
        for (caption, list) in captions.into_iter().zip([&pairs.strict, &pairs.weak]) {
            self.paired_rules(caption, list);
        }
    }

    pub fn replacement(&mut self, tuple: &Rule, replacements: &[Rule]) {
        self.section.list("Replaced", [self.numbering.item(tuple)]);
        self.section
            .list("New tuples", self.numbering.items(replacements));
    }

    /// A new rule, with the number of the one it comes from.
    pub fn derived(&mut self, new: &Rule, origin: &Rule) -> Item {
        let origin = self.numbering.number(origin);
        let mut item = self.numbering.item(new);
        item.line
            .push(Style::Aside, format_args!("   (from {origin})"));
        item
    }

    pub fn rules_except(&self, excepted: &[Rule]) -> Vec<Rule> {
        let excepted: Set<&Rule> = excepted.iter().collect();
        let rules =
            (self.traced.iter()).flat_map(|traced| traced.strict.iter().chain(&traced.weak));
        rules
            .filter(|rule| !excepted.contains(rule))
            .cloned()
            .collect()
    }

    pub fn paired_rules(&mut self, caption: &str, list: &[PairedRule]) {
        let items = list
            .iter()
            .map(|paired| self.derived(&paired.pair, &paired.rule));
        let items = items.collect_vec();
        self.section.list(caption, items);
    }
}
