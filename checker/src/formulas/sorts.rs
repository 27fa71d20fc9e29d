//! The most general sorts of the rules. They tell whether a measure that skips a part of a term can
//! miss anything there, and so only choose between a short description and a longer one.

use petgraph::unionfind::UnionFind;
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var, View};

pub(super) type Sort = usize;

pub(super) struct Sorts {
    /// Where the sorts of a symbol start in `sorts`: its arguments, and then its result.
    offsets: Map<Symbol, usize>,
    sorts: Vec<Sort>,
    constructors: Map<Sort, Vec<Symbol>>,
}

impl Sorts {
    pub(super) fn infer<'a>(rules: impl Iterator<Item = &'a Rule> + Clone) -> Self {
        let (mut offsets, mut count) = (Map::default(), 0);
        for symbol in rules.clone().flat_map(Rule::symbols) {
            offsets.entry(symbol).or_insert_with(|| {
                count += symbol.arity() + 1;
                count - symbol.arity() - 1
            });
        }
        let mut classes = UnionFind::new(count);
        for rule in rules.clone() {
            let Some(root) = rule.lhs.root() else {
                continue;
            };
            let mut variables: Map<Var, usize> = Map::default();
            let mut put = |term: &Term, place: usize| {
                let own = match term.view() {
                    View::Var(var) => *variables.entry(var).or_insert(place),
                    View::App(symbol, args) => offsets[&symbol] + args.len(),
                };
                classes.union(own, place);
            };
            put(&rule.rhs, offsets[&root] + root.arity());
            for term in rule.lhs.subterms().chain(rule.rhs.subterms()) {
                if let View::App(symbol, args) = term.view() {
                    (args.iter().zip(offsets[&symbol]..)).for_each(|(arg, place)| put(arg, place));
                }
            }
        }
        let sorts = classes.into_labeling();
        let defined: Set<Symbol> = rules.filter_map(|rule| rule.lhs.root()).collect();
        let mut constructors: Map<Sort, Vec<Symbol>> = Map::default();
        for (&symbol, offset) in offsets.iter().filter(|(it, _)| !defined.contains(*it)) {
            let sort = sorts[offset + symbol.arity()];
            constructors.entry(sort).or_default().push(symbol);
        }
        Self {
            offsets,
            sorts,
            constructors,
        }
    }

    /// The sort of an argument, or of the result if `place` is the arity.
    pub(super) fn at(&self, symbol: Symbol, place: usize) -> Option<Sort> {
        Some(self.sorts[self.offsets.get(&symbol)? + place])
    }

    pub(super) fn of(&self, symbol: Symbol) -> Option<Sort> {
        self.at(symbol, symbol.arity())
    }

    pub(super) fn constructors(&self, sort: Sort) -> &[Symbol] {
        self.constructors.get(&sort).map_or(&[], Vec::as_slice)
    }
}
