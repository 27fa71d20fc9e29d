//! Sorts in which a constructor may have other arguments at each place.
//!
//! A program uses `cons` for lists of numbers and for lists of edges alike. Ordinary inference would
//! merge numbers with edges, so most random terms would get stuck, and a list of lists would pass for a tree.

use crate::lower::rules::Rules;
use crate::rewriting::components::{Algorithm, components};
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use popstar_schema::Problem;
use popstar_schema::term::{Map, Set, Symbol, Term, Var, View};

pub(crate) type Sort = usize;

/// A constructor at one sort.
#[derive(Clone)]
pub(super) struct Variant {
    pub arguments: Vec<Sort>,
    /// How many patterns ask for it.
    pub matches: usize,
}

#[derive(Default)]
pub(super) struct Sorts {
    /// The sorts of the arguments of each defined symbol.
    pub parameters: Map<Symbol, Vec<Sort>>,
    pub variants: Map<Sort, Map<Symbol, Variant>>,
    /// The sorts whose terms some rule looks at.
    pub inspected: Set<Sort>,
    /// Sorts that contain each other have the same number.
    component: Map<Sort, usize>,
}

impl Sorts {
    /// A sort contains those of its constructors' arguments for which `matters` holds.
    pub fn of(problem: &Problem, rules: &Rules, matters: impl Fn(Symbol, usize) -> bool) -> Self {
        let mut inference = Inference {
            rules,
            classes: UnionFind::new_empty(),
            variants: Vec::new(),
            signatures: Map::default(),
        };
        let mut compared = Vec::new();
        for rule in problem.rules() {
            let mut vars = Map::default();
            let left = inference.sort(&rule.lhs, true, &mut vars);
            let right = inference.sort(&rule.rhs, false, &mut vars);
            inference.merge(left, right);
            compared.extend(rule.lhs.vars().duplicates().map(|var| vars[&var]));
        }
        let find = |sort: Sort| inference.classes.find(sort);
        let mut inspected: Set<Sort> = compared.into_iter().map(find).collect();
        let mut variants = Map::default();
        for (sort, mut own) in inference.variants.into_iter().enumerate() {
            if !own.is_empty() {
                inspected.extend(own.values().any(|it| it.matches > 0).then_some(sort));
                (own.values_mut().flat_map(|it| &mut it.arguments)).for_each(|it| *it = find(*it));
                variants.insert(sort, own);
            }
        }
        let below = |sort: Sort| {
            let arguments = variants[&sort].iter().flat_map(|(&symbol, it)| {
                let places = it.arguments.iter().enumerate();
                places.map(move |(index, &sort)| (symbol, index, sort))
            });
            arguments.filter_map(|(symbol, index, sort)| matters(symbol, index).then_some(sort))
        };
        let groups = components(
            &variants.keys().copied().collect(),
            below,
            Algorithm::Tarjan,
        );
        let numbered = groups.into_iter().enumerate();
        let parameters = (inference.signatures.iter()).map(|(&symbol, (_, arguments))| {
            (symbol, arguments.iter().copied().map(find).collect())
        });
        Self {
            parameters: parameters.collect(),
            component: (numbered.flat_map(|(at, all)| all.into_iter().map(move |it| (it, at))))
                .collect(),
            variants,
            inspected,
        }
    }

    /// Whether a child of sort `inner` may hold its parent's sort `outer` again.
    pub fn is_recursive(&self, outer: Sort, inner: Sort) -> bool {
        self.component.get(&outer) == self.component.get(&inner)
    }
}

struct Inference<'a> {
    rules: &'a Rules<'a>,
    classes: UnionFind<Sort>,
    /// By the representative of each class.
    variants: Vec<Map<Symbol, Variant>>,
    /// The result and the arguments of each defined symbol.
    signatures: Map<Symbol, (Sort, Vec<Sort>)>,
}

impl Inference<'_> {
    fn fresh(&mut self) -> Sort {
        self.variants.push(Map::default());
        self.classes.new_set()
    }

    fn sort(&mut self, term: &Term, is_pattern: bool, vars: &mut Map<Var, Sort>) -> Sort {
        let (symbol, args) = match term.view() {
            View::Var(var) => return *vars.entry(var).or_insert_with(|| self.fresh()),
            View::App(symbol, args) => (symbol, args),
        };
        let arguments = (args.iter().map(|arg| self.sort(arg, is_pattern, vars))).collect_vec();
        let own = self.fresh();
        if !self.rules.is_defined(symbol) {
            let matches = is_pattern.into();
            self.variants[own].insert(symbol, Variant { arguments, matches });
            return own;
        }
        let signature = self.signatures.entry(symbol);
        let (result, parameters) = signature.or_insert((own, arguments.clone())).clone();
        (parameters.into_iter().zip(arguments)).for_each(|(left, right)| self.merge(left, right));
        result
    }

    fn merge(&mut self, left: Sort, right: Sort) {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.classes.find_mut(left), self.classes.find_mut(right));
            if !self.classes.union(left, right) {
                continue;
            }
            let kept = self.classes.find_mut(left);
            let lost = if kept == left { right } else { left };
            for (symbol, variant) in std::mem::take(&mut self.variants[lost]) {
                match self.variants[kept].get_mut(&symbol) {
                    Some(own) => {
                        own.matches += variant.matches;
                        pending.extend(own.arguments.iter().copied().zip(variant.arguments));
                    }
                    None => drop(self.variants[kept].insert(symbol, variant)),
                }
            }
        }
    }
}
