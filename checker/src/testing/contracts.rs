//! Short ways to write proofs by contracts.
//!
//! In a polynomial, `a0` is the first measure of variable 0, `b2` the second measure of variable 2,
//! and `$1` the cost of call 1: `2 a0 a0 - max(a1, b2 - 1) - $0`.

use super::{symbol, term};
use popstar_schema::proof::contracts::{
    Analysis, Atom, Call, Contract, FactId, Measure, Monomial, Polynomial, Premise, Witness,
};

pub(crate) fn polynomial(text: &str) -> Polynomial {
    let spaced = text
        .replace('(', " ")
        .replace(')', " ) ")
        .replace(',', " , ");
    let (polynomial, end) = sum(&mut spaced.split_whitespace());
    assert_eq!(end, None, "{text}");
    polynomial
}

/// A sum, and the word that ends it.
fn sum<'a>(words: &mut impl Iterator<Item = &'a str>) -> (Polynomial, Option<&'a str>) {
    let (mut monomials, mut sign) = (Vec::new(), Some(1));
    while let Some(word) = words.next() {
        match word {
            ")" | "," => return (Polynomial(monomials), Some(word)),
            "+" => sign = Some(1),
            "-" => sign = Some(-1),
            _ => {
                monomials.extend(sign.take().map(|coefficient| Monomial {
                    coefficient,
                    factors: Vec::new(),
                }));
                let last = monomials.last_mut().unwrap();
                match word.parse::<i64>() {
                    Ok(number) => last.coefficient *= number,
                    Err(_) => last.factors.push(atom(word, words)),
                }
            }
        }
    }
    (Polynomial(monomials), None)
}

fn atom<'a>(word: &str, rest: &mut impl Iterator<Item = &'a str>) -> Atom {
    if word == "max" {
        let mut operands = Vec::new();
        loop {
            let (operand, end) = sum(rest);
            operands.push(operand);
            if end != Some(",") {
                return Atom::Max(operands);
            }
        }
    }
    let number = word[1..].parse().unwrap();
    match word.as_bytes()[0] {
        b'$' => Atom::Cost { call: number },
        letter => Atom::Size {
            measure: (letter - b'a').into(),
            variable: number,
        },
    }
}

pub(crate) fn polynomials(text: &str) -> Vec<Polynomial> {
    text.split_terminator(';').map(polynomial).collect()
}

/// `s(x) = a0 + 1; 0 = 0`.
pub(crate) fn measure(degree: u32, equations: &str) -> Measure {
    let equation = |text: &str| {
        let (head, value) = text.split_once('=').unwrap();
        (symbol(head), polynomial(value))
    };
    let equations = equations.split_terminator(';').map(equation).collect();
    Measure { degree, equations }
}

/// Calls such as `f(x) => y`, and facts, each with `;` between them.
pub(crate) fn contract(calls: &str, facts: &str, proof: Analysis) -> Contract {
    let call = |text: &str| {
        let (call, result) = text.split_once("=>").unwrap();
        Call {
            term: term(call),
            result: term(result),
        }
    };
    Contract {
        calls: calls.split_terminator(';').map(call).collect(),
        facts: polynomials(facts),
        proof,
    }
}

pub(crate) fn unfold<const N: usize>(call: usize, branches: [Analysis; N]) -> Analysis {
    let branches = branches.into();
    Analysis::Unfold { call, branches }
}

pub(crate) fn split(variable: usize, root: &str, with: Analysis, without: Analysis) -> Analysis {
    Analysis::Split {
        variable,
        symbol: symbol(root),
        with: with.into(),
        without: without.into(),
    }
}

pub(crate) fn conclude(premises: &[Premise], witnesses: &[Witness]) -> Analysis {
    Analysis::Conclude {
        premises: premises.into(),
        witnesses: witnesses.into(),
    }
}

/// The only goal is at least the sum of the premises.
pub(crate) fn by(premises: &[Premise]) -> Analysis {
    conclude(premises, &[adding(0..premises.len())])
}

/// The only goal has no negative coefficient.
pub(crate) fn evident() -> Analysis {
    by(&[])
}

pub(crate) fn refute(premises: &[Premise]) -> Analysis {
    Analysis::Refute {
        premises: premises.into(),
        witness: adding(0..premises.len()),
    }
}

pub(crate) fn first_fact(contract: usize) -> FactId {
    FactId { contract, fact: 0 }
}

/// The first fact of a contract, for these calls.
pub(crate) fn using(contract: usize, calls: &[usize]) -> Premise {
    Premise::Fact {
        fact: first_fact(contract),
        calls: calls.into(),
    }
}

pub(crate) fn at_least(operands: &str, operand: usize) -> Premise {
    let operands = polynomials(operands);
    Premise::AtLeast { operands, operand }
}

pub(crate) fn at_most(operands: &str, bound: &str, witnesses: &[Witness]) -> Premise {
    Premise::AtMost {
        operands: polynomials(operands),
        bound: polynomial(bound),
        witnesses: witnesses.into(),
    }
}

pub(crate) fn witness(scale: i64, products: &[(usize, &str)]) -> Witness {
    let product = |&(premise, factor): &(usize, &str)| (premise, polynomial(factor));
    let products = products.iter().map(product).collect();
    Witness { scale, products }
}

pub(crate) fn adding(premises: impl IntoIterator<Item = usize>) -> Witness {
    witness(1, &Vec::from_iter(premises.into_iter().map(|at| (at, "1"))))
}
