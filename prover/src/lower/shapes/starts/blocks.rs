//! A sketch as the start terms of a proof: a term whose variables stand for blocks.

use super::Sketch;
use crate::lower::names::Names;
use crate::lower::shapes::algebra::Polynomial;
use crate::lower::shapes::case::Case;
use crate::lower::shapes::grammar::Grammar;
use crate::lower::shapes::sorts::Sort;
use popstar_schema::proof::shapes::{Block, ShapeOrAny};
use popstar_schema::term::{Map, Substitution, Term, Var};

/// A context has reached its shape after at most so many copies.
const MOST_COPIES: usize = 6;

pub(crate) struct Start {
    pub case: Case,
    pub blocks: Vec<Block>,
    names: Names,
    variables: Map<Sort, Var>,
}

impl Start {
    /// With `is_exact`, each part that does not depend on n gets a shape of its own. Otherwise only
    /// those do that stand beside a block or a hole.
    pub fn of(
        sketch: &Sketch,
        is_exact: bool,
        grammar: &mut Grammar,
        names: Names,
    ) -> Option<Self> {
        let Sketch::App(root, args) = sketch else {
            return None;
        };
        (args.iter()).for_each(|arg| make_parts_exact(arg, is_exact, grammar));
        let mut start = Self {
            case: Case::new(Term::var(Var::Fresh(0))),
            blocks: Vec::new(),
            names,
            variables: Map::default(),
        };
        let n = start.case.known.fresh();
        start.case.inputs.push(n);
        start.case.may_apply = true;
        let args = args.iter().map(|arg| start.term(arg, None, grammar));
        start.case.term = Term::app(*root, args.collect::<Option<Vec<_>>>()?);
        Some(start)
    }

    /// The start term with two layers in each block.
    pub fn sample(&self) -> Term {
        let mut values = Substitution::default();
        for block in &self.blocks {
            let core = block.core.apply(&values);
            values.insert(
                block.var,
                wrap(
                    &block.context,
                    block.var,
                    &wrap(&block.context, block.var, &core),
                ),
            );
        }
        self.case.term.apply(&values)
    }

    fn term(&mut self, sketch: &Sketch, hole: Option<Var>, grammar: &mut Grammar) -> Option<Term> {
        Some(match sketch {
            Sketch::Any(sort) => {
                let name = || self.names.fresh(&["x", "y", "z"]);
                Term::var(*self.variables.entry(*sort).or_insert_with(name))
            }
            Sketch::Hole => Term::var(hole?),
            Sketch::App(symbol, args) => {
                let args = args.iter().map(|arg| self.term(arg, hole, grammar));
                Term::app(*symbol, args.collect::<Option<Vec<_>>>()?)
            }
            Sketch::Block(parts) => {
                let var = self.names.fresh(&["A", "B", "C", "D"]);
                let context = self.term(&parts[0], Some(var), grammar)?;
                let core = self.term(&parts[1], None, grammar)?;
                self.add_block(var, context, core, grammar)?;
                Term::var(var)
            }
        })
    }

    /// Moves copies of the context into the core, and repeats it, until it keeps the core's shape.
    fn add_block(
        &mut self,
        var: Var,
        layer: Term,
        core: Term,
        grammar: &mut Grammar,
    ) -> Option<()> {
        let mut seen: Map<ShapeOrAny, (Term, Vec<Polynomial>)> = Map::default();
        let mut term = core;
        let (shape, outer) = loop {
            let (shape, measures) = self.case.classify(grammar, &term);
            if seen.contains_key(&shape) {
                break (shape, measures);
            }
            (seen.len() < MOST_COPIES).then_some(())?;
            seen.insert(shape, (term.clone(), measures));
            term = wrap(&layer, var, &term);
        };
        let (first, _, (core, inner)) = seen.get_full(&shape)?;
        let context = (first..seen.len()).fold(Term::var(var), |it, _| wrap(&layer, var, &it));
        let n = &self.case.inputs[1];
        let grown = inner
            .iter()
            .zip(&outer)
            .map(|(inner, outer)| inner.plus(&outer.minus(inner).times(n)));
        self.case.typing.insert(var, (shape?, grown.collect()));
        self.blocks.push(Block {
            var,
            shape: shape?,
            context,
            core: core.clone(),
        });
        Some(())
    }
}

fn wrap(context: &Term, hole: Var, inner: &Term) -> Term {
    context.apply(&Substitution::from_iter([(hole, inner.clone())]))
}

fn make_parts_exact(sketch: &Sketch, is_exact: bool, grammar: &mut Grammar) {
    let is_fixed = |part: &Sketch| !part.has_block() && !part.has_hole();
    if is_fixed(sketch) {
        if is_exact {
            exact(sketch, grammar);
        }
        return;
    }
    for (index, part) in sketch.parts().iter().enumerate() {
        let is_core = matches!(sketch, Sketch::Block(_)) && index == 1;
        make_parts_exact(part, is_exact || (is_fixed(part) && !is_core), grammar);
    }
}

fn exact(sketch: &Sketch, grammar: &mut Grammar) -> ShapeOrAny {
    let Sketch::App(constructor, args) = sketch else {
        return None;
    };
    let children = args.iter().map(|arg| exact(arg, grammar)).collect();
    Some(grammar.exact(*constructor, children))
}
