//! One path through the evaluation of a call. It numbers unknowns exactly as the checker does.

use super::algebra::{Fact, Knowledge, Polynomial, Solved};
use super::grammar::{Grammar, Production};
use popstar_schema::proof::shapes::ShapeOrAny;
use popstar_schema::term::{Map, Position, Substitution, Symbol, Term, Var, View};

/// A use of a lemma.
#[derive(Clone)]
pub(super) struct Call {
    pub lemma: usize,
    pub outcome: usize,
    /// The values of the outcome's unknowns.
    pub values: Vec<Polynomial>,
}

#[derive(Clone)]
pub(super) struct Case {
    pub term: Term,
    /// The shape and the measures of each variable that has them.
    pub typing: Map<Var, (usize, Vec<Polynomial>)>,
    pub known: Knowledge,
    /// The power and the measures of the call that the case is about.
    pub inputs: Vec<Polynomial>,
    pub cost: Polynomial,
    pub calls: Vec<Call>,
    pub may_apply: bool,
    /// By its symbol and its place in the policy.
    pub last_rule: Option<(Symbol, usize)>,
    variables: u32,
}

/// Whether a left side matches a term.
pub(super) enum Match {
    Yes(Substitution),
    /// That depends on the variable at this position.
    Depends(Position),
    /// It does not, or that cannot be told.
    No,
}

impl Case {
    /// A case whose only unknown is the power. `term` must have no unnamed variable.
    pub fn new(term: Term) -> Self {
        let mut known = Knowledge::default();
        Self {
            inputs: vec![known.fresh()],
            term,
            typing: Map::default(),
            known,
            cost: Polynomial::default(),
            calls: Vec::new(),
            may_apply: false,
            last_rule: None,
            variables: 0,
        }
    }

    /// The work of copying the case.
    pub fn size(&self) -> usize {
        let calls = self.calls.iter().map(|call| call.values.len());
        20 + 4 * (self.known.facts.len() + 2 * self.typing.len() + calls.sum::<usize>())
    }

    /// A new variable for each shape, and new unknowns for their measures.
    pub fn variables(
        &mut self,
        grammar: &Grammar,
        shapes: &[ShapeOrAny],
    ) -> (Vec<Term>, Vec<Polynomial>) {
        let (mut terms, mut all) = (Vec::new(), Vec::new());
        for &shape in shapes {
            let var = Var::Fresh(self.variables);
            self.variables += 1;
            terms.push(Term::var(var));
            let measures = Vec::from_iter((0..grammar.measures(shape)).map(|_| self.known.fresh()));
            all.extend(measures.iter().cloned());
            self.typing.extend(shape.map(|it| (var, (it, measures))));
        }
        (terms, all)
    }

    pub fn subterm(&self, position: &[usize]) -> &Term {
        self.term.at(position).expect("a position of the term")
    }

    pub fn replace(&mut self, position: &[usize], subterm: Term) {
        let replaced = self.term.replace_at(position, subterm);
        self.term = replaced.expect("a position of the term");
    }

    /// Puts a variable at `position`. Gives new unknowns for the cost of that, and for its measures.
    pub fn result(
        &mut self,
        grammar: &Grammar,
        position: &[usize],
        shape: ShapeOrAny,
    ) -> Vec<Polynomial> {
        let cost = self.known.fresh();
        self.cost = self.cost.plus(&cost);
        let (mut result, mut measures) = self.variables(grammar, &[shape]);
        self.replace(position, result.swap_remove(0));
        measures.insert(0, cost);
        measures
    }

    /// The case in which `var` is made by `production`.
    pub fn split(&self, grammar: &Grammar, var: Var, production: &Production) -> Self {
        let mut case = self.clone();
        let (_, measures) = case
            .typing
            .swap_remove(&var)
            .expect("a variable with a shape");
        let (children, below) = case.variables(grammar, &production.children);
        for (measure, formula) in measures.iter().zip(&production.measures) {
            (case.known.facts).push(Fact::zero(measure.minus(&formula.at(&below))));
        }
        let value = Term::app(production.constructor, children);
        case.term = case.term.apply(&Substitution::from_iter([(var, value)]));
        case
    }

