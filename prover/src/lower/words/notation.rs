//! Terms with towers: `s^n(x)` for n copies of a unary symbol, and `[cons(0, _)]^n(x)` for any context.

use itertools::Itertools;
use popstar_schema::term::{Term, Var, View};

/// Text is cut off at this length, since towers that share a core can unfold exponentially.
const MAX_LENGTH: usize = 2_000;

/// What a variable stands for.
pub(super) struct Stack<'a> {
    /// It has the variable in its hole.
    pub context: &'a Term,
    pub height: String,
    /// `None` for the variable itself.
    pub core: Option<&'a Term>,
}

pub(super) fn with_towers<'a>(term: &'a Term, stack: &impl Fn(Var) -> Option<Stack<'a>>) -> String {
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
pub(super) fn index(index: usize) -> String {
    ["n", "m", "k"]
        .get(index)
        .map_or_else(|| format!("n{}", index + 1), ToString::to_string)
}

pub(super) fn height(height: &[Vec<usize>]) -> String {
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
