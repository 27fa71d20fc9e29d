//! Puts a huge context around the variables of a certificate, through its table of terms.

use super::Tree;
use popstar_schema::term::Set;

/// The symbols in one piece of the context.
const PIECE: usize = 1_024;
const MOST_ARGUMENTS: usize = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sides {
    Left,
    Right,
    Both,
}

#[derive(Clone, Copy, Debug)]
pub struct Inflation {
    pub sides: Sides,
    /// A piece is a chain if this is 1, and a full tree if it is 2.
    pub arity: usize,
    /// A unary symbol that goes directly around each variable.
    pub core: &'static str,
}

impl Inflation {
    /// The certificate with about `size` symbols in place of each variable.
    pub fn apply(self, certificate: &Tree, size: usize) -> String {
        let (mut tree, mut vars) = (certificate.clone(), Set::default());
        self.refer_to_table(&mut tree, self.sides != Sides::Right, &mut vars);
        let entries: String = vars.iter().map(|var| self.entries(var, size)).collect();
        let table = format!("<lookupTables><termIndexTable>{entries}</termIndexTable>");
        tree.to_string().replacen("<lookupTables>", &table, 1)
    }

    fn refer_to_table(self, tree: &mut Tree, is_wanted: bool, vars: &mut Set<String>) {
        for (at, child) in tree.children.iter_mut().enumerate() {
            let is_wanted = match (tree.name.as_str(), at) {
                ("rule", 0) => self.sides != Sides::Right,
                ("rule", _) => self.sides != Sides::Left,
                _ => is_wanted,
            };
            if child.name == "var" && is_wanted && ["funapp", "rule"].contains(&&*tree.name) {
                child.name = "termIndex".into();
                vars.insert(child.text.clone());
            }
            self.refer_to_table(child, is_wanted, vars);
        }
    }

    /// The last entry has the variable's name as its index.
    fn entries(self, var: &str, size: usize) -> String {
        let entry = |index: &str, name: &str, args: String| {
            format!(
                "<indexToTerm><index>{var}{index}</index>\
                 <funapp><name>{name}</name>{args}</funapp></indexToTerm>"
            )
        };
        let copies =
            |level: u32, count| format!("<termIndex>{var}.{level}</termIndex>").repeat(count);
        let levels = match self.arity {
            1 => PIECE as u32,
            _ => PIECE.ilog2() - 1,
        };
        let piece_size = if self.arity == 1 {
            PIECE
        } else {
            3 * PIECE / 2
        };
        let pieces = (size / piece_size).max(1);
        let bundles = pieces.div_ceil(MOST_ARGUMENTS);
        let mut entries = entry(".0", self.core, format!("<var>{var}</var>"));
        for level in 1..=levels {
            entries += &entry(&format!(".{level}"), "layer", copies(level - 1, self.arity));
        }
        let bundle = copies(levels, pieces / bundles);
        entries += &entry(&format!(".{}", levels + 1), "bundle", bundle);
        entries + &entry("", "bundles", copies(levels + 1, bundles))
    }
}
