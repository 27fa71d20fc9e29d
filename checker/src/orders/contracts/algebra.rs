//! Polynomials whose variables are atoms: measures of variables, costs of calls, and maxima.
//! Every atom stands for a natural number.

use super::ContractViolation::Missing;
use super::measures::Measures;
use super::violation::look_up;
use crate::meter::Meter;
use crate::orders::number::{Number, ONE, ZERO};
use crate::orders::polynomial::Polynomial;
use crate::violation::{Result, Unsupported, require};
use popstar_schema::limits::TERM_DEPTH;
use popstar_schema::proof::contracts as written;
use popstar_schema::term::{Map, Set, Symbol, Term, Var, View};

/// The work of keeping a short polynomial.
pub(super) const KEPT: usize = 256;
/// The terms and maxima that may lie around a polynomial. It keeps recursion within the stack.
const DEEPEST: usize = 2 * TERM_DEPTH;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    Size {
        measure: usize,
        variable: usize,
    },
    Cost {
        call: usize,
    },
    /// The greatest of 0 and the operands, whose atoms all have smaller numbers.
    Max(Vec<Polynomial>),
}

/// Variable i of a polynomial is atom i of this list.
pub(crate) type Atoms = Set<Atom>;

/// What the variables and calls of a written polynomial stand for.
#[derive(Clone, Copy)]
pub(crate) enum Scope<'a> {
    /// So many variables and calls, each for itself.
    Literal { variables: usize, calls: usize },
    /// A term for each variable, and a cost for each call. The terms' variables are numbered.
    Instance {
        values: &'a [Term],
        costs: &'a [Polynomial],
    },
}

/// Brings written polynomials into normal form.
pub(crate) struct Algebra<'a> {
    pub atoms: Atoms,
    measures: &'a Measures<'a>,
    /// For each variable, the symbols that are not its root.
    excluded: &'a [Set<Symbol>],
    known: Map<(usize, Term), Polynomial>,
    depth: usize,
    meter: &'a Meter,
}

impl<'a> Algebra<'a> {
    pub(crate) fn new(
        measures: &'a Measures<'a>,
        excluded: &'a [Set<Symbol>],
        meter: &'a Meter,
    ) -> Self {
        Self {
            atoms: Atoms::default(),
            measures,
            excluded,
            known: Map::default(),
            depth: 0,
            meter,
        }
    }

    pub(crate) fn normalise(
        &mut self,
        polynomial: &written::Polynomial,
        scope: Scope,
    ) -> Result<Polynomial> {
        self.meter.spend(1)?;
        require!(self.depth < DEEPEST, Unsupported::TooLarge("a measure"));
        self.depth += 1;
        let mut sum = Polynomial::default();
        for monomial in &polynomial.0 {
            let mut product = None;
            for factor in &monomial.factors {
                let factor = self.factor(factor, scope)?;
                product = Some(match product {
                    None => factor,
                    Some(product) => factor.times(&product, self.meter)?,
                });
            }
            let product = product.unwrap_or_else(|| Polynomial::constant(ONE));
            // A factor that is 0 has paid nothing.
            self.meter.spend(1 + monomial.factors.len())?;
            sum.add(&Number::Small(monomial.coefficient), &product, self.meter)?;
        }
        self.depth -= 1;
        Ok(sum)
    }

    pub(super) fn operands(
        &mut self,
        operands: &[written::Polynomial],
        scope: Scope,
    ) -> Result<Vec<Polynomial>> {
        let mut normalised = Vec::new();
        for operand in operands {
            self.meter.spend(KEPT)?;
            normalised.push(self.normalise(operand, scope)?);
        }
        Ok(normalised)
    }

    pub(super) fn atom(&mut self, atom: Atom) -> Result<Polynomial> {
        let (number, is_new) = self.atoms.insert_full(atom);
        self.meter.spend(if is_new { KEPT / 4 } else { 1 })?;
        Ok(Polynomial::variable(number))
    }

    fn factor(&mut self, atom: &written::Atom, scope: Scope) -> Result<Polynomial> {
        match (atom, scope) {
            (&written::Atom::Size { measure, variable }, Scope::Literal { variables, .. }) => {
                self.measures.get(measure)?;
                require!(variable < variables, Missing("variable", variable));
                self.atom(Atom::Size { measure, variable })
            }
            (&written::Atom::Size { measure, variable }, Scope::Instance { values, .. }) => {
                self.measure(measure, look_up(values, variable, "variable")?)
            }
            (&written::Atom::Cost { call }, Scope::Literal { calls, .. }) => {
                require!(call < calls, Missing("call", call));
                self.atom(Atom::Cost { call })
            }
            (&written::Atom::Cost { call }, Scope::Instance { costs, .. }) => {
                copy(look_up(costs, call, "call")?, self.meter)
            }
            (written::Atom::Max(operands), _) => {
                let operands = self.operands(operands, scope)?;
                self.atom(Atom::Max(operands))
            }
        }
    }

    /// The measure of a term, unfolded down to its variables.
    fn measure(&mut self, measure: usize, term: &Term) -> Result<Polynomial> {
        let equations = &self.measures.get(measure)?.equations;
        let (root, values) = match term.view() {
            View::App(root, values) => (root, values),
            View::Var(var) => {
                let variable = number(var);
                let excluded = &self.excluded[variable];
                self.meter.spend(1 + excluded.len())?;
                if equations.keys().all(|symbol| excluded.contains(symbol)) {
                    return Ok(Polynomial::default());
                }
                return self.atom(Atom::Size { measure, variable });
            }
        };
        let Some(equation) = equations.get(&root) else {
            return Ok(Polynomial::default());
        };
        // Comparing the key may walk the term.
        self.meter.spend(term.size())?;
        let key = (measure, term.clone());
        if !self.known.contains_key(&key) {
            let value = self.normalise(equation, Scope::Instance { values, costs: &[] })?;
            self.meter.spend(KEPT)?;
            self.known.insert(key.clone(), value);
        }
        copy(&self.known[&key], self.meter)
    }
}

fn copy(polynomial: &Polynomial, meter: &Meter) -> Result<Polynomial> {
    let mut copy = Polynomial::default();
    copy.add(&ONE, polynomial, meter)?;
    Ok(copy)
}

/// The variable with this number.
pub(super) fn variable(number: usize) -> Term {
    Term::var(Var::Fresh(number as u32))
}

/// The number of a variable that [`variable`] made.
pub(super) fn number(var: Var) -> usize {
    match var {
        Var::Fresh(number) => number as usize,
        Var::Named(_) => unreachable!("the variables of a case are numbered"),
    }
}

pub(crate) fn has_negative_coefficient(polynomial: &Polynomial) -> bool {
    (polynomial.monomials()).any(|(_, coefficient)| *coefficient < ZERO)
}

/// The monomials that raise the value.
pub(super) fn positive(polynomial: &Polynomial) -> impl Iterator<Item = (&[u32], &Number)> {
    (polynomial.monomials()).filter(|(_, coefficient)| **coefficient > ZERO)
}
