//! Proofs of lower bounds.

mod shapes;

use super::element::{Children, Element, Result};
use super::node::{self, Node, about_symbol, block, line, term, text};
use super::reader::{Reader, positions, symbol};
use crate::proof::{
    Action, CallMeasure, Doubling, Entry, Height, Induction, Lemma, Loop, LowerProof, Move, Pump,
    Tower,
};
use crate::term::{Substitution, Term, Var};

/// A `p:lowerBoundProof`.
pub(super) fn write(proof: &LowerProof) -> Node {
    let proof = match proof {
        LowerProof::Loop(proof) => write_loop(proof),
        LowerProof::Induction(proof) => write_induction(proof),
        LowerProof::Shapes(proof) => shapes::write(proof),
    };
    block("p:lowerBoundProof", [proof])
}

fn write_loop(proof: &Loop) -> Node {
    let pump = |pump: &Pump| {
        line(
            "p:pump",
            [
                var(pump.var),
                term(&pump.context),
                text("p:layers", pump.layers),
            ],
        )
    };
    let entry = |entry: &Entry| {
        block(
            "p:loopEntry",
            [
                line("p:startTerm", [term(&entry.start)]),
                write_moves("p:moves", &entry.moves),
            ],
        )
    };
    let mut parts = vec![
        line("p:pattern", [term(&proof.pattern)]),
        block("p:pumps", proof.pumps.iter().map(pump)),
        write_moves("p:moves", &proof.round),
    ];
    parts.extend(proof.entry.as_ref().map(entry));
    parts.extend(
        proof
            .weak_termination
            .as_deref()
            .map(write_weak_termination),
    );
    block("p:loop", parts)
}

fn write_induction(proof: &Induction) -> Node {
    let tower = |tower: &Tower| {
        line(
            "p:tower",
            [
                var(tower.var),
                term(&tower.context),
                write_height(&tower.height),
                term(&tower.core),
            ],
        )
    };
    let lemma = |lemma: &Lemma| {
        let sides = [&lemma.lhs].into_iter().chain(&lemma.rhs).map(term);
        let mut parts = vec![
            block("p:towers", lemma.towers.iter().map(tower)),
            line("p:statement", sides),
        ];
        parts.extend(
            lemma
                .base
                .as_ref()
                .map(|base| write_moves("p:baseCase", base)),
        );
        parts.push(write_moves("p:moves", &lemma.step));
        block("p:lemma", parts)
    };
    let lemmas = block("p:lemmas", proof.lemmas.iter().map(lemma));
    let doubling = proof
        .doubling
        .as_ref()
        .map(|Doubling { index, base, step }| {
            line(
                "p:doubling",
                [
                    node::index("p:index", *index),
                    write_height(base),
                    write_height(step),
                ],
            )
        });
    let termination = proof
        .weak_termination
        .as_deref()
        .map(write_weak_termination);
    block(
        "p:induction",
        [lemmas].into_iter().chain(doubling).chain(termination),
    )
}

fn write_height(height: &Height) -> Node {
    let factor = |&index: &usize| node::index("p:index", index);
    line(
        "p:height",
        height
            .iter()
            .map(|monomial| line("p:monomial", monomial.iter().map(factor))),
    )
}

fn var(var: Var) -> Node {
    term(&Term::var(var))
}

fn write_moves(name: &'static str, moves: &[Move]) -> Node {
    let write = |Move { position, action }: &Move| {
        let position = node::positions("positionInTerm", position);
        match action {
            Action::Rewrite(rule) => line("p:rewrite", [position, node::rule(rule)]),
            Action::Evaluate { result } => line("p:evaluate", [position, var(*result)]),
            Action::Call { instance, result } => {
                let binding = |(&bound, image)| line("p:binding", [var(bound), term(image)]);
                let instance = line("p:instance", instance.iter().map(binding));
                line("p:call", [position, instance, var(*result)])
            }
            Action::Apply {
                lemma,
                indices,
                result,
            } => {
                let parts = [
                    position,
                    node::index("p:lemmaNumber", *lemma),
                    line("p:indices", indices.iter().map(write_height)),
                ];
                line("p:apply", parts.into_iter().chain(result.map(var)))
            }
        }
    };
    block(name, moves.iter().map(write))
}

fn write_weak_termination(measures: &[CallMeasure]) -> Node {
    let write = |measure: &CallMeasure| {
        let parts = [
            text("p:level", measure.level),
            node::positions("p:measured", &measure.arguments),
        ];
        about_symbol("p:callMeasure", measure.symbol, parts)
    };
    block("p:weakTermination", measures.iter().map(write))
}

/// The proof in a `p:lowerBoundProof`.
pub(super) fn read(reader: &mut Reader, element: Element) -> Result<LowerProof> {
    let proof = element.only_child()?;
    match &*proof.name() {
        "p:loop" => proof
            .parse(|parts| read_loop(reader, parts))
            .map(LowerProof::Loop),
        "p:induction" => proof
            .parse(|parts| read_induction(reader, parts))
            .map(LowerProof::Induction),
        "p:shapeLemmas" => proof
            .parse(|parts| shapes::read(reader, parts))
            .map(LowerProof::Shapes),
        _ => Err(proof.unsupported("proof of a lower bound")),
    }
}

