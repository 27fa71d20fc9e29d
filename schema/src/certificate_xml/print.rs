//! Turns nodes into text, with their rules and repeated terms in lookup tables.

use super::NAMESPACE;
use super::node::{self, Node};
use crate::input::is_blank;
use crate::term::{Map, Rule, Set, Term, Var, View};

/// A smaller term is hardly longer than its table entry and references.
const SHARED_TERM_SIZE: usize = 5;
/// Other tools write no term table, so neither does plain CPF, until its rules have so many symbols
/// that the file might pass the limit on its size.
const MOST_UNSHARED: usize = 500_000;
/// Keeps the size of a deeply nested proof linear.
const MAX_INDENT: usize = 40;

/// The document whose root holds the version, the tables and then `parts`.
pub(super) fn document(parts: &[Node]) -> String {
    let mut printer = Printer::new(parts);
    printer.tables();
    parts.iter().for_each(|part| printer.on_new_line(part, 1));
    let declaration = if printer.used_namespace {
        format!(" xmlns:p=\"{NAMESPACE}\"")
    } else {
        String::new()
    };
    let head = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<certificationProblem{declaration}>\n \
         <cpfVersion>3.0</cpfVersion>"
    );
    // In place, as a copy may take a hundred megabytes.
    let mut text = printer.out;
    text.insert_str(0, &head);
    text.push_str("\n</certificationProblem>\n");
    text.shrink_to_fit();
    text
}

struct Printer {
    out: String,
    rules: Set<Rule>,
    /// Each term comes after its subterms.
    shared_terms: Set<Term>,
    fresh_prefix: String,
    used_namespace: bool,
}

impl Printer {
    fn new(parts: &[Node]) -> Self {
        let mut rules = Set::default();
        let mut uses = Map::default();
        for node in parts.iter().flat_map(Node::descendants) {
            match node {
                Node::Term(term) => count_uses(term, &mut uses),
                Node::Rule(rule) if rules.insert(rule.clone()) => {
                    count_uses(&rule.lhs, &mut uses);
                    count_uses(&rule.rhs, &mut uses);
                }
                _ => {}
            }
        }
        let is_large = rules.iter().map(Rule::size).sum::<usize>() > MOST_UNSHARED;
        let may_share = is_large || parts.iter().any(Node::extends_cpf);
        let pays = |term: &Term, count| may_share && count > 1 && term.size() >= SHARED_TERM_SIZE;
        let shared = uses.iter().filter(|(term, count)| pays(term, **count));
        Self {
            out: String::new(),
            rules,
            shared_terms: shared.map(|(&term, _)| term.clone()).collect(),
            fresh_prefix: fresh_prefix(uses.keys().filter_map(|term| term.as_var())),
            used_namespace: false,
        }
    }

    fn tables(&mut self) {
        self.new_line(1);
        self.open("lookupTables");
        if !self.shared_terms.is_empty() {
            let terms = self.shared_terms.clone();
            self.table("termIndexTable", "indexToTerm", &terms, Self::unshared_term);
        }
        let rules = self.rules.clone();
        self.table("ruleTable", "indexToRule", &rules, |printer, rule| {
            printer.open("rule");
            printer.term(&rule.lhs);
            printer.term(&rule.rhs);
            printer.close("rule");
        });
        self.new_line(1);
        self.close("lookupTables");
    }

    fn table<T>(&mut self, name: &str, entry: &str, items: &Set<T>, print: fn(&mut Self, &T)) {
        self.new_line(2);
        self.open(name);
        for (index, item) in items.iter().enumerate() {
            self.new_line(3);
            self.open(entry);
            self.node(&node::index("index", index), 0);
            print(self, item);
            self.close(entry);
        }
        self.new_line(2);
        self.close(name);
    }

    fn on_new_line(&mut self, node: &Node, depth: usize) {
        self.new_line(depth);
        self.node(node, depth);
    }

    fn node(&mut self, node: &Node, depth: usize) {
        match node {
            Node::Block(name, children) | Node::Line(name, children) if children.is_empty() => {
                self.open(&format!("{name}/"));
            }
            Node::Block(name, children) => {
                self.open(name);
                for child in children {
                    self.on_new_line(child, depth + 1);
                }
                self.new_line(depth);
                self.close(name);
            }
            Node::Line(name, children) => {
                self.open(name);
                children.iter().for_each(|child| self.node(child, depth));
                self.close(name);
            }
            Node::Text(name, content) => self.text(name, content),
            Node::Term(term) => self.term(term),
            Node::Rule(rule) => {
                let index = self.rules.get_index_of(rule).expect("all rules are listed");
                self.node(&node::index("ruleIndex", index), depth);
            }
        }
    }

    fn term(&mut self, term: &Term) {
        match self.shared_terms.get_index_of(term) {
            Some(index) => self.node(&node::index("termIndex", index), 0),
            None => self.unshared_term(term),
        }
    }

    fn unshared_term(&mut self, term: &Term) {
        match term.view() {
            View::Var(Var::Named(name)) => self.text("var", name.text()),
            View::Var(Var::Fresh(number)) => {
                self.text("var", &format!("{}{number}", self.fresh_prefix));
            }
            View::App(symbol, args) => {
                self.open("funapp");
                self.node(&node::symbol_name(symbol), 0);
                args.iter().for_each(|arg| self.term(arg));
                self.close("funapp");
            }
        }
    }

    fn text(&mut self, name: &str, content: &str) {
        self.open(name);
        push_escaped(&mut self.out, content);
        self.close(name);
    }

    fn open(&mut self, name: &str) {
        self.used_namespace |= name.starts_with("p:");
        self.out.extend(["<", name, ">"]);
    }

    fn close(&mut self, name: &str) {
        self.out.extend(["</", name, ">"]);
    }

    fn new_line(&mut self, depth: usize) {
        self.out.push('\n');
        self.out
            .extend(std::iter::repeat_n(' ', depth.min(MAX_INDENT)));
    }
}

/// Counts how often each subterm would be written if every term were written only once.
fn count_uses<'a>(term: &'a Term, uses: &mut Map<&'a Term, usize>) {
    if let Some(count) = uses.get_mut(term) {
        *count += 1;
    } else {
        term.args().iter().for_each(|arg| count_uses(arg, uses));
        uses.insert(term, 1);
    }
}

/// Underscores that, followed by a number, spell the name of none of `vars`.
fn fresh_prefix(vars: impl Iterator<Item = Var>) -> String {
    let stem = |var| match var {
        Var::Named(name) => Some(name.text().trim_end_matches(|c: char| c.is_ascii_digit())),
        Var::Fresh(_) => None,
    };
    let taken: Set<&str> = vars.filter_map(stem).collect();
    let mut prefix = String::from("_");
    while taken.contains(prefix.as_str()) {
        prefix.push('_');
    }
    prefix
}

fn push_escaped(out: &mut String, content: &str) {
    for (at, c) in content.char_indices() {
        let is_outermost = at == 0 || at + c.len_utf8() == content.len();
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            // CeTA 2 reads only ASCII, and readers drop literal blanks at the ends of a text.
            _ if !c.is_ascii() || is_outermost && is_blank(c) => {
                out.push_str(&format!("&#{};", u32::from(c)));
            }
            _ => out.push(c),
        }
    }
}
