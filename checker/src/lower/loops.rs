//! Lower bounds from a pattern that calls itself.
//!
//! This generalises the decreasing loops of Frohn, Giesl, Hensel, Aschermann and Ströder, *Lower
//! Bounds for Runtime Complexity of Term Rewriting* (2017), and carries them to innermost rewriting.
//!
//! **Theorem.** Let each pumped variable x have a context Cₓ and a number kₓ, and let θ map x to
//! Cₓ^kₓ\[x\]. Suppose:
//!
//! 1. Each Cₓ consists of constructors and of variables that are not pumped.
//! 2. The round leads from pθ, for the pattern p, through c ≥ 1 calls and at least one strict step.
//! 3. Each call is an instance pσ. There σ is inert, maps each pumped x to some Cₓ^j\[x\], and leaves
//!    the other variables of the contexts alone.
//! 4. The entry leads from a term s to such a call, or s is p.
//! 5. s is a start term, also with layers around its pumped variables.
//! 6. The cost-free rules terminate, if the moves need that.
//!
//! Then sθⁿ, whose size is linear in n, costs at least 1 + c + … + cⁿ⁻¹. That is Ω(n), and not
//! polynomial if c ≥ 2. If nothing is pumped, all sθⁿ are the same term, of infinite cost.
//!
//! *Proof.* By induction on n, the bound holds for pθⁿτ for every normal τ. The round applies to
//! pθⁿ⁺¹τ as an instance of pθ. By 3 and 1, each call is then pθⁿτ′ for another normal τ′.

use super::replay::{Replayed, replay};
use super::system::at_most;
use super::system::{MAX_TERM_SIZE, System, extend_match};
use super::violation::{LowerViolation, Place};
use super::weak_termination;
use crate::violation::{Result, require};
use popstar_schema::LowerBound;
use popstar_schema::proof::{Action, Loop, Move, Pump};
use popstar_schema::term::{Map, Set, Substitution, Term, Var};

pub(super) fn check(system: &System, proof: &Loop) -> Result<LowerBound> {
    let pumps = Pumps::check(system, &proof.pumps)?;
    let pattern = system.admit(proof.pattern.clone())?;
    let play = |place, start: Term, moves: &[Move]| -> Result<(Replayed, usize)> {
        let start = system.admit(start)?;
        let in_contexts = pumps.by_var.keys().chain(&pumps.in_contexts).copied();
        let reserved = pattern
            .vars()
            .chain(start.vars())
            .chain(in_contexts)
            .collect();
        let mut calls = 0;
        let replayed = replay(system, place, start, moves, &reserved, |action, subject| {
            let Action::Call { instance, .. } = action else {
                return Err(LowerViolation::ForeignMove.into());
            };
            calls += 1;
            check_call(system, &pumps, &pattern, instance, subject).map(|()| None)
        })?;
        require!(calls > 0, LowerViolation::NoCall { place });
        Ok((replayed, calls))
    };

    let theta = pumps.layered(system, |pump| pump.layers)?;
    let (round, calls) = play(Place::Round, pattern.apply(&theta), &proof.round)?;
    require!(round.has_strict_step, LowerViolation::NoStrictStep);

    let mut uses_results = round.uses_results;
    let mut start = &pattern;
    if let Some(entry) = &proof.entry {
        uses_results |= play(Place::Entry, entry.start.clone(), &entry.moves)?
            .0
            .uses_results;
        start = &entry.start;
    }
    // Two layers have every symbol below every parent that it has in higher towers.
    system.check_start_term(&system.admit(start.apply(&pumps.layered(system, |_| 2)?))?)?;
    weak_termination::check(system, proof.weak_termination.as_deref(), uses_results)?;

    Ok(match calls {
        _ if proof.pumps.is_empty() => LowerBound::Infinite,
        1 => LowerBound::Degree(1),
        _ => LowerBound::NonPolynomial,
    })
}

struct Pumps<'a> {
    by_var: Map<Var, &'a Pump>,
    /// The variables of the contexts, apart from their holes.
    in_contexts: Set<Var>,
}

impl<'a> Pumps<'a> {
    fn check(system: &System, pumps: &'a [Pump]) -> Result<Self> {
        let beside_hole = |pump: &'a Pump| pump.context.vars().filter(move |&var| var != pump.var);
        let in_contexts: Set<Var> = pumps.iter().flat_map(beside_hole).collect();
        let mut by_var = Map::default();
        for pump in pumps {
            system.check_context(&pump.context, pump.var)?;
            let is_apart =
                by_var.insert(pump.var, pump).is_none() && !in_contexts.contains(&pump.var);
            require!(is_apart, LowerViolation::PumpsInterfere { var: pump.var });
        }
        Ok(Self {
            by_var,
            in_contexts,
        })
    }

    fn layered(&self, system: &System, layers: impl Fn(&Pump) -> u32) -> Result<Substitution> {
        let tower = |&pump: &&Pump| {
            let size = pump.context.size().saturating_mul(layers(pump) as usize);
            at_most(size, "a term", MAX_TERM_SIZE)?;
            Ok((
                pump.var,
                system.admit(pump.wrap(Term::var(pump.var), layers(pump)))?,
            ))
        };
        self.by_var.values().map(tower).collect()
    }
}

fn check_call(
    system: &System,
    pumps: &Pumps,
    pattern: &Term,
    instance: &Substitution,
    call: &Term,
) -> Result {
    system.spend(pattern.size())?;
    require!(
        pattern.apply(instance) == *call,
        LowerViolation::NoInstance {
            term: call.clone(),
            pattern: pattern.clone(),
        }
    );
    for (&var, image) in instance {
        system.check_inert(image)?;
        let unchanged = image.as_var() == Some(var);
        require!(
            unchanged || !pumps.in_contexts.contains(&var),
            LowerViolation::ContextChanged { var }
        );
        if let Some(pump) = pumps.by_var.get(&var) {
            require!(
                is_tower_of(pump, image),
                LowerViolation::PumpLost {
                    var,
                    image: image.clone()
                }
            );
        }
    }
    Ok(())
}

/// Whether `term` is the pumped variable in some number of layers.
fn is_tower_of(pump: &Pump, term: &Term) -> bool {
    let mut term = term.clone();
    while term.root().is_some() {
        let mut instance = Substitution::default();
        let stays = |(&var, image): (&Var, &Term)| var == pump.var || image.as_var() == Some(var);
        if !extend_match(&pump.context, &term, &mut instance) || !instance.iter().all(stays) {
            return false;
        }
        term = instance[&pump.var].clone();
    }
    term.as_var() == Some(pump.var)
}
