//! Families of start terms, built along the inferred sorts.

use super::heights;
use super::towers::{Layer, Towers};
use crate::lower::rules::Rules;
use crate::rewriting::sorts;
use itertools::Itertools;
use popstar_schema::Problem;
use popstar_schema::proof::{Height, SymbolSort};
use popstar_schema::term::{Map, Symbol, Term};

/// How many constants, layers and constructors of one sort are tried.
const MAX_PER_SORT: usize = 3;
/// How deep below an argument a tower or a constant is looked for.
const MAX_NESTING: usize = 2;

pub(super) struct Generators {
    types: Map<Symbol, SymbolSort>,
    constructors: Map<String, Vec<Symbol>>,
    /// Stands in for the terms of a sort that has none.
    any_constant: Option<Term>,
}

impl Generators {
    pub(super) fn of(problem: &Problem, rules: &Rules) -> Self {
        let types = sorts::declared_or_inferred(problem);
        let mut constructors: Map<String, Vec<Symbol>> = Map::default();
        for entry in types.iter().filter(|entry| !rules.is_defined(entry.symbol)) {
            constructors
                .entry(entry.result.clone())
                .or_default()
                .push(entry.symbol);
        }
        let constant = constructors
            .values()
            .flatten()
            .find(|symbol| symbol.arity() == 0);
        Self {
            any_constant: constant.map(|&symbol| Term::app(symbol, [])),
            types: types
                .into_iter()
                .map(|entry| (entry.symbol, entry))
                .collect(),
            constructors,
        }
    }

    fn constructors(&self, sort: &str) -> impl Iterator<Item = &SymbolSort> {
        self.constructors
            .get(sort)
            .into_iter()
            .flatten()
            .map(|symbol| &self.types[symbol])
    }

    /// Small ground terms of the sort.
    fn bases(&self, sort: &str, nesting: usize) -> Vec<Term> {
        let constants = self
            .constructors(sort)
            .filter(|entry| entry.args.is_empty());
        let constants = constants
            .map(|entry| Term::app(entry.symbol, []))
            .take(MAX_PER_SORT)
            .collect_vec();
        if !constants.is_empty() {
            return constants;
        }
        let is_flat = |entry: &&SymbolSort| nesting > 0 && !entry.args.contains(&entry.result);
        let record = self
            .constructors(sort)
            .find(is_flat)
            .and_then(|entry| Some(Term::app(entry.symbol, self.base_args(entry, nesting - 1)?)));
        record
            .or_else(|| self.any_constant.clone())
            .into_iter()
            .collect()
    }

    fn base_args(&self, entry: &SymbolSort, nesting: usize) -> Option<Vec<Term>> {
        entry
            .args
            .iter()
            .map(|sort| self.bases(sort, nesting).into_iter().next())
            .collect()
    }

    /// The constructors of the sort with a hole at an argument that `fits`.
    fn contexts(&self, sort: &str, fits: impl Fn(&str) -> bool) -> Vec<Layer> {
        let with_holes = |entry: &SymbolSort| {
            let term = Term::app(entry.symbol, self.base_args(entry, MAX_NESTING)?);
            let holes = entry
                .args
                .iter()
                .positions(|arg| fits(arg))
                .rev()
                .take(MAX_PER_SORT);
            Some(
                holes
                    .filter_map(|hole| Layer::on_top_of(&term, hole))
                    .collect_vec(),
            )
        };
        self.constructors(sort)
            .filter_map(with_holes)
            .flatten()
            .take(MAX_PER_SORT)
            .collect()
    }

    fn layers(&self, sort: &str) -> Vec<Layer> {
        self.contexts(sort, |arg| arg == sort)
    }

    /// The layers that can be put on `term`.
    pub(super) fn layers_for(&self, term: &Term) -> Vec<Layer> {
        let entry = term.root().and_then(|root| self.types.get(&root));
        entry.map_or_else(Vec::new, |entry| self.layers(&entry.result))
    }

    /// `layer` with one layer on each term beside the hole, as in a list of ones.
    fn with_larger_elements(&self, layer: &Layer) -> Layer {
        let enlarge = |term: &Term| match self.layers_for(term).first() {
            Some(inner) => inner.around(term.clone()),
            None => term.clone(),
        };
        Layer {
            beside: layer.beside.iter().map(enlarge).collect(),
            ..layer.clone()
        }
    }

    /// Values for an argument of the sort, the most promising first. They use the first index only.
    fn values(&self, sort: &str, nesting: usize, towers: &mut Towers) -> Vec<Term> {
        let (layers, bases) = (self.layers(sort), self.bases(sort, MAX_NESTING));
        let once = heights::sum(&heights::index(0), &heights::constant(1));
        let twice = heights::sum(&once, &once);
        let mut values = Vec::new();
        let mut add_towers = |layers: &[Layer], height: &Height, values: &mut Vec<Term>| {
            let shapes = bases.iter().cartesian_product(layers);
            values.extend(shapes.filter_map(|(base, layer)| towers.stack(layer, height, base)));
        };
        add_towers(&layers, &once, &mut values);
        values.extend(bases.iter().cloned());
        add_towers(&layers, &twice, &mut values);
        add_towers(&layers, &heights::constant(1), &mut values);
        let larger = layers
            .iter()
            .map(|layer| self.with_larger_elements(layer))
            .collect_vec();
        add_towers(&larger, &once, &mut values);
        if nesting > 0 {
            for wrapper in self.contexts(sort, |arg| arg != sort) {
                let inner_sort = &self.types[&wrapper.symbol].args[wrapper.hole];
                let inner = self
                    .values(inner_sort, nesting - 1, towers)
                    .into_iter()
                    .find(|value| !value.is_ground());
                values.extend(inner.map(|inner| wrapper.around(inner)));
            }
        }
        values.into_iter().unique().collect()
    }

    /// The values to try for each argument of `symbol`.
    pub(super) fn arguments(&self, symbol: Symbol, towers: &mut Towers) -> Option<Vec<Vec<Term>>> {
        let sorts = &self.types.get(&symbol)?.args;
        let values = sorts
            .iter()
            .map(|sort| self.values(sort, MAX_NESTING, towers));
        values
            .map(|values| (!values.is_empty()).then_some(values))
            .collect()
    }
}

/// The ways to choose from `options` whose positions in their lists add up to `rank`; at most `limit`.
pub(super) fn choices(options: &[Vec<Term>], rank: usize, limit: usize) -> Vec<Vec<Term>> {
    let Some((last, earlier)) = options.split_last() else {
        return vec![Vec::new()];
    };
    let reach: usize = earlier
        .iter()
        .map(|values| values.len().saturating_sub(1))
        .sum();
    let mut found = Vec::new();
    for (spent, value) in last
        .iter()
        .enumerate()
        .take(rank + 1)
        .skip(rank.saturating_sub(reach))
    {
        if found.len() < limit {
            for mut choice in choices(earlier, rank - spent, limit - found.len()) {
                choice.push(value.clone());
                found.push(choice);
            }
        }
    }
    found
}
