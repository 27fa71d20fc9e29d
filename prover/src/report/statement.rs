//! The sections beside the two bounds: formulas, the problem, obstacles and polytime computability.

use crate::document::{Item, Line, Numbering, Section};
use itertools::Itertools;
use popstar_check::Formula;
use popstar_schema::proof::Sorting;
use popstar_schema::{Problem, StartTerms, Strategy};

pub(super) fn formulas(formulas: &[Formula]) -> Option<Section> {
    let mut section = Section::new("Formulas");
    let item = |formula: &Formula| Item::new("", formula.to_string());
    section.list("The cost of each function", formulas.iter().map(item));
    (!formulas.is_empty()).then_some(section)
}

pub(super) fn problem(problem: &Problem, numbering: &mut Numbering) -> Section {
    let mut section = Section::new("Problem");
    let steps = match problem.strategy {
        Strategy::Innermost => "innermost steps",
        Strategy::Full => "rewrite steps",
    };
    let (measure, start) = match problem.start_terms {
        StartTerms::Basic(_) => ("Runtime", "basic term"),
        StartTerms::All(_) => ("Derivational", "term"),
    };
    section.say(format!(
        "{measure} complexity: the most {steps} from a {start} of size at most n."
    ));
    if let Some(symbols) = problem.chosen_start_symbols() {
        let line = Line::from("Start terms are only the calls of ");
        section.say(line.code(symbols.iter().format(", ")).prose("."));
    } else if let StartTerms::Basic(Some(start)) = &problem.start_terms {
        let roots =
            Line::from("Here a basic term has one of ").code(start.defined.iter().format(", "));
        let below = start.constructors.iter().format(", ");
        section.say(
            roots
                .prose(" at its root and only {")
                .code(below)
                .prose("} below."),
        );
    }
    if let StartTerms::All(Some(symbols)) = &problem.start_terms {
        let symbols = symbols.iter().format(", ");
        section.say(
            Line::from("Start terms use only {")
                .code(symbols)
                .prose("}."),
        );
    }
    section.list("Rules", numbering.items(&problem.strict));
    section.list("Cost-free rules", numbering.items(&problem.weak));
    section
}

pub(super) fn obstacles(obstacles: &[String]) -> Section {
    let mut section = Section::new("No upper bound was found");
    let items = obstacles.iter().map(|obstacle| {
        let mut lines = obstacle.lines().map(str::trim);
        let item = Item::new("-", lines.next().unwrap_or_default());
        lines.fold(item, Item::detail)
    });
    section.list("What stood in the way", items);
    section
}

pub(super) fn polytime(sorting: &Sorting) -> Section {
    let mut section = Section::new("Polytime computability");
    section.say(
        "The rules form an orthogonal, completely defined constructor system, and the signature \
         below is simple: no argument of a constructor outranks its result, and at most one has \
         the same rank. So values have polynomial size, and with a polynomial bound on the steps \
         every function is computable in polynomial time on well-sorted values. Nothing is claimed \
         for other arguments. A sort without constructors stands for one opaque value.",
    );
    let rank = |(sort, rank): &(String, u32)| {
        Item::new(
            "",
            Line::default()
                .code(sort)
                .prose(format_args!(" has rank {rank}")),
        )
    };
    section.list("Sorts", sorting.ranks.iter().map(rank));
    section.list("Signature", sorting.symbols.iter().map(Item::code));
    section
}

pub(super) fn polytime_obstacle(culprit: &str) -> Section {
    let mut section = Section::new("Polytime computability is not claimed");
    section.say(format!("Reason: {culprit}"));
    section
}
