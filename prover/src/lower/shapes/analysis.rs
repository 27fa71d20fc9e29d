//! Abstract interpretation of a family of start terms.
//!
//! Each call of a recursive symbol gets a lemma for the shapes of its arguments. Other calls are
//! rewritten in place. A lemma starts without outcomes and with the strongest conditions. It is
//! weakened, and its users are expanded again, until nothing changes.

use super::algebra::{Knowledge, Polynomial, Unknown, Witness};
use super::case::{Call, Case, Match};
use super::grammar::Grammar;
use super::invariant::Invariant;
use super::program::{Policy, Program};
use super::work::Work;
use itertools::Itertools;
use popstar_schema::proof::shapes::ShapeOrAny;
use popstar_schema::term::{Map, Position, Rule, Set, Symbol, Term, View};
use std::collections::BTreeSet;
use std::ops::Range;

/// The lemma that is about the start terms.
pub(super) const START: usize = 0;

/// Beyond these sizes, the shapes are too fine for the program.
const MOST_LEMMAS: usize = 300;
const MOST_MEASURES: usize = 14;
const MOST_UNKNOWNS: usize = 1_000;
const LARGEST_TERM: usize = 1_000;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Subject {
    pub symbol: Symbol,
    pub arguments: Vec<ShapeOrAny>,
    /// Whether the result matters.
    is_inspected: bool,
}

impl Subject {
    fn compares(&self) -> bool {
        self.arguments.iter().flatten().count() > 1
    }
}

/// What tells the outcomes of a lemma apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ending {
    pub result: ShapeOrAny,
    /// The rule that ended the recursion, if that is told. Then the minimum of two numbers has an
    /// outcome for each, and an equation in both.
    exit: Option<(Symbol, usize)>,
}

pub(super) struct Lemma {
    /// The measures of each argument.
    pub values: Vec<Range<Unknown>>,
    pub conditions: Invariant,
    pub outcomes: Map<Ending, Invariant>,
    pub steps: Vec<Step>,
    users: Set<usize>,
    /// Whether `conditions` were weakened since the last expansion.
    is_wider: bool,
}

/// A tactic, before the bounds on costs are known.
pub(super) enum Step {
    Split(Position, usize),
    Rewrite(Position, Rule),
    Evaluate(Position),
    Apply {
        position: Position,
        lemma: usize,
        inputs: Vec<Polynomial>,
        known: Knowledge,
    },
    Solve {
        fact: usize,
        unknown: Unknown,
    },
    Refute(Witness<usize>),
    Conclude(Leaf),
}

/// The end of a path.
#[derive(Clone)]
pub(super) struct Leaf {
    pub ending: Ending,
    /// The values of the outcome's unknowns.
    pub values: Vec<Polynomial>,
    pub known: Knowledge,
    pub calls: Vec<Call>,
}

impl Lemma {
    fn new(measures: impl IntoIterator<Item = usize>) -> Self {
        let ranges = measures.into_iter().scan(1, |end, count| {
            let start = std::mem::replace(end, *end + count as Unknown);
            Some(start..*end)
        });
        let values = ranges.collect_vec();
        Self {
            conditions: Invariant::new(values.clone()),
            values,
            outcomes: Map::default(),
            steps: Vec::new(),
            users: Set::default(),
            is_wider: true,
        }
    }

    /// The unknown for the cost, which follows the inputs.
    pub fn cost(&self) -> usize {
        self.values.last().map_or(1, |last| last.end.into())
    }

    pub fn leaves(&self) -> impl Iterator<Item = &Leaf> {
        self.steps.iter().filter_map(|step| match step {
            Step::Conclude(leaf) => Some(leaf),
            _ => None,
        })
    }

    pub fn callees(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().filter_map(|step| match step {
            Step::Apply { lemma, .. } => Some(*lemma),
            _ => None,
        })
    }
}

