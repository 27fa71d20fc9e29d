//! A pattern that calls itself.

use crate::document::{Item, Line, Numbering, Section};
use crate::rewriting::matcher;
use popstar_schema::proof::{Action, Loop, Move, Pump, notation};
use popstar_schema::term::Term;

/// Larger terms are not shown.
const MAX_TERM_SIZE: usize = 2_000;

pub(super) fn section(proof: &Loop, numbering: &mut Numbering) -> Section {
    let mut section = Section::new("Lower bound by a loop");
    let calls = proof
        .round
        .iter()
        .filter(|step| matches!(step.action, Action::Call { .. }))
        .count();
    let family = |intro| Line::from(intro).code(notation::of_loop(proof).1);
    let pattern = |line: Line| line.code(&proof.pattern);
    section.say(match calls {
        _ if proof.pumps.is_empty() => {
            pattern(family("The start term ").prose(
                " takes infinitely many steps: every round below ends in another instance of ",
            ))
            .prose(".")
        }
        1 => pattern(family("The start terms ").prose(
            " take at least n steps: they go n times through the round below, which calls ",
        ))
        .prose(" again."),
        _ => pattern(
            family("The start terms ")
                .prose(" take at least 2^n - 1 steps: the round below calls "),
        )
        .prose(format_args!(" {calls} times, and the calls nest n deep.")),
    });
    if let Some(entry) = &proof.entry {
        section.list(
            "Entry",
            derivation(Some(entry.start.clone()), &entry.moves, numbering),
        );
    }
    section.list("Round", derivation(caller(proof), &proof.round, numbering));
    section
}

/// The term from which the round starts.
fn caller(proof: &Loop) -> Option<Term> {
    let layered = |pump: &Pump| {
        let is_small = pump.context.size().saturating_mul(pump.layers as usize) <= MAX_TERM_SIZE;
        let is_chain = pump.context.vars().filter(|&var| var == pump.var).count() == 1;
        (is_small && is_chain).then(|| (pump.var, pump.wrap(Term::var(pump.var), pump.layers)))
    };
    let layers = proof.pumps.iter().map(layered).collect::<Option<_>>()?;
    Some(proof.pattern.apply(&layers))
}

/// Each term that the moves lead to, up to the first move that does not apply.
fn derivation(start: Option<Term>, moves: &[Move], numbering: &mut Numbering) -> Vec<Item> {
    let is_small = |term: &Term| term.size() <= MAX_TERM_SIZE;
    let Some(mut term) = start.filter(is_small) else {
        return Vec::new();
    };
    let mut items = vec![Item::code(&term)];
    for Move { position, action } in moves {
        let next = term.at(position).and_then(|subject| {
            let (replacement, reason) = effect(action, subject, numbering)?;
            Some((
                term.replace_at(position, replacement).filter(is_small)?,
                reason,
            ))
        });
        let Some((next, reason)) = next else { break };
        items.push(Item::new("->", Line::default().code(&next).prose(reason)));
        term = next;
    }
    items
}

fn effect(action: &Action, subject: &Term, numbering: &mut Numbering) -> Option<(Term, String)> {
    Some(match action {
        Action::Rewrite(rule) => (
            rule.rhs.apply(&matcher(&rule.lhs, subject)?),
            format!("   by rule {}", numbering.number(rule)),
        ),
        Action::Evaluate { result } => (
            Term::var(*result),
            format!("   where {result} is a normal form of {subject}"),
        ),
        Action::Call { result, .. } => (
            Term::var(*result),
            format!("   where {result} is the result of the call {subject}"),
        ),
        Action::Apply { .. } => return None,
    })
}
