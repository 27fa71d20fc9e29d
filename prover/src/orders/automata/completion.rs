//! Adds transitions until every right side follows its left side.
//!
//! A fresh state for every new subterm would be exact, but seldom ends. So subterms share a state
//! if they and their arguments come from the same places in right sides, at the same heights.
//! That leaves finitely many states below any height.

use super::automaton::{Automaton, Node, States};
use super::redexes::{Redex, Redexes};
use super::rules::{CompiledRules, Letter, Template};
use super::work::{Failure, Work};
use popstar_schema::proof::State;
use popstar_schema::term::Map;
use smallvec::SmallVec;

/// The site in a right side, and the height, that a state was made for.
type Origin = (u32, u32);

type ArgumentOrigins = SmallVec<[Option<Origin>; 3]>;

pub(super) struct Completion<'a> {
    rules: &'a CompiledRules,
    automaton: Automaton,
    /// The state of each proper subterm added so far.
    states: Map<Node, State>,
    origins: Map<State, Origin>,
    shared: Map<(Origin, ArgumentOrigins), State>,
}

impl<'a> Completion<'a> {
    pub(super) fn new(rules: &'a CompiledRules, start: Automaton) -> Self {
        Self {
            rules,
            automaton: start,
            states: Map::default(),
            origins: Map::default(),
            shared: Map::default(),
        }
    }

    /// The completed automaton, with no height above `bound`.
    pub(super) fn run(mut self, bound: u32, work: &mut Work) -> Result<Automaton, Failure> {
        let rules = self.rules;
        let may_cap = rules.may_cap_heights();
        let mut redexes = Redexes::new(rules);
        while let Some(mut redex) = redexes.next(&self.automaton, work)? {
            let side = &rules.right_sides[redex.rule];
            match &side.template {
                Template::Var(var) => self.automaton.add_epsilon(redex.binding[*var], redex.state),
                Template::App { letter, args, .. } => {
                    if redex.height > bound && (side.shifted || !may_cap) {
                        return Err(Failure::TooHigh);
                    }
                    redex.height = redex.height.min(bound);
                    let node = self.node(*letter, args, &redex, work)?;
                    self.automaton.add_transition(node, redex.state);
                }
            }
        }
        Ok(self.automaton)
    }

    fn node(
        &mut self,
        letter: Letter,
        args: &[Template],
        redex: &Redex,
        work: &mut Work,
    ) -> Result<Node, Failure> {
        work.spend(1 + args.len() / 4)?;
        let args = args.iter().map(|arg| self.state(arg, redex, work));
        Ok(Node {
            letter,
            height: redex.height,
            args: args.collect::<Result<States, _>>()?,
        })
    }

    /// A state that this proper subterm of the right side reaches.
    fn state(
        &mut self,
        template: &Template,
        redex: &Redex,
        work: &mut Work,
    ) -> Result<State, Failure> {
        let (node, origin) = match template {
            Template::Var(var) => return Ok(redex.binding[*var]),
            Template::App { letter, site, args } => (
                self.node(*letter, args, redex, work)?,
                (*site, redex.height),
            ),
        };
        if let Some(&state) = self.states.get(&node) {
            return Ok(state);
        }
        let below = node.args.iter().map(|arg| self.origins.get(arg).copied());
        let entry = self.shared.entry((origin, below.collect()));
        let state = *entry.or_insert_with(|| self.automaton.new_state());
        self.origins.insert(state, origin);
        self.states.insert(node.clone(), state);
        self.automaton.add_transition(node, state);
        Ok(state)
    }
}
