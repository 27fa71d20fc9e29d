//! Terms with towers: `s^n(x)` for n copies of a unary symbol, and `[cons(0, _)]^n(x)` for any context.

use super::shapes::Family;
use super::{Lemma, Loop, LowerProof, Pump};
use crate::term::{Map, Term, Var, View};
use itertools::Itertools;

/// Text is cut off at this length, since towers that share a core can unfold exponentially.
const MAX_LENGTH: usize = 2_000;

/// The start term that shows a lower bound, and its notation. The proof need not be correct.
pub fn start_terms(proof: &LowerProof) -> Option<(&Term, String)> {
    Some(match proof {
        LowerProof::Loop(proof) => of_loop(proof),
        LowerProof::Induction(proof) => {
            let last = proof.lemmas.last()?;
            (&last.lhs, side(last, &last.lhs))
        }
        LowerProof::Shapes(proof) => (&proof.family.term, of_family(&proof.family)),
    })
}

/// What a reader needs to know for these terms, if anything.
pub fn legend<'a>(mut terms: impl Iterator<Item = &'a str> + Clone) -> Option<&'static str> {
    if terms.clone().any(|it| it.contains("]^")) {
        Some("where [c]^n(t) nests n copies of c around t, each in the hole _")
    } else {
        (terms.any(|it| it.contains('^'))).then_some("where f^n(t) applies f to t n times")
    }
}

pub fn of_loop(proof: &Loop) -> (&Term, String) {
    let start = (proof.entry.as_ref()).map_or(&proof.pattern, |entry| &entry.start);
    let pumps: Map<Var, &Pump> = proof.pumps.iter().map(|pump| (pump.var, pump)).collect();
    let stack = |var| {
        pumps.get(&var).map(|pump| Stack {
            context: &pump.context,
            height: match pump.layers {
                1 => "n".into(),
                layers => format!("{layers}n"),
            },
            core: None,
        })
    };
    (start, with_towers(start, &stack))
}

/// One side of the lemma.
pub fn side(lemma: &Lemma, term: &Term) -> String {
    let towers: Map<_, _> = lemma.towers.iter().map(|it| (it.var, it)).collect();
    with_towers(term, &|var| {
        towers.get(&var).map(|tower| Stack {
            context: &tower.context,
            height: height(&tower.height),
            core: Some(&tower.core),
        })
    })
}

pub fn of_family(family: &Family) -> String {
    let blocks: Map<_, _> = family.blocks.iter().map(|it| (it.var, it)).collect();
    with_towers(&family.term, &|var| {
        blocks.get(&var).map(|block| Stack {
            context: &block.context,
            height: "n".into(),
            core: Some(&block.core),
        })
    })
}

/// What a variable stands for.
struct Stack<'a> {
    /// It has the variable in its hole.
    context: &'a Term,
    height: String,
    /// `None` for the variable itself.
    core: Option<&'a Term>,
}

fn with_towers<'a>(term: &'a Term, stack: &impl Fn(Var) -> Option<Stack<'a>>) -> String {
    let mut text = String::new();
    write(term, stack, &mut text);
    if text.len() > MAX_LENGTH {
        text.push_str("...");
    }
    text
}

fn write<'a>(term: &'a Term, stack: &impl Fn(Var) -> Option<Stack<'a>>, text: &mut String) {
    if text.len() > MAX_LENGTH {
        return;
    }
    match term.view() {
        View::Var(var) => match stack(var) {
            None => *text += &var.to_string(),
            Some(Stack {
                context,
                height,
                core,
            }) => {
                let is_word = height.chars().all(char::is_alphanumeric);
                let height = if is_word {
                    height
                } else {
                    format!("({height})")
                };
                *text += &format!("{}^{height}(", layer(context, var));
                match core {
                    Some(core) => write(core, stack, text),
                    None => *text += &var.to_string(),
                }
                text.push(')');
            }
        },
        View::App(symbol, args) => {
            *text += &symbol.to_string();
            for (index, arg) in args.iter().enumerate() {
                *text += if index == 0 { "(" } else { ", " };
                write(arg, stack, text);
            }
            *text += if args.is_empty() { "" } else { ")" };
        }
    }
}

fn layer(context: &Term, hole: Var) -> String {
    match context.view() {
        View::App(symbol, [only]) if only.as_var() == Some(hole) => symbol.to_string(),
        _ => format!(
            "[{}]",
            context.apply(&[(hole, Term::var(Var::named("_")))].into_iter().collect())
        ),
    }
}

/// `n`, `m`, `k`, `n4`, ...
pub fn index(index: usize) -> String {
    ["n", "m", "k"]
        .get(index)
        .map_or_else(|| format!("n{}", index + 1), ToString::to_string)
}

pub fn height(height: &[Vec<usize>]) -> String {
    if height.is_empty() {
        return "0".into();
    }
    let highest_first = height
        .iter()
        .sorted_by_key(|monomial| (std::cmp::Reverse(monomial.len()), *monomial));
    let summand = |(count, monomial): (usize, &Vec<usize>)| {
        let coefficient = (count > 1 || monomial.is_empty()).then(|| count.to_string());
        coefficient
            .into_iter()
            .chain(monomial.iter().map(|&factor| index(factor)))
            .join("*")
    };
    highest_first.dedup_with_count().map(summand).join("+")
}