pub(super) struct Analysis<'a> {
    pub grammar: Grammar<'a>,
    /// The start terms have no subject.
    pub lemmas: Map<Option<Subject>, Lemma>,
    program: &'a Program<'a>,
    policy: &'a Policy<'a>,
    heads: Set<Symbol>,
    start: Case,
    tells_exits: bool,
    /// The lemmas to expand again.
    pending: BTreeSet<usize>,
    /// For each shape that was split: how many productions it had, and the lemmas that split it.
    splits: Map<usize, (usize, Set<usize>)>,
}

/// What is to happen to a subterm next.
enum Task {
    Run {
        is_inspected: bool,
    },
    /// Nothing looks at it, so its shape need not be told from others.
    Forget,
}

impl<'a> Analysis<'a> {
    /// `start` has the inputs of a family: its power, and n.
    pub fn run(
        program: &'a Program<'a>,
        policy: &'a Policy<'a>,
        grammar: Grammar<'a>,
        start: Case,
        tells_exits: bool,
        work: &Work,
    ) -> Option<Self> {
        let mut first = Lemma::new([1]);
        first.conditions.admit(&start.inputs, &start.known, work)?;
        let mut analysis = Self {
            grammar,
            lemmas: Map::from_iter([(None, first)]),
            program,
            policy,
            heads: program.loop_heads(start.term.root()?),
            start,
            tells_exits,
            pending: BTreeSet::from([START]),
            splits: Map::default(),
        };
        while let Some(lemma) = analysis.pending.pop_last() {
            analysis.update(lemma, work)?;
        }
        Some(analysis)
    }

    /// The lemmas that the start terms need, beginning with [`START`].
    pub fn used(&self) -> Set<usize> {
        let (mut used, mut done) = (Set::from_iter([START]), 0);
        while let Some(&lemma) = used.get_index(done) {
            used.extend(self.lemmas[lemma].callees());
            done += 1;
        }
        used
    }

    fn update(&mut self, number: usize, work: &Work) -> Option<()> {
        let lemma = &mut self.lemmas[number];
        if std::mem::take(&mut lemma.is_wider) {
            lemma.conditions.settle(&[], work)?;
            for outcome in lemma.outcomes.values_mut() {
                outcome.settle(&lemma.conditions.facts, work)?;
            }
            self.pending
                .extend(lemma.users.iter().filter(|&&user| user != number));
        }
        let steps = self.expand(number, work)?;
        let lemma = &mut self.lemmas[number];
        let (count, mut weakened) = (lemma.outcomes.len(), Set::default());
        for step in &steps {
            let Step::Conclude(leaf) = step else { continue };
            let first = lemma.cost() as Unknown + 1;
            let result = first..first + self.grammar.measures(leaf.ending.result) as Unknown;
            (result.len() <= MOST_MEASURES).then_some(())?;
            let new = || Invariant::new([&lemma.values[..], &[result]].concat());
            let outcome = lemma.outcomes.entry(leaf.ending).or_insert_with(new);
            if outcome.admit(&leaf.values, &leaf.known, work)? {
                weakened.insert(leaf.ending);
            }
        }
        lemma.steps = steps;
        let mut has_changed = lemma.outcomes.len() > count;
        for (ending, outcome) in &mut lemma.outcomes {
            if weakened.contains(ending) {
                let before = outcome.facts.clone();
                outcome.settle(&lemma.conditions.facts, work)?;
                has_changed |= outcome.facts != before;
            }
        }
        if has_changed {
            self.pending.extend(&lemma.users);
        }
        for (&shape, (seen, users)) in &mut self.splits {
            let productions = self.grammar.shapes[shape].productions.len();
            if std::mem::replace(seen, productions) != productions {
                self.pending.extend(users.drain(..));
            }
        }
        Some(())
    }

