//! What is known in a case: the facts of the contracts that it uses, and bounds on its maxima.

use super::catalogue::Leaf;
use super::measures::Measures;
use super::polynomial::{Atom, Polynomial};
use super::positivity::{Degrees, Given, Goal, Lp, greatest_degree};
use popstar_schema::term::Set;
use std::rc::Rc;

/// Bounding one maximum is a small problem.
const MOST_ENTRIES: usize = 20_000;
const PRICE_OF_A_DISTANCE: f64 = 0.8;
const PRICE_OF_A_MAXIMUM: f64 = 1.0;
const PRICE_OF_A_SUM: f64 = 2.0;
const PRICE_OF_A_CONSTANT: f64 = 0.01;

#[derive(Clone)]
pub(super) struct Fact {
    pub polynomial: Polynomial,
    /// The degree of the products that prove it. None if premises are only added up.
    pub products: Option<u32>,
}

#[derive(Clone)]
pub(super) enum Source {
    /// A fact of the contract behind one of the case's uses.
    Fact {
        used: usize,
        fact: usize,
    },
    AtLeast(Rc<[Polynomial]>, usize),
    AtMost(Rc<[Polynomial]>, Polynomial),
}

#[derive(Clone, Default)]
pub(super) struct Premises {
    pub polynomials: Vec<Polynomial>,
    pub sources: Vec<Source>,
    /// For each use, how many facts of its contract are among the premises.
    taken: Vec<usize>,
    /// The atoms that the sizes of the contract's arguments consist of.
    parts: Degrees,
    /// The maxima among those sizes.
    maxima: Vec<Atom>,
    /// The maxima that have their bounds from above, and those that have them from below.
    bounded: Set<Atom>,
    opened: Set<Atom>,
}

impl Premises {
    /// `inputs` are the sizes of the contract's arguments.
    pub(super) fn new(leaf: &Leaf, inputs: &[Atom], measures: &Measures) -> Self {
        let mut premises = Self {
            taken: vec![0; leaf.uses.len()],
            ..Self::default()
        };
        for input in inputs {
            let value = leaf.case.at_root(&input.clone().into(), measures);
            for atom in value.atoms() {
                if let Atom::Max(_) = atom {
                    premises.maxima.push(atom.clone());
                    premises.bounded.insert(atom.clone());
                    premises.bound_from_below(atom);
                }
                let degree = match atom {
                    Atom::Size { measure, .. } => measures.get(*measure).degree,
                    _ => 1,
                };
                premises.parts.insert(atom.clone(), degree);
            }
        }
        premises
    }

    fn push(&mut self, polynomial: Polynomial, source: Source) {
        self.polynomials.push(polynomial);
        self.sources.push(source);
    }

    fn bound_from_below(&mut self, atom: &Atom) {
        let Atom::Max(operands) = atom else {
            return;
        };
        if !self.opened.insert(atom.clone()) {
            return;
        }
        for (index, operand) in operands.iter().enumerate() {
            if operand.positive().next().is_some() {
                let excess = Polynomial::from(atom.clone()).minus(operand);
                self.push(excess, Source::AtLeast(operands.clone(), index));
                operand.atoms().for_each(|it| self.bound_from_below(it));
            }
        }
    }

    /// Takes in the facts that were found since the last time.
    pub(super) fn update(&mut self, leaf: &Leaf, facts: &[Vec<Fact>], measures: &Measures) {
        let known = self.polynomials.len();
        for (index, used) in leaf.uses.iter().enumerate() {
            let facts = &facts[used.contract];
            for (fact, it) in facts.iter().enumerate().skip(self.taken[index]) {
                let polynomial = leaf.at(used, &it.polynomial, measures);
                if polynomial.has_negative_coefficient() {
                    self.push(polynomial, Source::Fact { used: index, fact });
                }
            }
            self.taken[index] = facts.len();
        }
        let has_maximum = |it: &&Polynomial| it.atoms().any(|it| matches!(it, Atom::Max(_)));
        let with_maxima = self.polynomials[known..].iter().filter(has_maximum);
        let with_maxima: Vec<Polynomial> = with_maxima.cloned().collect();
        for premise in &with_maxima {
            (premise.negative().flatten()).for_each(|it| self.bound_from_below(it));
        }
        for premise in &with_maxima {
            self.bound_maxima(&premise.positive_part());
        }
    }

