//! Random ways to make and to change families of start terms.

use super::sketch::{Sketch, block};
use crate::lower::shapes::program::Program;
use crate::lower::shapes::sorts::{Sort, Sorts};
use fastrand::Rng;
use itertools::Itertools;
use popstar_schema::term::{Map, Symbol, Term, View};
use popstar_schema::{Problem, StartTerms};

/// A context that has not closed its cycle of sorts after so many layers is given up.
const LONGEST_CONTEXT: usize = 4;

/// A part of a sketch that has no hole.
struct Place {
    path: Vec<usize>,
    sort: Sort,
    may_grow: bool,
}

/// The constructors of one sort. Each is listed once, and again for each pattern that has it.
#[derive(Default)]
struct Choices {
    all: Vec<Symbol>,
    /// Those that may occur in a term of least depth.
    leaves: Vec<Symbol>,
    /// The others, each with a recursive argument.
    layers: Vec<(Symbol, usize)>,
}

/// Makes well-sorted sketches. Arguments that the program never looks at are variables.
pub(super) struct Sketcher<'a> {
    program: &'a Program<'a>,
    sorts: &'a Sorts,
    choices: Map<Sort, Choices>,
    rng: Rng,
}

/// A symbol, with its sort if it is a constructor.
type Head = (Symbol, Option<Sort>);

impl<'a> Sketcher<'a> {
    pub fn new(problem: &Problem, program: &'a Program<'a>, seed: u64) -> Self {
        let is_allowed = |symbol: &Symbol| match &problem.start_terms {
            StartTerms::Basic(Some(signature)) => signature.constructors.contains(symbol),
            StartTerms::All(Some(symbols)) => symbols.contains(symbol),
            _ => true,
        };
        let (sorts, mut choices) = (&program.sorts, Map::default());
        for (&sort, variants) in sorts
            .variants
            .iter()
            .filter(|it| sorts.inspected.contains(it.0))
        {
            let own: &mut Choices = choices.entry(sort).or_default();
            for (&symbol, variant) in variants.iter().filter(|(it, _)| is_allowed(it)) {
                let holes = variant.arguments.iter().enumerate().filter(|&(at, inner)| {
                    let is_inspected =
                        program.inspects(symbol, true, at) && sorts.inspected.contains(inner);
                    is_inspected && sorts.is_recursive(sort, *inner)
                });
                let layers = holes.map(|(index, _)| (symbol, index)).collect_vec();
                for _ in 0..=variant.matches {
                    own.all.push(symbol);
                    own.leaves.extend(layers.is_empty().then_some(symbol));
                    own.layers.extend(&layers);
                }
            }
        }
        Self {
            program,
            sorts,
            choices,
            rng: Rng::with_seed(seed),
        }
    }

    /// The sort of an argument, and whether the program looks at it.
    fn argument(&self, (symbol, sort): Head, index: usize) -> (Sort, bool) {
        let own = match sort {
            Some(sort) => self.sorts.variants[&sort][&symbol].arguments[index],
            None => self.sorts.parameters[&symbol][index],
        };
        let is_inspected = self.program.inspects(symbol, sort.is_some(), index);
        (own, is_inspected && self.choices.contains_key(&own))
    }

    /// A call of `root`. Half of them are made to fit one of its rules.
    pub fn start(&mut self, root: Symbol) -> Sketch {
        let rule = self.rng.choice(&self.program.policies[0][&root]);
        let patterns = rule
            .filter(|_| self.rng.bool())
            .map(|it| it.original.lhs.args());
        self.fill((root, None), &mut |this, index, sort| match patterns {
            Some(patterns) => this.instance(&patterns[index], sort),
            None => this.random(sort, 3, true),
        })
    }

    fn fill(
        &mut self,
        head: Head,
        argument: &mut dyn FnMut(&mut Self, usize, Sort) -> Sketch,
    ) -> Sketch {
        let args = (0..head.0.arity()).map(|index| match self.argument(head, index) {
            (sort, true) => argument(self, index, sort),
            (sort, false) => Sketch::Any(sort),
        });
        Sketch::App(head.0, args.collect())
    }

    fn instance(&mut self, pattern: &Term, sort: Sort) -> Sketch {
        match pattern.view() {
            View::App(symbol, args) if self.choices[&sort].all.contains(&symbol) => self
                .fill((symbol, Some(sort)), &mut |this, index, sort| {
                    this.instance(&args[index], sort)
                }),
            _ => self.random(sort, 2, true),
        }
    }

    fn random(&mut self, sort: Sort, depth: usize, may_grow: bool) -> Sketch {
        if may_grow
            && depth > 0
            && self.rng.usize(..5) < depth + 1
            && let Some(context) = self.context(sort)
        {
            return block(context, self.random(sort, depth.min(2) - 1, true));
        }
        let Choices { all, leaves, .. } = &self.choices[&sort];
        let is_leaf = depth == 0 || self.rng.bool();
        match self.rng.choice(if is_leaf { leaves } else { all }) {
            None => Sketch::Any(sort),
            Some(&symbol) => self.fill((symbol, Some(sort)), &mut |this, _, sort| {
                this.random(sort, depth.saturating_sub(1), may_grow)
            }),
        }
    }

