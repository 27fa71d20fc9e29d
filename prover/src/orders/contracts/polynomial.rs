//! Polynomials with integer coefficients, over atoms that stand for natural numbers.

use smallvec::SmallVec;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::rc::Rc;

pub(super) type MeasureId = usize;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    Size {
        variable: u32,
        measure: MeasureId,
    },
    Cost(usize),
    /// The greatest of 0 and the operands.
    Max(Rc<[Polynomial]>),
}

/// A sorted product of atoms.
pub(super) type Monomial = SmallVec<[Atom; 2]>;

pub(super) fn product(left: &[Atom], right: &[Atom]) -> Monomial {
    let mut atoms: Monomial = left.iter().chain(right).cloned().collect();
    atoms.sort();
    atoms
}

pub(super) fn quotient(monomial: &[Atom], divisor: &[Atom]) -> Option<Monomial> {
    let mut divisor = divisor.iter().peekable();
    let rest = monomial
        .iter()
        .filter(|atom| divisor.next_if_eq(atom).is_none());
    let rest = rest.cloned().collect();
    divisor.next().is_none().then_some(rest)
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Polynomial(BTreeMap<Monomial, i128>);

impl From<Atom> for Polynomial {
    fn from(atom: Atom) -> Self {
        Self::term(1, [atom].into_iter().collect())
    }
}

impl Polynomial {
    pub(super) fn constant(value: i128) -> Self {
        Self::term(value, Monomial::new())
    }

    pub(super) fn term(coefficient: i128, monomial: Monomial) -> Self {
        let mut polynomial = Self::default();
        polynomial.add_term(coefficient, monomial);
        polynomial
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (&Monomial, i128)> + Clone {
        self.0.iter().map(|(monomial, &value)| (monomial, value))
    }

    pub(super) fn positive(&self) -> impl Iterator<Item = &Monomial> {
        self.terms().filter(|term| term.1 > 0).map(|term| term.0)
    }

    pub(super) fn negative(&self) -> impl Iterator<Item = &Monomial> {
        self.terms().filter(|term| term.1 < 0).map(|term| term.0)
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.0.keys().flatten()
    }

    pub(super) fn coefficient(&self, monomial: &[Atom]) -> i128 {
        self.0.get(monomial).copied().unwrap_or(0)
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has_negative_coefficient(&self) -> bool {
        self.negative().next().is_some()
    }

    pub(super) fn positive_part(&self) -> Self {
        let mut part = self.clone();
        part.0.retain(|_, coefficient| *coefficient > 0);
        part
    }

    pub(super) fn add_term(&mut self, coefficient: i128, monomial: Monomial) {
        match self.0.entry(monomial) {
            Entry::Vacant(_) if coefficient == 0 => {}
            Entry::Vacant(entry) => _ = entry.insert(coefficient),
            Entry::Occupied(entry) if *entry.get() == -coefficient => _ = entry.remove(),
            Entry::Occupied(mut entry) => *entry.get_mut() += coefficient,
        }
    }

    /// Adds `factor` times `other`.
    pub(super) fn add(&mut self, factor: i128, other: &Self) {
        for (monomial, coefficient) in other.terms() {
            self.add_term(factor * coefficient, monomial.clone());
        }
    }

    #[must_use]
    pub(super) fn minus(&self, other: &Self) -> Self {
        let mut difference = self.clone();
        difference.add(-1, other);
        difference
    }

    #[must_use]
    pub(super) fn scaled(&self, factor: i128) -> Self {
        let mut scaled = Self::default();
        scaled.add(factor, self);
        scaled
    }

    #[must_use]
    pub(super) fn times(&self, other: &Self) -> Self {
        let mut result = Self::default();
        for (left, a) in self.terms() {
            for (right, b) in other.terms() {
                result.add_term(a * b, product(left, right));
            }
        }
        result
    }

    /// Replaces each size and cost, also inside a maximum.
    #[must_use]
    pub(super) fn substitute(&self, value: &impl Fn(&Atom) -> Self) -> Self {
        let of_atom = |atom: &Atom| match atom {
            Atom::Max(operands) => {
                Atom::Max(operands.iter().map(|it| it.substitute(value)).collect()).into()
            }
            _ => value(atom),
        };
        let mut result = Self::default();
        for (monomial, coefficient) in self.terms() {
            let factors = monomial.iter().map(of_atom);
            let value = factors.reduce(|left: Self, right| left.times(&right));
            result.add(coefficient, &value.unwrap_or_else(|| Self::constant(1)));
        }
        result
    }
}
