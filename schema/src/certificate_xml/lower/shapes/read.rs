use crate::certificate_xml::element::{Children, Element, Result};
use crate::certificate_xml::interpretation::read_number;
use crate::certificate_xml::lower::{read_var, read_weak_termination};
use crate::certificate_xml::reader::{Reader, positions, symbol};
use crate::proof::shapes::{
    Block, Fact, Family, Lemma, Outcome, Polynomial, Power, Production, Shape, ShapeOrAny,
    ShapeProof, Tactic, Witness,
};
use crate::term::Symbol;

pub(crate) fn read(reader: &mut Reader, parts: &mut Children) -> Result<ShapeProof> {
    Ok(ShapeProof {
        shapes: parts.next("p:shapes")?.list_of("p:shape", shape)?,
        base: read_number(parts.next("p:base")?.only_child()?)?,
        lemmas: (parts.next("p:lemmas")?).list_of("p:lemma", |parts| lemma(reader, parts))?,
        family: (parts.next("p:family")?).parse(|parts| family(reader, parts))?,
        weak_termination: read_weak_termination(parts)?,
    })
}

fn shape(parts: &mut Children) -> Result<Shape> {
    let production = |parts: &mut Children| {
        let (constructor, children) = symbol_with_shapes(parts)?;
        Ok(Production {
            constructor,
            children,
            measures: parts.rest(polynomial)?,
        })
    };
    Ok(Shape {
        measures: parts.next("p:measureCount")?.number::<u16>()?.into(),
        productions: parts.rest(|it| it.named("p:production")?.parse(production))?,
    })
}

fn symbol_with_shapes(parts: &mut Children) -> Result<(Symbol, Vec<ShapeOrAny>)> {
    let symbol = symbol(parts)?;
    let shapes = (0..symbol.arity()).map(|_| shape_or_any(parts));
    Ok((symbol, shapes.collect::<Result<_>>()?))
}

fn shape_or_any(parts: &mut Children) -> Result<ShapeOrAny> {
    if parts.flag("p:anyShape")? {
        return Ok(None);
    }
    parts.next("p:shapeNumber")?.index().map(Some)
}

fn lemma(reader: &mut Reader, parts: &mut Children) -> Result<Lemma> {
    let outcome = |parts: &mut Children| {
        Ok(Outcome {
            result: shape_or_any(parts)?,
            facts: facts(parts)?,
        })
    };
    let (symbol, arguments) = parts.next("p:call")?.parse(symbol_with_shapes)?;
    Ok(Lemma {
        symbol,
        arguments,
        conditions: facts(parts)?,
        levels: parts.next("p:levels")?.list(polynomial)?,
        outcomes: each(parts, "p:outcome", outcome)?,
        proof: tactics(reader, parts)?,
    })
}

fn family(reader: &mut Reader, parts: &mut Children) -> Result<Family> {
    let blocks = each(parts, "p:block", |parts| {
        Ok(Block {
            shape: parts.next("p:shapeNumber")?.index()?,
            var: read_var(reader, parts)?,
            context: reader.term(parts.any("a term")?)?,
            core: reader.term(parts.any("a term")?)?,
        })
    })?;
    Ok(Family {
        blocks,
        term: reader.term(parts.next("p:startTerm")?.only_child()?)?,
        cost: parts.optional("p:polynomial").map(polynomial).transpose()?,
        proof: tactics(reader, parts)?,
    })
}

/// Reads the content of the next children, as long as they have this name.
fn each<T>(
    parts: &mut Children,
    name: &str,
    mut read: impl FnMut(&mut Children) -> Result<T>,
) -> Result<Vec<T>> {
    let elements = std::iter::from_fn(|| parts.optional(name));
    elements.map(|element| element.parse(&mut read)).collect()
}

fn tactics(reader: &mut Reader, parts: &mut Children) -> Result<Vec<Tactic>> {
    let tactics = parts.next("p:tactics")?;
    tactics.list(|element| element.parse(|parts| tactic(reader, element, parts)))
}

fn tactic(reader: &mut Reader, element: Element, parts: &mut Children) -> Result<Tactic> {
    let position = |parts: &mut Children| positions(parts.next("positionInTerm")?);
    Ok(match &*element.name() {
        "p:cases" => Tactic::Split(position(parts)?),
        "p:rewrite" => Tactic::Rewrite(position(parts)?, reader.next_rule(parts)?),
        "p:evaluate" => Tactic::Evaluate(position(parts)?),
        "p:apply" => Tactic::Apply {
            position: position(parts)?,
            lemma: parts.next("p:lemmaNumber")?.index()?,
            conditions: each(parts, "p:witness", witness)?,
        },
        "p:solve" => Tactic::Solve {
            fact: parts.next("p:factNumber")?.index()?,
            unknown: parts.next("p:unknown")?.index()?,
        },
        "p:compare" => Tactic::Compare {
            lesser: power(parts)?,
            greater: power(parts)?,
            drop: parts.next("p:drop")?.number()?,
            levels: each(parts, "p:below", |parts| {
                let level = parts.next("p:levelNumber")?.index()?;
                Ok((level, parts.next("p:witness")?.parse(witness)?))
            })?,
        },
        "p:refute" => Tactic::Refute(witness(parts)?),
        "p:conclude" => Tactic::Conclude {
            outcome: parts.next("p:outcomeNumber")?.index()?,
            facts: each(parts, "p:witness", witness)?,
        },
        _ => return Err(element.unsupported("tactic")),
    })
}

fn power(parts: &mut Children) -> Result<Power> {
    if parts.flag("p:one")? {
        Ok(Power::One)
    } else if parts.flag("p:ownPower")? {
        Ok(Power::Own)
    } else {
        parts.next("p:callNumber")?.index().map(Power::Call)
    }
}

fn witness(parts: &mut Children) -> Result<Witness> {
    each(parts, "p:multiple", |parts| {
        let fact = parts.next("p:factNumber")?.index()?;
        Ok((fact, summands(parts.next("p:polynomial")?)?))
    })
}

fn facts(parts: &mut Children) -> Result<Vec<Fact>> {
    parts.next("p:facts")?.list(|fact| {
        let is_equation = fact.is("p:isZero");
        if !is_equation {
            fact.named("p:isNotNegative")?;
        }
        Ok(Fact {
            polynomial: summands(fact)?,
            is_equation,
        })
    })
}

fn polynomial(element: Element) -> Result<Polynomial> {
    summands(element.named("p:polynomial")?)
}

fn summands(element: Element) -> Result<Polynomial> {
    element.list_of("p:summand", |parts| {
        let coefficient = read_number(parts.any("a number")?)?;
        let unknowns = parts.rest(|unknown| unknown.named("p:unknown")?.index())?;
        Ok((coefficient, unknowns))
    })
}
