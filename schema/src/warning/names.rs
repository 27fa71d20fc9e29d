//! What the spelling of a name suggests.

use crate::term::Symbol;
use strsim::osa_distance;

/// Longer names are made by programs, which do not mistype.
const LONGEST_TYPED: usize = 60;
/// How many names on either side of a name are compared with it, in each alphabetical order.
const NEIGHBOURS: usize = 8;

const VARIABLE_WORDS: [&str; 7] = ["acc", "rest", "tail", "tl", "hd", "env", "val"];
const CONSTANT_WORDS: [&str; 20] = [
    "nil", "null", "empty", "leaf", "tip", "zero", "one", "true", "false", "tt", "ff", "none",
    "nothing", "unit", "end", "eps", "start", "error", "bot", "top",
];
const CONSTRUCTOR_WORDS: [&str; 12] = [
    "cons", "succ", "pair", "node", "some", "just", "inl", "inr", "left", "right", "xor", "nand",
];

/// A name without its decoration and its plural: `x` for `x1`, `@x'`, `x_2` and `xss`.
pub(super) fn stem(name: &str) -> &str {
    let word = name.trim_matches(|c: char| !c.is_alphabetic());
    match word.trim_end_matches('s') {
        letter if letter.chars().count() == 1 => letter,
        _ => word,
    }
}

/// Whether the literature keeps this name for variables.
pub(super) fn is_usual_variable(name: &str) -> bool {
    let stem = stem(name);
    ["x", "y", "z", "X", "Y", "Z"].contains(&stem) || VARIABLE_WORDS.contains(&stem) || name == "_"
}

pub(super) fn is_usual_constant(name: &str) -> bool {
    let is_word = |word: &&str| word.eq_ignore_ascii_case(stem(name));
    stem(name).is_empty() && name != "_" || CONSTANT_WORDS.iter().any(is_word)
}

pub(super) fn is_usual_constructor(name: &str) -> bool {
    let mut words = CONSTRUCTOR_WORDS.iter().chain(&CONSTANT_WORDS);
    words.any(|word| word.eq_ignore_ascii_case(name))
}

/// Single letters are the symbols of abstract examples, in which anything may be meant.
pub(super) fn is_word(symbol: Symbol) -> bool {
    symbol
        .name()
        .chars()
        .filter(|c| c.is_alphabetic())
        .nth(1)
        .is_some()
}

pub(super) fn is_capitalised(name: &str) -> bool {
    stem(name).starts_with(char::is_uppercase)
}

/// How likely it is that one name was typed for another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// Two edits in a long name, or an abbreviation: `app` and `apend`.
    Loose,
    /// One edit in a short name: `le` and `lte`.
    Short,
    /// One edit in a name of some length: `insert` and `insret`.
    Close,
}

pub(super) fn likeness(typed: &str, meant: &str) -> Option<Likeness> {
    if typed.len().max(meant.len()) > LONGEST_TYPED || are_of_one_family(typed, meant) {
        return None;
    }
    let (typed, meant) = (typed.to_lowercase(), meant.to_lowercase());
    let [typed_length, meant_length] = [&typed, &meant].map(|name| name.chars().count());
    let (shorter, longer) = (
        typed_length.min(meant_length),
        typed_length.max(meant_length),
    );
    let abbreviates = || {
        let [typed, meant] =
            [&typed, &meant].map(|name| String::from_iter(name.chars().take(shorter)));
        typed.chars().take(2).eq(meant.chars().take(2)) && osa_distance(&typed, &meant) <= 1
    };
    let edits = (longer - shorter <= 2).then(|| osa_distance(&typed, &meant));
    match edits {
        Some(0 | 1) if longer >= 4 => Some(Likeness::Close),
        Some(0 | 1) if longer >= 2 => Some(Likeness::Short),
        Some(2) if longer >= 5 => Some(Likeness::Loose),
        _ => (shorter >= 3 && longer - shorter <= 4 && abbreviates()).then_some(Likeness::Loose),
    }
}

/// Names that differ on purpose: `f1` and `f2`, `f` and `f'`, `from` and `n__from`.
fn are_of_one_family(one: &str, other: &str) -> bool {
    let word = |name| str::trim_matches(name, |c: char| !c.is_alphabetic());
    let tags = |long: &str, short| {
        long.strip_suffix(short)
            .is_some_and(|tag| tag.ends_with('_'))
    };
    word(one) == word(other) || tags(one, other) || tags(other, one)
}

/// Finds symbols with similar names without comparing all pairs. A slip spares the start or the
/// end of a name, so the name that was meant is near it in the alphabet, forwards or backwards.
pub(super) struct Dictionary([Vec<(Key, Symbol)>; 2]);

type Key = (usize, String);

impl Dictionary {
    pub fn new(symbols: impl Iterator<Item = Symbol>) -> Self {
        let mut lists = [Vec::new(), Vec::new()];
        for symbol in symbols.filter(|symbol| symbol.name().len() <= LONGEST_TYPED) {
            for (list, key) in lists.iter_mut().zip(keys(symbol)) {
                list.push((key, symbol));
            }
        }
        lists.iter_mut().for_each(|list| list.sort_unstable());
        Self(lists)
    }

    /// Some symbols of the same arity, among them those with the most similar names.
    pub fn near(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        let around = self.0.iter().zip(keys(symbol)).flat_map(|(list, key)| {
            let place = list.partition_point(|(other, _)| *other < key);
            &list[place.saturating_sub(NEIGHBOURS)..list.len().min(place + NEIGHBOURS)]
        });
        (around.map(|&(_, other)| other)).filter(move |other| other.arity() == symbol.arity())
    }
}

fn keys(symbol: Symbol) -> [Key; 2] {
    let forwards = symbol.name().to_lowercase();
    let backwards = forwards.chars().rev().collect();
    [forwards, backwards].map(|name| (symbol.arity(), name))
}
