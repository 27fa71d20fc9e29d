//! The parts of a dependency tuple or pair: a rule `l -> com(t1, …, tk)` or `l -> t1`, where l and
//! each ti have a marked root. The ti are its *calls*, and `com` is a *compound symbol*.

use popstar_schema::term::{Rule, Symbol, Term};

pub(crate) fn calls(tuple: &Rule) -> &[Term] {
    match compound(tuple) {
        Some(_) => tuple.rhs.args(),
        None => std::slice::from_ref(&tuple.rhs),
    }
}

pub(crate) fn compound(tuple: &Rule) -> Option<Symbol> {
    tuple.rhs.root().filter(|root| root.marks() == 0)
}
