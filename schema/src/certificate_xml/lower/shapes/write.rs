use crate::certificate_xml::interpretation::write_number;
use crate::certificate_xml::lower::{var, write_weak_termination};
use crate::certificate_xml::node::{
    Node, about_symbol, block, empty, index, line, positions, rule, term, text,
};
use crate::proof::shapes::{
    Block, Fact, Family, Lemma, Outcome, Polynomial, Power, Production, Shape, ShapeOrAny,
    ShapeProof, Tactic, Witness,
};
use std::iter::once;

pub(crate) fn write(proof: &ShapeProof) -> Node {
    let parts = [
        block("p:shapes", proof.shapes.iter().map(shape)),
        line("p:base", [write_number(&proof.base)]),
        block("p:lemmas", proof.lemmas.iter().map(lemma)),
        family(&proof.family),
    ];
    let termination = proof.weak_termination.as_deref();
    block(
        "p:shapeLemmas",
        (parts.into_iter()).chain(termination.map(write_weak_termination)),
    )
}

fn shape(shape: &Shape) -> Node {
    let production = |production: &Production| {
        let children = production.children.iter().map(shape_or_any);
        let parts = children.chain(production.measures.iter().map(polynomial));
        about_symbol("p:production", production.constructor, parts)
    };
    let count = text("p:measureCount", shape.measures);
    block(
        "p:shape",
        once(count).chain(shape.productions.iter().map(production)),
    )
}

fn shape_or_any(shape: &ShapeOrAny) -> Node {
    shape.map_or(empty("p:anyShape"), |shape| index("p:shapeNumber", shape))
}

fn lemma(lemma: &Lemma) -> Node {
    let outcome = |it: &Outcome| line("p:outcome", [shape_or_any(&it.result), facts(&it.facts)]);
    let arguments = lemma.arguments.iter().map(shape_or_any);
    let mut parts = vec![
        about_symbol("p:call", lemma.symbol, arguments),
        facts(&lemma.conditions),
        line("p:levels", lemma.levels.iter().map(polynomial)),
    ];
    parts.extend(lemma.outcomes.iter().map(outcome));
    parts.push(block("p:tactics", lemma.proof.iter().map(tactic)));
    block("p:lemma", parts)
}

fn family(family: &Family) -> Node {
    let entry = |it: &Block| {
        let shape = index("p:shapeNumber", it.shape);
        line(
            "p:block",
            [shape, var(it.var), term(&it.context), term(&it.core)],
        )
    };
    let mut parts: Vec<Node> = family.blocks.iter().map(entry).collect();
    parts.push(line("p:startTerm", [term(&family.term)]));
    parts.extend(family.cost.as_ref().map(polynomial));
    parts.push(block("p:tactics", family.proof.iter().map(tactic)));
    block("p:family", parts)
}

fn tactic(tactic: &Tactic) -> Node {
    let at = |position| positions("positionInTerm", position);
    let witness = |multiples| witness("p:witness", multiples);
    match tactic {
        Tactic::Split(position) => line("p:cases", [at(position)]),
        Tactic::Rewrite(position, with) => line("p:rewrite", [at(position), rule(with)]),
        Tactic::Evaluate(position) => line("p:evaluate", [at(position)]),
        Tactic::Apply {
            position,
            lemma,
            conditions,
        } => {
            let head = [at(position), index("p:lemmaNumber", *lemma)].into_iter();
            line("p:apply", head.chain(conditions.iter().map(witness)))
        }
        Tactic::Solve { fact, unknown } => line(
            "p:solve",
            [index("p:factNumber", *fact), index("p:unknown", *unknown)],
        ),
        Tactic::Compare {
            lesser,
            greater,
            drop,
            levels,
        } => {
            let mut parts = vec![power(*lesser), power(*greater), text("p:drop", drop)];
            for (level, reason) in levels {
                let level = index("p:levelNumber", *level);
                parts.push(line("p:below", [level, witness(reason)]));
            }
            line("p:compare", parts)
        }
        Tactic::Refute(multiples) => self::witness("p:refute", multiples),
        Tactic::Conclude { outcome, facts } => {
            let outcome = once(index("p:outcomeNumber", *outcome));
            line("p:conclude", outcome.chain(facts.iter().map(witness)))
        }
    }
}

fn power(power: Power) -> Node {
    match power {
        Power::One => empty("p:one"),
        Power::Own => empty("p:ownPower"),
        Power::Call(call) => index("p:callNumber", call),
    }
}

fn witness(name: &'static str, multiples: &Witness) -> Node {
    let multiple = |(fact, factor): &(usize, Polynomial)| {
        line(
            "p:multiple",
            [index("p:factNumber", *fact), polynomial(factor)],
        )
    };
    line(name, multiples.iter().map(multiple))
}

fn facts(facts: &[Fact]) -> Node {
    let fact = |fact: &Fact| match fact.is_equation {
        true => summands("p:isZero", &fact.polynomial),
        false => summands("p:isNotNegative", &fact.polynomial),
    };
    line("p:facts", facts.iter().map(fact))
}

fn polynomial(polynomial: &Polynomial) -> Node {
    summands("p:polynomial", polynomial)
}

fn summands(name: &'static str, polynomial: &Polynomial) -> Node {
    let summands = polynomial.iter().map(|(coefficient, unknowns)| {
        let unknowns = unknowns.iter().map(|&unknown| index("p:unknown", unknown));
        line("p:summand", once(write_number(coefficient)).chain(unknowns))
    });
    line(name, summands)
}
