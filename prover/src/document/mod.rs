//! A readable proof, apart from how it is shown. All text is plain; renderers escape it.

mod graph;
mod numbering;
mod scene;
mod words;

pub(crate) use graph::Graph;
pub(crate) use numbering::Numbering;
pub(crate) use scene::{Comparison, Scene};
pub(crate) use words::{ShowGraph, Words};

use popstar_schema::term::{self, Printable};
use std::fmt::{self, Display, Formatter};

/// Where one piece of text is cut off.
const LONGEST_TEXT: usize = 4_000;

/// A titled part of a proof, such as one step.
#[derive(Default)]
pub(crate) struct Section {
    pub title: String,
    /// The bound that this part proves.
    pub bound: Option<String>,
    pub blocks: Vec<Block>,
    pub children: Vec<Section>,
}

pub(crate) enum Block {
    Paragraph(Line),
    /// Items under a caption. An empty list is left out.
    List(String, Vec<Item>),
    Graph(Graph),
    /// Why the checker stopped here.
    Failure(String),
}

/// One entry of a list, such as a rule.
#[derive(Default)]
pub(crate) struct Item {
    /// A number or sign in the margin.
    pub label: String,
    pub line: Line,
    /// Remarks below the line.
    pub details: Vec<Line>,
}

/// Text without line breaks.
#[derive(Clone, Default)]
pub(crate) struct Line(pub Vec<(Style, String)>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    Prose,
    /// A remark beside a formula.
    Aside,
    /// Terms and formulas.
    Code,
    NormalArgument,
    SafeArgument,
}

impl Section {
    pub fn new(title: impl Display) -> Self {
        Self {
            title: title.to_string(),
            ..Self::default()
        }
    }

    /// Adds a paragraph.
    pub fn say(&mut self, line: impl Into<Line>) {
        self.blocks.push(Block::Paragraph(line.into()));
    }

    pub fn list(&mut self, caption: impl Display, items: impl IntoIterator<Item = Item>) {
        let items: Vec<Item> = items.into_iter().collect();
        if !items.is_empty() {
            self.blocks.push(Block::List(caption.to_string(), items));
        }
    }

    /// Whether the checker stopped in this section or below it.
    pub fn has_failed(&self) -> bool {
        let is_failure = |block: &Block| matches!(block, Block::Failure(_));
        self.blocks.iter().any(is_failure) || self.children.iter().any(Section::has_failed)
    }
}

impl Block {
    pub fn failure(failure: &popstar_check::Failure) -> Self {
        Self::Failure(shortened(failure))
    }
}

impl Item {
    pub fn new(label: impl Display, line: impl Into<Line>) -> Self {
        Self {
            label: label.to_string(),
            line: line.into(),
            details: Vec::new(),
        }
    }

    /// An unlabelled term or formula.
    pub fn code(code: impl Display) -> Self {
        Self::new("", Line::default().code(code))
    }

    #[must_use]
    pub fn detail(mut self, line: impl Into<Line>) -> Self {
        self.details.push(line.into());
        self
    }
}

impl Line {
    #[must_use]
    pub fn prose(mut self, text: impl Display) -> Self {
        self.push(Style::Prose, text);
        self
    }

    #[must_use]
    pub fn code(mut self, text: impl Display) -> Self {
        self.push(Style::Code, text);
        self
    }

    pub fn push(&mut self, style: Style, text: impl Display) {
        let text = shortened(text);
        match self.0.last_mut() {
            Some((last_style, last)) if *last_style == style => last.push_str(&text),
            _ => self.0.push((style, text)),
        }
    }
}

impl<T: AsRef<str>> From<T> for Line {
    fn from(text: T) -> Self {
        Self::default().prose(text.as_ref())
    }
}

impl Display for Line {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|(_, text)| f.write_str(text))
    }
}

/// Printable text of limited length.
pub(crate) fn shortened(text: impl Display) -> String {
    Printable(&term::shortened(text, LONGEST_TEXT)).to_string()
}