    /// Bounds each maximum in the polynomial from above.
    pub(super) fn bound_maxima(&mut self, polynomial: &Polynomial) {
        for atom in polynomial.atoms() {
            let Atom::Max(operands) = atom else {
                continue;
            };
            if !self.bounded.insert(atom.clone()) {
                continue;
            }
            let mut sum = Polynomial::default();
            for operand in operands.iter() {
                self.bound_maxima(&operand.positive_part());
                sum.add(1, &operand.positive_part());
            }
            let tight = self.bound_by_a_maximum(operands).filter(|it| *it != sum);
            for bound in tight.into_iter().chain([sum]) {
                let slack = bound.minus(&atom.clone().into());
                self.push(slack, Source::AtMost(operands.clone(), bound));
            }
        }
    }

    /// A linear bound in the sizes of the arguments, which prefers a maximum to a sum.
    fn bound_by_a_maximum(&self, operands: &[Polynomial]) -> Option<Polynomial> {
        self.maxima.first()?;
        let mut lp = Lp::new(MOST_ENTRIES);
        let mut unknown = Vec::new();
        for atom in self.parts.keys() {
            // A maximum that doubles with each recursive call bounds nothing.
            let coefficient = match atom {
                Atom::Max(operands)
                    if operands.iter().any(Polynomial::has_negative_coefficient) =>
                {
                    lp.unknown_up_to(1.0, PRICE_OF_A_DISTANCE)
                }
                Atom::Max(_) => lp.unknown_up_to(1.0, PRICE_OF_A_MAXIMUM),
                _ => lp.unknown(PRICE_OF_A_SUM),
            };
            unknown.push((coefficient, Polynomial::from(atom.clone())));
        }
        for sign in [1, -1] {
            let coefficient = lp.unknown(f64::from(sign) * PRICE_OF_A_CONSTANT);
            unknown.push((coefficient, Polynomial::constant(sign.into())));
        }
        for operand in operands.iter().chain([&Polynomial::default()]) {
            let goal = Goal {
                fixed: operand.scaled(-1),
                unknown: unknown.clone(),
            };
            lp.require(&goal, self.sums(), |_| 0.0)?;
        }
        let values = lp.solve(unknown.iter().map(|it| it.0))?;
        let mut bound = Polynomial::default();
        for ((_, term), value) in unknown.iter().zip(values) {
            let sign = if term.has_negative_coefficient() {
                -1.0
            } else {
                1.0
            };
            bound.add((sign * (sign * value - 1e-6).ceil()) as i128, term);
        }
        Some(bound)
    }

    /// The premises, to be added up but not multiplied.
    pub(super) fn sums(&self) -> Given<'_> {
        Given {
            premises: &self.polynomials,
            products: None,
        }
    }

    /// The least degree that the premises give each atom, with those of `assumed` to start from.
    pub(super) fn degrees(&self, assumed: impl IntoIterator<Item = (Atom, u32)>) -> Degrees {
        let mut degrees = self.parts.clone();
        degrees.extend(assumed);
        loop {
            let mut lowered = false;
            for premise in &self.polynomials {
                let Some(degree) = greatest_degree(premise.positive(), &degrees) else {
                    continue;
                };
                for monomial in premise.negative() {
                    if let [atom] = &monomial[..]
                        && !self.parts.contains_key(atom)
                        && degrees.get(atom).is_none_or(|&known| known > degree.max(1))
                    {
                        degrees.insert(atom.clone(), degree.max(1));
                        lowered = true;
                    }
                }
            }
            if !lowered {
                return degrees;
            }
        }
    }

    /// Adds the atoms that some premise bounds a wanted atom by.
    pub(super) fn close(&self, wanted: &mut Set<Atom>) {
        loop {
            let before = wanted.len();
            for premise in &self.polynomials {
                if premise.negative().flatten().any(|it| wanted.contains(it)) {
                    wanted.extend(premise.positive().flatten().cloned());
                }
            }
            if wanted.len() == before {
                return;
            }
        }
    }
}
