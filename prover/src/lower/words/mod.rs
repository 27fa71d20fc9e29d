//! Readable proofs of lower bounds. The certificate may be one that the checker rejects.

mod induction;
mod loops;
mod shapes;

use crate::document::{Item, Line, Numbering, Section};
use itertools::Itertools;
use popstar_schema::Certificate;
use popstar_schema::proof::{CallMeasure, LowerProof, notation};
use popstar_schema::term::Symbol;

/// The start terms that show a lower bound.
pub(crate) struct WorstInput {
    pub function: Symbol,
    /// In the notation with towers.
    pub terms: String,
}

pub(crate) fn worst_input(proof: &LowerProof) -> Option<WorstInput> {
    let (start, terms) = notation::start_terms(proof)?;
    let function = start.root()?;
    Some(WorstInput { function, terms })
}

/// What follows "by".
pub(crate) fn method(proof: &LowerProof) -> &'static str {
    match proof {
        LowerProof::Loop(_) => "a loop",
        LowerProof::Induction(_) => "induction",
        LowerProof::Shapes(_) => "lemmas on shapes",
    }
}

/// The section on the lower bound. The caller sets its `bound`.
pub(crate) fn section(_: &Certificate, proof: &LowerProof, numbering: &mut Numbering) -> Section {
    let (mut section, weak_termination) = match proof {
        LowerProof::Loop(proof) => (loops::section(proof, numbering), &proof.weak_termination),
        LowerProof::Induction(proof) => (
            induction::section(proof, numbering),
            &proof.weak_termination,
        ),
        LowerProof::Shapes(proof) => (shapes::section(proof, numbering), &proof.weak_termination),
    };
    section
        .children
        .extend(weak_termination.as_deref().map(termination));
    section
}

fn termination(measures: &[CallMeasure]) -> Section {
    let mut section = Section::new("The cost-free rules terminate");
    section.say(
        "So every term that is left to run has a normal form, or infinite cost. Each call in a \
         cost-free rule has a lower level, or the same level and smaller measured arguments.",
    );
    let item = |measure: &CallMeasure| {
        let mut line = Line::default()
            .code(measure.symbol)
            .prose(format_args!(": level {}", measure.level));
        if !measure.arguments.is_empty() {
            let arguments = measure.arguments.iter().map(|index| index + 1).join(" + ");
            line = line.prose(format_args!(", size of argument {arguments}"));
        }
        Item::new("", line)
    };
    section.list("Measures", measures.iter().map(item));
    section
}
