//! Recognises the measures that walk down a term, and count symbols or collect other measures.

use super::expression::{Equations, Expression, Factor, Unknown};
use num_traits::One;
use popstar_schema::term::{Map, Set, Symbol};

/// An argument of a symbol.
pub(super) type Part = (Symbol, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Combination {
    Sum,
    Greatest,
}

/// sum(cons(x, xs)) = value(x) + sum(xs) follows part 2 of cons, and collects the value of part 1.
#[derive(Default)]
pub(super) struct Shape {
    /// How an equation joins its parts. It is `None` if no equation has two.
    pub combination: Option<Combination>,
    pub followed: Set<Part>,
    /// The symbols that add 1.
    pub counted: Vec<Symbol>,
    /// For each other measure, where it is taken.
    pub collected: Map<usize, Vec<Part>>,
}

impl Shape {
    pub(super) fn of(own: usize, equations: &Equations) -> Option<Self> {
        let mut shape = Self::default();
        for (&symbol, value) in equations {
            let mut summands = Vec::new();
            for (factors, coefficient) in &value.0 {
                match &factors[..] {
                    _ if !coefficient.is_one() => return None,
                    [] => shape.counted.push(symbol),
                    [factor] => summands.push(factor),
                    _ => return None,
                }
            }
            let (combination, parts) = match summands[..] {
                [Factor::Max(operands)] => {
                    let operands = operands.iter().map(only_factor);
                    (Combination::Greatest, operands.collect::<Option<_>>()?)
                }
                _ => (Combination::Sum, summands),
            };
            if parts.len() > 1 && *shape.combination.get_or_insert(combination) != combination {
                return None;
            }
            for part in parts {
                match *part {
                    Factor::Unknown(Unknown::Size { variable, measure })
                        if variable < symbol.arity() =>
                    {
                        shape.add((symbol, variable), measure, own);
                    }
                    _ => return None,
                }
            }
        }
        Some(shape)
    }

    fn add(&mut self, part: Part, measure: usize, own: usize) {
        if measure == own {
            self.followed.insert(part);
        } else {
            self.collected.entry(measure).or_default().push(part);
        }
    }
}

fn only_factor(operand: &Expression) -> Option<&Factor> {
    match &operand.0[..] {
        [(factors, coefficient)] if factors.len() == 1 && coefficient.is_one() => factors.first(),
        _ => None,
    }
}
