//! A helper is recursive only through other functions, like the `if` of a loop. Its callers unfold
//! it, and so see the outcome of a test together with the branch that it selects.

use super::program::{Program, root};
use super::types::Types;
use popstar_schema::term::{Map, Set, Symbol};

/// Removes functions from each group's call graph for as long as that leaves every cycle a node.
/// Those that take apart the outcome of a test go first, and then those with the fewest rules.
pub(super) fn choose(program: &Program, types: &Types) -> Set<Symbol> {
    let testing = testing(program, types);
    let mut helpers = Set::default();
    for group in program.groups.iter().filter(|group| group.len() > 1) {
        let members: Set<Symbol> = group.iter().copied().collect();
        let called = |f: &Symbol| {
            let callees = program.functions[f].callees();
            (*f, callees.filter(|it| members.contains(it)).collect())
        };
        let mut callees: Map<Symbol, Set<Symbol>> = group.iter().map(called).collect();
        let mut candidates = group.clone();
        candidates.sort_by_key(|f| (!testing.contains(f), program.functions[f].clauses.len()));
        for candidate in candidates {
            if callees[&candidate].contains(&candidate) {
                continue;
            }
            let onward = callees.swap_remove(&candidate).unwrap_or_default();
            for called in callees.values_mut() {
                if called.swap_remove(&candidate) {
                    called.extend(&onward);
                }
            }
            helpers.insert(candidate);
        }
    }
    helpers
}

/// The functions that match what a caller passes on against flags, options or pairs.
fn testing(program: &Program, types: &Types) -> Set<Symbol> {
    let mut testing = Set::default();
    for clause in program.functions.values().flat_map(|it| &it.clauses) {
        for call in &clause.calls {
            for (position, arg) in call.term.args().iter().enumerate() {
                if arg.as_var().is_some()
                    && program.callee(call).expected_at(position).next().is_some()
                    && types.nesting(root(call), position).next().is_none()
                {
                    testing.insert(root(call));
                }
            }
        }
    }
    testing
}
