//! Reads a proof by contracts.

use crate::certificate_xml::element::{Children, Element, Result};
use crate::certificate_xml::reader::{Reader, symbol};
use crate::limits::MAXIMUM_DEPTH;
use crate::proof::contracts::{
    Analysis, Atom, Call, Contract, Contracts, FactId, Measure, Monomial, Polynomial, Premise,
    Witness,
};
use std::iter::from_fn;

pub(in crate::certificate_xml) fn read(
    reader: &mut Reader,
    parts: &mut Children,
) -> Result<Contracts> {
    Ok(Contracts {
        measures: each(parts, "p:measure", measure)?,
        contracts: each(parts, "p:contract", |parts| contract(reader, parts))?,
        bounds: parts.next("p:bounds")?.list(fact)?,
    })
}

/// Reads the content of the next children, as long as they have this name.
fn each<T>(
    parts: &mut Children,
    name: &str,
    mut read: impl FnMut(&mut Children) -> Result<T>,
) -> Result<Vec<T>> {
    let elements = from_fn(|| parts.optional(name));
    elements.map(|element| element.parse(&mut read)).collect()
}

fn measure(parts: &mut Children) -> Result<Measure> {
    Ok(Measure {
        degree: parts.next("p:degree")?.number()?,
        equations: each(parts, "p:equation", |parts| {
            Ok((symbol(parts)?, next_sum(parts)?))
        })?,
    })
}

fn contract(reader: &mut Reader, parts: &mut Children) -> Result<Contract> {
    let call = |parts: &mut Children| {
        Ok(Call {
            term: reader.term(parts.any("a term")?)?,
            result: reader.term(parts.any("a result")?)?,
        })
    };
    Ok(Contract {
        calls: each(parts, "p:evaluation", call)?,
        facts: parts.next("p:facts")?.list(|fact| sum(fact, 0))?,
        proof: analysis(reader, parts.any("a case analysis")?)?,
    })
}

fn analysis(reader: &mut Reader, element: Element) -> Result<Analysis> {
    let read = match &*element.name() {
        "p:unfold" => unfold,
        "p:split" => split,
        "p:conclude" => conclude,
        "p:refute" => refute,
        _ => return Err(element.unexpected("a case analysis")),
    };
    reader.nested_proof(element, |reader| element.parse(|parts| read(reader, parts)))
}

fn unfold(reader: &mut Reader, parts: &mut Children) -> Result<Analysis> {
    Ok(Analysis::Unfold {
        call: parts.next("p:call")?.index()?,
        branches: parts.rest(|branch| analysis(reader, branch))?,
    })
}

fn split(reader: &mut Reader, parts: &mut Children) -> Result<Analysis> {
    Ok(Analysis::Split {
        variable: parts.next("p:variable")?.index()?,
        symbol: parts.next("p:root")?.parse(symbol)?,
        with: analysis(reader, parts.any("the case with the symbol")?)?.into(),
        without: analysis(reader, parts.any("the case without the symbol")?)?.into(),
    })
}

fn conclude(_: &mut Reader, parts: &mut Children) -> Result<Analysis> {
    Ok(Analysis::Conclude {
        premises: parts.next("p:premises")?.list(premise)?,
        witnesses: each(parts, "p:witness", witness)?,
    })
}

fn refute(_: &mut Reader, parts: &mut Children) -> Result<Analysis> {
    Ok(Analysis::Refute {
        premises: parts.next("p:premises")?.list(premise)?,
        witness: parts.next("p:witness")?.parse(witness)?,
    })
}

fn premise(element: Element) -> Result<Premise> {
    element.parse(|parts| match &*element.name() {
        "p:use" => Ok(Premise::Fact {
            fact: fact(parts.next("p:fact")?)?,
            calls: indices(parts.next("p:calls")?)?,
        }),
        "p:atLeast" => Ok(Premise::AtLeast {
            operands: operands(parts.next("p:max")?, 0)?,
            operand: parts.next("p:operand")?.index()?,
        }),
        "p:atMost" => Ok(Premise::AtMost {
            operands: operands(parts.next("p:max")?, 0)?,
            bound: next_sum(parts)?,
            witnesses: each(parts, "p:witness", witness)?,
        }),
        _ => Err(element.unexpected("a premise")),
    })
}

fn witness(parts: &mut Children) -> Result<Witness> {
    let scale = parts.next("integer")?.number()?;
    let mut products = Vec::new();
    while let Some(premise) = parts.optional("p:premise") {
        products.push((premise.index()?, next_sum(parts)?));
    }
    Ok(Witness { scale, products })
}

fn next_sum(parts: &mut Children) -> Result<Polynomial> {
    sum(parts.next("p:sum")?, 0)
}

/// Each integer starts a monomial. `depth` counts the maxima around the sum.
fn sum(element: Element, depth: usize) -> Result<Polynomial> {
    let mut monomials: Vec<Monomial> = Vec::new();
    element.named("p:sum")?.list(|part| {
        match monomials.last_mut() {
            Some(monomial) if !part.is("integer") => monomial.factors.push(atom(part, depth)?),
            _ => monomials.push(Monomial {
                coefficient: part.named("integer")?.number()?,
                factors: Vec::new(),
            }),
        }
        Ok(())
    })?;
    monomials.shrink_to_fit();
    Ok(Polynomial(monomials))
}

fn atom(element: Element, depth: usize) -> Result<Atom> {
    match &*element.name() {
        "p:size" => pair(element).map(|[measure, variable]| Atom::Size { measure, variable }),
        "p:cost" => element.index().map(|call| Atom::Cost { call }),
        "p:max" => operands(element, depth).map(Atom::Max),
        _ => Err(element.unexpected("<integer>, <p:size>, <p:cost> or <p:max>")),
    }
}

fn operands(max: Element, depth: usize) -> Result<Vec<Polynomial>> {
    if depth == MAXIMUM_DEPTH {
        return Err(max.too_large("the nesting of maxima", MAXIMUM_DEPTH));
    }
    max.list(|operand| sum(operand, depth + 1))
}

fn fact(element: Element) -> Result<FactId> {
    pair(element.named("p:fact")?).map(|[contract, fact]| FactId { contract, fact })
}

fn pair(element: Element) -> Result<[usize; 2]> {
    let not_two = |_| element.invalid(format_args!("<{}> holds two numbers", element.name()));
    indices(element)?.try_into().map_err(not_two)
}

/// Numbers with blanks between them, which the file counts from 1, counted from 0.
fn indices(element: Element) -> Result<Vec<usize>> {
    let index = |word: &str| match word.parse::<u32>() {
        Ok(number @ 1..) => Ok(number as usize - 1),
        _ => Err(element.invalid(format_args!(
            "expected a number that counts from 1, found `{word}`"
        ))),
    };
    element
        .text()?
        .split_ascii_whitespace()
        .map(index)
        .collect()
}