    fn expand(&mut self, number: usize, work: &Work) -> Option<Vec<Step>> {
        let (subject, lemma) = self.lemmas.get_index(number)?;
        let is_inspected = subject.as_ref().is_some_and(|it| it.is_inspected);
        let mut first = self.start.clone();
        if let Some(subject) = subject {
            first = Case::new(first.term);
            let (args, measures) = first.variables(&self.grammar, &subject.arguments);
            first.term = Term::app(subject.symbol, args);
            first.inputs.extend(measures);
            first.known.facts.clone_from(&lemma.conditions.facts);
        }
        let (mut open, mut steps) = (vec![first], Vec::new());
        while let Some(mut case) = open.pop() {
            (case.known.unknowns() <= MOST_UNKNOWNS).then_some(())?;
            let solved = case.tidy();
            work.spend(case.size() * (4 + solved.len()) / 2)?;
            steps.extend(solved.iter().map(|it| Step::Solve {
                fact: it.fact,
                unknown: it.unknown,
            }));
            match case.known.refutation(work) {
                Some(witness) => steps.push(Step::Refute(witness)),
                None => {
                    let cases = self.follow(number, is_inspected, case, &mut steps, work)?;
                    open.extend(cases.into_iter().rev());
                }
            }
        }
        Some(steps)
    }

    /// Evaluates until the case ends or falls into several, and gives those.
    fn follow(
        &mut self,
        number: usize,
        is_inspected: bool,
        mut case: Case,
        steps: &mut Vec<Step>,
        work: &Work,
    ) -> Option<Vec<Case>> {
        let mut position = Position::new();
        while let Some(task) = self.next_task(&case, &case.term, is_inspected, &mut position) {
            work.spend(30 + 6 * case.term.size())?;
            (case.term.size() <= LARGEST_TERM).then_some(())?;
            let position = std::mem::take(&mut position);
            let symbol = case.subterm(&position).root();
            let rules = match (task, symbol) {
                (Task::Run { is_inspected }, Some(symbol)) => {
                    if case.may_apply && self.heads.contains(&symbol) {
                        return self.apply(number, is_inspected, case, position, steps, work);
                    }
                    &self.policy[&symbol][..]
                }
                _ => &[],
            };
            work.spend(3 * rules.len())?;
            let matches = rules.iter().enumerate().map(|(index, rule)| {
                let found = case.matching(&self.grammar, &rule.original.lhs, &position);
                ((index, rule), found)
            });
            match { matches }.find(|(_, found)| !matches!(found, Match::No)) {
                Some((_, Match::Depends(position))) => {
                    return self.split(number, &case, position, steps);
                }
                Some(((index, rule), Match::Yes(instance))) => {
                    case.last_rule = symbol.map(|symbol| (symbol, index));
                    case.replace(&position, rule.original.rhs.apply(&instance));
                    case.cost = case.cost.shifted(rule.strict.into());
                    case.may_apply = true;
                    steps.push(Step::Rewrite(position, rule.original.clone()));
                }
                _ => {
                    case.result(&self.grammar, &position, None);
                    steps.push(Step::Evaluate(position));
                }
            }
        }
        let (result, measures) = match is_inspected {
            true => case.classify(&mut self.grammar, &case.term),
            false => (None, Vec::new()),
        };
        steps.push(Step::Conclude(Leaf {
            ending: Ending {
                result,
                exit: self.exit(number, &case),
            },
            values: [case.inputs, vec![case.cost], measures].concat(),
            known: case.known,
            calls: case.calls,
        }));
        Some(Vec::new())
    }

    fn exit(&self, number: usize, case: &Case) -> Option<(Symbol, usize)> {
        let subject = |lemma| self.lemmas.get_index(lemma)?.0.as_ref();
        let own = subject(number).filter(|it| self.tells_exits && it.compares())?;
        let is_recursive =
            |call: &&Call| subject(call.lemma).is_some_and(|it| it.symbol == own.symbol);
        match case.calls.iter().rfind(is_recursive) {
            Some(call) => {
                self.lemmas[call.lemma]
                    .outcomes
                    .get_index(call.outcome)?
                    .0
                    .exit
            }
            None => case.last_rule,
        }
    }

