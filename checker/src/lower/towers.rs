//! Terms with towers Cʰ\[t\], whose height h is a polynomial in the indices.
//!
//! A tower is a normal form of which nothing more is known, so the moves treat it as a variable. This
//! table says which variable stands for which tower. Layers that are there for all values of the
//! indices are written out around the tower, and towers of one context are merged. Every change of
//! form here keeps the denoted term, for all values of the indices.

use super::system::at_most;
use super::system::{System, bounded, extend_match};
use super::violation::LowerViolation;
use crate::violation::{Result, require};
use itertools::Itertools;
use popstar_schema::limits;
use popstar_schema::proof::{Height, Lemma, Monomial, Tower};
use popstar_schema::term::{Map, Set, Substitution, Term, Var, View};

const MAX_MONOMIALS: usize = 1_000;
const MAX_TOWERS: usize = 100;
/// Cores nest, so this times [`MAX_TOWERS`] bounds the recursion.
const MAX_CORE_DEPTH: usize = 50;
/// The memory of a monomial, apart from its indices.
const MONOMIAL_WORK: usize = 32;
/// The hole of every context in the table.
const HOLE: Var = Var::Fresh(u32::MAX);

/// `height` with the given values for its indices.
pub(super) fn substitute(
    system: &System,
    height: &[Monomial],
    values: &[Height],
) -> Result<Height> {
    let mut sum = Height::new();
    for monomial in height {
        let mut product = vec![Monomial::new()];
        for &index in monomial {
            let value = values
                .get(index)
                .ok_or(LowerViolation::MissingIndex { index })?;
            at_most(
                product.len().saturating_mul(value.len()),
                "a height",
                MAX_MONOMIALS,
            )?;
            let multiply = |(left, right): (&Monomial, &Monomial)| {
                at_most(
                    left.len() + right.len(),
                    "a height",
                    limits::DEGREE as usize,
                )?;
                system.spend(MONOMIAL_WORK + 8 * (left.len() + right.len()))?;
                Ok(left.iter().chain(right).copied().sorted().collect())
            };
            system.spend(1)?;
            product = product
                .iter()
                .cartesian_product(value)
                .map(multiply)
                .collect::<Result<_>>()?;
        }
        system.spend(MONOMIAL_WORK)?;
        sum.extend(product);
        at_most(sum.len(), "a height", MAX_MONOMIALS)?;
    }
    sum.sort();
    Ok(sum)
}

/// The towers that the variables of one lemma stand for.
pub(super) struct Definitions<'a>(Map<Var, (&'a Tower, Term)>);

impl<'a> Definitions<'a> {
    pub(super) fn check(system: &System, lemma: &'a Lemma) -> Result<Self> {
        at_most(lemma.towers.len(), "a lemma", MAX_TOWERS)?;
        let mut towers = Map::default();
        let mut in_cores = Set::default();
        for tower in &lemma.towers {
            let Tower {
                var, context, core, ..
            } = tower;
            system.check_context(context, *var)?;
            require!(
                context.vars().count() == 1,
                LowerViolation::NotContext {
                    context: context.clone(),
                    var: *var
                }
            );
            require!(
                system.is_constructor_term(core),
                LowerViolation::CoreNotConstructor { core: core.clone() }
            );
            at_most(core.depth(), "the core of a tower", MAX_CORE_DEPTH)?;
            in_cores.extend(core.vars());
            let layer = context.map_vars(&mut |_| Term::var(HOLE));
            let is_new = towers.insert(*var, (tower, layer)).is_none() && !in_cores.contains(var);
            require!(is_new, LowerViolation::TowerOutOfOrder { var: *var });
        }
        Ok(Self(towers))
    }

    /// The towers and the other variables that `term` mentions, in cores too.
    pub(super) fn reached_from(&self, term: &Term) -> (Vec<&'a Tower>, Vec<Var>) {
        let mut vars: Set<Var> = term.vars().collect();
        let mut towers = Vec::new();
        for (var, &(tower, _)) in self.0.iter().rev() {
            if vars.shift_remove(var) {
                towers.push(tower);
                vars.extend(tower.core.vars());
            }
        }
        (towers, vars.into_iter().collect())
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Atom {
    Variable(Var),
    /// The height is sorted, and has no constant part.
    Tower {
        layer: Term,
        height: Height,
        core: Term,
    },
}

pub(super) struct Towers<'a> {
    system: &'a System<'a>,
    /// Entry i is what `Var::Fresh(i)` stands for.
    atoms: Set<Atom>,
}

impl<'a> Towers<'a> {
    pub(super) fn new(system: &'a System<'a>) -> Self {
        Self {
            system,
            atoms: Set::default(),
        }
    }

    fn intern(&mut self, atom: Atom) -> Term {
        Term::var(Var::Fresh(self.atoms.insert_full(atom).0 as u32))
    }

