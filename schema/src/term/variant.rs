//! Rules and terms up to the names of their variables, compared without making a copy.

use super::{Set, Symbol, Term, View};
use std::hash::{Hash, Hasher};

/// A key that is equal for the terms of two rules exactly if a renaming turns one into the other.
#[derive(Clone, Copy)]
pub struct Variant<'a, const N: usize>(pub [&'a Term; N]);

#[derive(PartialEq, Hash)]
enum Token {
    Symbol(Symbol),
    /// Variables are numbered in order of appearance.
    Var(usize),
}

impl<const N: usize> Variant<'_, N> {
    /// Symbols know their arity, so these determine the terms.
    fn tokens(&self) -> impl Iterator<Item = Token> {
        let mut seen = Set::default();
        let subterms = self.0.into_iter().flat_map(Term::subterms);
        subterms.map(move |term| match term.view() {
            View::App(symbol, _) => Token::Symbol(symbol),
            View::Var(var) => Token::Var(seen.insert_full(var).0),
        })
    }
}

impl<const N: usize> PartialEq for Variant<'_, N> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.tokens().eq(other.tokens())
    }
}

impl<const N: usize> Eq for Variant<'_, N> {}

impl<const N: usize> Hash for Variant<'_, N> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tokens().for_each(|token| token.hash(state));
    }
}

#[cfg(test)]
mod tests {
    use crate::input::parse_rule;
    use crate::term::Set;

    #[test]
    fn only_a_renaming_gives_the_same_key() {
        let rule = |text| parse_rule("x y z", text);
        let first = rule("f(x, g(y)) -> h(x)");
        for (text, is_variant) in [
            ("f(x, g(y)) -> h(x)", true),
            ("f(y, g(z)) -> h(y)", true),
            ("f(x, g(y)) -> h(y)", false),
            ("f(x, g(y)) -> h(z)", false),
            ("f(x, g(x)) -> h(x)", false),
            ("f(x, g(a)) -> h(x)", false),
            ("f(g(x), y) -> h(x)", false),
            ("f(x, g(y)) -> g(x)", false),
        ] {
            let second = rule(text);
            assert_eq!(first.variant() == second.variant(), is_variant, "{text}");
            let keys = Set::from_iter([first.variant(), second.variant()]);
            assert_eq!(keys.len() == 1, is_variant, "{text}");
        }
    }
}
