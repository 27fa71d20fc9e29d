//! Families of start terms, and random ways to make and to change them.

use crate::lower::shapes::program::Program;
use crate::rewriting::sorts::Sort;
use fastrand::Rng;
use itertools::Itertools;
use popstar_schema::term::{Map, Symbol, Term, View};
use popstar_schema::{Problem, StartTerms};

/// A context that has not closed its cycle of sorts after so many layers is given up.
const LONGEST_CONTEXT: usize = 4;

/// A term for each n.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sketch {
    /// A variable. There is one for each sort.
    Any(Sort),
    Hole,
    App(Symbol, Vec<Sketch>),
    /// A context with one hole and no block, and the core inside n copies of it.
    Block(Box<[Sketch; 2]>),
}

/// A part of a sketch that has no hole.
pub(super) struct Place {
    path: Vec<usize>,
    sort: Sort,
    may_grow: bool,
}

impl Sketch {
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Any(_) | Self::Hole => &[],
            Self::App(_, args) => args,
            Self::Block(parts) => &parts[..],
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn has_hole(&self) -> bool {
        match self {
            Self::Hole => true,
            Self::App(_, args) => args.iter().any(Self::has_hole),
            Self::Any(_) | Self::Block(_) => false,
        }
    }

    pub fn has_block(&self) -> bool {
        matches!(self, Self::Block(_)) || self.parts().iter().any(Self::has_block)
    }

    /// This context around `inner`.
    #[must_use]
    pub fn around(&self, inner: &Self) -> Self {
        match self {
            Self::Hole => inner.clone(),
            Self::App(symbol, args) => {
                Self::App(*symbol, args.iter().map(|it| it.around(inner)).collect())
            }
            Self::Any(_) | Self::Block(_) => self.clone(),
        }
    }

    /// The n-th term.
    #[must_use]
    pub fn member(&self, n: usize) -> Self {
        match self {
            Self::App(symbol, args) => {
                Self::App(*symbol, args.iter().map(|it| it.member(n)).collect())
            }
            Self::Block(parts) => (0..n).fold(parts[1].member(n), |it, _| parts[0].around(&it)),
            Self::Any(_) | Self::Hole => self.clone(),
        }
    }

    fn at(&self, path: &[usize]) -> &Self {
        path.iter().fold(self, |part, &index| &part.parts()[index])
    }

    fn with(&self, path: &[usize], part: Self) -> Self {
        let mut copy = self.clone();
        let place = path.iter().fold(&mut copy, |whole, &index| match whole {
            Self::App(_, args) => &mut args[index],
            Self::Block(parts) => &mut parts[index],
            leaf => leaf,
        });
        *place = part;
        copy
    }
}

fn block(context: Sketch, core: Sketch) -> Sketch {
    Sketch::Block(Box::new([context, core]))
}

/// Makes well-sorted sketches. Arguments that the program never looks at are variables.
pub(super) struct Sketcher<'a> {
    program: &'a Program<'a>,
    /// By sort. Each is listed once, and again for each left side that has it.
    constructors: Map<Sort, Vec<Symbol>>,
    /// The constructors that may occur in a term of least depth.
    leaves: Map<Sort, Vec<Symbol>>,
    rng: Rng,
}

impl<'a> Sketcher<'a> {
    pub fn new(problem: &Problem, program: &'a Program<'a>, seed: u64) -> Self {
        let is_allowed = |symbol: &Symbol| match &problem.start_terms {
            StartTerms::Basic(Some(signature)) => signature.constructors.contains(symbol),
            StartTerms::All(Some(symbols)) => symbols.contains(symbol),
            _ => true,
        };
        let matched = problem.rules().flat_map(|rule| rule.lhs.symbols().unique());
        let (mut constructors, mut leaves) = (Map::<_, Vec<_>>::default(), Map::default());
        for symbol in program.types.keys().copied().chain(matched) {
            if !program.rules.is_defined(symbol) && is_allowed(&symbol) {
                let sort = program.types[&symbol].result;
                constructors.entry(sort).or_default().push(symbol);
                if !(0..symbol.arity()).any(|index| program.is_recursive(symbol, index)) {
                    leaves.entry(sort).or_insert_with(Vec::new).push(symbol);
                }
            }
        }
        Self {
            program,
            constructors,
            leaves,
            rng: Rng::with_seed(seed),
        }
    }

    /// A call of `root`. Half of them are made to fit one of its rules.
    pub fn start(&mut self, root: Symbol) -> Sketch {
        let rule = self.rng.choice(&self.program.policies[0][&root]);
        let patterns = rule
            .filter(|_| self.rng.bool())
            .map(|it| it.original.lhs.args());
        self.fill(root, false, &mut |this, index, sort| match patterns {
            Some(patterns) => this.instance(&patterns[index], sort),
            None => this.random(sort, 3, true),
        })
    }

    fn fill(
        &mut self,
        symbol: Symbol,
        is_inspected: bool,
        argument: &mut dyn FnMut(&mut Self, usize, Sort) -> Sketch,
    ) -> Sketch {
        let program = self.program;
        let sorts = program.types[&symbol].args.iter().enumerate();
        let args =
            sorts.map(
                |(index, &sort)| match program.inspects(symbol, is_inspected, index) {
                    true => argument(self, index, sort),
                    false => Sketch::Any(sort),
                },
            );
        Sketch::App(symbol, args.collect())
    }

