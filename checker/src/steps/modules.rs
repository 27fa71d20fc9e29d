//! Modules: each function is bounded with only the rules that it reaches.
//!
//! ```text
//! ⊢ S₁/W₁ from F₁ : g₁   …   ⊢ Sₖ/Wₖ from Fₖ : gₖ      innermost runtime complexity,  Sᵢ/Wᵢ is the
//! ───────────────────────────────────────────────      slice of Fᵢ and well-formed,  each start
//! ⊢ S/W : g₁ + … + gₖ                                  symbol is in some Fᵢ or is a dispatcher
//! ```
//!
//! The *slice* of some functions has their rules, the rules of every symbol in those, and so on. It
//! is a problem of its own: it is innermost, and its start terms call one of the functions on terms
//! over variables and the slice's symbols without rules.
//!
//! A *dispatcher* has well-formed rules. Each symbol with rules in their right sides is in some Fᵢ
//! or is an earlier dispatcher, and has no symbol with rules below it.
//!
//! **Reason.** Call a term a *value* if none of its symbols has rules. We bound the call of each
//! function on any values. In a call of Fᵢ, replace the largest subterms whose root is not in the
//! slice by variables, equal ones by the same. That gives a start term of the slice that is no larger.
//! No rule of the slice can tell the two apart and no other rule ever applies, so they have the same
//! derivations. A dispatcher takes at most one step, to a context without rules around a bounded
//! number of calls on values of linear size. These calls run independently of each other.
//!
//! **Example.**
//!
//! ```text
//! main(x) → pair(half(x), len(x))     half(s(s(x))) → s(half(x))     len(cons(y, x)) → s(len(x))
//! One module bounds half with the second rule, and one bounds len with the third.
//! main is a dispatcher. It would be none with the right side half(len(x)).
//! ```

use super::Inference;
use crate::meter::{Meter, size_of};
use crate::rewriting::{NormalForms, Slicer};
use crate::state::{RULE_COPY, Start, State, require_room_to_wait, require_well_formed};
use crate::violation::{Condition, Result, require};
use popstar_schema::StartSignature;
use popstar_schema::proof::Module;
use popstar_schema::term::{Set, Symbol, Term};
use std::rc::Rc;
use thiserror::Error;

#[derive(Debug, Error)]
pub(crate) enum ModulesViolation {
    #[error("no rule defines {0}")]
    NoFunction(Symbol),
    #[error("the dispatcher {dispatcher} calls {callee}, which has no bound before it")]
    UnboundedCallee { dispatcher: Symbol, callee: Symbol },
    #[error("the dispatcher {dispatcher} passes the result of a call to {call}")]
    NestedCall { dispatcher: Symbol, call: Term },
    #[error("the start symbol {0} is in no module, and is no dispatcher")]
    Uncovered(Symbol),
}

impl Condition for ModulesViolation {}

use ModulesViolation::*;

pub(super) fn check(
    modules: &[Module],
    dispatchers: &[Symbol],
    state: &State,
    meter: &Meter,
) -> Result<Inference> {
    state.require_innermost(meter)?;
    let start = state.require_value_arguments()?;
    let slicer = Slicer::new(state.rules()).expect("no left side is a variable");
    let (mut problems, mut bytes) = (Vec::new(), 0);
    for module in modules {
        let slice = slice(&module.functions, &slicer, state.strict.len(), meter)?;
        // Each slice has an index of its own, which takes far more memory than work.
        bytes += slice.bytes();
        require_room_to_wait(bytes)?;
        problems.push(slice);
    }
    let functions = modules.iter().flat_map(|module| &module.functions);
    let mut bounded: Set<Symbol> = functions.copied().collect();
    for &dispatcher in dispatchers {
        require_dispatcher(dispatcher, &bounded, &slicer, meter)?;
        bounded.insert(dispatcher);
    }
    for &root in start.defined.iter().filter(|&&root| slicer.defines(root)) {
        require!(bounded.contains(&root), Uncovered(root));
    }
    Ok(Inference::sum(problems))
}

/// The problem of a module. The first `strict` rules of the slicer are the strict ones.
pub(crate) fn slice(
    functions: &[Symbol],
    slicer: &Slicer,
    strict: usize,
    meter: &Meter,
) -> Result<State> {
    for &function in functions {
        require!(slicer.defines(function), NoFunction(function));
    }
    let slice = slicer.slice(functions, meter)?;
    let rules = || slice.rules.iter().map(|&(_, rule)| rule);
    require_well_formed(rules())?;
    meter.spend(2 * RULE_COPY * slice.rules.len())?;
    let (strict, weak) = slice.split_at(strict);
    let left_sides = rules().map(|rule| rule.lhs.clone()).collect();
    Ok(State {
        strict,
        weak,
        normal_forms: Rc::new(NormalForms::new(left_sides)),
        start: Rc::new(Start::Basic(StartSignature {
            constructors: slice.constructors,
            defined: functions.iter().copied().collect(),
        })),
        inner: Rc::default(),
        known: Set::default(),
    })
}

fn require_dispatcher(
    dispatcher: Symbol,
    bounded: &Set<Symbol>,
    slicer: &Slicer,
    meter: &Meter,
) -> Result {
    require!(slicer.defines(dispatcher), NoFunction(dispatcher));
    meter.spend(size_of(slicer.rules_of(dispatcher)).saturating_mul(3))?;
    require_well_formed(slicer.rules_of(dispatcher))?;
    for call in slicer.rules_of(dispatcher).flat_map(|it| it.rhs.subterms()) {
        let Some(callee) = call.root().filter(|&root| slicer.defines(root)) else {
            continue;
        };
        require!(
            bounded.contains(&callee),
            UnboundedCallee { dispatcher, callee }
        );
        require!(
            !call.symbols().skip(1).any(|symbol| slicer.defines(symbol)),
            NestedCall {
                dispatcher,
                call: call.clone()
            }
        );
    }
    Ok(())
}
