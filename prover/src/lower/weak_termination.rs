//! Shows that the cost-free rules terminate: every call goes down a level, or shrinks some arguments.

use crate::rewriting::System;
use crate::rewriting::components::{Algorithm, components};
use itertools::Itertools;
use popstar_schema::proof::CallMeasure;
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var};

/// How many choices of arguments are tried for one group of mutually recursive symbols.
const MAX_CHOICES: usize = 1 << 10;

pub(super) fn search(weak: &[Rule]) -> Option<Vec<CallMeasure>> {
    weak.iter().all(Rule::is_well_formed).then_some(())?;
    let system = System::of(weak);
    let rules_of = |symbol| system.defining(symbol).iter().map(|&index| &weak[index]);
    let defined: Set<Symbol> = system.defined().collect();
    let callees = |symbol| rules_of(symbol).flat_map(|rule| rule.rhs.symbols());
    let mut measures = Vec::new();
    for (level, group) in (0..).zip(components(&defined, callees, Algorithm::Kosaraju)) {
        let group: Set<Symbol> = group.into_iter().collect();
        let rules = group.iter().flat_map(|&symbol| rules_of(symbol));
        let calls: Vec<(&Term, &Term)> = rules
            .flat_map(|rule| rule.rhs.subterms().map(|call| (&rule.lhs, call)))
            .filter(|(_, call)| call.root().is_some_and(|root| group.contains(&root)))
            .collect();
        let chosen = choose_arguments(&group, &calls, &defined)?;
        measures.extend(group.iter().map(|&symbol| {
            CallMeasure {
                symbol,
                level,
                arguments: (0..symbol.arity())
                    .filter(|&index| chosen.contains(&(symbol, index)))
                    .collect(),
            }
        }));
    }
    Some(measures)
}

type Arguments = Set<(Symbol, usize)>;

fn choose_arguments(
    group: &Set<Symbol>,
    calls: &[(&Term, &Term)],
    defined: &Set<Symbol>,
) -> Option<Arguments> {
    let slots = |&symbol: &Symbol| (0..symbol.arity()).map(move |index| (symbol, index));
    let mut measurable: Arguments = group.iter().flat_map(slots).collect();
    for (_, call) in calls {
        for (index, arg) in call.args().iter().enumerate() {
            if arg.symbols().any(|symbol| defined.contains(&symbol)) {
                measurable.shift_remove(&(call.root()?, index));
            }
        }
    }
    let choices = measurable.into_iter().powerset().take(MAX_CHOICES);
    choices
        .map(Arguments::from_iter)
        .find(|chosen| calls.iter().all(|(lhs, call)| shrinks(lhs, call, chosen)))
}

fn shrinks(lhs: &Term, call: &Term, chosen: &Arguments) -> bool {
    let mut balance: Map<Option<Var>, isize> = Map::default();
    for (term, sign) in [(lhs, 1), (call, -1)] {
        let is_chosen = |&(index, _): &(usize, _)| {
            term.root()
                .is_some_and(|root| chosen.contains(&(root, index)))
        };
        for (_, arg) in term.args().iter().enumerate().filter(is_chosen) {
            for node in arg.subterms() {
                *balance.entry(node.as_var()).or_default() += sign;
            }
        }
    }
    let variables_suffice = balance
        .iter()
        .all(|(var, &count)| var.is_none() || count >= 0);
    variables_suffice && balance.values().sum::<isize>() > 0
}
