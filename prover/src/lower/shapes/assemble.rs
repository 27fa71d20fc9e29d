//! Writes the lemmas and their floors down as a proof.

use super::algebra::{Fact, Knowledge, Polynomial, Unknown, Witness};
use super::analysis::{Analysis, Leaf, START, Step};
use super::floors::{Floors, Reason};
use super::levels::{BASE, Comparison, Powers};
use super::work::Work;
use itertools::Itertools;
use popstar_schema::proof::shapes::{self as written, Block, ShapeOrAny, ShapeProof, Tactic};
use popstar_schema::term::{Map, Set, Term};

struct Writer<'a> {
    analysis: &'a Analysis<'a>,
    floors: &'a Floors,
    /// The start terms come first, and are no lemma of the proof.
    lemmas: Set<usize>,
    shapes: Set<usize>,
    work: &'a Work<'a>,
}

/// Where the facts of a case stand in the proof, which has the floors in between.
#[derive(Clone, Default)]
struct Numbers {
    count: usize,
    linear: Vec<usize>,
    /// By call and unknown.
    floors: Vec<Map<usize, usize>>,
}

impl Numbers {
    fn add_linear(&mut self, count: usize) {
        self.linear.extend(self.count..self.count + count);
        self.count += count;
    }

    fn comparison(&self, comparison: &Comparison) -> Tactic {
        let levels = comparison.levels.iter();
        Tactic::Compare {
            lesser: comparison.lesser,
            greater: comparison.greater,
            drop: comparison.drop,
            levels: (levels.map(|(other, witness)| (*other, self.witness(witness)))).collect(),
        }
    }

    fn witness(&self, witness: &Witness<usize>) -> written::Witness {
        let multiples = witness.iter();
        (multiples.map(|(fact, factor)| (self.linear[*fact], factor.written()))).collect()
    }
}

pub(super) fn assemble(
    analysis: &Analysis,
    floors: &Floors,
    term: Term,
    mut blocks: Vec<Block>,
    work: &Work,
) -> Option<ShapeProof> {
    let mut writer = Writer {
        analysis,
        floors,
        lemmas: analysis.used(),
        shapes: Set::default(),
        work,
    };
    for block in &mut blocks {
        block.shape = writer.shapes.insert_full(block.shape).0;
    }
    let numbers = writer.lemmas.iter().skip(1).copied().collect_vec();
    let lemmas = numbers.into_iter().map(|number| writer.lemma(number));
    let lemmas = lemmas.collect::<Option<_>>()?;
    let family = written::Family {
        blocks,
        term,
        cost: (writer.floors_of(START, 0).next()).map(|(_, floor)| floor.written()),
        proof: writer.tactics(START)?,
    };
    Some(ShapeProof {
        shapes: writer.grammar(),
        base: BASE.to_big(),
        lemmas,
        family,
        weak_termination: None,
    })
}

impl<'a> Writer<'a> {
    fn shape(&mut self, shape: ShapeOrAny) -> ShapeOrAny {
        shape.map(|shape| self.shapes.insert_full(shape).0)
    }

    /// The shapes that were mentioned, and those below them.
    fn grammar(&mut self) -> Vec<written::Shape> {
        let (grammar, mut shapes) = (&self.analysis.grammar, Vec::new());
        while let Some(&shape) = self.shapes.get_index(shapes.len()) {
            let productions = grammar.shapes[shape].productions.iter();
            let productions = productions.map(|production| written::Production {
                constructor: production.constructor,
                children: (production.children.iter().map(|&it| self.shape(it))).collect(),
                measures: (production.measures.iter().map(Polynomial::written)).collect(),
            });
            shapes.push(written::Shape {
                measures: grammar.measures(Some(shape)),
                productions: productions.collect(),
            });
        }
        shapes
    }

