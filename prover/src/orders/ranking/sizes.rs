//! How normal forms are measured.

use super::polyhedron::{Form, constant};
use crate::rewriting::goal::TupleGoal;
use popstar_schema::term::{Map, Set, Symbol, Term};

/// Constants that only select a rule, such as truth values, get distinct sizes from here on. That
/// lets linear constraints tell them apart, from each other and from numbers in the rules.
pub(super) const FIRST_TAG: i64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Measure {
    /// Constructors along last arguments: the value of a number, the length of a list.
    Length,
    /// All constructors that have arguments.
    Nodes,
}

/// The size of a normal form, from those of its arguments. Other symbols give 0.
pub(super) type Sizes = Map<Symbol, Form>;

pub(super) fn of_constructors(goal: &TupleGoal, measure: Measure) -> Sizes {
    let constructors = &goal.signature.constructors;
    let rules = || {
        goal.tuples()
            .iter()
            .map(|tuple| &tuple.rule)
            .chain(goal.rules.rules())
    };
    let mut sizes = Sizes::default();
    for symbol in rules()
        .flat_map(|rule| rule.symbols())
        .filter(|symbol| symbol.arity() > 0 && constructors.contains(symbol))
    {
        let counts = |arg| i64::from(measure == Measure::Nodes || arg + 1 == symbol.arity());
        sizes.entry(symbol).or_insert_with(|| {
            std::iter::once(1)
                .chain((0..symbol.arity()).map(counts))
                .collect()
        });
    }

    // A constant ends a number or a list if it is a last argument, or stands where one may.
    let mut slots: Map<(&str, usize), Set<Symbol>> = Map::default();
    for term in goal
        .rules
        .normal_forms()
        .left_sides()
        .flat_map(Term::subterms)
    {
        for (parent, (arg, child)) in
            itertools::iproduct!(term.root(), term.args().iter().enumerate())
        {
            slots
                .entry((parent.name(), arg))
                .or_default()
                .extend(child.root().filter(|root| constructors.contains(root)));
        }
    }
    let beside_data = slots
        .values()
        .filter(|slot| slot.iter().any(|symbol| symbol.arity() > 0))
        .flatten()
        .copied();
    let data = rules()
        .flat_map(|rule| rule.lhs.subterms().chain(rule.rhs.subterms()))
        .filter(|term| term.root().is_some_and(|root| sizes.contains_key(&root)));
    let ends: Set<Symbol> = data
        .filter_map(|term| term.args().last()?.root())
        .chain(beside_data)
        .collect();
    let tags: Set<Symbol> = slots
        .values()
        .flatten()
        .copied()
        .filter(|symbol| !ends.contains(symbol))
        .collect();
    sizes.extend(tags.into_iter().zip((FIRST_TAG..).map(constant)));
    sizes
}
