//! The start terms, and the bound that their cost gives.
//!
//! A block Cⁿ(t) has the shape of t if C keeps that shape. If C adds d to a measure, that measure
//! of the block is the one of t, plus n·d.

use super::arithmetic::{Fact, read};
use super::case::{Case, Theory};
use super::keeping;
use super::statement::Goal;
use super::violation::{Owner, ShapeViolation};
use crate::lower::violation::LowerViolation;
use crate::orders::number::ZERO;
use crate::orders::polynomial::Polynomial;
use crate::violation::{Result, require};
use popstar_schema::LowerBound;
use popstar_schema::proof::shapes::{Block, Family};
use popstar_schema::term::{Set, Substitution, Term, Var};
use std::slice;

/// The unknowns of the family's outcome. The power is unknown 0.
const N: usize = 1;
const COST: usize = 2;

pub(super) fn check(theory: &Theory, family: &Family) -> Result<LowerBound> {
    let Theory { system, meter, .. } = theory;
    let mut case = Case::new(named(theory, &family.term)?);
    case.inputs.push(case.known.fresh());
    case.may_apply = true;

    let blocks: Set<Var> = family.blocks.iter().map(|block| block.var).collect();
    // Two layers have every symbol below every parent that it has in higher blocks.
    let mut two_layers = Substitution::default();
    for block in &family.blocks {
        let (context, core) = (named(theory, &block.context)?, named(theory, &block.core)?);
        system.check_context(&context, block.var)?;
        let is_later = |var: &Var| blocks.contains(var) && !two_layers.contains_key(var);
        let misplaced = (core.vars().find(is_later))
            .or((context.vars()).find(|var| *var != block.var && blocks.contains(var)))
            .or(two_layers.contains_key(&block.var).then_some(block.var));
        if let Some(var) = misplaced {
            return Err(ShapeViolation::BlockOutOfOrder { var }.into());
        }
        let measures = measure(theory, block, &mut case)?;
        case.typing.insert(block.var, (block.shape, measures));
        meter.spend(2 * keeping::term(&context) + keeping::term(&core))?;
        let wrap = |inner| system.admit(context.apply(&[(block.var, inner)].into_iter().collect()));
        let member = wrap(wrap(system.admit(core.apply(&two_layers))?)?)?;
        two_layers.insert(block.var, member);
    }
    system.check_start_term(&system.admit(case.term.apply(&two_layers))?)?;

    let cost = family.cost.as_ref().map(|cost| read(cost, COST, meter));
    let cost = cost.transpose()?;
    let mut goal = Goal {
        levels: vec![Polynomial::variable(N)],
        outcomes: Vec::new(),
    };
    if let Some(cost) = &cost {
        let fact = Fact::nonnegative(Polynomial::variable(COST).minus(cost, meter)?);
        goal.outcomes.push((None, vec![fact]));
    }
    theory.close(Owner::Family, &goal, case, &family.proof)?;
    cost.as_ref().map_or(Ok(LowerBound::Infinite), growth)
}

/// Unnamed variables are the checker's own.
fn named(theory: &Theory, term: &Term) -> Result<Term> {
    let term = theory.system.admit(term.clone())?;
    let unnamed = term.vars().find(|var| matches!(var, Var::Fresh(_)));
    unnamed.map_or(Ok(term), |var| {
        Err(LowerViolation::ResultNotFresh { var }.into())
    })
}

/// The measures of the block, as polynomials in n.
fn measure(theory: &Theory, block: &Block, case: &mut Case) -> Result<Vec<Polynomial>> {
    let (grammar, meter, shape) = (&theory.grammar, theory.meter, [Some(block.shape)]);
    let count = grammar.count(&shape)?;
    let mut measures = grammar.measure(slice::from_ref(&block.core), &shape, &case.typing)?;
    let inner: Vec<_> = (0..count).map(Polynomial::variable).collect();
    let hole = [(block.var, (block.shape, inner.clone()))];
    let context = slice::from_ref(&block.context);
    let outer = grammar.measure(context, &shape, &hole.into_iter().collect())?;
    for ((measure, outer), inner) in measures.iter_mut().zip(outer).zip(&inner) {
        let added = outer.minus(inner, meter)?;
        require!(
            added.degree() == 0,
            ShapeViolation::BlockNotLinear { var: block.var }
        );
        measure.add(added.constant_part(), &case.inputs[N], meter)?;
    }
    Ok(measures)
}

/// A higher exponent of baseⁿ outgrows any exponent of n.
fn growth(cost: &Polynomial) -> Result<LowerBound> {
    let exponents = |unknowns: &[u32]| {
        let of_n = unknowns.iter().filter(|&&it| it as usize == N).count();
        (unknowns.len() - of_n, of_n)
    };
    let monomials = cost.monomials().map(|(it, factor)| (exponents(it), factor));
    match monomials.max().filter(|(_, factor)| **factor > ZERO) {
        Some(((1.., _), _)) => Ok(LowerBound::NonPolynomial),
        Some(((0, degree @ 1..), _)) => Ok(LowerBound::Degree(degree as u32)),
        _ => Err(ShapeViolation::NoGrowth.into()),
    }
}
