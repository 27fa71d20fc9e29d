//! Small proofs by lemmas on shapes that are built to be expensive. The checker must refuse each in
//! 1 GB.

#![cfg(target_os = "linux")]

use crate::limits::{assert_refused, term};
use num_rational::BigRational;
use popstar_schema::proof::LowerProof;
use popstar_schema::proof::shapes::*;
use popstar_schema::term::{Rule, Symbol, Term, Var};
use popstar_schema::{Answer, Certificate, LowerBound, Problem};

const FIRST: ShapeOrAny = Some(0);

/// A full tree of `c`, which the file holds in `depth` entries.
fn tree(depth: usize, leaf: &str) -> Term {
    (0..depth).fold(term(leaf), |half, _| {
        Term::function("c", [half.clone(), half])
    })
}

fn production(name: &str, children: &[ShapeOrAny], measures: usize) -> Production {
    Production {
        constructor: Symbol::new(name, children.len()),
        children: children.to_vec(),
        measures: vec![Polynomial::new(); measures],
    }
}

fn lemma(arguments: usize, proof: Vec<Tactic>) -> Lemma {
    Lemma {
        symbol: Symbol::new("f", arguments),
        arguments: vec![FIRST; arguments],
        conditions: Vec::new(),
        levels: Vec::new(),
        outcomes: Vec::new(),
        proof,
    }
}

fn refuse(rule: Rule, shapes: Vec<Shape>, lemmas: Vec<Lemma>, blocks: Vec<Block>) {
    // A large problem earns the greatest budget.
    let ballast = Rule::new(term("ballast"), tree(19, "a"));
    let proof = ShapeProof {
        shapes,
        base: BigRational::from_integer(2.into()),
        lemmas,
        family: Family {
            blocks,
            term: term("f(x)"),
            cost: None,
            proof: Vec::new(),
        },
        weak_termination: None,
    };
    let certificate = Certificate {
        problem: Problem::innermost(vec![rule, ballast], Vec::new()),
        claim: Answer {
            lower: Some(LowerBound::Degree(1)),
            upper: None,
        },
        upper: None,
        lower: Some(LowerProof::Shapes(proof)),
        polytime: None,
        functions: Vec::new(),
    };
    assert_refused(&certificate.to_xml(), "work");
}

fn constants(count: usize, measures: usize) -> Shape {
    let productions = vec![production("a", &[], measures); count];
    Shape {
        measures,
        productions,
    }
}

#[test]
fn a_large_term_in_each_of_many_cases() {
    let rule = Rule::new(term("f(x)"), tree(15, "x"));
    let proof = vec![
        Tactic::Rewrite(Vec::new(), rule.clone()),
        Tactic::Split(vec![0; 15]),
    ];
    refuse(
        rule,
        vec![constants(2_000, 0)],
        vec![lemma(1, proof)],
        vec![],
    );
}

#[test]
fn many_measures_in_each_of_many_cases() {
    let lemma = lemma(500, vec![Tactic::Split(vec![0])]);
    let rule = Rule::new(term("f(x)"), term("x"));
    refuse(rule, vec![constants(2_000, 10)], vec![lemma], vec![]);
}

#[test]
fn a_large_context_in_each_of_many_blocks() {
    let shape = |productions| Shape {
        measures: 0,
        productions,
    };
    let lists = [
        production("a", &[], 0),
        production("d", &[FIRST, Some(1)], 0),
    ];
    let trees = [
        production("c", &[Some(1); 2], 0),
        production("s", &[None], 0),
    ];
    let element = tree(13, "s(x)");
    let block = |index| {
        let var = Var::named(&format!("block{index}"));
        Block {
            var,
            shape: 0,
            context: Term::function("d", [Term::var(var), element.clone()]),
            core: term("a"),
        }
    };
    let rule = Rule::new(term("f(x)"), term("x"));
    let shapes = vec![shape(lists.into()), shape(trees.into())];
    refuse(rule, shapes, vec![], (0..400).map(block).collect());
}
