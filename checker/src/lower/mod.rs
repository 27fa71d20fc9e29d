//! Lower bounds. Each is shown by innermost derivations from basic terms, so it also holds for full
//! rewriting and for more start terms.

mod induction;
mod lemmas;
mod loops;
mod replay;
mod shapes;
mod system;
#[cfg(test)]
mod tests;
mod towers;
mod violation;
mod weak_termination;

#[cfg(test)]
pub(crate) use violation::LowerViolation;

use crate::meter::Meter;
use crate::verdict::Failure;
use popstar_schema::proof::LowerProof;
use popstar_schema::{LowerBound, Problem};
use system::System;

/// The bound that `proof` gives for `problem`.
pub(crate) fn check(
    problem: &Problem,
    proof: &LowerProof,
    meter: &Meter,
) -> Result<LowerBound, Failure> {
    let bound = System::of(problem, meter).and_then(|system| match proof {
        LowerProof::Loop(proof) => loops::check(&system, proof),
        LowerProof::Induction(proof) => induction::check(&system, proof),
        LowerProof::Shapes(proof) => shapes::check(&system, proof, meter),
    });
    bound.map_err(|violation| Failure::of("lower bound", violation))
}