    pub fn tidy(&mut self) -> Vec<Solved> {
        let solved = self.known.tidy();
        let measures = self.typing.values_mut().flat_map(|(_, it)| it);
        let calls = self.calls.iter_mut().flat_map(|call| &mut call.values);
        for polynomial in measures.chain(calls).chain(&mut self.inputs) {
            (solved.iter()).for_each(|it| polynomial.substitute(it.unknown, &it.value));
        }
        solved
    }

    /// The shape and the measures of a constructor term.
    pub fn classify(&self, grammar: &mut Grammar, term: &Term) -> (ShapeOrAny, Vec<Polynomial>) {
        match term.view() {
            View::Var(var) => (self.typing.get(&var).cloned())
                .map_or((None, Vec::new()), |(shape, it)| (Some(shape), it)),
            View::App(constructor, args) => {
                let (children, below): (Vec<_>, Vec<_>) =
                    args.iter().map(|arg| self.classify(grammar, arg)).unzip();
                let (below, (shape, production)) =
                    (below.concat(), grammar.build(constructor, children));
                let measures = production.measures.iter().map(|it| it.at(&below));
                (Some(shape), measures.collect())
            }
        }
    }

    pub fn matching(&self, grammar: &Grammar, lhs: &Term, position: &[usize]) -> Match {
        let mut matcher = Matcher {
            case: self,
            grammar,
            bound: Map::default(),
            open: None,
        };
        if !matcher.may_match(lhs, self.subterm(position)) {
            return Match::No;
        }
        let instance = matcher.bound.into_iter();
        match matcher.open {
            Some(var) => {
                let mut positions = self.subterm(position).positions();
                let below = positions.find(|(_, it)| it.as_var() == Some(var));
                Match::Depends([position, &below.expect("a variable of the redex").0].concat())
            }
            None => Match::Yes(instance.collect()),
        }
    }
}

struct Matcher<'a> {
    case: &'a Case,
    grammar: &'a Grammar<'a>,
    bound: Substitution,
    /// The first variable that must be split.
    open: Option<Var>,
}

impl Matcher<'_> {
    fn may_match(&mut self, pattern: &Term, term: &Term) -> bool {
        match (pattern.view(), term.view()) {
            (View::Var(var), _) => match self.bound.get(&var).cloned() {
                Some(earlier) => self.may_be_equal(&earlier, term),
                None => self.bound.insert(var, term.clone()).is_none(),
            },
            (View::App(symbol, _), View::Var(var)) => {
                self.open.get_or_insert(var);
                (self.case.typing.get(&var)).is_some_and(|&(shape, _)| {
                    let mut productions = self.grammar.shapes[shape].productions.iter();
                    productions.any(|production| production.constructor == symbol)
                })
            }
            (View::App(f, patterns), View::App(g, args)) => {
                f == g && (patterns.iter().zip(args)).all(|(it, arg)| self.may_match(it, arg))
            }
        }
    }

    /// Only exact shapes are split for this, since others could be split for ever.
    fn may_be_equal(&mut self, left: &Term, right: &Term) -> bool {
        if left == right {
            return true;
        }
        let is_exact = |var: &Var| {
            (self.case.typing.get(var)).is_some_and(|&(shape, _)| self.grammar.is_exact(shape))
        };
        if let Some(var) = [left, right]
            .iter()
            .filter_map(|it| it.as_var())
            .find(is_exact)
        {
            self.open.get_or_insert(var);
            return true;
        }
        let mut args = left.args().iter().zip(right.args());
        left.root().is_some()
            && left.root() == right.root()
            && args.all(|(left, right)| self.may_be_equal(left, right))
    }
}