    fn atom(&self, var: Var) -> Option<&Atom> {
        match var {
            Var::Fresh(number) => self.atoms.get_index(number as usize),
            Var::Named(_) => None,
        }
    }

    /// Maps each of `vars` to an arbitrary normal form of its own.
    pub(super) fn arbitrary(&mut self, vars: &[Var]) -> Substitution {
        vars.iter()
            .map(|&var| (var, self.intern(Atom::Variable(var))))
            .collect()
    }

    /// A side of a lemma, for the given values of its indices and variables.
    pub(super) fn build(
        &mut self,
        side: &Term,
        towers: &Definitions,
        values: &[Height],
        instance: &Substitution,
    ) -> Result<Term> {
        self.system.spend(1)?;
        match side.view() {
            View::App(symbol, args) => {
                let args = args
                    .iter()
                    .map(|arg| self.build(arg, towers, values, instance));
                bounded(Term::app(symbol, args.collect::<Result<Vec<_>>>()?))
            }
            View::Var(var) => match towers.0.get(&var) {
                None => instance
                    .get(&var)
                    .cloned()
                    .ok_or(LowerViolation::UnboundVariable { var }.into()),
                Some((tower, layer)) => {
                    let core = self.build(&tower.core, towers, values, instance)?;
                    let (mut height, core) = self.split(&core, layer)?;
                    height.extend(substitute(self.system, &tower.height, values)?);
                    self.stack(layer, height, core)
                }
            },
        }
    }

    /// Extends `instance` so that [`Self::build`] makes a form of `term` from `side`, if it can.
    pub(super) fn extend_match(
        &mut self,
        side: &Term,
        term: &Term,
        towers: &Definitions,
        values: &[Height],
        instance: &mut Substitution,
    ) -> Result<bool> {
        self.system.spend(1)?;
        match side.view() {
            View::App(symbol, args) => args.iter().zip(term.args()).try_fold(
                term.root() == Some(symbol),
                |fits, (side, arg)| {
                    Ok(fits && self.extend_match(side, arg, towers, values, instance)?)
                },
            ),
            View::Var(var) => {
                let Some((tower, layer)) = towers.0.get(&var) else {
                    return Ok(extend_match(side, term, instance));
                };
                let (mut height, core) = self.split(term, layer)?;
                for monomial in substitute(self.system, &tower.height, values)? {
                    self.system.spend(height.len())?;
                    let Some(found) = height.iter().position(|other| *other == monomial) else {
                        return Ok(false);
                    };
                    height.swap_remove(found);
                }
                let rest = self.stack(layer, height, core)?;
                self.extend_match(&tower.core, &rest, towers, values, instance)
            }
        }
    }

    /// The layers on top of `term`, and what lies below them.
    fn split(&self, term: &Term, layer: &Term) -> Result<(Height, Term)> {
        let mut height = Height::new();
        let mut rest = term.clone();
        loop {
            self.system.spend(layer.size())?;
            let mut instance = Substitution::default();
            if !extend_match(layer, &rest, &mut instance) {
                break;
            }
            height.push(Monomial::new());
            rest = instance[&HOLE].clone();
        }
        if let Some(Atom::Tower {
            layer: other,
            height: more,
            core,
        }) = rest.as_var().and_then(|var| self.atom(var))
            && other == layer
        {
            self.system.spend(
                more.iter()
                    .map(|monomial| MONOMIAL_WORK + 8 * monomial.len())
                    .sum(),
            )?;
            height.extend(more.iter().cloned());
            rest = core.clone();
        }
        Ok((height, rest))
    }

    fn stack(&mut self, layer: &Term, mut height: Height, core: Term) -> Result<Term> {
        at_most(height.len(), "a height", MAX_MONOMIALS)?;
        height.sort();
        let growing = height.split_off(height.partition_point(Vec::is_empty));
        let mut term = core;
        if !growing.is_empty() {
            // A variable may stand only for a normal form.
            self.system.check_inert(&term)?;
            term = self.intern(Atom::Tower {
                layer: layer.clone(),
                height: growing,
                core: term,
            });
        }
        for _ in height {
            self.system.spend(layer.size())?;
            term = bounded(layer.map_vars(&mut |_| term.clone()))?;
        }
        Ok(term)
    }

    /// Replaces the variables that stand for towers by names such as `s^[n1+n2]`, for messages.
    pub(super) fn spell_out(&self, term: &Term) -> Term {
        term.map_vars(&mut |var| match self.atom(var) {
            None => Term::var(var),
            Some(Atom::Variable(name)) => Term::var(*name),
            Some(Atom::Tower { layer, height, .. }) => {
                let product = |monomial: &Monomial| {
                    monomial
                        .iter()
                        .map(|index| format!("n{}", index + 1))
                        .join("*")
                };
                let root = layer.root().map_or("", |root| root.name());
                Term::var(Var::named(&format!(
                    "{root}^[{}]",
                    height.iter().take(8).map(product).join("+")
                )))
            }
        })
    }
}
