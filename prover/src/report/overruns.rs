//! Why `--budget` is not met.

use super::{Functions, growth};
use crate::Outcome;
use crate::rewriting::call_graph::CallGraph;
use popstar_check::Overrun;
use popstar_schema::UpperBound;
use popstar_schema::limits::on_large_stack;
use popstar_schema::proof::notation::legend;
use popstar_schema::term::{Map, Set, Symbol};

/// Measuring runs past the timeout, so it is done for only so many functions.
const MOST_MEASURED: usize = 5;

/// One message for each function that is not shown to keep to its budget.
pub(crate) fn overruns(outcome: &Outcome, allowances: &Map<Symbol, UpperBound>) -> Vec<String> {
    on_large_stack(|| {
        let functions = Functions::of_outcome(outcome, &[]);
        let overruns = popstar_check::overruns(&functions.rows, allowances);
        let measured = measured(outcome, &overruns);
        let inputs = overruns.iter().filter_map(|it| it.costly_input.as_deref());
        let mut legend = legend(inputs);
        let message = |overrun: &Overrun| {
            let (function, mut lines) = (overrun.function, vec![overrun.to_string()]);
            let has_towers = (overrun.costly_input.as_ref()).is_some_and(|it| it.contains('^'));
            lines.extend(legend.take_if(|_| has_towers).map(|it| format!("  {it}")));
            if !overrun.is_proved() {
                match measured.get(&function) {
                    Some(found) => lines.extend(found.iter().cloned()),
                    None => lines.push(format!(
                        "`popstar measure PROBLEM --start {function}` searches for costly inputs"
                    )),
                }
                let obstacle = functions.obstacle(function);
                lines.extend(obstacle.map(|it| format!("what stood in the way: {it}")));
            }
            lines.join("\n  ")
        };
        overruns.iter().map(message).collect()
    })
}

/// Callees come first, since they are the likely cause.
fn measured(outcome: &Outcome, overruns: &[Overrun]) -> Map<Symbol, Vec<String>> {
    let open = overruns.iter().filter(|it| !it.is_proved());
    let open: Set<Symbol> = open.map(|it| it.function).collect();
    if open.is_empty() {
        return Map::default();
    }
    let graph = CallGraph::of(&outcome.certificate.problem);
    let chosen = graph.functions().filter(|it| open.contains(it));
    let measure = |function| Some((function, growth::in_brief(&graph.slice(&[function]))?));
    chosen.take(MOST_MEASURED).filter_map(measure).collect()
}
