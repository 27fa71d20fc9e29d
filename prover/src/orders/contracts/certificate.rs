//! Finds the witnesses for the facts that the bounds rest on, and leaves out all others.

use super::catalogue::ContractId;
use super::measures::{Measures, size};
use super::plan::Plan;
use super::polynomial::{Atom, MeasureId, Polynomial};
use super::positivity::{Given, Witness, witness};
use super::premises::Source;
use super::program::number;
use super::solver::Solver;
use super::{Bounded, Halt};
use itertools::Itertools;
use popstar_schema::proof::contracts as proof;
use popstar_schema::term::{Map, Set, Symbol};

/// A premise whose fact is not needed yet is dearer, which keeps the certificate small.
const PRICE_OF_A_NEW_FACT: f64 = 4.0;

/// The witnesses of one case.
#[derive(Default)]
struct Arguments {
    /// One for each needed fact, or one refutation.
    goals: Vec<Witness>,
    /// The premises that they use. A bound on a maximum has witnesses of its own.
    premises: Map<usize, Vec<Witness>>,
}

struct Writer<'a> {
    solver: Solver<'a>,
    needed: Set<(ContractId, usize)>,
    /// The needed facts of each contract that has any.
    facts: Map<ContractId, Set<usize>>,
    arguments: Map<(ContractId, usize), Arguments>,
    measures: Set<MeasureId>,
}

pub(super) fn write(
    solver: Solver,
    is_news: &dyn Fn(Symbol, u32) -> bool,
) -> Result<Option<Bounded>, Halt> {
    let catalogue = solver.catalogue;
    let mut writer = Writer {
        solver,
        needed: Set::default(),
        facts: Map::default(),
        arguments: Map::default(),
        measures: Set::default(),
    };
    let (mut bounds, mut degrees) = (Vec::new(), Map::default());
    for (&function, &id) in &catalogue.starts {
        let solver = &writer.solver;
        let rank = |&fact: &usize| rank(&solver.facts[id][fact].polynomial, &catalogue.measures);
        let is_within = |fact: &usize| solver.is_solved(id) && rank(fact).0 <= solver.most_degree;
        if let Some(best) = solver
            .bounds(id, &Atom::Cost(0))
            .min_by_key(rank)
            .filter(is_within)
        {
            degrees.insert(function, rank(&best).0);
            bounds.push(writer.need(id, best));
        }
    }
    if !degrees
        .iter()
        .any(|(&function, &degree)| is_news(function, degree))
    {
        return Ok(None);
    }
    let mut next = 0;
    while let Some(&(id, fact)) = writer.needed.get_index(next) {
        writer.prove(id, fact)?;
        next += 1;
    }
    let ids: Vec<ContractId> = writer.facts.keys().copied().collect();
    let contracts = ids.into_iter().map(|id| writer.contract(id));
    let contracts = contracts.collect::<Result<_, _>>()?;
    let mut measures = Vec::new();
    while let Some(&id) = writer.measures.get_index(measures.len()) {
        measures.push(writer.measure(id)?);
    }
    let proof = proof::Contracts {
        measures,
        contracts,
        bounds,
    };
    Ok(Some(Bounded { proof, degrees }))
}

fn degree(polynomial: &Polynomial, measures: &Measures) -> u32 {
    let of_atom = |atom: &Atom| match atom {
        Atom::Size { measure, .. } => measures.get(*measure).degree,
        Atom::Cost(_) => 0,
        Atom::Max(operands) => operands
            .iter()
            .map(|it| degree(it, measures))
            .max()
            .unwrap_or(0),
    };
    let monomials = polynomial.positive();
    monomials
        .map(|it| it.iter().map(of_atom).sum())
        .max()
        .unwrap_or(0)
}

/// Orders the bounds on a cost: by degree, and then by their value where every size is 100.
fn rank(fact: &Polynomial, measures: &Measures) -> (u32, i128) {
    let value = |it: &[Atom]| {
        fact.coefficient(it)
            .saturating_mul(100i128.saturating_pow(it.len() as u32))
    };
    let bound = fact
        .positive()
        .map(|it| value(it))
        .fold(0, i128::saturating_add);
    (
        degree(fact, measures),
        bound / -fact.coefficient(&[Atom::Cost(0)]),
    )
}

