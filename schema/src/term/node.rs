//! Shared, immutable terms.

use super::{Position, Set, Substitution, Symbol, Var};
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use std::borrow::Cow;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

/// A variable, or a function symbol with its arguments.
///
/// Terms share their parts. Cloning and hashing take constant time, and so does telling unequal terms apart.
#[derive(Clone)]
pub struct Term(Repr);

#[derive(Clone)]
enum Repr {
    Var(Var),
    App(Arc<Application>),
}

struct Application {
    symbol: Symbol,
    args: Box<[Term]>,
    hash: u64,
    size: usize,
    depth: usize,
    ground: bool,
}

/// The top of a term, for pattern matching.
#[derive(Clone, Copy)]
pub enum View<'a> {
    Var(Var),
    App(Symbol, &'a [Term]),
}

impl Term {
    /// A variable, which stands for the same term throughout one rule.
    pub fn variable(name: &str) -> Self {
        Self::var(Var::named(name))
    }

    /// A symbol without arguments.
    pub fn constant(name: &str) -> Self {
        Self::function(name, [])
    }

    /// A symbol with its arguments. It is a defined function if some rule has it at the root of
    /// its left side, and else a constructor.
    pub fn function(name: &str, args: impl IntoIterator<Item = Term>) -> Self {
        let args: Vec<Term> = args.into_iter().collect();
        Self::app(Symbol::new(name, args.len()), args)
    }

    /// The name of the variable, or of the symbol at the root.
    pub fn name(&self) -> Cow<'_, str> {
        match self.view() {
            View::App(symbol, _) => symbol.name().into(),
            View::Var(Var::Named(name)) => name.text().into(),
            View::Var(fresh) => fresh.to_string().into(),
        }
    }

    /// Whether this is a variable.
    pub fn is_variable(&self) -> bool {
        self.as_var().is_some()
    }

    /// The arguments; none for a variable.
    #[inline]
    pub fn args(&self) -> &[Term] {
        self.application().map_or(&[], |app| &app.args)
    }

    /// Drops terms without recursion, as they may be deeper than the limit.
    pub(crate) fn dismantle(mut terms: Vec<Term>) {
        while let Some(Term(repr)) = terms.pop() {
            if let Repr::App(app) = repr {
                terms.extend(Arc::into_inner(app).into_iter().flat_map(|app| app.args));
            }
        }
    }
}

#[doc(hidden)]
impl Term {
    pub fn var(var: Var) -> Self {
        Self(Repr::Var(var))
    }

    /// # Panics
    /// If the number of arguments is not the symbol's arity.
    pub fn app(symbol: Symbol, args: impl IntoIterator<Item = Term>) -> Self {
        let args: Box<[Term]> = args.into_iter().collect();
        assert_eq!(args.len(), symbol.arity(), "arguments of {symbol}");
        Self(Repr::App(Arc::new(Application {
            hash: FxBuildHasher.hash_one((symbol, &args)),
            size: args.iter().map(Term::size).fold(1, usize::saturating_add),
            depth: 1 + args.iter().map(Term::depth).max().unwrap_or(0),
            ground: args.iter().all(Term::is_ground),
            symbol,
            args,
        })))
    }

    #[inline]
    pub fn view(&self) -> View<'_> {
        match &self.0 {
            Repr::Var(var) => View::Var(*var),
            Repr::App(app) => View::App(app.symbol, &app.args),
        }
    }

    #[inline]
    fn application(&self) -> Option<&Application> {
        match &self.0 {
            Repr::Var(_) => None,
            Repr::App(app) => Some(app),
        }
    }

    #[inline]
    pub fn as_var(&self) -> Option<Var> {
        match self.0 {
            Repr::Var(var) => Some(var),
            Repr::App(_) => None,
        }
    }

    #[inline]
    pub fn root(&self) -> Option<Symbol> {
        self.application().map(|app| app.symbol)
    }

    /// The number of symbols and variables when written out, saturating.
    #[inline]
    pub fn size(&self) -> usize {
        self.application().map_or(1, |app| app.size)
    }

    /// The number of nodes on the longest branch.
    #[inline]
    pub fn depth(&self) -> usize {
        self.application().map_or(1, |app| app.depth)
    }

    #[inline]
    pub fn is_ground(&self) -> bool {
        self.application().is_some_and(|app| app.ground)
    }

    /// Every subterm occurrence, this term first, from left to right.
    pub fn subterms(&self) -> impl Iterator<Item = &Term> {
        let mut first = Some(self);
        let mut pending = SmallVec::<[&Term; 8]>::new();
        std::iter::from_fn(move || {
            let term = first.take().or_else(|| pending.pop())?;
            pending.extend(term.args().iter().rev());
            Some(term)
        })
    }

    /// Every subterm occurrence with its position, in the order of [`Term::subterms`].
    pub fn positions(&self) -> impl Iterator<Item = (Position, &Term)> {
        let mut pending = vec![(Position::new(), self)];
        std::iter::from_fn(move || {
            let (position, term) = pending.pop()?;
            for (index, arg) in term.args().iter().enumerate().rev() {
                pending.push(([&position[..], &[index]].concat(), arg));
            }
            Some((position, term))
        })
    }

    /// Every occurrence of a variable, from left to right.
    pub fn vars(&self) -> impl Iterator<Item = Var> {
        self.subterms().filter_map(Term::as_var)
    }

    /// Every occurrence of a function symbol, from left to right.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.subterms().filter_map(Term::root)
    }

    /// Whether no variable occurs twice.
    pub fn is_linear(&self) -> bool {
        let mut seen = Set::default();
        self.vars().all(|var| seen.insert(var))
    }

    pub fn at(&self, position: &[usize]) -> Option<&Term> {
        position
            .iter()
            .try_fold(self, |term, &index| term.args().get(index))
    }

    /// This term with `replacement` at `position`, if that position exists.
    pub fn replace_at(&self, position: &[usize], replacement: Term) -> Option<Term> {
        let Some((&index, below)) = position.split_first() else {
            return Some(replacement);
        };
        let mut args = self.args().to_vec();
        args[index] = self.args().get(index)?.replace_at(below, replacement)?;
        Some(Term::app(self.root()?, args))
    }

    /// This term with every variable replaced, from left to right.
    #[must_use]
    pub fn map_vars(&self, replace: &mut impl FnMut(Var) -> Term) -> Term {
        match self.view() {
            View::Var(var) => replace(var),
            View::App(..) if self.is_ground() => self.clone(),
            View::App(symbol, args) => {
                Term::app(symbol, args.iter().map(|arg| arg.map_vars(replace)))
            }
        }
    }

    #[must_use]
    pub fn apply(&self, substitution: &Substitution) -> Term {
        self.map_vars(&mut |var| substitution.get(&var).cloned().unwrap_or(Term::var(var)))
    }

    /// The term t♯: this term with its root marked. A variable stays.
    #[must_use]
    pub fn marked(&self) -> Term {
        match self.view() {
            View::Var(_) => self.clone(),
            View::App(symbol, args) => Term::app(symbol.marked(), args.iter().cloned()),
        }
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Repr::Var(left), Repr::Var(right)) => left == right,
            (Repr::App(left), Repr::App(right)) => {
                Arc::ptr_eq(left, right)
                    || (left.hash == right.hash
                        && left.symbol == right.symbol
                        && left.args == right.args)
            }
            _ => false,
        }
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Var(var) => var.hash(state),
            Repr::App(app) => state.write_u64(app.hash),
        }
    }
}
