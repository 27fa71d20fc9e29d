//! The layout that docs/architecture.md promises: no circle of imports among the top-level
//! modules of a crate, and one file of the same name for each step in all three crates.

use popstar_tests::{Scratch, root};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, ItemFn, ItemMod, ItemUse, Macro, Token, UseTree, Visibility};

/// For each top-level module, the others that it imports, each with a file that does so.
type Imports = BTreeMap<String, BTreeMap<String, PathBuf>>;

/// Stands for the items that `lib.rs` or `main.rs` defines itself.
const ROOT: &str = "crate";

/// Follows the `mod` lines of one crate. Tests may import what they like, and are left out.
#[derive(Default)]
struct Scan {
    sources: PathBuf,
    file: PathBuf,
    module: Vec<String>,
    top_level: BTreeSet<String>,
    /// The names that the root imports, and where from.
    in_root: BTreeMap<String, String>,
    /// A top-level module, the name in the root that it mentions, and the file.
    mentions: Vec<(String, String, PathBuf)>,
}

impl Scan {
    fn read(&mut self, file: PathBuf) {
        let syntax = syn::parse_file(&fs::read_to_string(&file).unwrap()).unwrap();
        let outer = std::mem::replace(&mut self.file, file);
        self.visit_file(&syntax);
        self.file = outer;
    }

    fn mention(&mut self, path: &[String]) {
        let ups = path.iter().take_while(|name| *name == "super").count();
        let in_root = match path {
            [first, rest @ ..] if first == "crate" => rest.first(),
            _ if ups == self.module.len() => path.get(ups),
            _ => None,
        };
        if let Some(name) = in_root {
            let from = self.module.first().map_or(ROOT, String::as_str);
            (self.mentions).push((from.to_owned(), name.clone(), self.file.clone()));
        }
    }
}

