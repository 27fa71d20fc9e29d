//! The measures that a type suggests. A list of numbers has its length, the sum of its elements
//! and the greatest of them, and a pair has the measures of each part.

use super::polynomial::{Atom, MeasureId, Polynomial};
use super::program::number;
use super::types::{Field, Type, TypeId, Types};
use itertools::Itertools;
use popstar_schema::term::{Map, Set, Symbol, Term, Var, View};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    /// The measure that is being defined.
    Own,
    Of(MeasureId),
}

/// The measure of c(x₀, x₁, …), from measures of its arguments.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Equation {
    pub constant: i128,
    pub parts: Vec<(usize, Part)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Measure {
    pub degree: u32,
    /// Whether an equation takes the greatest of its parts, and not their sum.
    takes_greatest: bool,
    pub equations: Vec<(Symbol, Equation)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Suggested {
    pub sums: Vec<MeasureId>,
    /// A measure of elements, and the measure that gives the greatest such element.
    pub greatest: Vec<(MeasureId, MeasureId)>,
    /// The sums that count the type's own constructors.
    pub counts: Vec<MeasureId>,
    /// One measure that counts the nesting constructors at every depth.
    total: Option<MeasureId>,
}

impl Suggested {
    pub(super) fn includes(&self, other: &Self) -> bool {
        other.sums.iter().all(|it| self.sums.contains(it))
            && other.greatest.iter().all(|it| self.greatest.contains(it))
    }
}

/// Which measures to suggest.
#[derive(Clone, Copy, Debug)]
pub(super) struct Detail {
    /// A type with more nesting constructors than this has one count for all of them.
    pub most_counts: usize,
    /// A type whose elements have more measures than this has one for all of them.
    pub most_sums: usize,
    pub greatest: bool,
    /// Measures that depend on where a constructor stands: the nodes off a tree's spine, and the
    /// label of its root.
    pub shape: bool,
}

pub(super) struct Measures {
    measures: Set<Measure>,
    suggested: Map<TypeId, Rc<Suggested>>,
    /// Equations for calls that stay as they are. See [`super::unfinished`].
    of_calls: Map<MeasureId, Map<Symbol, Equation>>,
    detail: Detail,
}

/// For each constructor, its fields of other types, with their measures.
type Elements = Map<Symbol, Vec<(usize, Rc<Suggested>)>>;

fn own_fields(fields: &[Field]) -> impl Iterator<Item = usize> {
    fields.iter().positions(|field| *field == Field::Own)
}

impl Measures {
    pub(super) fn new(detail: Detail) -> Self {
        Self {
            measures: Set::default(),
            suggested: Map::default(),
            of_calls: Map::default(),
            detail,
        }
    }

    pub(super) fn get(&self, id: MeasureId) -> &Measure {
        &self.measures[id]
    }

    pub(super) fn equations(&self, id: MeasureId) -> impl Iterator<Item = (Symbol, &Equation)> {
        let of_constructors = self.get(id).equations.iter().map(|it| (it.0, &it.1));
        let of_calls = self.of_calls.get(&id).into_iter().flatten();
        let of_calls = of_calls.filter(|it| !it.1.parts.is_empty());
        of_constructors.chain(of_calls.map(|(&function, equation)| (function, equation)))
    }

    pub(super) fn of_call(&self, id: MeasureId, function: Symbol) -> Option<&Equation> {
        self.of_calls.get(&id)?.get(&function)
    }

    /// The functions whose calls have a size in a measure that counts this successor.
    pub(super) fn calls_counted_with(&self, successor: Symbol) -> impl Iterator<Item = Symbol> {
        let counts = move |&&id: &&MeasureId| self.get(id).equations[0].0 == successor;
        let symbols = self
            .of_calls
            .keys()
            .filter(counts)
            .flat_map(|&id| self.equations(id));
        symbols.map(|it| it.0).filter(move |&it| it != successor)
    }

    pub(super) fn set_for_call(&mut self, id: MeasureId, function: Symbol, to: Equation) {
        self.of_calls.entry(id).or_default().insert(function, to);
    }

    /// The measures that count the successors of a unary number, each with its successor.
    pub(super) fn unary_numbers(&self) -> Vec<(MeasureId, Symbol)> {
        let numbers = (0..self.measures.len()).filter(|&id| self.is_number(id));
        let successor = |id| match self.get(id).equations[..] {
            [(successor, _)] => Some((id, successor)),
            _ => None,
        };
        numbers.filter_map(successor).collect()
    }

    pub(super) fn sums_elements(&self, id: MeasureId) -> bool {
        let mut parts = self.get(id).equations.iter().flat_map(|it| &it.1.parts);
        parts.any(|it| it.1 != Part::Own)
    }

    /// Whether it counts the digits of a unary or binary number.
    pub(super) fn is_number(&self, id: MeasureId) -> bool {
        let mut equations = self.get(id).equations.iter();
        equations.all(|(symbol, it)| symbol.arity() == 1 && it.constant == 1)
    }

    /// The right side of an equation of the measure `id`.
    pub(super) fn right_side(
        &self,
        id: MeasureId,
        equation: &Equation,
        size: impl Fn(MeasureId, usize) -> Polynomial,
    ) -> Polynomial {
        let parts = equation.parts.iter().map(|&(arg, part)| match part {
            Part::Own => size(id, arg),
            Part::Of(other) => size(other, arg),
        });
        if self.get(id).takes_greatest && equation.parts.len() > 1 {
            return Atom::Max(parts.collect()).into();
        }
        let mut sum = Polynomial::constant(equation.constant);
        parts.for_each(|part| sum.add(1, &part));
        sum
    }

    /// `excluded` lists symbols that the value of a variable does not have at its root.
    pub(super) fn of(&self, id: MeasureId, term: &Term, excluded: &[(Var, Symbol)]) -> Polynomial {
        let mut equations = self.equations(id);
        match term.view() {
            View::Var(var) if equations.all(|it| excluded.contains(&(var, it.0))) => {
                Polynomial::default()
            }
            View::Var(var) => size(id, number(var)).into(),
            View::App(symbol, args) => {
                let size = |measure, arg: usize| self.of(measure, &args[arg], excluded);
                let equation = equations.find(|it| it.0 == symbol);
                equation.map_or_else(Polynomial::default, |it| self.right_side(id, it.1, size))
            }
        }
    }

    /// The measure that adds up, over the values of the type itself, what `of` gives for each.
    fn define(
        &mut self,
        ty: &Type,
        takes_greatest: bool,
        of: impl Fn(Symbol, &[Field]) -> (bool, Vec<(usize, MeasureId)>),
    ) -> MeasureId {
        let mut degree = 1;
        let mut equations = Vec::new();
        for (symbol, fields) in ty {
            let (counts, parts) = of(*symbol, fields);
            for &(arg, part) in &parts {
                degree = degree.max(self.get(part).degree + u32::from(fields[arg] == Field::Own));
            }
            let parts = parts.into_iter().map(|(arg, part)| (arg, Part::Of(part)));
            let own = own_fields(fields).map(|arg| (arg, Part::Own));
            let parts: Vec<_> = parts.chain(own).collect();
            if counts || !parts.is_empty() {
                let constant = counts.into();
                equations.push((*symbol, Equation { constant, parts }));
            }
        }
        self.intern(Measure {
            degree,
            takes_greatest,
            equations,
        })
    }

    fn intern(&mut self, measure: Measure) -> MeasureId {
        self.measures.insert_full(measure).0
    }

    pub(super) fn suggested(&mut self, id: TypeId, types: &Types) -> Rc<Suggested> {
        if let Some(known) = self.suggested.get(&id) {
            return known.clone();
        }
        let ty = types.get(id);
        let mut elements = Elements::default();
        for (symbol, fields) in ty {
            let mut element = |(arg, field): (usize, &Field)| match *field {
                Field::Own => None,
                Field::Of(id) => Some((arg, self.suggested(id, types))),
            };
            let found = fields.iter().enumerate().filter_map(&mut element);
            elements.insert(*symbol, found.collect());
        }
        let nests = |fields: &[Field]| fields.contains(&Field::Own);
        let nesting: Vec<Symbol> = ty.iter().filter(|it| nests(&it.1)).map(|it| it.0).collect();
        let totals = |symbol: Symbol| -> Vec<(usize, MeasureId)> {
            let elements = elements[&symbol].iter();
            elements
                .filter_map(|(arg, it)| Some((*arg, it.total?)))
                .collect()
        };
        let has_elements = ty.iter().any(|it| !totals(it.0).is_empty());
        let count = (!nesting.is_empty())
            .then(|| self.define(ty, false, |_, fields| (nests(fields), Vec::new())));
        let total = (has_elements || count.is_some())
            .then(|| self.define(ty, false, |c, fields| (nests(fields), totals(c))));

        let mut sums: Vec<MeasureId> = if nesting.len() <= self.detail.most_counts {
            let count = |&one: &Symbol| self.define(ty, false, |c, _| (c == one, Vec::new()));
            nesting.iter().map(count).collect()
        } else {
            count.into_iter().collect()
        };
        let counts = sums.clone();
        let of_elements = self.element_sums(ty, &elements);
        // The parts of a pair stay apart.
        let room = self.detail.most_sums * if count.is_some() { 1 } else { 2 };
        if of_elements.len() <= room {
            sums.extend(of_elements);
        } else {
            sums.push(self.define(ty, false, |c, _| (false, totals(c))));
        }
        if let Some(count) = count.filter(|_| self.detail.shape) {
            sums.extend(self.shapes(ty, count, &elements));
        }
        let mut greatest = Vec::new();
        if self.detail.greatest {
            greatest.extend(count.map(|count| (count, count)));
            greatest.extend(self.greatest_elements(ty, &elements));
        }
        let suggested = Rc::new(Suggested {
            sums: sums.into_iter().unique().collect(),
            greatest,
            counts,
            total,
        });
        self.suggested.insert(id, suggested.clone());
        suggested
    }

    /// One sum for each measure of each field. Like fields of different constructors share it.
    fn element_sums(&mut self, ty: &Type, elements: &Elements) -> Vec<MeasureId> {
        let mut places: Map<(MeasureId, usize), Map<Symbol, usize>> = Map::default();
        for (&symbol, fields) in elements {
            let mut seen: Map<MeasureId, usize> = Map::default();
            for (arg, suggested) in fields {
                for &measure in &suggested.sums {
                    let occurrence = seen.entry(measure).or_default();
                    let place = places.entry((measure, *occurrence)).or_default();
                    place.insert(symbol, *arg);
                    *occurrence += 1;
                }
            }
        }
        let sum = |((measure, _), args): ((MeasureId, usize), Map<Symbol, usize>)| {
            let part = |c| args.get(&c).map(|&arg| (arg, measure));
            self.define(ty, false, |c, _| (false, part(c).into_iter().collect()))
        };
        places.into_iter().map(sum).collect()
    }

    fn greatest_elements(&mut self, ty: &Type, elements: &Elements) -> Vec<(MeasureId, MeasureId)> {
        let all = elements.values().flatten().flat_map(|it| &it.1.greatest);
        let kinds: Set<MeasureId> = all.map(|it| it.0).collect();
        let greatest = |kind: MeasureId| {
            let parts = |c: Symbol| {
                let fields = elements[&c].iter();
                let all = fields.flat_map(|(arg, it)| it.greatest.iter().map(move |it| (*arg, it)));
                let of_kind = all.filter(|(_, it)| it.0 == kind);
                of_kind.map(|(arg, it)| (arg, it.1)).collect()
            };
            (kind, self.define(ty, true, |c, _| (false, parts(c))))
        };
        kinds.into_iter().map(greatest).collect()
    }

    /// Of a tree: the nodes off its right spine, which a rotation to the right lowers, those on it,
    /// and the label of its root.
    fn shapes(&mut self, ty: &Type, count: MeasureId, elements: &Elements) -> Vec<MeasureId> {
        if ty.iter().all(|it| own_fields(&it.1).count() < 2) {
            return Vec::new();
        }
        let off_spine = |(symbol, fields): &(Symbol, Vec<Field>)| {
            let spine = own_fields(fields).last()?;
            let part = |arg| {
                (
                    arg,
                    if arg == spine {
                        Part::Own
                    } else {
                        Part::Of(count)
                    },
                )
            };
            let parts = own_fields(fields).map(part).collect();
            Some((*symbol, Equation { constant: 0, parts }))
        };
        let off_spine = self.intern(Measure {
            degree: 1,
            takes_greatest: false,
            equations: ty.iter().filter_map(off_spine).collect(),
        });
        let on_spine = |(symbol, fields): &(Symbol, Vec<Field>)| {
            let parts = vec![(own_fields(fields).last()?, Part::Own)];
            Some((*symbol, Equation { constant: 1, parts }))
        };
        let on_spine = self.intern(Measure {
            degree: 1,
            takes_greatest: false,
            equations: ty.iter().filter_map(on_spine).collect(),
        });
        let label = |(symbol, fields): (&Symbol, &Vec<(usize, Rc<Suggested>)>)| {
            let parts = fields
                .iter()
                .filter_map(|(arg, it)| Some((*arg, Part::Of(it.total?))));
            let parts: Vec<_> = parts.collect();
            (!parts.is_empty()).then_some((*symbol, Equation { constant: 0, parts }))
        };
        let equations: Vec<_> = elements.iter().filter_map(label).collect();
        let label = (!equations.is_empty()).then(|| {
            self.intern(Measure {
                degree: 1,
                takes_greatest: false,
                equations,
            })
        });
        [off_spine, on_spine].into_iter().chain(label).collect()
    }
}

pub(super) fn size(measure: MeasureId, variable: usize) -> Atom {
    let variable = variable as u32;
    Atom::Size { variable, measure }
}
