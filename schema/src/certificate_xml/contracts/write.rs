//! Writes a proof by contracts.

use crate::certificate_xml::node::{Node, about_symbol, block, index, line, term, text};
use crate::proof::contracts::{
    Analysis, Atom, Call, Contract, Contracts, FactId, Measure, Monomial, Polynomial, Premise,
    Witness,
};
use std::iter::once;

pub(in crate::certificate_xml) fn write(proof: &Contracts) -> impl Iterator<Item = Node> {
    let measures = proof.measures.iter().map(measure);
    let bounds = line("p:bounds", proof.bounds.iter().map(fact));
    (measures.chain(proof.contracts.iter().map(contract))).chain([bounds])
}

fn measure(measure: &Measure) -> Node {
    let equations = (measure.equations.iter())
        .map(|(symbol, value)| about_symbol("p:equation", *symbol, [sum(value)]));
    let degree = text("p:degree", measure.degree);
    block("p:measure", once(degree).chain(equations))
}

fn contract(contract: &Contract) -> Node {
    let call = |call: &Call| line("p:evaluation", [term(&call.term), term(&call.result)]);
    let facts = block("p:facts", contract.facts.iter().map(sum));
    let calls = contract.calls.iter().map(call);
    block(
        "p:contract",
        calls.chain([facts, analysis(&contract.proof)]),
    )
}

fn analysis(proof: &Analysis) -> Node {
    match proof {
        Analysis::Unfold { call, branches } => block(
            "p:unfold",
            once(index("p:call", *call)).chain(branches.iter().map(analysis)),
        ),
        Analysis::Split {
            variable,
            symbol,
            with,
            without,
        } => {
            let root = about_symbol("p:root", *symbol, []);
            let variable = index("p:variable", *variable);
            block(
                "p:split",
                [variable, root, analysis(with), analysis(without)],
            )
        }
        Analysis::Conclude {
            premises,
            witnesses,
        } => leaf("p:conclude", premises, witnesses),
        Analysis::Refute { premises, witness } => {
            leaf("p:refute", premises, std::slice::from_ref(witness))
        }
    }
}

fn leaf(name: &'static str, premises: &[Premise], witnesses: &[Witness]) -> Node {
    let premises = line("p:premises", premises.iter().map(premise));
    block(name, once(premises).chain(witnesses.iter().map(witness)))
}

fn premise(premise: &Premise) -> Node {
    match premise {
        Premise::Fact { fact: id, calls } => line("p:use", [fact(id), indices("p:calls", calls)]),
        Premise::AtLeast { operands, operand } => {
            line("p:atLeast", [max(operands), index("p:operand", *operand)])
        }
        Premise::AtMost {
            operands,
            bound,
            witnesses,
        } => {
            let claim = [max(operands), sum(bound)].into_iter();
            line("p:atMost", claim.chain(witnesses.iter().map(witness)))
        }
    }
}

fn witness(witness: &Witness) -> Node {
    let products = (witness.products.iter())
        .flat_map(|(premise, factor)| [index("p:premise", *premise), sum(factor)]);
    let scale = text("integer", witness.scale);
    line("p:witness", once(scale).chain(products))
}

fn sum(polynomial: &Polynomial) -> Node {
    line("p:sum", polynomial.0.iter().flat_map(monomial))
}

fn monomial(monomial: &Monomial) -> impl Iterator<Item = Node> {
    let factors = monomial.factors.iter().map(|atom| match atom {
        Atom::Size { measure, variable } => indices("p:size", &[*measure, *variable]),
        Atom::Cost { call } => index("p:cost", *call),
        Atom::Max(operands) => max(operands),
    });
    once(text("integer", monomial.coefficient)).chain(factors)
}

fn max(operands: &[Polynomial]) -> Node {
    line("p:max", operands.iter().map(sum))
}

fn fact(id: &FactId) -> Node {
    indices("p:fact", &[id.contract, id.fact])
}

fn indices(name: &'static str, indices: &[usize]) -> Node {
    let numbers: Vec<String> = indices.iter().map(|at| (at + 1).to_string()).collect();
    text(name, numbers.join(" "))
}