impl Visit<'_> for Scan {
    fn visit_item_mod(&mut self, item: &ItemMod) {
        if is_for_tests(&item.attrs) {
            return;
        }
        self.module.push(item.ident.to_string());
        self.top_level.insert(self.module[0].clone());
        if item.content.is_some() {
            visit::visit_item_mod(self, item);
        } else {
            let stem = self.sources.join(self.module.join("/"));
            let files = [stem.with_extension("rs"), stem.join("mod.rs")];
            self.read(files.into_iter().find(|file| file.exists()).unwrap());
        }
        self.module.pop();
    }

    fn visit_item_fn(&mut self, item: &ItemFn) {
        if !is_for_tests(&item.attrs) {
            visit::visit_item_fn(self, item);
        }
    }

    fn visit_item_use(&mut self, item: &ItemUse) {
        if is_for_tests(&item.attrs) {
            return;
        }
        for (path, name) in imported(&item.tree, &[]) {
            if self.module.is_empty() {
                let source = path.iter().find(|name| *name != "crate").unwrap();
                self.in_root.insert(name, source.clone());
            }
            if !self.module.is_empty() || matches!(item.vis, Visibility::Inherited) {
                self.mention(&path);
            }
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names: Vec<_> = path
            .segments
            .iter()
            .map(|it| it.ident.to_string())
            .collect();
        if names.len() > 1 {
            self.mention(&names);
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &Macro) {
        let arguments = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        arguments
            .iter()
            .flatten()
            .for_each(|it| self.visit_expr(it));
        visit::visit_macro(self, call);
    }
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let conditions = attributes.iter().filter(|it| it.path().is_ident("cfg"));
    conditions
        .filter_map(|it| it.parse_args::<syn::Ident>().ok())
        .any(|it| it == "test")
}

/// Each path of a `use`, with the name that it gets.
fn imported(tree: &UseTree, prefix: &[String]) -> Vec<(Vec<String>, String)> {
    let with = |name: &syn::Ident| [prefix, &[name.to_string()]].concat();
    match tree {
        UseTree::Path(path) => imported(&path.tree, &with(&path.ident)),
        UseTree::Group(group) => group
            .items
            .iter()
            .flat_map(|it| imported(it, prefix))
            .collect(),
        UseTree::Name(name) => vec![(with(&name.ident), name.ident.to_string())],
        UseTree::Rename(name) => vec![(with(&name.ident), name.rename.to_string())],
        UseTree::Glob(_) => vec![([prefix, &["*".to_owned()]].concat(), "*".to_owned())],
    }
}

fn imports(crate_root: PathBuf) -> Imports {
    let mut scan = Scan {
        sources: crate_root.parent().unwrap().to_owned(),
        ..Scan::default()
    };
    scan.read(crate_root);
    let mut imports = Imports::new();
    for (from, name, file) in scan.mentions {
        let source = scan.in_root.get(&name);
        let to = match scan.top_level.get(source.unwrap_or(&name)) {
            Some(module) => module,
            None if source.is_some() => continue, // It comes from another crate.
            None => ROOT,
        };
        if to != from {
            imports
                .entry(from)
                .or_default()
                .entry(to.to_owned())
                .or_insert(file);
        }
    }
    imports
}

/// The imports that lie on a circle, or between two.
fn circular(mut imports: Imports) -> Imports {
    loop {
        let imported: BTreeSet<_> = imports.values().flat_map(|to| to.keys().cloned()).collect();
        let importing: BTreeSet<_> = imports.keys().cloned().collect();
        let before = imports.clone();
        imports.retain(|from, to| {
            to.retain(|to, _| importing.contains(to));
            imported.contains(from) && !to.is_empty()
        });
        if imports == before {
            return imports;
        }
    }
}

#[test]
fn no_modules_of_a_crate_import_each_other() {
    let roots = [
        "schema/src/lib.rs",
        "checker/src/lib.rs",
        "checker/src/main.rs",
        "prover/src/lib.rs",
        "prover/src/main.rs",
    ];
    let circles = roots.map(|file| circular(imports(root().join(file))));
    assert!(circles.iter().all(Imports::is_empty), "{circles:#?}");
}

#[test]
fn a_circle_is_found_however_its_imports_are_written() {
    let modules_on_circles = |closing: &str| {
        let scratch = Scratch::default();
        scratch.write("a/mod.rs", "mod inner; pub struct A;");
        scratch.write("a/inner.rs", "use crate::{b::B, d};");
        scratch.write("b.rs", "fn f() { super::c::g() }");
        scratch.write("c.rs", closing);
        let lib = scratch.write("lib.rs", "mod a; mod b; mod c; mod d {} pub use a::A;");
        circular(imports(lib)).into_keys().collect::<String>()
    };
    for closing in [
        "use crate::a::*;",
        "use crate::A;",
        "mod e { use super::super::a; }",
        "fn g() { assert!(crate::a::h()) }",
    ] {
        assert_eq!(modules_on_circles(closing), "abc", "{closing}");
    }
    for harmless in ["use crate::d;", "#[cfg(test)] mod tests { use crate::a; }"] {
        assert_eq!(modules_on_circles(harmless), "", "{harmless}");
    }
}

fn modules_in(folder: impl AsRef<Path>) -> BTreeSet<String> {
    let entries = fs::read_dir(root().join(folder)).unwrap();
    let stem = |file: PathBuf| file.file_stem().unwrap().to_str().unwrap().to_owned();
    entries.map(|entry| stem(entry.unwrap().path())).collect()
}

#[test]
fn a_step_has_the_same_file_name_in_each_crate() {
    let mut steps = modules_in("schema/src/certificate_xml/steps");
    // The element that narrowing, inlining and instantiation share.
    steps.remove("transformation");
    for folder in ["checker/src/steps", "prover/src/steps"] {
        let missing = &steps - &modules_in(folder);
        assert!(missing.is_empty(), "{folder} lacks {missing:?}");
    }
}
