//! A proof by contracts, for people to read.

use crate::document::Words;
use popstar_schema::proof::contracts::Contracts;

pub(in crate::steps) fn words(proof: &Contracts) -> Words<'_> {
    Words::new(move |scene| {
        let count = proof.contracts.len();
        let text = format!("{count} contracts bound the results and the costs of calls.");
        scene.section.say(text);
    })
    .with_own_bound()
}
