//! Shows the tree automaton of a match-bound.

use crate::document::{Item, Section};
use itertools::Itertools;
use popstar_schema::proof::{MatchBounds, Transition};

pub(crate) fn describe(section: &mut Section, bounds: &MatchBounds) {
    let states = |states: &[u32]| states.iter().map(|state| format!("q{state}")).join(", ");
    section.say(format!(
        "Give each symbol a height: 0 in a start term, and in a right side one more than the least \
         height of the matched left side. The automaton below accepts the start terms and is \
         closed under such rewriting, so no height exceeds {}. As no rule duplicates a variable, \
         the number of steps is linear. The final states are {{{}}}, and arguments of start terms \
         reach {{{}}}.",
        bounds.bound,
        states(&bounds.final_states),
        states(&bounds.start_states),
    ));
    let transition = |transition: &Transition| {
        let Transition {
            symbol,
            height,
            target,
            ..
        } = transition;
        let args = match &transition.args[..] {
            [] => String::new(),
            args => format!("({})", states(args)),
        };
        Item::code(format_args!("{symbol}[{height}]{args} -> q{target}"))
    };
    let epsilon = |(from, to): &(u32, u32)| Item::code(format_args!("q{from} -> q{to}"));
    let transitions = bounds.transitions.iter().map(transition);
    let transitions = transitions.chain(bounds.epsilon.iter().map(epsilon));
    section.list("Transitions, with heights in brackets", transitions);
}
