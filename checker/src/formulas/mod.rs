//! Bounds with their constants, in words. No verdict depends on this module.

mod expression;
mod notation;
mod outline;
#[cfg(feature = "cli")]
mod record;
mod shape;
mod sorts;
#[cfg(test)]
mod tests;
mod words;

pub use outline::{Outline, OutlinedContract, OutlinedMeasure, outline};
#[cfg(feature = "cli")]
pub use record::FormulaRecord;

use crate::meter::Meter;
use crate::orders::contracts::bounds::CostBound;
use crate::orders::contracts::measures::Measures;
use crate::rewriting::Slicer;
use crate::state::State;
use crate::steps::modules;
use crate::violation::Result;
use expression::{Equations, Expression, Unknown, Valuation};

use num_rational::BigRational;
use popstar_schema::proof::contracts::{Contracts, Measure};
use popstar_schema::proof::{Module, Step};
use popstar_schema::term::{Map, Rule, Set, Symbol, Term};
use popstar_schema::{Certificate, UpperBound};
use std::fmt::{self, Display, Formatter};
use std::sync::Arc;
use words::{Glossary, Program, Role};

/// A certified bound, with its constants, on the counted steps from any start term that calls one
/// function. It displays as a sentence:
///
/// `flatten: at most n(n-1)/2 + 3n + 1 steps, where n is the number of node in argument 1`
#[derive(Clone, Debug)]
pub struct Formula {
    function: Symbol,
    degree: u32,
    text: String,
    quantities: Vec<(String, String)>,
    expression: Expression,
    measures: Arc<[Equations]>,
}

impl Formula {
    /// The function's name.
    pub fn function(&self) -> String {
        self.function.to_string()
    }

    /// The class of the formula, in the size of the start term.
    pub fn bound(&self) -> UpperBound {
        UpperBound::Degree(self.degree)
    }

    /// The bound alone, such as `n(n-1)/2 + 3n + 1`.
    pub fn steps(&self) -> &str {
        &self.text
    }

    /// Each letter with its meaning, such as `n` and `the length of argument 1`. The wording is for
    /// people, and may improve in later releases.
    pub fn quantities(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.quantities.iter()).map(|(letter, meaning)| (&**letter, &**meaning))
    }

    /// The sentence without the function's name.
    #[doc(hidden)]
    pub fn in_words(&self) -> String {
        let unit = if self.text == "1" { "step" } else { "steps" };
        let mut words = format!("at most {} {unit}", self.text);
        for (place, (letter, meaning)) in self.quantities().enumerate() {
            let joint = match place {
                0 => ", where",
                _ if place + 1 == self.quantities.len() => ", and",
                _ => ",",
            };
            words += &format!("{joint} {letter} is {meaning}");
        }
        words
    }

    pub(crate) fn symbol(&self) -> Symbol {
        self.function
    }

    /// The exact value for a start term, if that calls this function.
    #[doc(hidden)]
    pub fn at(&self, start: &Term) -> Option<BigRational> {
        let is_call = start.root() == Some(self.function);
        is_call.then(|| Valuation::new(&self.measures).of(&self.expression, start.args()))
    }

    fn new(bound: &CostBound, glossary: &Glossary) -> Self {
        let expression = Expression::of_bound(bound);
        let sizes = expression.sizes();
        let letter = |size: (usize, usize)| {
            notation::letter(sizes.binary_search(&size).expect("listed"), sizes.len())
        };
        let subtracted = expression.subtracted();
        let quantity = |&(variable, measure): &(usize, usize)| {
            let role = match subtracted.contains(&Unknown::Size { variable, measure }) {
                true => Role::Subtracted,
                false => Role::Added,
            };
            let meaning = glossary.of_argument(measure, bound.function, variable, role);
            (letter((variable, measure)), meaning)
        };
        let name = |unknown| match unknown {
            Unknown::Size { variable, measure } => letter((variable, measure)),
            Unknown::Cost(_) => unreachable!("a bound speaks of arguments alone"),
        };
        Self {
            function: bound.function,
            degree: bound.degree,
            text: notation::written(&expression, &name),
            quantities: sizes.iter().map(quantity).collect(),
            expression,
            measures: glossary.measures.clone(),
        }
    }
}

impl Display for Formula {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.function, self.in_words())
    }
}

/// The formulas of a certificate that is certified. Below any step but modules, contracts bound the
/// costs of another problem, so they give none.
pub(crate) fn of(certificate: &Certificate) -> Vec<Formula> {
    let Some(upper @ (Step::Contracts(_) | Step::Modules { .. })) = &certificate.upper else {
        return Vec::new();
    };
    let (problem, meter) = (&certificate.problem, &Meter::for_certificate(certificate));
    let state = State::new(problem);
    let slicer = Slicer::new(state.rules()).expect("neither step admits a variable as a left side");
    let program = Program::of(state.rules());
    let mut formulas = Map::default();
    let mut recompute = |module: Option<&Module>, proof: &Step| {
        let Step::Contracts(proof) = proof else {
            return Ok(());
        };
        meter.begin_step();
        let slice = |it: &Module| modules::slice(&it.functions, &slicer, state.strict.len(), meter);
        let slice = module.map(slice).transpose()?;
        // The check made the slice in one step, and read its contracts in the next.
        meter.begin_step();
        let part = slice.as_ref().unwrap_or(&state);
        add_formulas(part, proof, &program, meter, &mut formulas)
    };
    let recomputed = match upper {
        Step::Modules { modules, .. } => {
            (modules.iter()).try_for_each(|module| recompute(Some(module), &module.proof))
        }
        proof => recompute(None, proof),
    };
    recomputed.expect("the check has done this, and more");
    let roots = state.start.roots().iter();
    roots
        .filter_map(|root| formulas.swap_remove(root))
        .collect()
}

fn add_formulas(
    state: &State,
    proof: &Contracts,
    program: &Program,
    meter: &Meter,
    formulas: &mut Map<Symbol, Formula>,
) -> Result {
    let measures = Measures::checked(&proof.measures, state.start.below_root(), meter)?;
    let glossary = Glossary::new(&on_arguments(&proof.measures, state), program);
    for index in 0..proof.bounds.len() {
        let bound = CostBound::of(index, proof, &measures, meter)?;
        if state.start.roots().contains(&bound.function) {
            let entry = formulas.entry(bound.function);
            entry.or_insert_with(|| Formula::new(&bound, &glossary));
        }
    }
    Ok(())
}

/// The measures, without the equations of symbols that no rule has or no start term has in its
/// arguments. A certificate may make such symbols up, and their names would enter the words.
/// The formulas stay true: a subterm whose root no rule has takes the same steps as a variable,
/// which measures 0.
fn on_arguments(measures: &[Measure], state: &State) -> Vec<Measure> {
    let mut symbols: Set<Symbol> = state.rules().flat_map(Rule::symbols).collect();
    symbols.retain(|symbol| state.start.below_root().contains(symbol));
    let restricted = |measure: &Measure| Measure {
        degree: measure.degree,
        equations: (measure.equations.iter())
            .filter(|(symbol, _)| symbols.contains(symbol))
            .cloned()
            .collect(),
    };
    measures.iter().map(restricted).collect()
}
