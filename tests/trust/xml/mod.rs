//! Certificates as plain trees, so that every field of every step can be changed alike.

mod inflate;
mod mutator;

pub use inflate::{Inflation, Sides};
pub use mutator::Mutator;

use popstar_schema::certificate_xml::NAMESPACE;
use popstar_schema::input::Source;
use popstar_schema::input::xml::{Document, Element};
use popstar_schema::term::Map;
use std::fmt::{self, Display, Formatter};

#[derive(Clone, PartialEq, Eq)]
pub struct Tree {
    name: String,
    text: String,
    children: Vec<Tree>,
}

type Path = Vec<usize>;

impl Tree {
    /// Reads a certificate of popstar, and writes out its shared terms.
    pub fn parse(xml: &str) -> Self {
        let source = Source::from_text("certificate", xml);
        let document = Document::parse(&source, 0).expect("well-formed XML");
        Self::of(document.root(), &mut Map::default())
    }

    fn of(element: Element, terms: &mut Map<String, Tree>) -> Self {
        if element.is("termIndex") {
            return terms[element.text()].clone();
        }
        let mut children: Vec<_> = element
            .children()
            .map(|child| Self::of(child, terms))
            .collect();
        if element.is("indexToTerm") {
            terms.insert(children[0].text.clone(), children[1].clone());
        }
        children.retain(|child| child.name != "termIndexTable");
        let prefix = if element.namespace() == NAMESPACE {
            "p:"
        } else {
            ""
        };
        Self {
            name: format!("{prefix}{}", element.name()),
            text: if children.is_empty() {
                element.text().into()
            } else {
                String::new()
            },
            children,
        }
    }

    fn at(&self, path: &[usize]) -> &Tree {
        path.iter().fold(self, |tree, &at| &tree.children[at])
    }

    fn at_mut(&mut self, path: &[usize]) -> &mut Tree {
        path.iter().fold(self, |tree, &at| &mut tree.children[at])
    }

    fn collect_paths(&self, path: &mut Path, paths: &mut Vec<Path>) {
        for (at, child) in self.children.iter().enumerate() {
            path.push(at);
            paths.push(path.clone());
            child.collect_paths(path, paths);
            path.pop();
        }
    }

    fn is_term(&self) -> bool {
        self.name == "funapp" || self.name == "var"
    }

    /// The name of the root of an application, marked or not.
    fn unmarked_root(&self) -> Option<&str> {
        let mut symbol = self.children.first().filter(|_| self.name == "funapp")?;
        while let Some(inner) = symbol.children.first() {
            symbol = inner;
        }
        Some(&symbol.text)
    }

    /// Gives `args` to every application that is `call`, marked or not.
    fn set_arguments(&mut self, call: &Tree, args: &[Tree]) {
        if self.unmarked_root() == call.unmarked_root() && self.children[1..] == call.children[1..]
        {
            self.children.splice(1.., args.iter().cloned());
        } else {
            for child in &mut self.children {
                child.set_arguments(call, args);
            }
        }
    }
}

impl Display for Tree {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let Self { name, text, .. } = self;
        match name.as_str() {
            "certificationProblem" => write!(f, "<{name} xmlns:p=\"{NAMESPACE}\">")?,
            _ => write!(f, "<{name}>")?,
        }
        f.write_str(&text.replace('&', "&amp;").replace('<', "&lt;"))?;
        self.children.iter().try_for_each(|child| child.fmt(f))?;
        write!(f, "</{name}>")
    }
}
