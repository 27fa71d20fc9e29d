//! Bounds from a contract for each function.

mod words;

pub(super) use words::words;

use super::Proved;
use crate::budget::{Budget, Found};
use crate::orders::contracts::{self, Effort};
use crate::rewriting::goal::RuleGoal;
use popstar_schema::UpperBound;
use popstar_schema::proof::Step;
use popstar_schema::proof::contracts::{Analysis, Contracts, FactId, Premise};
use popstar_schema::term::{Set, Symbol};

/// A proof for all start symbols, within `most_degree`. The rules must be well-formed.
pub(crate) fn prove(
    goal: &RuleGoal,
    effort: &Effort,
    most_degree: u32,
    budget: &Budget,
) -> Found<Proved> {
    let found = contracts::search(goal, effort, most_degree, &|_, _| true, budget)?;
    let roots = goal.rules().filter_map(|rule| rule.lhs.root());
    let mut starts = roots.filter(|it| goal.signature.defined.contains(it));
    let covering = (found.bounded).filter(|it| starts.all(|f| it.degrees.contains_key(&f)));
    Ok(covering.map(|it| Proved {
        bound: UpperBound::Degree(it.degrees.into_values().max().unwrap_or(0)),
        step: Step::Contracts(it.proof),
    }))
}

/// The proof for some of its functions, without the contracts that these do not need.
pub(crate) fn restricted(proof: &Contracts, functions: &Set<Symbol>) -> Step {
    let function = |id: &FactId| proof.contracts[id.contract].calls[0].term.root();
    let mut bounds = proof.bounds.clone();
    bounds.retain(|id| function(id).is_some_and(|it| functions.contains(&it)));
    let mut needed = Set::default();
    bounds.iter_mut().for_each(|id| need(id, &mut needed));
    let mut contracts = Vec::new();
    while let Some(&index) = needed.get_index(contracts.len()) {
        let mut contract = proof.contracts[index].clone();
        need_premises(&mut contract.proof, &mut needed);
        contracts.push(contract);
    }
    Step::Contracts(Contracts {
        measures: proof.measures.clone(),
        contracts,
        bounds,
    })
}

/// Numbers the contract by its place among the needed ones.
fn need(id: &mut FactId, needed: &mut Set<usize>) {
    id.contract = needed.insert_full(id.contract).0;
}

fn need_premises(analysis: &mut Analysis, needed: &mut Set<usize>) {
    match analysis {
        Analysis::Unfold { branches, .. } => {
            branches.iter_mut().for_each(|it| need_premises(it, needed));
        }
        Analysis::Split { with, without, .. } => {
            need_premises(with, needed);
            need_premises(without, needed);
        }
        Analysis::Conclude { premises, .. } | Analysis::Refute { premises, .. } => {
            for premise in premises {
                if let Premise::Fact { fact, .. } = premise {
                    need(fact, needed);
                }
            }
        }
    }
}
