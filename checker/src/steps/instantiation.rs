//! Instantiation. A node with a parent is an instance of the tuple under the unifier of that edge.
//! A node at the root needs a basic left side, and the tuple itself. A copy under a new start
//! symbol serves there, and has no predecessor.

use super::shared::transformation::{Case, Task};
use crate::rewriting::{Scope, instantiate, match_term};
use crate::state::{Start, State};
use crate::tuples::{TupleViolation, Tuples};
use crate::violation::{Result, require};
use popstar_schema::term::{Rule, Symbol, Term};
use std::rc::Rc;

pub(super) fn instantiation(task: &Task, start_symbol: Option<Symbol>) -> Result {
    let lhs = &task.tuple.lhs;
    for caller in task.tuples.rules() {
        let mut scope = Scope::new(&caller.lhs);
        let calls = task.tuples.components(caller).iter();
        for call in calls.filter(|call| call.root() == lhs.root()) {
            let call = task.estimator.cap_args(&mut scope, call)?;
            if let Some(unifier) = task.estimator.unifier(&scope, &call, lhs)? {
                let redex = instantiate(&call, &unifier, task.meter)?;
                let matcher = match_term(lhs, &redex, task.meter)?;
                let matcher = matcher.expect("the unifier gives an instance of the left side");
                task.require_covered(task.instance(&task.case(), &matcher)?)?;
            }
        }
    }
    if task.state.start.contains(lhs) {
        let copy = |symbol| Term::app(symbol, lhs.args().iter().cloned());
        task.require_covered(Case {
            lhs: start_symbol.map_or_else(|| lhs.clone(), copy),
            ..task.case()
        })?;
    }
    Ok(())
}

pub(super) fn add_start_symbol(
    symbol: Symbol,
    tuple: &Rule,
    tuples: &Tuples,
    state: &mut State,
) -> Result {
    let mut signature = state.require_runtime()?.clone();
    require!(
        symbol.arity() == tuple.lhs.args().len(),
        TupleViolation::StartSymbolNotFresh(symbol)
    );
    tuples.shape.add_start_symbol(symbol, &mut signature)?;
    state.start = Rc::new(Start::Basic(signature));
    Ok(())
}