    /// A constructor of this sort with a hole in a recursive argument, and the sort of that.
    fn layer(&mut self, sort: Sort, may_grow: bool) -> Option<(Sketch, Sort)> {
        let &(symbol, hole) = self.rng.choice(&self.choices[&sort].layers)?;
        let head = (symbol, Some(sort));
        let layer = self.fill(head, &mut |this, index, sort| match index == hole {
            true => Sketch::Hole,
            false => {
                let depth = this.rng.usize(..3);
                this.random(sort, depth, may_grow)
            }
        });
        Some((layer, self.argument(head, hole).0))
    }

    fn context(&mut self, sort: Sort) -> Option<Sketch> {
        let (mut context, mut inner) = (Sketch::Hole, sort);
        for _ in 0..LONGEST_CONTEXT {
            let layer;
            (layer, inner) = self.layer(inner, false)?;
            context = context.around(&layer);
            if inner == sort && self.rng.usize(..6) > 0 {
                return Some(context);
            }
        }
        None
    }

    fn places(&self, start: &Sketch) -> Vec<Place> {
        let mut places = Vec::new();
        let mut pending = vec![(start, Vec::new(), None, true)];
        while let Some((part, path, sort, may_grow)) = pending.pop() {
            for (index, below) in part.parts().iter().enumerate() {
                let (sort, may_grow) = match part {
                    Sketch::App(symbol, _) => match self.argument((*symbol, sort), index) {
                        (sort, true) => (Some(sort), may_grow),
                        (_, false) => continue,
                    },
                    _ => (sort, index > 0),
                };
                pending.push((below, [&path[..], &[index]].concat(), sort, may_grow));
            }
            if let Some(sort) = sort.filter(|_| !part.has_hole()) {
                places.push(Place {
                    path,
                    sort,
                    may_grow,
                });
            }
        }
        places
    }

    /// `start` with one part changed, perhaps into a part of `donor`.
    pub fn vary(&mut self, start: &Sketch, donor: &Sketch) -> Option<Sketch> {
        let places = self.places(start);
        let place = self.rng.choice(&places)?;
        let (old, sort, may_grow) = (start.at(&place.path), place.sort, place.may_grow);
        let is_stack = !self.choices[&sort].layers.is_empty();
        let new = match (self.rng.usize(if is_stack { 0..11 } else { 6..11 }), old) {
            (0..=2, _) if may_grow => block(self.context(sort)?, old.clone()),
            (3, Sketch::Block(parts)) => block(self.context(sort)?, parts[1].clone()),
            (4, Sketch::Block(parts)) => {
                block(parts[0].around(&self.context(sort)?), parts[1].clone())
            }
            (0..=4, _) => self.context(sort)?.around(old),
            (5, _) => {
                let (layer, inner) = self.layer(sort, may_grow)?;
                (inner == sort).then(|| layer.around(old))?
            }
            (kind @ (6 | 7), _) => {
                let source = if kind == 6 { start } else { donor };
                let parts = (self.places(source).into_iter())
                    .filter(|it| it.sort == sort)
                    .map(|it| source.at(&it.path));
                let parts = parts.filter(|it| may_grow || !it.has_block()).collect_vec();
                self.rng.choice(parts)?.clone()
            }
            _ => {
                let depth = self.rng.usize(..4);
                self.random(sort, depth, may_grow)
            }
        };
        (new != *old).then(|| start.with(&place.path, new))
    }

    /// Smaller sketches that differ from `start` in one part.
    pub fn simplifications(&self, start: &Sketch) -> Vec<Sketch> {
        let (places, mut simpler) = (self.places(start), Vec::new());
        for place in &places {
            let old = start.at(&place.path);
            let constants = self.choices[&place.sort].leaves.iter();
            let constants = constants.filter(|it| it.arity() == 0).unique().take(3);
            let mut parts = (constants.map(|&it| Sketch::App(it, Vec::new()))).collect_vec();
            let is_below = |it: &&Place| it.sort == place.sort && it.path.starts_with(&place.path);
            let below = places.iter().filter(is_below);
            parts.extend(below.map(|it| start.at(&it.path).clone()));
            if let Sketch::Block(own) = old {
                let [context, core] = &**own;
                parts.push(context.around(core));
                let shorter = self.shorter_contexts(context, place.sort).into_iter();
                parts.extend(shorter.map(|context| block(context, core.clone())));
            }
            parts.retain(|part| part.size() < old.size());
            simpler.extend(parts.into_iter().map(|part| start.with(&place.path, part)));
        }
        simpler.sort_by_cached_key(Sketch::size);
        simpler
    }

    /// The two halves of each way to cut the context at its own sort.
    fn shorter_contexts(&self, context: &Sketch, sort: Sort) -> Vec<Sketch> {
        let (mut path, mut inner, mut halves) = (Vec::new(), sort, Vec::new());
        while let Sketch::App(symbol, args) = context.at(&path)
            && let Some(index) = args.iter().position(Sketch::has_hole)
        {
            path.push(index);
            inner = self.argument((*symbol, Some(inner)), index).0;
            if inner == sort && args[index] != Sketch::Hole {
                halves.extend([args[index].clone(), context.with(&path, Sketch::Hole)]);
            }
        }
        halves
    }
}
