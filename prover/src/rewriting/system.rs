//! The view of a set of rules that all searches share: the rules of each symbol, who calls whom,
//! and the estimate ICAP of which rules may apply to a term.
//!
//! Throughout, `normal` lists terms whose instances are known to be normal forms: for the right
//! side of a rule, the arguments of its left side. Every variable of the term must occur in them.

use super::{NormalForms, unify};
use popstar_schema::term::{Map, Rule, Set, Substitution, Symbol, Term, Var, View};
use std::sync::{Arc, OnceLock};

// Callers keep their own fresh variables below both ranges.
const FIRST_RENAMED_VAR: u32 = 1 << 30;
const FIRST_CAP_VAR: u32 = 1 << 31;

/// The rule with variables that occur in no rule of a problem.
pub(crate) fn renamed_apart(rule: &Rule) -> Rule {
    let mut seen = Set::default();
    rule.map_vars(&mut |var| {
        Term::var(Var::Fresh(
            FIRST_RENAMED_VAR + seen.insert_full(var).0 as u32,
        ))
    })
}

/// Rules under innermost rewriting. The estimates hold only if all are well-formed.
#[derive(Debug)]
pub(crate) struct System {
    rules: Vec<Rule>,
    renamed: Vec<Rule>,
    by_root: Map<Symbol, Vec<usize>>,
    normal_forms: Arc<NormalForms>,
    /// Most systems are never asked for it.
    call_graph: OnceLock<CallGraph>,
}

#[derive(Debug, Default)]
struct CallGraph {
    callees: Map<Symbol, Set<Symbol>>,
    callers: Map<Symbol, Set<Symbol>>,
}

/// A subterm that may be rewritten at its root, or holds one that may.
#[derive(Debug)]
pub(crate) struct Calls {
    pub symbol: Symbol,
    /// The rules that may apply at the root.
    pub rules: Vec<usize>,
    /// The arguments in which steps may happen.
    pub below: Vec<(usize, Calls)>,
}

impl Calls {
    /// This subterm and those below it.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Calls> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let calls = pending.pop()?;
            pending.extend(calls.below.iter().map(|(_, below)| below));
            Some(calls)
        })
    }
}

impl System {
    pub(crate) fn new(rules: Vec<Rule>, normal_forms: Arc<NormalForms>) -> Self {
        let mut by_root: Map<Symbol, Vec<usize>> = Map::default();
        for (index, rule) in rules.iter().enumerate() {
            if let Some(root) = rule.lhs.root() {
                by_root.entry(root).or_default().push(index);
            }
        }
        Self {
            renamed: rules.iter().map(renamed_apart).collect(),
            rules,
            by_root,
            call_graph: OnceLock::new(),
            normal_forms,
        }
    }

    /// Rules whose own left sides decide what a normal form is.
    pub(crate) fn of<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Self {
        let rules: Vec<Rule> = rules.into_iter().cloned().collect();
        let normal_forms = Arc::new(NormalForms::of(&rules));
        Self::new(rules, normal_forms)
    }

