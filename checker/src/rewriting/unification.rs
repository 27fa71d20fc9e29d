//! Matching and unification, in polynomial time.

use crate::memory::MOST_COPIED;
use crate::meter::Meter;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::limits::TERM_DEPTH;
use popstar_schema::term::{Map, Rule, Set, Substitution, Term, Var, View};
use std::ptr;

/// Keeps recursion over computed terms within the stack.
const COMPUTED_DEPTH: usize = 4 * TERM_DEPTH;
/// The work of setting up a unification, and of keeping what follows from it.
const UNIFICATION: usize = 32;

/// Call this before renaming or instantiating terms, as that unfolds what they share.
pub(crate) fn require_copyable<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Result {
    let copied = terms.into_iter().filter(|term| !term.is_ground());
    require!(
        copied.map(Term::size).fold(0, usize::saturating_add) <= MOST_COPIED,
        Unsupported::TooLarge("a term")
    );
    Ok(())
}

/// The substitution that turns `pattern` into `term`, whose variables count as constants.
pub(crate) fn match_term(
    pattern: &Term,
    term: &Term,
    meter: &Meter,
) -> Result<Option<Substitution>> {
    let mut matcher = Substitution::default();
    Ok(extend_matcher(pattern, term, &mut matcher, meter)?.then_some(matcher))
}

/// Whether the matcher can be extended to this pair. It lists variables as they first occur.
pub(crate) fn extend_matcher(
    pattern: &Term,
    term: &Term,
    matcher: &mut Substitution,
    meter: &Meter,
) -> Result<bool> {
    meter.spend(1)?;
    if let Some(var) = pattern.as_var() {
        let Some(earlier) = matcher.insert(var, term.clone()) else {
            return Ok(true);
        };
        meter.spend(term.size())?;
        return Ok(earlier == *term);
    }
    if pattern.root() != term.root() {
        return Ok(false);
    }
    for (pattern, term) in pattern.args().iter().zip(term.args()) {
        if !extend_matcher(pattern, term, matcher, meter)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Applies a substitution, and pays for one walk over the result.
pub(crate) fn instantiate(term: &Term, by: &Substitution, meter: &Meter) -> Result<Term> {
    let instance = term.apply(by);
    meter.spend(instance.size())?;
    require!(
        instance.depth() <= COMPUTED_DEPTH,
        Unsupported::TooLarge("a term")
    );
    Ok(instance)
}

/// Whether the terms have different symbols at some position, so that no renaming unifies them.
pub(super) fn clash(left: &Term, right: &Term, meter: &Meter) -> Result<bool> {
    meter.spend(1)?;
    if let (Some(left), Some(right)) = (left.root(), right.root())
        && left != right
    {
        return Ok(true);
    }
    for (left, right) in left.args().iter().zip(right.args()) {
        if clash(left, right, meter)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The most general unifier. Its terms share subterms and may be huge when written out, so apply
/// it with [`instantiate`].
pub(crate) fn unify(left: &Term, right: &Term, meter: &Meter) -> Result<Option<Substitution>> {
    meter.spend(UNIFICATION)?;
    let mut bindings: Map<Var, &Term> = Map::default();
    // Solving no equation twice keeps this polynomial, and finite if the bindings have a cycle.
    let mut solved = Set::default();
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        meter.spend(1)?;
        let value = |term: &Term| bindings.get(&term.as_var()?).copied();
        match (value(left), value(right), left.view(), right.view()) {
            (None, None, View::Var(x), View::Var(y)) if x == y => {}
            (None, None, _, View::Var(var)) => _ = bindings.insert(var, left),
            (None, None, View::Var(var), _) => _ = bindings.insert(var, right),
            (None, None, View::App(f, these), View::App(g, those)) => {
                if f != g {
                    return Ok(None);
                }
                pending.extend(these.iter().zip(those));
            }
            (left_value, right_value, ..) => {
                meter.spend(UNIFICATION)?;
                if solved.insert((ptr::from_ref(left), ptr::from_ref(right))) {
                    pending.push((left_value.unwrap_or(left), right_value.unwrap_or(right)));
                }
            }
        }
    }
    let mut resolver = Resolver {
        bindings: &bindings,
        values: Map::default(),
        meter,
    };
    let entry = |&var: &Var| Ok(resolver.resolve(&Term::var(var), 0)?.map(|to| (var, to)));
    bindings.keys().map(entry).collect()
}

/// Applies bindings to each other until no bound variable is left.
struct Resolver<'a> {
    bindings: &'a Map<Var, &'a Term>,
    /// `None` while the variable is being resolved: meeting it then fails the occurs check.
    values: Map<Var, Option<Term>>,
    meter: &'a Meter,
}

impl Resolver<'_> {
    fn resolve(&mut self, term: &Term, depth: usize) -> Result<Option<Term>> {
        self.meter.spend(1)?;
        require!(depth <= COMPUTED_DEPTH, Unsupported::TooLarge("a term"));
        match term.view() {
            View::App(..) if term.is_ground() => Ok(Some(term.clone())),
            View::App(symbol, args) => {
                let args = args.iter().map(|arg| self.resolve(arg, depth + 1));
                let Some(args) = args.collect::<Result<Option<Vec<_>>>>()? else {
                    return Ok(None);
                };
                let term = Term::app(symbol, args);
                require!(
                    term.depth() <= COMPUTED_DEPTH,
                    Unsupported::TooLarge("a term")
                );
                Ok(Some(term))
            }
            View::Var(var) => {
                let Some(binding) = self.bindings.get(&var) else {
                    return Ok(Some(term.clone()));
                };
                if let Some(value) = self.values.get(&var) {
                    return Ok(value.clone());
                }
                self.values.insert(var, None);
                let value = self.resolve(binding, depth + 1)?;
                self.values.insert(var, value.clone());
                Ok(value)
            }
        }
    }
}

/// A supply of variables that some given terms lack.
#[derive(Clone)]
pub(crate) struct FreshVars(u32);

impl FreshVars {
    pub(crate) fn avoiding<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Self {
        let vars = terms.into_iter().flat_map(Term::vars);
        let numbers = vars.map(|var| match var {
            Var::Fresh(number) => number,
            Var::Named(_) => 0,
        });
        Self(numbers.max().unwrap_or(0))
    }

    pub(crate) fn take(&mut self) -> Term {
        self.0 += 1;
        Term::var(Var::Fresh(self.0))
    }

    /// The left side is renamed just as [`Self::rename`] would.
    pub(crate) fn rename_rule(&mut self, rule: &Rule) -> Rule {
        rule.map_vars(&mut self.renaming())
    }

    pub(crate) fn rename(&mut self, term: &Term) -> Term {
        term.map_vars(&mut self.renaming())
    }

    fn renaming(&mut self) -> impl FnMut(Var) -> Term {
        let mut names = Substitution::default();
        move |var| names.entry(var).or_insert_with(|| self.take()).clone()
    }
}
