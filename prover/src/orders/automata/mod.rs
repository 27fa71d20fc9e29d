//! Finding match-bounds, by completing the automaton of the start terms.
//!
//! Geser, Hofbauer, Waldmann and Zantema, *On tree automata that certify termination of
//! left-linear term rewriting systems*; for the relative form, Zankl and Korp, *Modular complexity
//! analysis for term rewriting*. The search covers linear rules only.

mod automaton;
mod completion;
mod redexes;
mod rules;
#[cfg(test)]
mod tests;
pub(crate) mod words;
mod work;

use crate::budget::{Budget, Found, Stopped};
use automaton::{Automaton, Node, States};
use completion::Completion;
use popstar_schema::StartSignature;
use popstar_schema::proof::{Closure, MatchBounds, State, Transition};
use popstar_schema::term::{Rule, Symbol};
use rules::CompiledRules;
use work::{Failure, Work};

/// The greatest height and the units of work at each effort.
const EFFORTS: [(u32, usize); 3] = [(4, 5_000), (6, 30_000), (10, 200_000)];

/// The state of constructor terms, and that of basic terms.
const VALUES: State = 0;
const CALLS: State = 1;

/// An automaton that bounds the steps with `shifted` linearly, relative to `rest`. If `rest` is
/// empty it is for `Step::MatchBounds`. `effort` counts from 0; each level costs about six times
/// the one before, and past the last level nothing is tried.
pub(crate) fn search(
    shifted: &[Rule],
    rest: &[Rule],
    signature: &StartSignature,
    effort: u32,
    budget: &Budget,
) -> Found<MatchBounds> {
    let Some(&(greatest, units)) = EFFORTS.get(effort as usize) else {
        return Ok(None);
    };
    let Some(mut rules) = CompiledRules::new(shifted, rest) else {
        return Ok(None);
    };
    let start = start_automaton(&mut rules, signature);
    // Capped rules may fill every height up to the bound, so low bounds are worth trying first.
    let is_capped = !rest.is_empty() && rules.may_cap_heights();
    let least = if is_capped { 1 } else { greatest };
    let mut work = Work::new(units, budget);
    for bound in least..=greatest {
        match Completion::new(&rules, start.clone()).run(bound, &mut work) {
            Ok(automaton) => return Ok(Some(certificate(&rules, automaton))),
            Err(Failure::TooHigh) => {}
            Err(Failure::OutOfWork) => break,
            Err(Failure::Stopped) => return Err(Stopped),
        }
    }
    Ok(None)
}

/// Accepts the basic terms, at height 0.
fn start_automaton(rules: &mut CompiledRules, signature: &StartSignature) -> Automaton {
    let mut constructors = signature.constructors.clone();
    if constructors.is_empty() {
        // CPF asks for a transition into `VALUES`.
        constructors.insert(fresh_constant(rules, signature));
    }
    let mut automaton = Automaton::default();
    for symbols in [&constructors, &signature.defined] {
        let target = automaton.new_state();
        for &symbol in symbols {
            let node = Node {
                letter: rules.letter(symbol),
                height: 0,
                args: States::from_elem(VALUES, symbol.arity()),
            };
            automaton.add_transition(node, target);
        }
    }
    automaton
}

fn fresh_constant(rules: &CompiledRules, signature: &StartSignature) -> Symbol {
    (0u32..)
        .map(|number| Symbol::new(&format!("value{number}"), 0))
        .find(|symbol| !rules.symbols.contains(symbol) && !signature.defined.contains(symbol))
        .expect("a problem has finitely many symbols")
}

fn certificate(rules: &CompiledRules, automaton: Automaton) -> MatchBounds {
    let transitions: Vec<Transition> = (automaton.transitions.into_iter())
        .map(|(node, target)| Transition {
            symbol: rules.symbols[node.letter as usize],
            height: node.height,
            args: node.args.into_vec(),
            target,
        })
        .collect();
    let heights = transitions.iter().map(|transition| transition.height);
    MatchBounds {
        bound: heights.max().unwrap_or(0),
        start_states: vec![VALUES],
        final_states: vec![VALUES, CALLS],
        transitions,
        epsilon: automaton.epsilon.into_iter().collect(),
        criterion: Closure::Compatibility,
    }
}