fn read_loop(reader: &mut Reader, parts: &mut Children) -> Result<Loop> {
    let pattern = reader.term(parts.next("p:pattern")?.only_child()?)?;
    let pumps = parts.next("p:pumps")?.list_of("p:pump", |parts| {
        Ok(Pump {
            var: read_var(reader, parts)?,
            context: reader.term(parts.any("a term")?)?,
            layers: parts.next("p:layers")?.number()?,
        })
    })?;
    let round = read_moves(reader, parts.next("p:moves")?)?;
    let entry = parts.optional("p:loopEntry").map(|entry| {
        entry.parse(|parts| {
            Ok(Entry {
                start: reader.term(parts.next("p:startTerm")?.only_child()?)?,
                moves: read_moves(reader, parts.next("p:moves")?)?,
            })
        })
    });
    Ok(Loop {
        pattern,
        pumps,
        round,
        entry: entry.transpose()?,
        weak_termination: read_weak_termination(parts)?,
    })
}

fn read_induction(reader: &mut Reader, parts: &mut Children) -> Result<Induction> {
    let lemmas = parts.next("p:lemmas")?.list_of("p:lemma", |parts| {
        let towers = parts.next("p:towers")?.list_of("p:tower", |parts| {
            Ok(Tower {
                var: read_var(reader, parts)?,
                context: reader.term(parts.any("a term")?)?,
                height: read_height(parts.next("p:height")?)?,
                core: reader.term(parts.any("a term")?)?,
            })
        })?;
        let (lhs, rhs) = parts.next("p:statement")?.parse(|sides| {
            let lhs = reader.term(sides.any("a term")?)?;
            let rhs = (!sides.is_empty()).then(|| reader.term(sides.any("a term")?));
            Ok((lhs, rhs.transpose()?))
        })?;
        let base = parts
            .optional("p:baseCase")
            .map(|base| read_moves(reader, base))
            .transpose()?;
        let step = read_moves(reader, parts.next("p:moves")?)?;
        Ok(Lemma {
            towers,
            lhs,
            rhs,
            base,
            step,
        })
    })?;
    let doubling = parts.optional("p:doubling").map(|doubling| {
        doubling.parse(|parts| {
            Ok(Doubling {
                index: parts.next("p:index")?.index()?,
                base: read_height(parts.next("p:height")?)?,
                step: read_height(parts.next("p:height")?)?,
            })
        })
    });
    Ok(Induction {
        lemmas,
        doubling: doubling.transpose()?,
        weak_termination: read_weak_termination(parts)?,
    })
}

fn read_height(height: Element) -> Result<Height> {
    let factor = |index: Element| index.named("p:index")?.index();
    height
        .named("p:height")?
        .list(|monomial| monomial.named("p:monomial")?.list(factor))
}

fn read_var(reader: &mut Reader, parts: &mut Children) -> Result<Var> {
    let element = parts.any("a variable")?;
    reader
        .term(element)?
        .as_var()
        .ok_or_else(|| element.unexpected("a variable"))
}

fn read_moves(reader: &mut Reader, moves: Element) -> Result<Vec<Move>> {
    moves.list(|element| {
        element.parse(|parts| {
            let position = positions(parts.next("positionInTerm")?)?;
            let action = match &*element.name() {
                "p:rewrite" => Action::Rewrite(reader.next_rule(parts)?),
                "p:evaluate" => Action::Evaluate {
                    result: read_var(reader, parts)?,
                },
                "p:call" => Action::Call {
                    instance: read_instance(reader, parts.next("p:instance")?)?,
                    result: read_var(reader, parts)?,
                },
                "p:apply" => Action::Apply {
                    lemma: parts.next("p:lemmaNumber")?.index()?,
                    indices: parts.next("p:indices")?.list(read_height)?,
                    result: (!parts.is_empty())
                        .then(|| read_var(reader, parts))
                        .transpose()?,
                },
                _ => return Err(element.unsupported("move")),
            };
            Ok(Move { position, action })
        })
    })
}

fn read_instance(reader: &mut Reader, element: Element) -> Result<Substitution> {
    let mut instance = Substitution::default();
    element.list_of("p:binding", |parts| {
        let var = read_var(reader, parts)?;
        match instance.insert(var, reader.term(parts.any("a term")?)?) {
            Some(_) => Err(element.invalid(format_args!("the variable {var} is bound twice"))),
            None => Ok(()),
        }
    })?;
    Ok(instance)
}

fn read_weak_termination(parts: &mut Children) -> Result<Option<Vec<CallMeasure>>> {
    let read = |measures: Element| {
        measures.list_of("p:callMeasure", |parts| {
            Ok(CallMeasure {
                symbol: symbol(parts)?,
                level: parts.next("p:level")?.number()?,
                arguments: positions(parts.next("p:measured")?)?,
            })
        })
    };
    parts.optional("p:weakTermination").map(read).transpose()
}
