//! Lemmas about families of terms.

use crate::document::{Item, Line, Numbering, Section};
use itertools::Itertools;
use popstar_schema::proof::notation::{self, side};
use popstar_schema::proof::{Action, Height, Induction, Lemma, Move};

pub(super) fn section(proof: &Induction, numbering: &mut Numbering) -> Section {
    let mut section = Section::new("Lower bound by induction");
    if let Some(last) = proof.lemmas.last() {
        section.say(
            Line::from("The expensive start terms are ")
                .code(side(last, &last.lhs))
                .prose(", with all indices equally large."),
        );
        let uses_hypothesis = |step: &&Move| matches!(step.action, Action::Apply { lemma, .. } if lemma + 1 == proof.lemmas.len());
        section.say(match &proof.doubling {
            Some(doubling) => {
                let index = notation::index(doubling.index);
                format!(
                    "In the last lemma, {index} is {} at first and becomes {} with each step of the induction. \
                     So it reaches 2^n, and a step costs at least in proportion to it.",
                    notation::height(&doubling.base),
                    notation::height(&doubling.step),
                )
            }
            None if last.step.iter().filter(uses_hypothesis).count() > 1 => {
                "The step of the last lemma uses its hypothesis more than once.".into()
            }
            None => "A lemma by induction pays for its step n times, and with it for the lemmas that the step uses.".into(),
        });
    }
    let item = |(number, lemma): (usize, &Lemma)| {
        let rhs = lemma
            .rhs
            .as_ref()
            .map_or_else(|| "...".into(), |rhs| side(lemma, rhs));
        let item = Item::new(
            format!("L{}", number + 1),
            Line::default().code(format_args!("{} ->* {rhs}", side(lemma, &lemma.lhs))),
        );
        let mut moves = |moves| by(moves, number, numbering);
        match &lemma.base {
            None => item.detail(moves(&lemma.step)),
            Some(base) => item
                .detail(format!("for 0: {}", moves(base)))
                .detail(format!("for n+1: {}", moves(&lemma.step))),
        }
    };
    section.list("Lemmas", proof.lemmas.iter().enumerate().map(item));
    section
}

/// The moves in the proof of lemma `current`.
fn by(moves: &[Move], current: usize, numbering: &mut Numbering) -> String {
    if moves.is_empty() {
        return "nothing to show".into();
    }
    let values = |indices: &[Height]| {
        indices
            .iter()
            .map(|value| notation::height(value))
            .join(", ")
    };
    let mut reasons = moves.iter().map(|step| match &step.action {
        Action::Rewrite(rule) => format!("rule {}", numbering.number(rule)),
        Action::Evaluate { .. } | Action::Call { .. } => {
            "running a subterm to some normal form".into()
        }
        Action::Apply { lemma, indices, .. } if *lemma == current => {
            format!("the hypothesis at ({})", values(indices))
        }
        Action::Apply { lemma, indices, .. } => format!("L{} at ({})", lemma + 1, values(indices)),
    });
    format!("by {}", reasons.join(", "))
}