    /// Each floor of an outcome, with the unknown that it bounds.
    fn floors_of(
        &self,
        lemma: usize,
        outcome: usize,
    ) -> impl Iterator<Item = (usize, &'a Polynomial)> + use<'a> {
        let floors = self.floors.floors.iter();
        let own = floors.filter(move |(it, _)| (it.0, it.1) == (lemma, outcome));
        own.map(|(quantity, floor)| (quantity.2, floor))
    }

    fn lemma(&mut self, number: usize) -> Option<written::Lemma> {
        let (subject, lemma) = self.analysis.lemmas.get_index(number)?;
        let subject = subject.as_ref()?;
        let write = |fact: &Fact| written::Fact {
            polynomial: fact.polynomial.written(),
            is_equation: fact.is_equation,
        };
        let arguments = subject.arguments.iter().map(|&it| self.shape(it)).collect();
        let mut outcomes = Vec::new();
        for (index, (ending, outcome)) in lemma.outcomes.iter().enumerate() {
            let floors = self.floors_of(number, index).map(|(unknown, floor)| {
                write(&Fact::nonnegative(
                    Polynomial::unknown(unknown as Unknown).minus(floor),
                ))
            });
            outcomes.push(written::Outcome {
                result: self.shape(ending.result),
                facts: outcome.facts.iter().map(write).chain(floors).collect(),
            });
        }
        let levels = self.floors.levels.get(&number).into_iter().flatten();
        Some(written::Lemma {
            symbol: subject.symbol,
            arguments,
            conditions: lemma.conditions.facts.iter().map(write).collect(),
            levels: levels.map(Polynomial::written).collect(),
            outcomes,
            proof: self.tactics(number)?,
        })
    }

    fn tactics(&self, number: usize) -> Option<Vec<Tactic>> {
        let (lemmas, mut first) = (&self.analysis.lemmas, Numbers::default());
        first.add_linear(lemmas[number].conditions.facts.len());
        let (mut open, mut tactics, mut leaves) = (vec![first], Vec::new(), 0);
        for step in &lemmas[number].steps {
            let mut numbers = open.pop()?;
            let (tactic, cases) = match step {
                Step::Rewrite(at, rule) => {
                    (Tactic::Rewrite(at.clone(), rule.clone()), vec![numbers])
                }
                Step::Evaluate(at) => (Tactic::Evaluate(at.clone()), vec![numbers]),
                Step::Solve { fact, unknown } => {
                    let (fact, unknown) = (numbers.linear[*fact], usize::from(*unknown));
                    (Tactic::Solve { fact, unknown }, vec![numbers])
                }
                Step::Split(at, shape) => {
                    let grammar = &self.analysis.grammar;
                    numbers.add_linear(grammar.measures(Some(*shape)));
                    let cases = vec![numbers; grammar.shapes[*shape].productions.len()];
                    (Tactic::Split(at.clone()), cases)
                }
                Step::Apply {
                    position,
                    lemma,
                    inputs,
                    known,
                } => {
                    let conditions = &lemmas[*lemma].conditions.facts;
                    let tactic = Tactic::Apply {
                        position: position.clone(),
                        lemma: self.lemmas.get_index_of(lemma)? - 1,
                        conditions: self.show(conditions, inputs, known, &numbers)?,
                    };
                    (tactic, self.after_call(*lemma, &numbers))
                }
                Step::Refute(witness) => (Tactic::Refute(numbers.witness(witness)), Vec::new()),
                Step::Conclude(leaf) => {
                    leaves += 1;
                    let tactic =
                        self.conclude((number, leaves - 1), leaf, &numbers, &mut tactics)?;
                    (tactic, Vec::new())
                }
            };
            tactics.push(tactic);
            open.extend(cases.into_iter().rev());
        }
        Some(tactics)
    }

    fn after_call(&self, lemma: usize, numbers: &Numbers) -> Vec<Numbers> {
        let outcomes = self.analysis.lemmas[lemma].outcomes.values().enumerate();
        let cases = outcomes.map(|(index, outcome)| {
            let mut numbers = numbers.clone();
            numbers.add_linear(outcome.facts.len());
            let unknowns = self.floors_of(lemma, index).map(|(unknown, _)| unknown);
            let floors: Map<_, _> = unknowns.zip(numbers.count..).collect();
            numbers.count += floors.len();
            numbers.floors.push(floors);
            numbers
        });
        cases.collect()
    }

    fn show(
        &self,
        facts: &[Fact],
        values: &[Polynomial],
        known: &Knowledge,
        numbers: &Numbers,
    ) -> Option<Vec<written::Witness>> {
        let goals = facts.iter().flat_map(|fact| fact.at(values).inequalities());
        (goals.map(|goal| Some(numbers.witness(&known.prove(&goal, self.work)?)))).collect()
    }

    /// Adds to `tactics` the comparisons that the conclusion needs.
    fn conclude(
        &self,
        (number, index): (usize, usize),
        leaf: &Leaf,
        numbers: &Numbers,
        tactics: &mut Vec<Tactic>,
    ) -> Option<Tactic> {
        let (outcome, _, invariant) = self.analysis.lemmas[number]
            .outcomes
            .get_full(&leaf.ending)?;
        let mut facts = match number {
            START => Vec::new(),
            _ => self.show(&invariant.facts, &leaf.values, &leaf.known, numbers)?,
        };
        let none = Powers::default();
        let powers = self.floors.powers.get(&(number, index)).unwrap_or(&none);
        let (mut compared, mut anchored) = (Set::default(), numbers.count);
        for (anchor, unknown) in &powers.anchors {
            let (fact, unknown) = (anchored, usize::from(*unknown));
            tactics.extend([numbers.comparison(anchor), Tactic::Solve { fact, unknown }]);
            anchored += 1;
        }
        for (unknown, _) in self.floors_of(number, outcome) {
            let mut witness = written::Witness::new();
            for (reason, factor) in &self.floors.witnesses[&(number, index, unknown)] {
                let fact = match *reason {
                    Reason::Linear(fact) => Some(numbers.linear[fact]),
                    Reason::Comparison(it) => Some(anchored + compared.insert_full(it).0),
                    // A floor of zero is not stated.
                    Reason::Floor { call, unknown } => numbers.floors[call].get(&unknown).copied(),
                };
                witness.extend(fact.map(|fact| (fact, factor.written())));
            }
            facts.push(witness);
        }
        tactics.extend(
            compared
                .iter()
                .map(|&it| numbers.comparison(&powers.comparisons[it])),
        );
        Some(Tactic::Conclude { outcome, facts })
    }
}
