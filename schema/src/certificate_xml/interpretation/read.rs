//! Reads interpretations. Whether their parts fit together is for the checker to say.

use crate::certificate_xml::element::{Children, Element, Result};
use crate::certificate_xml::reader::{Reader, Version, symbol};
use crate::limits;
use crate::proof::{Carrier, Domain, Expression, Interpretation};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

pub(crate) fn read(reader: &Reader, element: Element) -> Result<Interpretation> {
    element.parse(|parts| {
        let (domain, carrier) = kind(parts.next("type")?.only_child()?)?;
        let functions = parts.rest(|entry| {
            entry.named("interpret")?.parse(|entry| {
                let symbol = symbol(entry)?;
                let value = entry.any("an expression")?;
                Ok((symbol, expression(reader, value, limits::TERM_DEPTH)?))
            })
        })?;
        Ok(Interpretation {
            domain,
            carrier,
            functions,
        })
    })
}

fn kind(element: Element) -> Result<(Domain, Carrier)> {
    match &*element.name() {
        "polynomial" => element.parse(|parts| {
            let values = parts.next("domain")?.only_child()?;
            // The checker computes the degree, so this one only has to be a number.
            parts.next("degree")?.number::<u64>()?;
            if values.name() != "matrices" {
                return Ok((domain(values)?, Carrier::Scalars));
            }
            values.parse(|parts| {
                let carrier = dimensions(parts)?;
                Ok((domain(parts.next("domain")?.only_child()?)?, carrier))
            })
        }),
        "matrixInterpretation" => element.parse(|parts| {
            let domain = domain(parts.next("domain")?.only_child()?)?;
            Ok((domain, dimensions(parts)?))
        }),
        _ => Err(element.unsupported("kind of interpretation")),
    }
}

fn domain(element: Element) -> Result<Domain> {
    match &*element.name() {
        "naturals" | "integers" => element.empty().map(|()| Domain::Naturals),
        "rationals" => {
            let delta = number(element.only("delta")?.only_child()?)?;
            Ok(Domain::Rationals { delta })
        }
        _ => Err(element.unsupported("domain")),
    }
}

fn dimensions(parts: &mut Children) -> Result<Carrier> {
    let mut dimension = |name| {
        let element = parts.next(name)?;
        within_dimension(element, element.number()?)
    };
    Ok(Carrier::Matrices {
        dimension: dimension("dimension")?,
        strict_dimension: dimension("strictDimension")?,
    })
}

fn within_dimension(element: Element, dimension: usize) -> Result<usize> {
    match dimension {
        0 => Err(element.invalid("a dimension must be at least 1")),
        1..=limits::MATRIX_DIMENSION => Ok(dimension),
        _ => Err(element.too_large("the dimension", limits::MATRIX_DIMENSION)),
    }
}

fn expression(reader: &Reader, element: Element, depth: usize) -> Result<Expression> {
    let too_deep = || element.too_large("the depth of an expression", limits::TERM_DEPTH);
    let below = depth.checked_sub(1).ok_or_else(too_deep)?;
    let element = reader.unwrap_cpf2(element, "polynomial")?;
    let operands = || element.list(|operand| expression(reader, operand, below));
    match &*element.name() {
        "variable" => element.index().map(Expression::Argument),
        "sum" => operands().map(Expression::Sum),
        "product" => operands().map(Expression::Product),
        "max" | "min" => Err(element.unsupported("operation")),
        _ => coefficient(reader, reader.unwrap_cpf2(element, "coefficient")?),
    }
}

fn coefficient(reader: &Reader, element: Element) -> Result<Expression> {
    match &*element.name() {
        "vector" => vector(reader, element).map(Expression::Vector),
        "matrix" => matrix(reader, element).map(Expression::Matrix),
        _ => number(element).map(Expression::Number),
    }
}

fn vector(reader: &Reader, element: Element) -> Result<Vec<BigRational>> {
    within_dimension(element, element.child_count())?;
    element.list(|entry| number(reader.unwrap_cpf2(entry, "coefficient")?))
}

fn matrix(reader: &Reader, element: Element) -> Result<Vec<Vec<BigRational>>> {
    within_dimension(element, element.child_count())?;
    let vectors = element.list(|entries| vector(reader, entries.named("vector")?))?;
    let length = vectors[0].len();
    if vectors.iter().any(|vector| vector.len() != length) {
        return Err(element.invalid("the vectors of this matrix differ in length"));
    }
    // CPF 2 lists columns, and CPF 3 rows.
    let row = |index: usize| vectors.iter().map(|column| column[index].clone()).collect();
    Ok(match reader.version {
        Version::Cpf2 => (0..length).map(row).collect(),
        Version::Cpf3 => vectors,
    })
}

pub(crate) fn number(element: Element) -> Result<BigRational> {
    match &*element.name() {
        "integer" => integer(element).map(BigRational::from_integer),
        "rational" => element.parse(|parts| {
            let numerator = parts.next("numerator")?.number()?;
            let denominator: BigInt = parts.next("denominator")?.number()?;
            if !denominator.is_positive() {
                return Err(element.invalid("a denominator must be positive"));
            }
            Ok(BigRational::new(numerator, denominator))
        }),
        _ => Err(element.unsupported("kind of number")),
    }
}

/// Nearly all numbers are a digit or two, and machine integers parse much faster.
fn integer(element: Element) -> Result<BigInt> {
    match element.text()?.len() {
        ..10 => element.number::<i32>().map(BigInt::from),
        _ => element.number(),
    }
}
