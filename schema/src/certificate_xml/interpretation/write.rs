//! Writes interpretations.

use crate::certificate_xml::node::{self, Node, about_symbol, block, empty, line, text};
use crate::proof::{Carrier, Domain, Expression, Interpretation};
use num_rational::BigRational;

pub(crate) fn write(interpretation: &Interpretation) -> Node {
    let functions = &interpretation.functions;
    let domain = match &interpretation.domain {
        Domain::Naturals => empty("naturals"),
        Domain::Rationals { delta } => line("rationals", [line("delta", [number(delta)])]),
    };
    let domain = line("domain", [domain]);
    let kind = match interpretation.carrier {
        Carrier::Scalars => {
            let greatest = functions.iter().map(|(_, value)| degree(value)).max();
            let degree = text("degree", greatest.unwrap_or(0));
            line("polynomial", [domain, degree])
        }
        Carrier::Matrices {
            dimension,
            strict_dimension,
        } => {
            let dimension = text("dimension", dimension);
            let strict = text("strictDimension", strict_dimension);
            line("matrixInterpretation", [domain, dimension, strict])
        }
    };
    let entries = functions.iter().map(|(symbol, value)| {
        let value = expression(value, interpretation.carrier);
        about_symbol("interpret", *symbol, [value])
    });
    let kind = line("type", [kind]);
    block("interpretation", std::iter::once(kind).chain(entries))
}

fn degree(expression: &Expression) -> usize {
    match expression {
        Expression::Number(_) | Expression::Vector(_) | Expression::Matrix(_) => 0,
        Expression::Argument(_) => 1,
        Expression::Sum(parts) => parts.iter().map(degree).max().unwrap_or(0),
        Expression::Product(parts) => parts.iter().map(degree).sum(),
    }
}

fn expression(value: &Expression, carrier: Carrier) -> Node {
    let vector = |entries: &Vec<BigRational>| line("vector", entries.iter().map(number));
    let part = |part| expression(part, carrier);
    match value {
        Expression::Number(value) => number(value),
        Expression::Vector(entries) => vector(entries),
        Expression::Matrix(rows) => line("matrix", rows.iter().map(vector)),
        Expression::Argument(index) => node::index("variable", *index),
        // CPF has no empty sum or product.
        Expression::Sum(parts) if parts.is_empty() => scalar(0, carrier),
        Expression::Product(parts) if parts.is_empty() => scalar(1, carrier),
        Expression::Sum(parts) => line("sum", parts.iter().map(part)),
        Expression::Product(parts) => line("product", parts.iter().map(part)),
    }
}

/// A multiple of the carrier's unit.
fn scalar(factor: u8, carrier: Carrier) -> Node {
    let Carrier::Matrices { dimension, .. } = carrier else {
        return text("integer", factor);
    };
    let entry = |row, column| text("integer", if row == column { factor } else { 0 });
    let row = |row| line("vector", (0..dimension).map(|column| entry(row, column)));
    line("matrix", (0..dimension).map(row))
}

pub(crate) fn number(value: &BigRational) -> Node {
    if value.is_integer() {
        return text("integer", value.numer());
    }
    let numerator = text("numerator", value.numer());
    line("rational", [numerator, text("denominator", value.denom())])
}
