//! From a fact to a bound on the cost of a function.
//!
//! Let a contract about f(x₁, …, xₙ) ⇒ r have the fact P − k·cost − Q, where k > 0, P speaks of the
//! arguments alone, and Q has only positive coefficients. Then cost ≤ P/k, whatever the result.

use super::ContractViolation::{DependsOnResult, NoCost, NotGeneral};
use super::algebra::{Algebra, Atom, Atoms, Scope};
use super::measures::{Degrees, Measures};
use super::violation::{Place, look_up};
use crate::meter::Meter;
use crate::orders::number::{Number, ZERO};
use crate::orders::polynomial::Polynomial;
use crate::violation::{Result, Unsupported, require};
use itertools::Itertools;
use popstar_schema::limits::DEGREE;
use popstar_schema::proof::contracts::{Call, Contracts, FactId};
use popstar_schema::term::{Symbol, Term};

/// A call of `function` costs at most `numerator`/`denominator`. Variable i is argument i.
#[derive(Clone, Debug)]
pub(crate) struct CostBound {
    pub function: Symbol,
    pub numerator: Polynomial,
    pub denominator: Number,
    pub atoms: Atoms,
    pub degree: u32,
}

impl CostBound {
    /// What entry `index` of the proof's bounds says, if the contracts hold.
    pub(crate) fn of(
        index: usize,
        proof: &Contracts,
        measures: &Measures,
        meter: &Meter,
    ) -> Result<Self> {
        Self::from_fact(proof.bounds[index], proof, measures, meter)
            .map_err(|cause| Place::Bound(index).of(cause))
    }

    fn from_fact(
        id: FactId,
        proof: &Contracts,
        measures: &Measures,
        meter: &Meter,
    ) -> Result<Self> {
        let contract = look_up(&proof.contracts, id.contract, "contract")?;
        let fact = look_up(&contract.facts, id.fact, "fact")?;
        let function = general_function(&contract.calls).ok_or(NotGeneral)?;
        meter.spend(function.arity())?;
        let mut algebra = Algebra::new(measures, &[], meter);
        let variables = function.arity() + 1;
        let fact = algebra.normalise(
            fact,
            Scope::Literal {
                variables,
                calls: 1,
            },
        )?;
        let atoms = algebra.atoms;

        let is_known = about_arguments(&atoms, function.arity());
        let (mut numerator, mut denominator) = (Polynomial::default(), None);
        for (factors, coefficient) in fact.monomials() {
            if factors.iter().all(|&atom| is_known[atom as usize]) {
                numerator.add_monomial(factors, coefficient, meter)?;
                continue;
            }
            require!(*coefficient < ZERO, DependsOnResult);
            if matches!(factors, &[atom] if matches!(atoms[atom as usize], Atom::Cost { .. })) {
                denominator = Some(ZERO.minus(coefficient, meter)?);
            }
        }
        let denominator = denominator.ok_or(NoCost)?;
        let degree = Degrees::new(&atoms, measures).of(&numerator);
        require!(degree <= DEGREE.into(), Unsupported::TooLarge("a degree"));
        Ok(Self {
            function,
            numerator,
            denominator,
            atoms,
            degree: degree as u32,
        })
    }
}

/// The function of which the calls cover every evaluation.
fn general_function(calls: &[Call]) -> Option<Symbol> {
    let [Call { term, result }] = calls else {
        return None;
    };
    let places = term.args().iter().chain([result]);
    let variables: Vec<_> = places.map(Term::as_var).collect::<Option<_>>()?;
    term.root().filter(|_| variables.iter().all_unique())
}

/// For each atom, whether it depends on nothing but the first `arity` variables.
fn about_arguments(atoms: &Atoms, arity: usize) -> Vec<bool> {
    let mut is_known: Vec<bool> = Vec::new();
    for atom in atoms {
        is_known.push(match atom {
            Atom::Size { variable, .. } => *variable < arity,
            Atom::Cost { .. } => false,
            Atom::Max(operands) => (operands.iter().flat_map(Polynomial::monomials))
                .all(|(factors, _)| factors.iter().all(|&atom| is_known[atom as usize])),
        });
    }
    is_known
}
