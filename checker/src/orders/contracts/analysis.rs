//! Walks the case analysis that proves a contract.

use super::ContractViolation::Branches;
use super::algebra::{Algebra, Scope};
use super::case::Case;
use super::leaf::Leaf;
use super::measures::Measures;
use super::program::Program;
use super::violation::Place;
use crate::meter::Meter;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::limits::PROOF_DEPTH;
use popstar_schema::proof::contracts::{Analysis, Contract};

/// Contract `index` holds for some evaluations if all `contracts` hold for smaller ones.
pub(crate) fn require_contract(
    index: usize,
    contracts: &[Contract],
    program: &Program,
    measures: &Measures,
    meter: &Meter,
) -> Result {
    let contract = &contracts[index];
    let case = first_case(contract, program, measures, meter)
        .map_err(|cause| Place::Contract(index).of(cause))?;
    let mut walk = Walk {
        contract,
        contracts,
        program,
        measures,
        path: Vec::new(),
        meter,
    };
    (walk.require(&contract.proof, &case)).map_err(|cause| Place::Case(index, walk.path).of(cause))
}

/// Also tests that the facts speak only of what there is, as no case may be left to do so.
fn first_case(
    contract: &Contract,
    program: &Program,
    measures: &Measures,
    meter: &Meter,
) -> Result<Case> {
    let case = Case::of(&contract.calls, program, meter)?;
    let (variables, calls) = (case.variables(), case.calls.len());
    for fact in &contract.facts {
        Algebra::new(measures, &[], meter).normalise(fact, Scope::Literal { variables, calls })?;
    }
    Ok(case)
}

struct Walk<'a> {
    contract: &'a Contract,
    contracts: &'a [Contract],
    program: &'a Program,
    measures: &'a Measures<'a>,
    /// The branches to the current case. After a failure, they lead to the case that failed.
    path: Vec<usize>,
    meter: &'a Meter,
}

impl Walk<'_> {
    fn require(&mut self, proof: &Analysis, case: &Case) -> Result {
        let meter = self.meter;
        let leaf = |premises| Leaf::new(case, premises, self.contracts, self.measures, meter);
        match proof {
            Analysis::Unfold { call, branches } => self.unfold(*call, branches, case),
            Analysis::Split {
                variable,
                symbol,
                with,
                without,
            } => {
                self.descend(0, with, &case.with_root(*variable, *symbol, meter)?)?;
                self.descend(1, without, &case.without_root(*variable, *symbol, meter)?)
            }
            Analysis::Conclude {
                premises,
                witnesses,
            } => leaf(premises)?.conclude(&self.contract.facts, witnesses),
            Analysis::Refute { premises, witness } => leaf(premises)?.refute(witness),
        }
    }

    /// Cases are made one at a time, so that only those on the path are in memory.
    fn unfold(&mut self, call: usize, proofs: &[Analysis], case: &Case) -> Result {
        let mut expected = 0;
        for branch in case.branches(call, self.program, self.meter)? {
            if let Some(refined) = case.unfold(call, branch, self.meter)? {
                if let Some(proof) = proofs.get(expected) {
                    self.descend(expected, proof, &refined)?;
                }
                expected += 1;
            }
        }
        require!(
            proofs.len() == expected,
            Branches {
                call: case.calls[call].0.term.clone(),
                expected,
                found: proofs.len(),
            }
        );
        Ok(())
    }

    fn descend(&mut self, branch: usize, proof: &Analysis, case: &Case) -> Result {
        let is_shallow = self.path.len() < PROOF_DEPTH;
        require!(is_shallow, Unsupported::TooLarge("a case analysis"));
        self.path.push(branch);
        self.require(proof, case)?;
        self.path.pop();
        Ok(())
    }
}
