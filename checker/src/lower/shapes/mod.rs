//! Lower bounds from lemmas about calls whose arguments have given shapes.
//!
//! A *shape* is a set of constructor terms, given by a regular tree grammar. Each production also
//! computes some *measures*, such as a length. A lemma `f(S₁, …, Sₖ)` says: if the arguments have
//! these shapes and their measures meet the conditions, then the call has infinite cost, or an
//! innermost derivation to a normal form that fits one of the *outcomes*. An outcome is a shape with
//! facts about the cost and the measures. For numerals x and y:
//!
//! ```text
//! le(x, y)  gives  true   with x ≤ y and cost ≥ x + 1,
//!              or  false  with x ≥ y + 1 and cost ≥ y + 1
//! ```
//!
//! Facts may mention the *power* of the call, base^level, which is how they state geometric growth.
//!
//! **Theorem.** Suppose:
//!
//! 1. The productions use constructors, and their measures have no negative coefficient.
//! 2. The base is above 1, and levels mention only the measures of arguments.
//! 3. The tactics of each lemma close all its cases, and rewrite before they apply a lemma.
//! 4. Each block of the family keeps its shape under its context, which adds a constant to each
//!    measure. The family consists of start terms, and its tactics close all its cases.
//! 5. The cost-free rules terminate.
//!
//! Then all lemmas hold, and the n-th start term, whose size is linear in n, costs at least the
//! family's polynomial in n and baseⁿ. Its leading monomial gives the bound.
//!
//! *Proof.* By 5, a call of finite cost has no infinite innermost derivation. So use induction on
//! innermost steps and subterms, for all lemmas at once. By 3, a lemma is applied only to a subterm
//! of a term that the call rewrites to. Each tactic keeps the invariant stated in [`case`].

mod arithmetic;
mod case;
mod family;
mod grammar;
mod keeping;
mod statement;
#[cfg(test)]
mod tests;
mod violation;

use super::system::System;
use super::weak_termination;
use crate::meter::Meter;
use crate::orders::number::{Number, ONE};
use crate::violation::{Result, require};
use case::Theory;
use grammar::Grammar;
use popstar_schema::LowerBound;
use popstar_schema::proof::shapes::ShapeProof;
use statement::Statement;
use violation::{Owner, ShapeViolation};

pub(super) fn check(system: &System, proof: &ShapeProof, meter: &Meter) -> Result<LowerBound> {
    let grammar = Grammar::check(system, &proof.shapes, meter)?;
    let base = Number::new(&proof.base);
    require!(base > ONE, ShapeViolation::BaseTooSmall);
    let lemmas = proof.lemmas.iter();
    let lemmas = lemmas.map(|lemma| Statement::check(&grammar, lemma, meter));
    let theory = Theory {
        lemmas: lemmas.collect::<Result<_>>()?,
        system,
        grammar,
        base,
        meter,
    };
    for (number, (statement, lemma)) in theory.lemmas.iter().zip(&proof.lemmas).enumerate() {
        let case = theory.first_case(statement)?;
        theory.close(Owner::Lemma(number), &statement.goal, case, &lemma.proof)?;
    }
    let bound = family::check(&theory, &proof.family)?;
    weak_termination::check(system, proof.weak_termination.as_deref(), true)?;
    Ok(bound)
}
