//! Turns a lower bound for a slice into one for the whole problem. The derivations are the same,
//! but a proof that cost-free rules terminate must cover them all.

use super::weak_termination;
use popstar_schema::Problem;
use popstar_schema::proof::{CallMeasure, LowerProof};
use std::sync::OnceLock;

pub(crate) struct Widening<'a> {
    whole: &'a Problem,
    termination: OnceLock<Option<Vec<CallMeasure>>>,
}

impl<'a> Widening<'a> {
    pub(crate) fn to(whole: &'a Problem) -> Self {
        Self {
            whole,
            termination: OnceLock::new(),
        }
    }

    pub(crate) fn of(&self, mut proof: LowerProof, slice: &Problem) -> Option<LowerProof> {
        let termination = match &mut proof {
            LowerProof::Loop(it) => &mut it.weak_termination,
            LowerProof::Induction(it) => &mut it.weak_termination,
            LowerProof::Shapes(it) => &mut it.weak_termination,
        };
        // A slice without cost-free rules never shows whether its proof rests on their termination.
        let may_need_it = termination.is_some() || slice.weak.is_empty();
        if may_need_it && slice.weak.len() < self.whole.weak.len() {
            let search = || weak_termination::search(&self.whole.weak);
            *termination = Some(self.termination.get_or_init(search).clone()?);
        }
        Some(proof)
    }
}
