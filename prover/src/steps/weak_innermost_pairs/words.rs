//! Shows a proof by weak innermost dependency pairs, path by path.

use crate::document::{Block, Comparison, Numbering, Scene, Section, ShowGraph, Words};
use crate::orders::{self, interpretation};
use itertools::Itertools;
use num_bigint::BigUint;
use num_rational::BigRational;
use popstar_check::{ObligationSummary, obligation_summaries};
use popstar_schema::Problem;
use popstar_schema::proof::{
    Carrier, Domain, Expression, Interpretation, PathObligation, UsableCost, WeakInnermostPairs,
};
use popstar_schema::term::{Map, Rule, Symbol};

pub(crate) fn words(proof: &WeakInnermostPairs) -> Words<'_> {
    Words::new(move |scene| describe(scene, proof))
        .headed("Weak innermost dependency pairs")
        .with_own_bound()
        // The graph comes after the pairs.
        .with_graph(ShowGraph::Never)
}

fn describe(scene: &mut Scene, proof: &WeakInnermostPairs) {
    scene.section.say(
        "The pair of a rule lists the outermost calls of its right side, with their roots marked \
         by #. A derivation becomes one with pairs and with the usable rules, which evaluate the \
         arguments of those calls. Each part below bounds the steps with some pairs, on the paths \
         of the graph that lead to them.",
    );
    scene.paired_rules("Pairs", &proof.pairs);
    let mut summaries = Vec::new();
    if let Some(traced) = scene.traced {
        let graph =
            (traced.graph.as_ref()).map(|graph| Block::graph(graph, |_| true, scene.numbering));
        scene.section.blocks.extend(graph);
        let problem = Problem::innermost(traced.strict.clone(), traced.weak.clone());
        summaries = obligation_summaries(&problem, proof);
    }
    for (index, obligation) in proof.obligations.iter().enumerate() {
        let section = path(proof, obligation, summaries.get(index), scene.numbering);
        scene.section.children.push(section);
    }
}

fn path(
    proof: &WeakInnermostPairs,
    obligation: &PathObligation,
    summary: Option<&ObligationSummary>,
    numbering: &mut Numbering,
) -> Section {
    let [mut strict, mut weak] = [&obligation.strict, &obligation.weak].map(|indices| {
        let pairs = indices
            .iter()
            .unique()
            .filter_map(|&index| proof.pairs.get(index));
        pairs.map(|paired| paired.pair.clone()).collect_vec()
    });
    let (last, order) = (numbering.set(&strict), orders::name(&obligation.order));
    let mut section = Section::new(match &weak[..] {
        [] => format!("Pairs {last}, by {order}"),
        earlier => format!("Pairs {last} after {}, by {order}", numbering.set(earlier)),
    });
    section.bound = summary.map(|summary| summary.bound.to_string());
    let usable = summary.map_or(&[][..], |summary| &summary.usable);
    section.say(match (summary, usable) {
        (None, _) => "The check did not get past this part.".to_owned(),
        (_, []) => "No rule is usable.".to_owned(),
        _ => format!("Usable rules: {}.", numbering.set(usable)),
    });
    match obligation.usable_cost {
        UsableCost::Weights(_) => weak.extend_from_slice(usable),
        UsableCost::Order => strict.extend_from_slice(usable),
    }
    let scene = &mut Scene {
        section: &mut section,
        numbering,
        traced: None,
    };
    let comparisons = [Comparison::strict(strict), Comparison::weak(weak)];
    orders::describe(scene, &obligation.order, &comparisons);
    if let UsableCost::Weights(weights) = &obligation.usable_cost
        && !usable.is_empty()
    {
        scene.section.say(
            "A strongly linear interpretation pays for the steps with usable rules, as no pair \
             here duplicates a variable.",
        );
        let comparison = Comparison::strict(usable.to_vec());
        interpretation::words::describe(scene, &strongly_linear(weights, usable), &[comparison]);
    }
    section
}

/// Each symbol of `rules` adds its weight to the sum of its arguments.
fn strongly_linear(weights: &[(Symbol, BigUint)], rules: &[Rule]) -> Interpretation {
    let weights: Map<Symbol, BigUint> = weights.iter().cloned().collect();
    let function = |symbol: Symbol| {
        let weight = weights.get(&symbol).cloned().unwrap_or_default();
        let weight = Expression::Number(BigRational::from_integer(weight.into()));
        let args = (0..symbol.arity()).map(Expression::Argument);
        (symbol, Expression::Sum(args.chain([weight]).collect()))
    };
    let symbols = rules.iter().flat_map(Rule::symbols).unique();
    Interpretation {
        domain: Domain::Naturals,
        carrier: Carrier::Scalars,
        functions: symbols.map(function).collect(),
    }
}