fn integer(value: i128) -> Result<i64, Halt> {
    value.try_into().map_err(|_| Halt::GaveUp)
}

impl Writer<'_> {
    fn need(&mut self, id: ContractId, fact: usize) -> proof::FactId {
        self.needed.insert((id, fact));
        let entry = self.facts.entry(id);
        proof::FactId {
            contract: entry.index(),
            fact: entry.or_default().insert_full(fact).0,
        }
    }

    fn prove(&mut self, id: ContractId, fact: usize) -> Result<(), Halt> {
        let catalogue = self.solver.catalogue;
        for (index, leaf) in catalogue.bodies[id].leaves.iter().enumerate() {
            self.solver.budget.check()?;
            let is_first = !self.arguments.contains_key(&(id, index));
            let fact = &self.solver.facts[id][fact];
            let (goal, products) = if self.solver.may_occur(id, index) {
                let goal = leaf.case.at_root(&fact.polynomial, &catalogue.measures);
                (goal, fact.products)
            } else if is_first {
                (Polynomial::constant(-1), None)
            } else {
                continue;
            };
            self.arguments.entry((id, index)).or_default();
            let known = self.solver.update(id, index).polynomials.len();
            let witness = self.argue(id, index, &goal, known, products)?;
            self.arguments[&(id, index)].goals.push(witness);
        }
        Ok(())
    }

    /// A witness from the first `known` premises of a case.
    fn argue(
        &mut self,
        id: ContractId,
        index: usize,
        goal: &Polynomial,
        known: usize,
        products: Option<u32>,
    ) -> Result<Witness, Halt> {
        let uses = &self.solver.catalogue.bodies[id].leaves[index].uses;
        let premises = &self.solver.premises[id][index];
        let price = |premise: usize| match premises.sources[premise] {
            Source::Fact { used, fact } if !self.needed.contains(&(uses[used].contract, fact)) => {
                PRICE_OF_A_NEW_FACT
            }
            _ => 1.0,
        };
        let degrees = products.map(|_| premises.degrees([]));
        let attempt = |spare: u32| {
            let given = Given {
                premises: &premises.polynomials[..known],
                products: degrees.as_ref().zip(products.map(|degree| degree + spare)),
            };
            witness(goal, given, 2 * self.solver.effort.most_entries, price)
        };
        let witness = (0..=1).find_map(attempt);
        let witness = witness.ok_or(Halt::GaveUp)?;
        for &premise in witness.products.keys() {
            if self.arguments[&(id, index)].premises.contains_key(&premise) {
                continue;
            }
            let mut own = Vec::new();
            match self.solver.premises[id][index].sources[premise].clone() {
                Source::Fact { used, fact } => _ = self.need(uses[used].contract, fact),
                Source::AtLeast(..) => {}
                Source::AtMost(operands, bound) => {
                    for operand in [&Polynomial::default()].into_iter().chain(&*operands) {
                        own.push(self.argue(id, index, &bound.minus(operand), premise, None)?);
                    }
                }
            }
            self.arguments[&(id, index)].premises.insert(premise, own);
        }
        Ok(witness)
    }

    fn contract(&mut self, id: ContractId) -> Result<proof::Contract, Halt> {
        let catalogue = self.solver.catalogue;
        let fact = |&fact: &usize| self.solver.facts[id][fact].polynomial.clone();
        let facts: Vec<Polynomial> = self.facts[&id].iter().map(fact).collect();
        Ok(proof::Contract {
            calls: catalogue.heads[id].subject.calls.clone(),
            facts: self.polynomials(&facts)?,
            proof: self.analysis(id, &catalogue.bodies[id].plan)?,
        })
    }

    fn analysis(&mut self, id: ContractId, plan: &Plan) -> Result<proof::Analysis, Halt> {
        Ok(match plan {
            Plan::Unfold { call, branches } => proof::Analysis::Unfold {
                call: *call,
                branches: (branches.iter().map(|it| self.analysis(id, it))).try_collect()?,
            },
            Plan::Split {
                var,
                symbol,
                with,
                without,
            } => proof::Analysis::Split {
                variable: number(*var),
                symbol: *symbol,
                with: Box::new(self.analysis(id, with)?),
                without: Box::new(self.analysis(id, without)?),
            },
            Plan::Leaf(index) => self.leaf(id, *index)?,
        })
    }

    fn leaf(&mut self, id: ContractId, index: usize) -> Result<proof::Analysis, Halt> {
        let uses = &self.solver.catalogue.bodies[id].leaves[index].uses;
        let mut arguments = std::mem::take(&mut self.arguments[&(id, index)]);
        arguments.premises.sort_keys();
        let mut premises = Vec::new();
        for (&premise, own) in &arguments.premises {
            premises.push(
                match self.solver.premises[id][index].sources[premise].clone() {
                    Source::Fact { used, fact } => proof::Premise::Fact {
                        fact: self.need(uses[used].contract, fact),
                        calls: uses[used].calls.clone(),
                    },
                    Source::AtLeast(operands, operand) => proof::Premise::AtLeast {
                        operands: self.polynomials(&operands)?,
                        operand,
                    },
                    Source::AtMost(operands, bound) => proof::Premise::AtMost {
                        operands: self.polynomials(&operands)?,
                        bound: self.polynomial(&bound)?,
                        witnesses: self.witnesses(own, &arguments)?,
                    },
                },
            );
        }
        let mut witnesses = self.witnesses(&arguments.goals, &arguments)?;
        Ok(match self.solver.may_occur(id, index) {
            true => proof::Analysis::Conclude {
                premises,
                witnesses,
            },
            false => proof::Analysis::Refute {
                premises,
                witness: witnesses.remove(0),
            },
        })
    }

    fn witnesses(
        &mut self,
        witnesses: &[Witness],
        arguments: &Arguments,
    ) -> Result<Vec<proof::Witness>, Halt> {
        let mut written = Vec::new();
        for witness in witnesses {
            let mut products = Vec::new();
            for (premise, factor) in &witness.products {
                let premise = arguments.premises.get_index_of(premise);
                products.push((premise.expect("a used premise"), self.polynomial(factor)?));
            }
            let scale = integer(witness.scale)?;
            written.push(proof::Witness { scale, products });
        }
        Ok(written)
    }

    fn measure(&mut self, id: MeasureId) -> Result<proof::Measure, Halt> {
        let measures = &self.solver.catalogue.measures;
        let mut equations = Vec::new();
        for (symbol, equation) in measures.equations(id) {
            let right = measures.right_side(id, equation, |it, arg| size(it, arg).into());
            equations.push((symbol, self.polynomial(&right)?));
        }
        let degree = measures.get(id).degree;
        Ok(proof::Measure { degree, equations })
    }

    fn polynomials(&mut self, all: &[Polynomial]) -> Result<Vec<proof::Polynomial>, Halt> {
        all.iter().map(|it| self.polynomial(it)).collect()
    }

    fn polynomial(&mut self, polynomial: &Polynomial) -> Result<proof::Polynomial, Halt> {
        let mut monomials = Vec::new();
        for (monomial, coefficient) in polynomial.terms() {
            monomials.push(proof::Monomial {
                coefficient: integer(coefficient)?,
                factors: monomial.iter().map(|it| self.atom(it)).try_collect()?,
            });
        }
        Ok(proof::Polynomial(monomials))
    }

    fn atom(&mut self, atom: &Atom) -> Result<proof::Atom, Halt> {
        Ok(match atom {
            Atom::Size { variable, measure } => proof::Atom::Size {
                measure: self.measures.insert_full(*measure).0,
                variable: *variable as usize,
            },
            Atom::Cost(call) => proof::Atom::Cost { call: *call },
            Atom::Max(operands) => proof::Atom::Max(self.polynomials(operands)?),
        })
    }
}