    /// Whether some recursion may end with either of two arguments.
    pub fn has_races(&self) -> bool {
        let measured = |lemma: &Lemma| lemma.values.iter().filter(|it| !it.is_empty()).count();
        self.lemmas.values().any(|lemma| measured(lemma) > 1)
    }

    /// The leftmost innermost task. Extends `position` to its place.
    fn next_task(
        &self,
        case: &Case,
        term: &Term,
        is_inspected: bool,
        position: &mut Position,
    ) -> Option<Task> {
        let View::App(symbol, args) = term.view() else {
            return None;
        };
        let is_call = self.program.rules.is_defined(symbol);
        for (index, arg) in args.iter().enumerate() {
            let below = self.program.inspects(symbol, is_inspected, index);
            let is_any = || (arg.as_var()).is_some_and(|var| !case.typing.contains_key(&var));
            position.push(index);
            let task = self.next_task(case, arg, below, position);
            let is_hidden = is_inspected && !is_call && !below;
            if let Some(task) = task.or_else(|| (is_hidden && !is_any()).then_some(Task::Forget)) {
                return Some(task);
            }
            position.pop();
        }
        is_call.then_some(Task::Run { is_inspected })
    }

    fn split(
        &mut self,
        number: usize,
        case: &Case,
        position: Position,
        steps: &mut Vec<Step>,
    ) -> Option<Vec<Case>> {
        let var = case.subterm(&position).as_var()?;
        let shape = case.typing[&var].0;
        let productions = &self.grammar.shapes[shape].productions;
        let new = || (productions.len(), Set::default());
        self.splits
            .entry(shape)
            .or_insert_with(new)
            .1
            .insert(number);
        steps.push(Step::Split(position, shape));
        let cases = productions.iter();
        Some(cases.map(|it| case.split(&self.grammar, var, it)).collect())
    }

    fn apply(
        &mut self,
        user: usize,
        is_inspected: bool,
        mut case: Case,
        position: Position,
        steps: &mut Vec<Step>,
        work: &Work,
    ) -> Option<Vec<Case>> {
        let call = case.subterm(&position).clone();
        let symbol = call.root()?;
        let (mut inputs, mut arguments) = (vec![case.known.fresh()], Vec::new());
        for (index, arg) in call.args().iter().enumerate() {
            let (shape, measures) = match self.program.inspects(symbol, is_inspected, index) {
                true => case.classify(&mut self.grammar, arg),
                false => (None, Vec::new()),
            };
            arguments.push(shape);
            inputs.extend(measures);
        }
        (inputs.len() <= MOST_MEASURES && self.lemmas.len() <= MOST_LEMMAS).then_some(())?;
        let counts = (arguments.iter().map(|&it| self.grammar.measures(it))).collect_vec();
        let entry = self.lemmas.entry(Some(Subject {
            symbol,
            arguments,
            is_inspected,
        }));
        let number = entry.index();
        let lemma = entry.or_insert_with(|| Lemma::new(counts));
        lemma.users.insert(user);
        if lemma.conditions.admit(&inputs, &case.known, work)? {
            lemma.is_wider = true;
            self.pending.insert(number);
        }
        if lemma.is_wider {
            // Its outcomes take the old conditions for granted. The user is expanded again later.
            return Some(Vec::new());
        }
        let mut cases = Vec::new();
        for (outcome, (ending, invariant)) in lemma.outcomes.iter().enumerate() {
            let mut case = case.clone();
            let outputs = case.result(&self.grammar, &position, ending.result);
            let values = [&inputs[..], &outputs].concat();
            (case.known.facts).extend(invariant.facts.iter().map(|fact| fact.at(&values)));
            case.calls.push(Call {
                lemma: number,
                outcome,
                values,
            });
            cases.push(case);
        }
        steps.push(Step::Apply {
            position,
            lemma: number,
            inputs,
            known: case.known,
        });
        Some(cases)
    }
}
