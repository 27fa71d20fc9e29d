//! A proof by contracts, for people to read. Its cases and witnesses stay in the certificate.

use crate::document::{Item, Line, Scene, Words};
use popstar_check::{OutlinedContract, OutlinedMeasure, outline};
use popstar_schema::proof::contracts::Contracts;

pub(in crate::steps) fn words(proof: &Contracts) -> Words<'_> {
    Words::new(move |scene| describe(scene, proof)).with_own_bound()
}

fn describe(scene: &mut Scene, proof: &Contracts) {
    let outline = outline(proof, scene.rules_except(&[]).iter());
    scene.section.say(
        "A contract relates the arguments of a call, its result after =>, and its cost in counted \
         steps. Each holds by induction over evaluations, unfinished ones included. A measure is 0 \
         where it has no equation.",
    );
    let measures = outline.measures.into_iter().map(measure);
    scene.section.list("Measures", measures);
    let contracts = outline.contracts.into_iter().zip(1..).map(contract);
    scene.section.list("Contracts", contracts);
}

fn measure(measure: OutlinedMeasure) -> Item {
    let name = Line::default().code(format_args!("{}(x)", measure.name));
    let line = match measure.meaning {
        Some(meaning) => name.prose(format_args!(" is {meaning}")),
        None => name,
    };
    with_details(Item::new("", line), measure.equations)
}

fn contract((contract, number): (OutlinedContract, usize)) -> Item {
    let calls = Line::default().code(contract.calls.join("  and  "));
    with_details(Item::new(format_args!("C{number}"), calls), contract.facts)
}

fn with_details(item: Item, formulas: Vec<String>) -> Item {
    let lines = formulas.into_iter().map(|it| Line::default().code(it));
    lines.fold(item, Item::detail)
}
