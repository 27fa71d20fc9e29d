//! Bounding functions one module at a time. [`crate::strategy::ledger`] chooses the modules.

use crate::document::{Item, Line, Words};
use itertools::Itertools;
use popstar_schema::proof::Module;
use popstar_schema::term::Symbol;

pub(super) fn words<'a>(modules: &'a [Module], dispatchers: &'a [Symbol]) -> Words<'a> {
    let listed = |functions: &[Symbol]| Line::default().code(functions.iter().join(", "));
    Words::new(move |scene| {
        scene.section.say(
            "The functions of each module are bounded with only the rules that they reach. \
             The greatest bound holds.",
        );
        let items = modules.iter().zip(1..);
        let items = items.map(|(module, number)| Item::new(number, listed(&module.functions)));
        scene.section.list("Modules", items);
        let items = (!dispatchers.is_empty()).then(|| Item::new("", listed(dispatchers)));
        let caption = "Dispatchers, which only pass constructor terms to bounded functions";
        scene.section.list(caption, items);
    })
    .with_parts(|index| format!("Module {}", index + 1))
}
