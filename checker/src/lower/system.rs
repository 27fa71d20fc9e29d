//! What a lower bound may assume of a problem: its very rules, normal forms and start terms.

use super::violation::LowerViolation;
use crate::meter::Meter;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::term::{Map, Rule, Set, Substitution, Symbol, Term, Var, View};
use popstar_schema::{Problem, StartTerms, limits};

/// The size of any term that a proof leads to.
pub(super) const MAX_TERM_SIZE: usize = 100_000;

pub(super) struct System<'a> {
    problem: &'a Problem,
    left_sides: Map<Symbol, Vec<&'a Term>>,
    /// Each rule, and whether it is strict.
    rules: Map<&'a Rule, bool>,
    meter: &'a Meter,
}

impl<'a> System<'a> {
    pub(super) fn of(problem: &'a Problem, meter: &'a Meter) -> Result<Self> {
        let mut left_sides: Map<Symbol, Vec<&Term>> = Map::default();
        for rule in problem.rules() {
            let root = rule
                .lhs
                .root()
                .ok_or_else(|| LowerViolation::VariableLeftSide { rule: rule.clone() })?;
            left_sides.entry(root).or_default().push(&rule.lhs);
        }
        let weak = problem.weak.iter().map(|rule| (rule, false));
        let rules = weak
            .chain(problem.strict.iter().map(|rule| (rule, true)))
            .collect();
        Ok(Self {
            problem,
            left_sides,
            rules,
            meter,
        })
    }

    pub(super) fn weak_rules(&self) -> &[Rule] {
        &self.problem.weak
    }

    pub(super) fn is_strict(&self, rule: &Rule) -> Result<bool> {
        let strict = self.rules.get(rule).copied();
        strict.ok_or_else(|| LowerViolation::UnknownRule { rule: rule.clone() }.into())
    }

    pub(super) fn spend(&self, work: usize) -> Result {
        self.meter.spend(work)
    }

    /// Call this on each new term before walking it.
    pub(super) fn admit(&self, term: Term) -> Result<Term> {
        let term = bounded(term)?;
        self.spend(term.size())?;
        Ok(term)
    }

    pub(super) fn is_constructor(&self, symbol: Symbol) -> bool {
        !self.left_sides.contains_key(&symbol)
    }

    pub(super) fn is_constructor_term(&self, term: &Term) -> bool {
        term.symbols().all(|symbol| self.is_constructor(symbol))
    }

    pub(super) fn check_context(&self, context: &Term, var: Var) -> Result {
        let holes = context.vars().filter(|&other| other == var).count();
        require!(
            holes == 1 && context.root().is_some() && self.is_constructor_term(context),
            LowerViolation::NotContext {
                context: context.clone(),
                var
            }
        );
        Ok(())
    }

    /// A term is inert if it stays a normal form whatever normal forms replace its variables.
    pub(super) fn check_inert(&self, term: &Term) -> Result {
        self.spend(term.size())?;
        for subterm in term.subterms() {
            let left_sides = subterm.root().and_then(|root| self.left_sides.get(&root));
            for lhs in left_sides.into_iter().flatten() {
                self.spend(lhs.size() + subterm.size())?;
                require!(
                    !may_match(lhs, subterm, &mut Map::default()),
                    LowerViolation::NotInert {
                        term: subterm.clone()
                    }
                );
            }
        }
        Ok(())
    }

    /// The term must be basic for the rules, and also a start term as the problem states them.
    pub(super) fn check_start_term(&self, term: &Term) -> Result {
        let mut below = term.symbols().skip(1);
        let is_start = term.root().is_some_and(|root| {
            let is_stated = match &self.problem.start_terms {
                StartTerms::Basic(None) | StartTerms::All(None) => {
                    let known: Set<Symbol> = self.problem.rules().flat_map(Rule::symbols).collect();
                    below.all(|symbol| known.contains(&symbol))
                }
                StartTerms::Basic(Some(signature)) => {
                    signature.defined.contains(&root)
                        && below.all(|symbol| signature.constructors.contains(&symbol))
                }
                StartTerms::All(Some(symbols)) => {
                    term.symbols().all(|symbol| symbols.contains(&symbol))
                }
            };
            is_stated
                && self.left_sides.contains_key(&root)
                && term.args().iter().all(|arg| self.is_constructor_term(arg))
        });
        require!(
            is_start,
            LowerViolation::NotStartTerm { term: term.clone() }
        );
        require!(
            self.problem.declared_sorts.is_empty() || self.is_well_sorted(term),
            LowerViolation::IllSorted { term: term.clone() }
        );
        Ok(())
    }

    fn is_well_sorted(&self, term: &Term) -> bool {
        let types: Map<Symbol, _> = self
            .problem
            .declared_sorts
            .iter()
            .map(|entry| (entry.symbol, entry))
            .collect();
        let mut var_sorts: Map<Var, &String> = Map::default();
        let mut pending = vec![(term, None)];
        while let Some((term, expected)) = pending.pop() {
            let sort = match (term.view(), expected) {
                (View::Var(var), Some(expected)) => *var_sorts.entry(var).or_insert(expected),
                (View::App(symbol, args), _)
                    if types
                        .get(&symbol)
                        .is_some_and(|entry| entry.args.len() == args.len()) =>
                {
                    pending.extend(args.iter().zip(types[&symbol].args.iter().map(Some)));
                    &types[&symbol].result
                }
                _ => return false,
            };
            if expected.is_some_and(|expected| expected != sort) {
                return false;
            }
        }
        true
    }
}

pub(super) fn at_most(value: usize, what: &'static str, limit: usize) -> Result {
    require!(value <= limit, Unsupported::TooLarge(what));
    Ok(())
}

pub(super) fn bounded(term: Term) -> Result<Term> {
    at_most(term.size(), "a term", MAX_TERM_SIZE)?;
    at_most(term.depth(), "a term", limits::TERM_DEPTH)?;
    Ok(term)
}

/// False only if no instance of `term` is an instance of `lhs`.
fn may_match<'t>(lhs: &Term, term: &'t Term, bound: &mut Map<Var, &'t Term>) -> bool {
    match (lhs.view(), term.view()) {
        (View::Var(var), _) => may_be_equal(bound.entry(var).or_insert(term), term),
        (_, View::Var(_)) => true,
        (View::App(f, patterns), View::App(g, args)) => {
            f == g
                && patterns
                    .iter()
                    .zip(args)
                    .all(|(pattern, arg)| may_match(pattern, arg, bound))
        }
    }
}

fn may_be_equal(left: &Term, right: &Term) -> bool {
    match (left.view(), right.view()) {
        (View::App(f, lefts), View::App(g, rights)) => {
            f == g
                && lefts
                    .iter()
                    .zip(rights)
                    .all(|(left, right)| may_be_equal(left, right))
        }
        _ => true,
    }
}

/// Extends `instance` so that it turns `pattern` into `term`, if it can.
pub(super) fn extend_match(pattern: &Term, term: &Term, instance: &mut Substitution) -> bool {
    match pattern.view() {
        View::Var(var) => instance.entry(var).or_insert_with(|| term.clone()) == term,
        View::App(symbol, args) => {
            term.root() == Some(symbol)
                && args
                    .iter()
                    .zip(term.args())
                    .all(|(pattern, arg)| extend_match(pattern, arg, instance))
        }
    }
}
