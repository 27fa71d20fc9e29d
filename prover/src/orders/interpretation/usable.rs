//! Usable rules with respect to the arguments that the interpretation regards.

use super::encoder::Encoder;
use crate::orders::orientation::Orientation;
use crate::rewriting::Calls;
use crate::sat::Lit;

/// For each rule of `if_usable`, a literal that holds if the rule is usable.
pub(super) fn encode(encoder: &mut Encoder, orientation: &Orientation) -> Vec<Lit> {
    let Some(system) = orientation.if_usable else {
        return Vec::new();
    };
    let mut needed = vec![Lit::FALSE; system.rules().len()];
    let roots = orientation.rules().filter_map(|rule| system.calls_of(rule));
    let mut pending: Vec<(Lit, Calls)> = roots.map(|calls| (Lit::TRUE, calls)).collect();
    while let Some((regarded, calls)) = pending.pop() {
        for index in calls.rules {
            if needed[index] == Lit::FALSE {
                needed[index] = encoder.arithmetic.formula.fresh();
                pending.extend(
                    system
                        .calls_of(&system.rules()[index])
                        .map(|calls| (needed[index], calls)),
                );
            }
            encoder
                .arithmetic
                .formula
                .clause(&[!regarded, needed[index]]);
        }
        for (arg, below) in calls.below {
            let regards = encoder.regards(calls.symbol, arg);
            match encoder.arithmetic.formula.and([regarded, regards]) {
                Lit::FALSE => {}
                regarded => pending.push((regarded, below)),
            }
        }
    }
    needed
}
