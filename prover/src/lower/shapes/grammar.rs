//! Shapes, made as the analysis meets terms.
//!
//! A term is read as a stack of *layers*: a constructor with the shapes of its other children, such
//! as `cons(0, _)`. Its shape records the top layer and which layers follow which. So the lists
//! 0…0 1…1 form one shape, and those of the form 1…1 0…0 another. A shape's measures count each of
//! its layers beyond the first copy, and add up the measures of the layers' other children.

use super::algebra::{Polynomial, Unknown};
use super::program::Program;
use itertools::Itertools;
use popstar_schema::proof::shapes::ShapeOrAny;
use popstar_schema::term::{Map, Set, Symbol};
use std::collections::BTreeSet;

const MOST_EXACT: usize = 60;

/// What a shape remembers of the layers of its terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Precision {
    /// The top layer, and which layers follow which.
    Order,
    /// Also whether the top layer is repeated an odd number of times.
    Parity,
    /// Also tells the first run of a layer from later ones, as in 1…1 0 1…1.
    Runs,
    /// Also measures what stands beside the top layer, such as the first row of a table.
    Heads,
    /// Only which layers occur.
    Presence,
    /// The whole term, until there are too many shapes.
    Exact,
}

/// A constructor with the shapes of its children. `None` is a child that continues the stack.
#[derive(PartialEq, Eq, Hash)]
struct Layer {
    constructor: Symbol,
    places: Vec<Option<ShapeOrAny>>,
    /// Whether an earlier run of this layer lies below. Only [`Precision::Runs`] asks.
    is_later: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Mark {
    Layer(usize),
    /// The stack ends in an exact shape, or in any normal form.
    End(ShapeOrAny),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Summary {
    top: Option<Mark>,
    is_odd: bool,
    /// A mark, with the layer and the argument above it if the order matters.
    marks: BTreeSet<(Option<(usize, usize)>, Mark)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Measure {
    Repetitions {
        layer: usize,
    },
    Beside {
        layer: usize,
        child: usize,
        measure: usize,
    },
    /// A measure of a child of the top layer.
    Head {
        child: usize,
        measure: usize,
    },
}

pub(super) struct Production {
    pub constructor: Symbol,
    pub children: Vec<ShapeOrAny>,
    pub measures: Vec<Polynomial>,
}

pub(super) struct Shape {
    pub productions: Vec<Production>,
    measures: Vec<Measure>,
    /// An exact shape, which has one term, has none.
    summary: Option<Summary>,
}

pub(super) struct Grammar<'a> {
    pub shapes: Vec<Shape>,
    program: &'a Program<'a>,
    precision: Precision,
    layers: Set<Layer>,
    by_summary: Map<Summary, usize>,
    /// The shape and the number of each production.
    productions: Map<(Symbol, Vec<ShapeOrAny>), (usize, usize)>,
}

impl<'a> Grammar<'a> {
    pub fn new(program: &'a Program<'a>, precision: Precision) -> Self {
        Self {
            shapes: Vec::new(),
            program,
            precision,
            layers: Set::default(),
            by_summary: Map::default(),
            productions: Map::default(),
        }
    }

    pub fn measures(&self, shape: ShapeOrAny) -> usize {
        shape.map_or(0, |shape| self.shapes[shape].measures.len())
    }

    /// Whether `finer` would give other shapes or measures to the terms that were met.
    pub fn would_change(&self, finer: Precision) -> bool {
        let mut measures = self.shapes.iter().map(|it| &it.measures[..]);
        let is_stack = |it: &&Measure| matches!(it, Measure::Repetitions { .. });
        match finer {
            Precision::Heads => {
                measures.any(|it| (1..it.len()).contains(&it.iter().filter(is_stack).count()))
            }
            Precision::Runs => measures.any(|it| it.iter().filter(is_stack).count() > 1),
            _ => true,
        }
    }

    pub fn is_exact(&self, shape: usize) -> bool {
        self.shapes[shape].summary.is_none()
    }

    /// Gives the term a shape of its own. Call this before the term is met.
    pub fn exact(&mut self, constructor: Symbol, children: Vec<ShapeOrAny>) -> usize {
        if let Some(&(shape, _)) = self.productions.get(&(constructor, children.clone())) {
            return shape;
        }
        self.shapes.push(Shape {
            productions: Vec::new(),
            measures: Vec::new(),
            summary: None,
        });
        let shape = self.shapes.len() - 1;
        self.add_production(shape, constructor, children, Vec::new());
        shape
    }

    /// The shape of a term with such children, and its production there.
    pub fn build(
        &mut self,
        constructor: Symbol,
        children: Vec<ShapeOrAny>,
    ) -> (usize, &Production) {
        let key = (constructor, children);
        if !self.productions.contains_key(&key) {
            let is_leaf = key.1.iter().all(Option::is_none) && !self.continues_stack(constructor);
            let has_room = self.precision == Precision::Exact && self.shapes.len() < MOST_EXACT;
            match is_leaf || (has_room && key.1.iter().flatten().all(|&it| self.is_exact(it))) {
                true => drop(self.exact(constructor, key.1.clone())),
                false => self.extend(constructor, key.1.clone()),
            }
        }
        let (shape, production) = self.productions[&key];
        (shape, &self.shapes[shape].productions[production])
    }

    fn continues_stack(&self, constructor: Symbol) -> bool {
        (0..constructor.arity()).any(|index| self.program.is_recursive(constructor, index))
    }

    fn summary(&self, shape: ShapeOrAny) -> Option<&Summary> {
        self.shapes[shape?].summary.as_ref()
    }

    fn extend(&mut self, constructor: Symbol, children: Vec<ShapeOrAny>) {
        let is_recursive = |index| self.program.is_recursive(constructor, index);
        // In a tree, a child that is a leaf is part of the layer. That tells left combs from right.
        let is_tree = (0..children.len()).filter(|&it| is_recursive(it)).count() > 1;
        let places = children.iter().enumerate().map(|(index, &child)| {
            let continues = is_recursive(index) && !(is_tree && self.summary(child).is_none());
            (!continues).then_some(child)
        });
        let places = places.collect_vec();
        let layer = self.layer(constructor, places, &children);
        let summary = self.summarise(layer, &children);
        let shape = self.by_summary.get(&summary).copied();
        let shape = shape.unwrap_or_else(|| self.add_shape(summary));
        let measures = self.shapes[shape].measures.iter();
        let measures = measures.map(|&measure| self.formula(measure, layer, &children));
        let measures = measures.collect();
        self.add_production(shape, constructor, children, measures);
    }

    fn layer(
        &mut self,
        constructor: Symbol,
        places: Vec<Option<ShapeOrAny>>,
        children: &[ShapeOrAny],
    ) -> usize {
        let mut layer = Layer {
            constructor,
            places,
            is_later: false,
        };
        if self.precision == Precision::Runs
            && let Some(first) = self.layers.get_index_of(&layer)
        {
            let first = Mark::Layer(first);
            let mut below = children.iter().filter_map(|&child| self.summary(child));
            layer.is_later =
                below.any(|it| it.top != Some(first) && it.marks.contains(&(None, first)));
        }
        self.layers.insert_full(layer).0
    }

    fn summarise(&self, layer: usize, children: &[ShapeOrAny]) -> Summary {
        let (own, has_order) = (Mark::Layer(layer), self.precision != Precision::Presence);
        let mut summary = Summary {
            top: has_order.then_some(own),
            is_odd: self.precision == Precision::Parity,
            marks: BTreeSet::from([(None, own)]),
        };
        for (index, &child) in children.iter().enumerate() {
            if self.layers[layer].places[index].is_some() {
                continue;
            }
            let above = has_order.then_some((layer, index));
            let Some(below) = self.summary(child) else {
                summary.marks.insert((above, Mark::End(child)));
                continue;
            };
            summary.marks.extend(&below.marks);
            match below.top {
                Some(top) if top == own => summary.is_odd &= !below.is_odd,
                top => summary.marks.extend(top.map(|top| (above, top))),
            }
        }
        summary
    }

    fn add_shape(&mut self, summary: Summary) -> usize {
        let mut measures = Vec::new();
        for &mark in &summary.marks {
            let (None, Mark::Layer(layer)) = mark else {
                continue;
            };
            let places = &self.layers[layer].places;
            measures.extend(
                places
                    .contains(&None)
                    .then_some(Measure::Repetitions { layer }),
            );
            for (child, place) in places.iter().enumerate() {
                let count = self.measures(place.flatten());
                measures.extend((0..count).map(|measure| Measure::Beside {
                    layer,
                    child,
                    measure,
                }));
                let is_top = summary.top == Some(mark.1) && places.contains(&None);
                if self.precision == Precision::Heads && is_top {
                    measures.extend((0..count).map(|measure| Measure::Head { child, measure }));
                }
            }
        }
        self.by_summary.insert(summary.clone(), self.shapes.len());
        self.shapes.push(Shape {
            productions: Vec::new(),
            measures,
            summary: Some(summary),
        });
        self.shapes.len() - 1
    }

    /// The measure of a term with the layer `top`, in the measures of its children.
    fn formula(&self, measure: Measure, top: usize, children: &[ShapeOrAny]) -> Polynomial {
        let (mut sum, mut first, mut copies) = (Polynomial::default(), 0, 0);
        for (index, &child) in children.iter().enumerate() {
            let own = match (self.layers[top].places[index], child, measure) {
                (_, _, Measure::Head { child, measure }) => (child == index).then_some(measure),
                (None, Some(child), _) => {
                    let measures = &self.shapes[child].measures;
                    measures.iter().position(|&it| it == measure)
                }
                (
                    Some(_),
                    _,
                    Measure::Beside {
                        layer,
                        child,
                        measure,
                    },
                ) => ((layer, child) == (top, index)).then_some(measure),
                _ => None,
            };
            if let Some(own) = own {
                sum = sum.plus(&Polynomial::unknown((first + own) as Unknown));
                copies += 1;
            }
            first += self.measures(child);
        }
        match measure {
            Measure::Repetitions { layer } => sum.shifted(copies + i32::from(layer == top) - 1),
            Measure::Beside { .. } | Measure::Head { .. } => sum,
        }
    }

    fn add_production(
        &mut self,
        shape: usize,
        constructor: Symbol,
        children: Vec<ShapeOrAny>,
        measures: Vec<Polynomial>,
    ) {
        let productions = &mut self.shapes[shape].productions;
        let place = (shape, productions.len());
        self.productions
            .insert((constructor, children.clone()), place);
        productions.push(Production {
            constructor,
            children,
            measures,
        });
    }
}
