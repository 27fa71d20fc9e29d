//! Random start terms. Most terms over a signature get stuck at once, so these follow the finest
//! sorts that fit the rules.

use crate::rewriting::sorts::{self, Sort, Type};
use fastrand::Rng;
use popstar_schema::Problem;
use popstar_schema::term::{Map, Symbol, Term, Var, View};

/// One leaf in this many is a variable, where a constant would do.
const VARIABLE_ODDS: u32 = 12;

pub(super) struct Grammar {
    pub defined: Vec<Symbol>,
    types: Map<Symbol, Type>,
    constants: Map<Sort, Vec<Symbol>>,
    /// The constructors with arguments.
    compounds: Map<Sort, Vec<Symbol>>,
    variables: Vec<Term>,
}

impl Grammar {
    pub fn of(problem: &Problem) -> Self {
        let signature = problem.start_signature();
        let types = sorts::infer(problem.rules());
        let (mut constants, mut compounds) = (Map::<_, Vec<_>>::default(), Map::default());
        for (&symbol, own) in &types {
            if signature.constructors.contains(&symbol) {
                let kind = if symbol.arity() == 0 {
                    &mut constants
                } else {
                    &mut compounds
                };
                kind.entry(own.result).or_default().push(symbol);
            }
        }
        // A variable must not print like a symbol.
        let is_free = |name: &String| types.keys().all(|symbol| symbol.name() != name);
        let names =
            (0..).flat_map(|primes| ["x", "y"].map(|name| name.to_owned() + &"'".repeat(primes)));
        let variables = names
            .filter(is_free)
            .map(|name| Term::var(Var::named(&name)));
        Self {
            defined: (types.keys().copied())
                .filter(|symbol| signature.defined.contains(symbol))
                .collect(),
            variables: variables.take(2).collect(),
            types,
            constants,
            compounds,
        }
    }

    /// A term with this root, as near to `size` as chance and the sorts allow. Needs
    /// `size > root.arity()`.
    pub fn with_root(&self, root: Symbol, size: usize, rng: &mut Rng) -> Term {
        let sorts = &self.types[&root].args;
        let mut sizes = vec![1; sorts.len()];
        let mut growing: Vec<usize> = (0..sorts.len())
            .filter(|&index| self.compounds.contains_key(&sorts[index]))
            .collect();
        rng.shuffle(&mut growing);
        let mut spare = size - 1 - sorts.len();
        while let Some(index) = growing.pop() {
            let takes_all = growing.is_empty() || rng.u32(..3) == 0;
            let share = if takes_all {
                spare
            } else {
                rng.usize(..=spare)
            };
            sizes[index] += share;
            spare -= share;
        }
        let args = sorts.iter().zip(sizes);
        Term::app(
            root,
            args.map(|(&sort, size)| self.of_sort(sort, size, rng)),
        )
    }

    /// `term` with one proper subterm changed, and larger by at most `growth`.
    pub fn vary(&self, term: &Term, growth: usize, rng: &mut Rng) -> Option<Term> {
        let chosen = rng.choice(1..term.size())?;
        Some(self.replace(term, chosen, &mut |old, sort| {
            if rng.u32(..4) == 0 {
                return self.of_sort(sort, old.size() + growth, rng);
            }
            // Keeping most of the subterm keeps what made it costly.
            let same_sort = self.places(old, sort);
            let kept = match rng.choice(same_sort).filter(|_| growth == 0 || rng.bool()) {
                Some((_, part)) => part,
                None => old,
            };
            let context = self.of_sort(sort, old.size() + growth + 1 - kept.size(), rng);
            match rng.choice(self.places(&context, sort)) {
                Some((hole, _)) => self.replace(&context, hole, &mut |_, _| kept.clone()),
                None => kept.clone(),
            }
        }))
    }

    /// `term` with one context in it repeated, and larger by at most `growth`.
    pub fn pump(&self, term: &Term, growth: usize, rng: &mut Rng) -> Option<Term> {
        let inner = term.subterms().enumerate().skip(1);
        let inner: Vec<_> = inner.filter(|(_, part)| !part.args().is_empty()).collect();
        let (chosen, _) = rng.choice(inner)?;
        let pumped = self.replace(term, chosen, &mut |old, sort| {
            let mut holes = self.places(old, sort);
            holes.retain(|(_, part)| old.size() - part.size() <= growth);
            // Thin contexts give the deepest terms.
            let thinner = [(); 2].map(|()| rng.choice(&holes));
            let Some(&(hole, part)) = thinner.into_iter().flatten().max_by_key(|it| it.1.size())
            else {
                return old.clone();
            };
            let wrap = |inner: Term, _| self.replace(old, hole, &mut |_, _| inner.clone());
            (0..growth / (old.size() - part.size())).fold(old.clone(), wrap)
        });
        (pumped.size() > term.size()).then_some(pumped)
    }

    fn of_sort(&self, sort: Sort, size: usize, rng: &mut Rng) -> Term {
        let compounds = self.compounds.get(&sort).and_then(|all| rng.choice(all));
        if let Some(&root) = compounds.filter(|root| root.arity() < size) {
            return self.with_root(root, size, rng);
        }
        let constant = self.constants.get(&sort).and_then(|all| rng.choice(all));
        match constant.filter(|_| rng.u32(..VARIABLE_ODDS) > 0) {
            Some(&constant) => Term::app(constant, []),
            None => self.variables[rng.usize(..self.variables.len())].clone(),
        }
    }

    /// The proper subterms of this sort, each with its index in [`Term::subterms`].
    fn places<'a>(&self, term: &'a Term, sort: Sort) -> Vec<(usize, &'a Term)> {
        let mut places = Vec::new();
        for (index, parent) in term.subterms().enumerate() {
            let View::App(symbol, args) = parent.view() else {
                continue;
            };
            let mut at = index + 1;
            for (arg, &own) in args.iter().zip(&self.types[&symbol].args) {
                places.extend((own == sort).then_some((at, arg)));
                at += arg.size();
            }
        }
        places
    }

    /// Replaces the proper subterm that has this index in [`Term::subterms`].
    fn replace(&self, term: &Term, index: usize, new: &mut dyn FnMut(&Term, Sort) -> Term) -> Term {
        let View::App(symbol, args) = term.view() else {
            return term.clone();
        };
        let mut end = 1;
        let args = args
            .iter()
            .zip(&self.types[&symbol].args)
            .map(|(arg, &sort)| {
                let start = end;
                end += arg.size();
                if index == start {
                    new(arg, sort)
                } else if (start..end).contains(&index) {
                    self.replace(arg, index - start, new)
                } else {
                    arg.clone()
                }
            });
        Term::app(symbol, args)
    }
}
