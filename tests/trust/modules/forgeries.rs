//! Changes to a certificate by modules, each aimed at the bound of one function.

use crate::generate::{mutate, pick};
use fastrand::Rng;
use popstar_schema::proof::{Module, Step};
use popstar_schema::term::Symbol;
use popstar_schema::{Certificate, Problem};

pub struct Forgery {
    pub kind: &'static str,
    pub certificate: Certificate,
    /// The function whose bound is most likely to have become false.
    pub target: Symbol,
}

/// Changes the system or the proof of upper bounds, if the drawn change applies.
pub fn of_upper_bounds(original: &Certificate, rng: &mut Rng) -> Option<Forgery> {
    let mut certificate = original.clone();
    let Some(Step::Modules {
        modules,
        dispatchers,
    }) = &mut certificate.upper
    else {
        return None;
    };
    let mut target = rng.choice(original.problem.default_signature().defined)?;
    let (one, other) = (rng.choice(0..modules.len())?, rng.usize(..modules.len()));
    let member = *rng.choice(&modules[one].functions)?;
    let unlist = |modules: &mut [Module], function| {
        (modules.iter_mut()).for_each(|module| module.functions.retain(|&it| it != function));
    };
    let kind = match rng.u32(..10) {
        0 => {
            modules.remove(one);
            target = rng.choice(dispatchers.iter().copied()).unwrap_or(member);
            "a module dropped"
        }
        1 => {
            unlist(modules, member);
            target = member;
            "a function dropped from its module"
        }
        2 | 3 => {
            unlist(modules, target);
            dispatchers.retain(|&it| it != target);
            modules[other].functions.push(target);
            "a function moved to a module"
        }
        4 | 5 => {
            let callers = non_recursive(&original.problem, dispatchers);
            target = rng
                .choice(callers)
                .filter(|_| rng.u32(..4) > 0)
                .unwrap_or(target);
            unlist(modules, target);
            dispatchers.insert(rng.usize(..=dispatchers.len()), target);
            "a function made a dispatcher"
        }
        6 => {
            target = *dispatchers.last()?;
            let moved = dispatchers.remove(rng.usize(..dispatchers.len()));
            if rng.bool() {
                dispatchers.insert(rng.usize(..=dispatchers.len()), moved);
            }
            "a dispatcher dropped or moved"
        }
        7 => {
            let proofs = [&modules[other].proof, &Step::Empty];
            modules[one].proof = pick(rng, &proofs).clone();
            target = member;
            "a module given another proof"
        }
        _ => {
            let changed = mutate(&original.problem, rng);
            let is_new = |rule: &&_| !original.problem.strict.contains(rule);
            let new_root = changed
                .strict
                .iter()
                .find(is_new)
                .and_then(|it| it.lhs.root());
            target = new_root.filter(|_| rng.bool()).unwrap_or(target);
            certificate.problem = changed;
            "modules carried to a changed system"
        }
    };
    Some(Forgery {
        kind,
        certificate,
        target,
    })
}

/// The functions that are no dispatchers, though they call only others.
fn non_recursive(problem: &Problem, dispatchers: &[Symbol]) -> Vec<Symbol> {
    let functions = problem.default_signature().defined;
    let is_candidate = |function: &Symbol| {
        let rules = problem
            .rules()
            .filter(|it| it.lhs.root() == Some(*function));
        let symbols = rules.flat_map(|it| it.rhs.symbols());
        let callees = Vec::from_iter(symbols.filter(|it| functions.contains(it)));
        !callees.is_empty() && !callees.contains(function) && !dispatchers.contains(function)
    };
    functions.iter().copied().filter(is_candidate).collect()
}

/// Leaves one claim, with its lower bound alone, and changes its function or the system.
pub fn of_a_lower_bound(
    original: &Certificate,
    rng: &mut Rng,
) -> Option<(&'static str, Certificate)> {
    let rows = Vec::from_iter(original.functions.iter().filter(|it| it.lower.is_some()));
    let mut row = rng.choice(rows)?.clone();
    row.claim.upper = None;
    let mut problem = original.problem.clone();
    let kind = if rng.u32(..4) == 0 {
        row.function = rng.choice(problem.default_signature().defined)?;
        "a lower bound moved to a function"
    } else {
        problem = mutate(&problem, rng);
        "a lower bound carried to a changed system"
    };
    let certificate = Certificate {
        functions: vec![row],
        ..super::claiming_nothing(problem, None)
    };
    Some((kind, certificate))
}
