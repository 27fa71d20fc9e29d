//! Renders a proof as plain text.

use crate::document::{Block, Item, Line, Section, Style};
use popstar_schema::term::Printable;

/// Prose is wrapped at this width. Terms are never broken.
const WIDTH: usize = 100;
/// Deeper sections are indented no further.
const MAX_INDENT: usize = 24;

pub(super) fn render(head: &[String], sections: &[Section]) -> String {
    let mut text = Text::default();
    head.iter().for_each(|line| text.line(0, line));
    sections.iter().for_each(|section| text.section(section, 0));
    text.0
}

#[derive(Default)]
struct Text(String);

impl Text {
    fn section(&mut self, section: &Section, indent: usize) {
        self.0.push('\n');
        match &section.bound {
            Some(bound) => self.line(indent, &format!("{}  [{bound}]", section.title)),
            None => self.line(indent, &section.title),
        }
        let inner = MAX_INDENT.min(indent + 2);
        for block in &section.blocks {
            self.block(block, inner);
        }
        for child in &section.children {
            self.section(child, inner);
        }
    }

    fn block(&mut self, block: &Block, indent: usize) {
        match block {
            Block::Paragraph(line) => self.paragraph(line, indent),
            Block::List(caption, items) => self.list(caption, items, indent),
            Block::Graph(graph) => {
                self.list("Dependency graph", &graph.edge_list(), indent);
                self.paragraph(&graph.component_summary().into(), indent);
            }
            Block::Failure(reason) => self.line(indent, &format!("THE CHECK FAILS at {reason}")),
        }
    }

    fn list(&mut self, caption: &str, items: &[Item], indent: usize) {
        self.line(indent, &format!("{caption}:"));
        let widths = items.iter().map(|item| item.label.chars().count());
        let width = widths.max().unwrap_or(0);
        let gap = if width == 0 { "" } else { "  " };
        for item in items {
            self.line(
                indent + 2,
                &format!("{:>width$}{gap}{}", item.label, item.line),
            );
            for detail in &item.details {
                self.line(indent + 4 + width + gap.len(), &detail.to_string());
            }
        }
    }

    fn paragraph(&mut self, line: &Line, indent: usize) {
        let mut row = String::new();
        for word in words(line) {
            if !row.is_empty() && indent + row.chars().count() + word.chars().count() > WIDTH {
                self.line(indent, &std::mem::take(&mut row));
            }
            row += &word;
        }
        self.line(indent, &row);
    }

    fn line(&mut self, indent: usize, text: &str) {
        self.0 += &format!("{:indent$}{}\n", "", Printable(text.trim_end()));
    }
}

/// The pieces between which a line may break, each with the space that follows it.
fn words(line: &Line) -> Vec<String> {
    let mut words = vec![String::new()];
    for (style, text) in &line.0 {
        for c in text.chars() {
            words.last_mut().expect("never empty").push(c);
            if c == ' ' && *style == Style::Prose {
                words.push(String::new());
            }
        }
    }
    words
}
