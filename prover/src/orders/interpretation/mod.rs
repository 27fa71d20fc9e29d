//! Finding polynomial and matrix interpretations by SAT.

mod encoder;
mod functions;
mod growth;
mod model;
mod polynomial;
mod template;
mod usable;
pub(crate) mod words;

pub(crate) use template::{Range, Shape, Template};

use crate::budget::{Budget, Found, Stopped};
use crate::orders::orientation::{Orientation, Oriented};
use crate::sat::Lit;
use encoder::Encoder;
use model::Model;
use popstar_schema::UpperBound;
use popstar_schema::proof::Order;
use popstar_schema::term::Rule;

/// How a search with a limit on conflicts ended.
#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Found(Oriented),
    /// The template has no such interpretation, or is too large to encode.
    Impossible,
    /// More conflicts might find one.
    Undecided,
}

/// An interpretation of this template that achieves `orientation`.
pub(crate) fn search(
    orientation: &Orientation,
    template: Template,
    conflicts: u32,
    budget: &Budget,
) -> Found<Oriented> {
    Ok(match decide(orientation, template, conflicts, budget)? {
        Verdict::Found(oriented) => Some(oriented),
        Verdict::Impossible | Verdict::Undecided => None,
    })
}

/// As [`search`], but tells whether trying harder could help.
pub(crate) fn decide(
    orientation: &Orientation,
    template: Template,
    conflicts: u32,
    budget: &Budget,
) -> Result<Verdict, Stopped> {
    let mut encoder = Encoder::new(orientation, template);
    let needed = usable::encode(&mut encoder, orientation);
    let ordinary = orientation
        .if_usable
        .map_or(&[][..], |system| system.rules());
    let decreasing = encoder.choose_some(orientation.candidates.len());
    let demands = (orientation
        .required
        .iter()
        .map(|rule| (rule, Lit::TRUE, Lit::TRUE)))
    .chain(
        orientation
            .candidates
            .iter()
            .zip(&decreasing)
            .map(|(rule, &strictly)| (rule, Lit::TRUE, strictly)),
    )
    .chain(
        orientation
            .weak
            .iter()
            .map(|rule| (rule, Lit::TRUE, Lit::FALSE)),
    )
    .chain(
        ordinary
            .iter()
            .zip(&needed)
            .map(|(rule, &needed)| (rule, needed, Lit::FALSE)),
    );
    for (rule, weakly, strictly) in demands {
        budget.check()?;
        encoder.orient(rule, weakly, strictly);
        if encoder.arithmetic.formula.is_too_large() {
            return Ok(Verdict::Impossible);
        }
    }
    let usable = |encoder: &Encoder| holding(ordinary, &needed, encoder);
    solve(encoder, orientation, conflicts, budget, usable)
}

/// An interpretation for the weight gap: it weighs terms by their first entry, contexts pass a
/// change of weight on unscaled, and a candidate that does not lose weight may gain a constant.
pub(crate) fn decide_weight_gap(
    orientation: &Orientation,
    template: Template,
    conflicts: u32,
    budget: &Budget,
) -> Result<Verdict, Stopped> {
    let mut encoder = Encoder::new(orientation, template);
    orientation
        .monotone
        .iter()
        .for_each(|&(symbol, arg)| encoder.pass_weight_on(symbol, arg));
    let losing = encoder.choose_some(orientation.candidates.len());
    let demands = orientation
        .candidates
        .iter()
        .zip(losing.iter().map(|&loses| (loses, 1)));
    for (rule, (condition, loss)) in
        demands.chain(orientation.weak.iter().map(|rule| (rule, (Lit::TRUE, 0))))
    {
        budget.check()?;
        encoder.weigh(rule, condition, loss);
        if encoder.arithmetic.formula.is_too_large() {
            return Ok(Verdict::Impossible);
        }
    }
    solve(encoder, orientation, conflicts, budget, |_| Vec::new())
}

fn holding(rules: &[Rule], lits: &[Lit], encoder: &Encoder) -> Vec<Rule> {
    rules
        .iter()
        .zip(lits)
        .filter(|&(_, &lit)| encoder.arithmetic.formula.value(lit))
        .map(|(rule, _)| rule.clone())
        .collect()
}

fn solve(
    mut encoder: Encoder,
    orientation: &Orientation,
    conflicts: u32,
    budget: &Budget,
    usable: impl FnOnce(&Encoder) -> Vec<Rule>,
) -> Result<Verdict, Stopped> {
    match encoder.arithmetic.formula.solve(&[], conflicts, budget)? {
        Some(true) => {}
        Some(false) => return Ok(Verdict::Impossible),
        None => return Ok(Verdict::Undecided),
    }
    let usable = usable(&encoder);
    let model = Model::decode(&encoder, orientation.rules().chain(&usable));
    let decreasing = orientation
        .candidates
        .iter()
        .filter(|rule| model.decreases(rule))
        .cloned()
        .collect();
    let (interpretation, degree) = model.finish(orientation.signature);
    Ok(Verdict::Found(Oriented {
        order: Order::Interpretation(interpretation),
        bound: UpperBound::Degree(degree),
        decreasing,
        usable,
    }))
}
