//! Random changes to a certificate.

use super::{Path, Tree};
use crate::generate::pick;
use fastrand::Rng;
use popstar_schema::term::Map;

/// A certificate, ready to be changed in many ways.
pub struct Mutator {
    tree: Tree,
    /// The elements of the rules and the proof, by name. Drawing a name first gives a rare field as
    /// much attention as a frequent one.
    fields: Map<String, Vec<Path>>,
}

impl Mutator {
    pub fn new(tree: Tree) -> Self {
        let mut paths = Vec::new();
        tree.collect_paths(&mut Path::new(), &mut paths);
        let mut fields: Map<String, Vec<Path>> = Map::default();
        for path in paths.into_iter().filter(|path| path.len() > 1) {
            if !["property", "answer"].contains(&tree.at(&path[..1]).name.as_str()) {
                fields
                    .entry(tree.at(&path).name.clone())
                    .or_default()
                    .push(path);
            }
        }
        Self { tree, fields }
    }

    fn any(&self, name: &str, rng: &mut Rng) -> Option<&Tree> {
        Some(self.tree.at(rng.choice(self.fields.get(name)?)?))
    }

    /// The certificate with one element changed, moved, repeated or dropped.
    pub fn change_a_field(&self, rng: &mut Rng) -> Tree {
        loop {
            let paths = &self.fields[rng.usize(..self.fields.len())];
            let path = pick(rng, paths);
            let (&at, parent) = path.split_last().expect("not the root");
            let field = self.tree.at(&path);
            let mut siblings = self.tree.at(parent).children.clone();
            // Lists can change their length without making the file malformed.
            let is_listed = siblings
                .iter()
                .filter(|other| other.name == field.name)
                .count()
                > 1;
            match (rng.u32(..10), numbers(&field.text)) {
                (0..6, Some(mut numbers)) => {
                    let place = rng.usize(..numbers.len());
                    let old = numbers[place];
                    numbers[place] = pick(rng, &[0, 1, old - 1, old + 1, -old, 2 * old]);
                    siblings[at].text =
                        Vec::from_iter(numbers.iter().map(i128::to_string)).join(" ");
                }
                (0..3, _) => {
                    // For a step, this skips it or takes over another branch's proof.
                    let name = if field.is_term() {
                        pick(rng, &["var", "funapp"])
                    } else {
                        &field.name
                    };
                    siblings[at] = self.any(name, rng).unwrap_or(field).clone();
                }
                (3..7, _) if is_listed || field.children.is_empty() || rng.u32(..4) == 0 => {
                    siblings.remove(at);
                }
                (7, _) if is_listed => siblings.insert(at, self.tree.at(&pick(rng, paths)).clone()),
                (8, _) if is_listed => siblings.swap(at, rng.usize(..=at)),
                (9, _) if rng.u32(..4) == 0 => {
                    siblings[at].name = pick(rng, &Vec::from_iter(self.fields.keys())).clone();
                }
                _ => {}
            }
            if siblings != self.tree.at(parent).children {
                let mut tree = self.tree.clone();
                tree.at_mut(parent).children = siblings;
                return tree;
            }
        }
    }

    /// The certificate with an argument of some call changed wherever that call occurs: in the
    /// problem, in its tuples and in the proof. So it passes the tests that merely compare rules.
    pub fn change_a_call(&self, rng: &mut Rng) -> Option<Tree> {
        let call = self
            .any("funapp", rng)
            .filter(|call| call.children.len() > 1)?;
        let mut args = call.children[1..].to_vec();
        let at = rng.usize(..args.len());
        let old = args[at].clone();
        args[at] = match rng.u32(..6) {
            0 => pick(rng, &args),
            1 => rng.choice(old.children.iter().skip(1))?.clone(),
            2 => self.any("var", rng)?.clone(),
            _ => {
                let mut wrapper = self.any("funapp", rng)?.clone();
                wrapper.children[1..].fill(old);
                Some(wrapper).filter(|wrapper| wrapper.children[0].name == "name")?
            }
        };
        let mut tree = self.tree.clone();
        tree.set_arguments(call, &args);
        (tree != self.tree).then_some(tree)
    }
}

/// The text as a list of at least one number.
fn numbers(text: &str) -> Option<Vec<i128>> {
    let number = |word: &str| word.parse::<i64>().ok().map(i128::from);
    text.split(' ').map(number).collect()
}