    fn instance(&mut self, pattern: &Term, sort: Sort) -> Sketch {
        let is_allowed =
            |symbol| (self.constructors.get(&sort)).is_some_and(|it| it.contains(&symbol));
        match pattern.view() {
            View::App(symbol, args) if is_allowed(symbol) => {
                self.fill(symbol, true, &mut |this, index, sort| {
                    this.instance(&args[index], sort)
                })
            }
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
        let is_leaf = depth == 0 || self.rng.bool();
        let choices = if is_leaf {
            &self.leaves
        } else {
            &self.constructors
        };
        match choices.get(&sort).and_then(|all| self.rng.choice(all)) {
            None => Sketch::Any(sort),
            Some(&symbol) => self.fill(symbol, true, &mut |this, _, sort| {
                this.random(sort, depth.saturating_sub(1), may_grow)
            }),
        }
    }

    /// A constructor of this sort with a hole in a recursive argument, and the sort of that.
    fn layer(&mut self, sort: Sort, may_grow: bool) -> Option<(Sketch, Sort)> {
        let all = self.constructors.get(&sort)?;
        let holes = (0..8).filter_map(|_| {
            let symbol = *self.rng.choice(all)?;
            Some((symbol, self.rng.choice(0..symbol.arity())?))
        });
        let (symbol, hole) = { holes }.find(|&(it, hole)| self.program.is_recursive(it, hole))?;
        let layer = self.fill(symbol, true, &mut |this, index, sort| match index == hole {
            true => Sketch::Hole,
            false => {
                let depth = this.rng.usize(..3);
                this.random(sort, depth, may_grow)
            }
        });
        Some((layer, self.program.types[&symbol].args[hole]))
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

    pub fn places(&self, start: &Sketch) -> Vec<Place> {
        let mut places = Vec::new();
        let mut pending = vec![(start, Vec::new(), 0, true)];
        while let Some((part, path, sort, may_grow)) = pending.pop() {
            for (index, below) in part.parts().iter().enumerate() {
                let (sort, may_grow) = match part {
                    Sketch::App(it, _) if !self.program.inspects(*it, !path.is_empty(), index) => {
                        continue;
                    }
                    Sketch::App(symbol, _) => (self.program.types[symbol].args[index], may_grow),
                    _ => (sort, index > 0),
                };
                pending.push((below, [&path[..], &[index]].concat(), sort, may_grow));
            }
            if !path.is_empty() && !part.has_hole() {
                places.push(Place {
                    path,
                    sort,
                    may_grow,
                });
            }
        }
        places
    }

    /// `start` with one part changed.
    pub fn vary(&mut self, start: &Sketch) -> Option<Sketch> {
        let places = self.places(start);
        let place = self.rng.choice(&places)?;
        let (old, sort, may_grow) = (start.at(&place.path), place.sort, place.may_grow);
        let new = match (self.rng.usize(..9), old) {
            (0 | 1, _) if may_grow => block(self.context(sort)?, old.clone()),
            (2, Sketch::Block(parts)) => block(self.context(sort)?, parts[1].clone()),
            (3, Sketch::Block(parts)) => block(parts[0].around(&parts[0]), parts[1].clone()),
            (0..=3, _) => self.context(sort)?.around(old),
            (4, _) => {
                let (layer, inner) = self.layer(sort, may_grow)?;
                (inner == sort).then(|| layer.around(old))?
            }
            (5, _) => {
                let fits =
                    |it: &&Place| it.sort == sort && (may_grow || !start.at(&it.path).has_block());
                let others = places.iter().filter(fits).collect_vec();
                start.at(&self.rng.choice(others)?.path).clone()
            }
            _ => {
                let depth = self.rng.usize(..4);
                self.random(sort, depth, may_grow)
            }
        };
        Some(start.with(&place.path, new))
    }

    /// Smaller sketches that differ from `start` in one part.
    pub fn simplifications(&self, start: &Sketch) -> Vec<Sketch> {
        let (places, mut simpler) = (self.places(start), Vec::new());
        for place in &places {
            let old = start.at(&place.path);
            let constants = self.leaves.get(&place.sort).into_iter().flatten();
            let constants = constants.filter(|it| it.arity() == 0).unique().take(3);
            let mut parts = (constants.map(|&it| Sketch::App(it, Vec::new()))).collect_vec();
            let is_below = |it: &&Place| it.sort == place.sort && it.path.starts_with(&place.path);
            parts.extend(
                places
                    .iter()
                    .filter(is_below)
                    .map(|it| start.at(&it.path).clone()),
            );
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
        let (mut path, mut halves) = (Vec::new(), Vec::new());
        while let Some(index) = context.at(&path).parts().iter().position(Sketch::has_hole) {
            path.push(index);
            if let inner @ Sketch::App(symbol, _) = context.at(&path)
                && self.program.types[symbol].result == sort
            {
                halves.extend([inner.clone(), context.with(&path, Sketch::Hole)]);
            }
        }
        halves
    }
}