    /// A system that serves only to find [`System::unifiers`].
    pub(crate) fn of_left_sides<'a>(
        left_sides: impl Iterator<Item = &'a Term>,
        normal_forms: Arc<NormalForms>,
    ) -> Self {
        let nothing = Term::app(Symbol::new("", 0), []);
        Self::new(
            left_sides
                .map(|lhs| Rule::new(lhs.clone(), nothing.clone()))
                .collect(),
            normal_forms,
        )
    }

    pub(crate) fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The rule in the variables that the unifiers of [`System::unifiers`] speak of.
    pub(crate) fn renamed(&self, index: usize) -> &Rule {
        &self.renamed[index]
    }

    pub(crate) fn normal_forms(&self) -> &Arc<NormalForms> {
        &self.normal_forms
    }

    /// The indices of the rules with this root.
    pub(crate) fn defining(&self, symbol: Symbol) -> &[usize] {
        self.by_root.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The roots of the left sides, in the order of the rules.
    pub(crate) fn defined(&self) -> impl Iterator<Item = Symbol> {
        self.by_root.keys().copied()
    }

    pub(crate) fn is_defined(&self, symbol: Symbol) -> bool {
        self.by_root.contains_key(&symbol)
    }

    /// The defined symbols on the right of the rules of `symbol`.
    pub(crate) fn callees(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        let callees = self.call_graph().callees.get(&symbol);
        callees.into_iter().flatten().copied()
    }

    /// The symbols that have `symbol` among their callees.
    pub(crate) fn callers(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        let callers = self.call_graph().callers.get(&symbol);
        callers.into_iter().flatten().copied()
    }

    fn call_graph(&self) -> &CallGraph {
        self.call_graph.get_or_init(|| {
            let mut graph = CallGraph::default();
            for rule in &self.rules {
                let Some(caller) = rule.lhs.root() else {
                    continue;
                };
                for callee in rule.rhs.symbols().filter(|&it| self.is_defined(it)) {
                    graph.callees.entry(caller).or_default().insert(callee);
                    graph.callers.entry(callee).or_default().insert(caller);
                }
            }
            graph
        })
    }

    pub(crate) fn is_constructor_term(&self, term: &Term) -> bool {
        term.root().is_none_or(|root| !self.is_defined(root)) && self.has_constructor_args(term)
    }

    pub(crate) fn has_constructor_args(&self, term: &Term) -> bool {
        term.args().iter().all(|arg| self.is_constructor_term(arg))
    }

    /// The rules that unify with `term` so that their arguments and `normal` stay normal forms.
    pub(crate) fn unifiers(
        &self,
        term: &Term,
        normal: &[Term],
    ) -> impl Iterator<Item = (usize, Substitution)> {
        let candidates = term.root().map_or(&[][..], |root| self.defining(root));
        candidates.iter().filter_map(move |&index| {
            let lhs = &self.renamed[index].lhs;
            let unifier = unify(term, lhs)?;
            let stays_normal = |term: &Term| self.normal_forms.is_normal(&term.apply(&unifier));
            lhs.args()
                .iter()
                .chain(normal)
                .all(stays_normal)
                .then_some((index, unifier))
        })
    }

    /// `term` with a fresh variable for each proper subterm that may be rewritten. For the edges
    /// of a dependency graph, ask a system of the pairs for the [`System::unifiers`] of this.
    pub(crate) fn cap_arguments(&self, term: &Term, normal: &[Term]) -> Term {
        self.analyse(term, normal, &mut { FIRST_CAP_VAR }).0
    }

    /// Where steps may happen in `term`, and by which rules. `None` if nowhere.
    pub(crate) fn calls(&self, term: &Term, normal: &[Term]) -> Option<Calls> {
        self.analyse(term, normal, &mut { FIRST_CAP_VAR }).1
    }

    /// The calls in the right side of `rule`.
    pub(crate) fn calls_of(&self, rule: &Rule) -> Option<Calls> {
        self.calls(&rule.rhs, rule.lhs.args())
    }

    fn analyse(&self, term: &Term, normal: &[Term], next_var: &mut u32) -> (Term, Option<Calls>) {
        let View::App(symbol, args) = term.view() else {
            return (term.clone(), None);
        };
        let mut below = Vec::new();
        let mut capped_args = Vec::new();
        for (index, arg) in args.iter().enumerate() {
            let (capped, calls) = self.analyse(arg, normal, next_var);
            if calls.as_ref().is_some_and(|calls| !calls.rules.is_empty()) {
                *next_var += 1;
                capped_args.push(Term::var(Var::Fresh(*next_var)));
            } else {
                capped_args.push(capped);
            }
            below.extend(calls.map(|calls| (index, calls)));
        }
        let capped = if below.is_empty() {
            term.clone()
        } else {
            Term::app(symbol, capped_args)
        };
        let rules: Vec<usize> = self
            .unifiers(&capped, normal)
            .map(|(index, _)| index)
            .collect();
        let active = !rules.is_empty() || !below.is_empty();
        (
            capped,
            active.then_some(Calls {
                symbol,
                rules,
                below,
            }),
        )
    }
}
