//! Linear rules with numbered symbols, in the form that completion works on.

use popstar_schema::term::{Rule, Set, Symbol, Term, Var, View};

/// An index into [`CompiledRules::symbols`].
pub(super) type Letter = u32;

/// A function symbol of a left side.
pub(super) struct Pattern {
    pub letter: Letter,
    pub args: Vec<PatternArg>,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub(super) enum PatternArg {
    /// A variable that the right side uses.
    Kept,
    Erased,
    Pattern(u32),
}

#[derive(Clone, Copy)]
pub(super) enum Place {
    Root { rule: usize },
    Below { parent: u32, index: usize },
}

/// A subterm of a right side.
pub(super) enum Template {
    /// The number of a kept variable, counted from the left of the left side.
    Var(usize),
    /// `site` numbers the symbol occurrences of all right sides.
    App {
        letter: Letter,
        site: u32,
        args: Vec<Template>,
    },
}

pub(super) struct RightSide {
    pub template: Template,
    pub shifted: bool,
    /// Whether it has more function symbols than the left side.
    pub grows: bool,
}

#[derive(Default)]
pub(super) struct CompiledRules {
    pub symbols: Set<Symbol>,
    pub patterns: Vec<Pattern>,
    /// The patterns with each letter.
    patterns_by_letter: Vec<Vec<u32>>,
    pub right_sides: Vec<RightSide>,
    sites: u32,
}

impl CompiledRules {
    /// `None` unless every rule is well-formed and linear.
    pub(super) fn new(shifted: &[Rule], rest: &[Rule]) -> Option<Self> {
        let mut rules = Self::default();
        for (index, rule) in shifted.iter().chain(rest).enumerate() {
            if !(rule.is_well_formed() && rule.lhs.is_linear() && rule.rhs.is_linear()) {
                return None;
            }
            let used: Set<Var> = rule.rhs.vars().collect();
            let kept: Set<Var> = rule.lhs.vars().filter(|var| used.contains(var)).collect();
            rules.add_pattern(&rule.lhs, Place::Root { rule: index }, &kept);
            let template = rules.template(&rule.rhs, &kept);
            rules.right_sides.push(RightSide {
                template,
                shifted: index < shifted.len(),
                grows: rule.rhs.symbols().count() > rule.lhs.symbols().count(),
            });
        }
        Some(rules)
    }

    pub(super) fn letter(&mut self, symbol: Symbol) -> Letter {
        let (letter, is_new) = self.symbols.insert_full(symbol);
        if is_new {
            self.patterns_by_letter.push(Vec::new());
        }
        letter as Letter
    }

    pub(super) fn patterns_with(&self, letter: Letter) -> &[u32] {
        &self.patterns_by_letter[letter as usize]
    }

    /// Whether the other rules may stop raising heights at the bound. They may not if a shifted
    /// rule collapses, as no automaton could then rule out its steps at that height.
    pub(super) fn may_cap_heights(&self) -> bool {
        let collapses = |side: &RightSide| matches!(side.template, Template::Var(_));
        !self
            .right_sides
            .iter()
            .any(|side| side.shifted && collapses(side))
    }

    fn add_pattern(&mut self, term: &Term, place: Place, kept: &Set<Var>) -> PatternArg {
        let (symbol, args) = match term.view() {
            View::Var(var) if kept.contains(&var) => return PatternArg::Kept,
            View::Var(_) => return PatternArg::Erased,
            View::App(symbol, args) => (symbol, args),
        };
        let (letter, parent) = (self.letter(symbol), self.patterns.len() as u32);
        self.patterns_by_letter[letter as usize].push(parent);
        self.patterns.push(Pattern {
            letter,
            args: Vec::new(),
            place,
        });
        for (index, arg) in args.iter().enumerate() {
            let arg = self.add_pattern(arg, Place::Below { parent, index }, kept);
            self.patterns[parent as usize].args.push(arg);
        }
        PatternArg::Pattern(parent)
    }

    fn template(&mut self, term: &Term, kept: &Set<Var>) -> Template {
        match term.view() {
            View::Var(var) => {
                Template::Var(kept.get_index_of(&var).expect("the rule is well-formed"))
            }
            View::App(symbol, args) => {
                self.sites += 1;
                Template::App {
                    letter: self.letter(symbol),
                    site: self.sites,
                    args: args.iter().map(|arg| self.template(arg, kept)).collect(),
                }
            }
        }
    }
}
