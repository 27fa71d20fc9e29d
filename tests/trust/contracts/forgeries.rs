//! Takes one step off a formula, and then cheats to make the proof go through. Changing one field at
//! a time would never do both.

use fastrand::Rng;
use popstar_schema::proof::contracts::{
    Analysis, Atom, Contracts, FactId, Monomial, Polynomial, Premise, Witness,
};

/// The kind of forgery, and the forged proof.
pub fn one_step_less(proof: &Contracts, rng: &mut Rng) -> Option<(&'static str, Contracts)> {
    let mut forged = proof.clone();
    let bound = *rng.choice(&proof.bounds)?;
    let contract = &mut forged.contracts[bound.contract];
    let fact = &mut contract.facts[bound.fact].0;
    let cost = (fact.iter()).find(|it| matches!(it.factors[..], [Atom::Cost { .. }]))?;
    fact.push(constant(cost.coefficient));
    let kind = match rng.u32(..4) {
        0 => "a formula lowered",
        1 => {
            contract.proof = assuming_itself(bound.contract, contract.facts.len());
            "a formula lowered, and assumed"
        }
        2 => {
            leave_out_cases(&mut contract.proof);
            "a formula lowered, without its base cases"
        }
        _ => {
            scale_by_zero(&mut contract.proof, bound.fact);
            "a formula lowered, and scaled by 0"
        }
    };
    Some((kind, forged))
}

fn constant(coefficient: i64) -> Monomial {
    Monomial {
        coefficient,
        factors: Vec::new(),
    }
}

fn assuming_itself(contract: usize, facts: usize) -> Analysis {
    let premise = |fact| Premise::Fact {
        fact: FactId { contract, fact },
        calls: vec![0],
    };
    let witness = |premise| Witness {
        scale: 1,
        products: vec![(premise, Polynomial(vec![constant(1)]))],
    };
    Analysis::Conclude {
        premises: (0..facts).map(premise).collect(),
        witnesses: (0..facts).map(witness).collect(),
    }
}

/// Drops the last branches of each unfolding, as far as they use no premise.
fn leave_out_cases(proof: &mut Analysis) {
    match proof {
        Analysis::Unfold { branches, .. } => {
            let is_base_case = |it: &mut _| matches!(it, Analysis::Conclude { premises, .. } if premises.is_empty());
            while branches.pop_if(is_base_case).is_some() {}
            branches.iter_mut().for_each(leave_out_cases);
        }
        Analysis::Split { with, without, .. } => {
            leave_out_cases(with);
            leave_out_cases(without);
        }
        Analysis::Conclude { .. } | Analysis::Refute { .. } => {}
    }
}

fn scale_by_zero(proof: &mut Analysis, fact: usize) {
    match proof {
        Analysis::Unfold { branches, .. } => {
            branches.iter_mut().for_each(|it| scale_by_zero(it, fact));
        }
        Analysis::Split { with, without, .. } => {
            scale_by_zero(with, fact);
            scale_by_zero(without, fact);
        }
        Analysis::Conclude { witnesses, .. } => {
            witnesses[fact] = Witness {
                scale: 0,
                products: Vec::new(),
            };
        }
        Analysis::Refute { .. } => {}
    }
}
