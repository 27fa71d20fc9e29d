//! The cases of a contract's proof, and the two ways to refine one.
//!
//! A case stands for each choice of terms for its variables that respects the exclusions, together
//! with an evaluation of each call to its result.

use super::ContractViolation::NotACall;
use super::algebra::{number, variable};
use super::program::{FlatRule, Program};
use super::violation::look_up;
use crate::memory::MOST_COPIED;
use crate::meter::Meter;
use crate::rewriting::{instantiate, unify};
use crate::violation::{Result, Unsupported, require};
use popstar_schema::proof::contracts::Call;
use popstar_schema::term::{Set, Substitution, Symbol, Term, Var, View};
use std::sync::LazyLock;

/// The work of copying one symbol.
const COPY: usize = 8;

/// Its variables are numbered as they first occur in the values, and then in the calls.
#[derive(Clone)]
pub(super) struct Case {
    /// For each variable of the contract.
    pub values: Vec<Term>,
    /// Each with its owner: the call of the contract that it is a part of.
    pub calls: Vec<(Call, usize)>,
    /// For each call of the contract, the strict steps that are unfolded.
    pub steps: Vec<i64>,
    /// For each variable, the symbols that are not its root.
    pub excluded: Vec<Set<Symbol>>,
    pub is_unfolded: bool,
    /// The symbols in this case and in those that it refines, which are all in memory.
    kept: usize,
}

/// A way to evaluate a call.
#[derive(Clone, Copy)]
pub(super) enum Branch<'a> {
    Rule(&'a FlatRule),
    Stop,
}

impl Case {
    /// The case that covers all evaluations of the calls.
    pub(super) fn of(calls: &[Call], program: &Program, meter: &Meter) -> Result<Self> {
        for Call { term, .. } in calls {
            require!(program.function(term).is_some(), NotACall(term.clone()));
        }
        let mut case = Self {
            values: Vec::new(),
            calls: calls.iter().cloned().zip(0..).collect(),
            steps: vec![0; calls.len()],
            excluded: Vec::new(),
            is_unfolded: false,
            kept: 0,
        };
        let variables = case.renumber(meter)?.len();
        case.values = (0..variables).map(variable).collect();
        case.excluded = vec![Set::default(); variables];
        Ok(case)
    }

    pub(super) fn variables(&self) -> usize {
        self.excluded.len()
    }

    /// The ways to evaluate a call, before unification rules some out.
    pub(super) fn branches<'a>(
        &self,
        call: usize,
        program: &'a Program,
        meter: &Meter,
    ) -> Result<impl Iterator<Item = Branch<'a>> + use<'a>> {
        let term = &look_up(&self.calls, call, "call")?.0.term;
        let function = program.function(term).expect("a case has only calls");
        let stop = function.may_stop(term, meter)?.then_some(Branch::Stop);
        Ok(function.rules.iter().map(Branch::Rule).chain(stop))
    }

    /// The case in which the call takes one of its [`Self::branches`], unless it cannot.
    pub(super) fn unfold(
        &self,
        call: usize,
        branch: Branch,
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let (unfolded, owner) = &self.calls[call];
        let apart = |call: &Call| -> Result<Call> {
            meter.spend(COPY * (call.term.size() + call.result.size()))?;
            let shift = &mut |var| variable(self.variables() + number(var));
            let (term, result) = (call.term.map_vars(shift), call.result.map_vars(shift));
            Ok(Call { term, result })
        };
        let unifier = match branch {
            Branch::Rule(rule) => unify(&pair(unfolded), &pair(&apart(&rule.head)?), meter)?,
            Branch::Stop => unify(&unfolded.term, &unfolded.result, meter)?,
        };
        let Some(unifier) = unifier else {
            return Ok(None);
        };
        let mut case = self.copy(meter)?;
        case.is_unfolded = true;
        case.calls.remove(call);
        if let Branch::Rule(rule) = branch {
            case.steps[*owner] += i64::from(rule.is_strict);
            for call in &rule.calls {
                case.calls.push((apart(call)?, *owner));
            }
        }
        case.instance(&unifier, meter)
    }

    /// The case in which the variable has this root.
    pub(super) fn with_root(&self, index: usize, root: Symbol, meter: &Meter) -> Result<Self> {
        look_up(&self.excluded, index, "variable")?;
        let mut case = self.copy(meter)?;
        case.excluded[index].clear();
        meter.spend(COPY * root.arity())?;
        let value = Term::app(root, (self.variables()..).take(root.arity()).map(variable));
        let binding = Substitution::from_iter([(Var::Fresh(index as u32), value)]);
        let case = case.instance(&binding, meter)?;
        Ok(case.expect("the variable has no exclusion"))
    }

    /// The case in which the variable has another root, or none.
    pub(super) fn without_root(&self, index: usize, root: Symbol, meter: &Meter) -> Result<Self> {
        look_up(&self.excluded, index, "variable")?;
        let mut case = self.copy(meter)?;
        case.excluded[index].insert(root);
        Ok(case)
    }

    fn copy(&self, meter: &Meter) -> Result<Self> {
        let exclusions: usize = self.excluded.iter().map(|set| 1 + set.len()).sum();
        let mut copy = self.clone();
        let entries = self.values.len() + self.calls.len() + self.steps.len();
        copy.keep(entries + exclusions, meter)?;
        Ok(copy)
    }

    fn keep(&mut self, symbols: usize, meter: &Meter) -> Result {
        self.kept = self.kept.saturating_add(symbols);
        require!(self.kept <= MOST_COPIED, Unsupported::TooLarge("a case"));
        meter.spend(COPY * symbols)
    }

    /// The case under a substitution, unless that breaks an exclusion.
    fn instance(mut self, by: &Substitution, meter: &Meter) -> Result<Option<Self>> {
        let mut moved = Vec::new();
        for (index, symbols) in std::mem::take(&mut self.excluded).into_iter().enumerate() {
            match variable(index).apply(by).view() {
                View::Var(var) => moved.push((var, symbols)),
                View::App(root, _) if symbols.contains(&root) => return Ok(None),
                View::App(..) => {}
            }
        }
        for term in self.terms() {
            *term = instantiate(term, by, meter)?;
        }
        let variables = self.renumber(meter)?;
        self.excluded = vec![Set::default(); variables.len()];
        for (var, symbols) in moved {
            if let Some(index) = variables.get_index_of(&var) {
                self.excluded[index].extend(symbols);
            }
        }
        Ok(Some(self))
    }

    /// Numbers the variables of the terms, and returns what they were before.
    fn renumber(&mut self, meter: &Meter) -> Result<Set<Var>> {
        let sizes = self.terms().map(|term| term.size());
        let size = sizes.fold(0, usize::saturating_add);
        self.keep(size, meter)?;
        let mut seen = Set::default();
        for term in self.terms() {
            *term = term.map_vars(&mut |var| variable(seen.insert_full(var).0));
        }
        Ok(seen)
    }

    fn terms(&mut self) -> impl Iterator<Item = &mut Term> {
        let calls = self.calls.iter_mut();
        let sides = calls.flat_map(|(call, _)| [&mut call.term, &mut call.result]);
        self.values.iter_mut().chain(sides)
    }
}

/// The term and the result as one term, to unify both at once.
fn pair(call: &Call) -> Term {
    static PAIR: LazyLock<Symbol> = LazyLock::new(|| Symbol::new("=>", 2));
    Term::app(*PAIR, [call.term.clone(), call.result.clone()])
}
