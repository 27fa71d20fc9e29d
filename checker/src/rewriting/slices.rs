//! The rules that some functions reach.

use crate::meter::Meter;
use crate::violation::Result;
use popstar_schema::term::{Map, Rule, Set, Symbol};

/// The work of visiting a symbol and keeping it in a set.
const SYMBOL_VISIT: usize = 8;

pub(crate) struct Slicer<'a> {
    rules: Vec<&'a Rule>,
    by_root: Map<Symbol, Vec<usize>>,
}

/// Every symbol in the rules of a slice has all its own rules there.
pub(crate) struct Slice<'a> {
    /// With their places among all rules, in order.
    pub rules: Vec<(usize, &'a Rule)>,
    /// The symbols of these rules that have no rules.
    pub constructors: Set<Symbol>,
}

impl<'a> Slicer<'a> {
    /// There is none if a left side is a variable, since that rule would apply to every term.
    pub(crate) fn new(rules: impl Iterator<Item = &'a Rule>) -> Option<Self> {
        let rules: Vec<&Rule> = rules.collect();
        let mut by_root: Map<Symbol, Vec<usize>> = Map::default();
        for (place, rule) in rules.iter().enumerate() {
            by_root.entry(rule.lhs.root()?).or_default().push(place);
        }
        Some(Self { rules, by_root })
    }

    pub(crate) fn defines(&self, symbol: Symbol) -> bool {
        self.by_root.contains_key(&symbol)
    }

    pub(crate) fn rules_of(&self, symbol: Symbol) -> impl Iterator<Item = &'a Rule> {
        self.places(symbol).iter().map(|&place| self.rules[place])
    }

    fn places(&self, symbol: Symbol) -> &[usize] {
        self.by_root.get(&symbol).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn slice(&self, functions: &[Symbol], meter: &Meter) -> Result<Slice<'a>> {
        let mut symbols: Set<Symbol> = functions.iter().copied().collect();
        let (mut rules, mut done) = (Vec::new(), 0);
        while let Some(&symbol) = symbols.get_index(done) {
            for &place in self.places(symbol) {
                let rule = self.rules[place];
                meter.spend(rule.size().saturating_mul(SYMBOL_VISIT))?;
                symbols.extend(rule.symbols());
                rules.push((place, rule));
            }
            done += 1;
        }
        rules.sort_unstable_by_key(|&(place, _)| place);
        symbols.retain(|&symbol| !self.defines(symbol));
        Ok(Slice {
            rules,
            constructors: symbols,
        })
    }
}

impl Slice<'_> {
    /// Its rules among the first `count` of all, and the others.
    pub(crate) fn split_at<T: Default + Extend<Rule>>(&self, count: usize) -> (T, T) {
        let (mut first, mut others) = (T::default(), T::default());
        for &(place, rule) in &self.rules {
            let side = if place < count {
                &mut first
            } else {
                &mut others
            };
            side.extend([rule.clone()]);
        }
        (first, others)
    }
}
