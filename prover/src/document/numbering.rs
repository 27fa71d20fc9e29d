//! Numbers for rules. A rule keeps its number through the whole proof.

use super::{Item, Line};
use itertools::Itertools;
use popstar_schema::term::{Rule, Set};

/// After this many bytes, rules are shown by their number alone. A short certificate can refer
/// to a long rule very often.
const MOST_RULE_TEXT: usize = 16 << 20;

#[derive(Default)]
pub(crate) struct Numbering {
    rules: Set<Rule>,
    shown_bytes: usize,
}

impl Numbering {
    /// Rules are numbered from 1, in the order in which they are first shown.
    pub fn number(&mut self, rule: &Rule) -> usize {
        self.rules.insert_full(rule.clone()).0 + 1
    }

    pub fn knows(&self, rule: &Rule) -> bool {
        self.rules.contains(rule)
    }

    pub fn item(&mut self, rule: &Rule) -> Item {
        self.item_as(rule, || Line::default().code(rule))
    }

    /// The rule under its number, in a notation of the caller's.
    pub fn item_as(&mut self, rule: &Rule, notation: impl FnOnce() -> Line) -> Item {
        let has_room = self.shown_bytes < MOST_RULE_TEXT;
        let line = if has_room { notation() } else { "...".into() };
        self.shown_bytes += line.0.iter().map(|(_, text)| text.len()).sum::<usize>();
        Item::new(self.number(rule), line)
    }

    pub fn items<'a>(&mut self, rules: impl IntoIterator<Item = &'a Rule>) -> Vec<Item> {
        rules.into_iter().map(|rule| self.item(rule)).collect()
    }

    /// The numbers of `rules` as a set, such as `{1-4, 7}`.
    pub fn set<'a>(&mut self, rules: impl IntoIterator<Item = &'a Rule>) -> String {
        let numbers = rules.into_iter().map(|rule| self.number(rule));
        let numbers: Vec<usize> = numbers.sorted().dedup().collect();
        let mut runs = numbers.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, _, .., last] => format!("{first}-{last}"),
            _ => run.iter().join(", "),
        });
        format!("{{{}}}", runs.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use popstar_schema::input::parse_rule;

    #[test]
    fn a_rule_that_is_shown_very_often_shrinks_to_its_number() {
        let rule = parse_rule("", "a -> b");
        let mut numbering = Numbering {
            shown_bytes: MOST_RULE_TEXT - 1,
            ..Numbering::default()
        };
        let items = numbering.items([&rule, &rule]);
        let shown = items
            .iter()
            .map(|item| format!("{} {}", item.label, item.line));
        assert_eq!(shown.collect_vec(), ["1 a -> b", "1 ..."]);
    }
}
