//! Holds lower bounds against the steps that start terms really take.
//!
//! A blind search may miss a costly family of terms, so the family is taken from the proof. Nothing
//! else of the proof is believed: the terms must be basic, and the evaluator must find them costly.

use crate::growth::{Point, degree, keeps_counting};
use num_traits::ToPrimitive;
use popstar::evaluate::{Cost, run};
use popstar_schema::proof::{Height, LowerProof};
use popstar_schema::term::{Substitution, Term, Var};
use popstar_schema::{LowerBound, Problem};

/// Members of the family to compare, and the work for each. Later pairs are tried only on doubt.
const SCALES: [(u32, u32, u64); 4] = [
    (4, 8, 5_000),
    (12, 24, 100_000),
    (40, 80, 2_000_000),
    (160, 320, 8_000_000),
];
const TOLERANCE: f64 = 0.4;

pub enum Support {
    Confirmed,
    /// There were too many derivations to follow.
    Undecided,
    Refuted(String),
}

pub fn support(problem: &Problem, proof: &LowerProof, bound: LowerBound) -> Support {
    let mut support = Support::Undecided;
    for (small, large, work) in SCALES {
        let terms = [small, large].map(|index| member(proof, index));
        if let Some(term) = terms.iter().find(|term| !is_basic(problem, term)) {
            return Support::Refuted(format!("{term} is no start term"));
        }
        let costs = [0, 1].map(|at| run(problem, &terms[at], work).cost);
        let [Some(few), Some(many)] = costs.map(Cost::steps) else {
            return Support::Confirmed;
        };
        let points = [(terms[0].size(), few), (terms[1].size(), many)];
        let is_unfinished = matches!(costs[1], Cost::AtLeast(_));
        if grows_like(
            bound,
            points,
            least_factor(proof).powi((large - small) as i32),
        ) || (is_unfinished && keeps_counting(problem, &terms[0], work))
        {
            return Support::Confirmed;
        }
        support = if is_unfinished {
            Support::Undecided
        } else {
            Support::Refuted(format!("sizes and steps are {points:?}, from {}", terms[0]))
        };
    }
    support
}

/// A little less than what an exponential cost must be multiplied by from one member to the next.
fn least_factor(proof: &LowerProof) -> f64 {
    let base = match proof {
        LowerProof::Shapes(proof) => proof.base.to_f64().expect("a number"),
        _ => 2.0,
    };
    1.0 + 0.8 * (base - 1.0)
}

/// Whether the costs of two members bear out `bound`. An exponential cost must grow by `factor`.
fn grows_like(bound: LowerBound, [small, large]: [Point; 2], factor: f64) -> bool {
    match bound {
        LowerBound::Degree(least) => {
            large.1 == u64::MAX || degree(small, large) > f64::from(least) - TOLERANCE
        }
        LowerBound::NonPolynomial => {
            large.1 == u64::MAX || large.1 as f64 > (small.1 as f64) * factor
        }
        LowerBound::Infinite => false,
    }
}

fn is_basic(problem: &Problem, term: &Term) -> bool {
    let defined = problem.default_signature().defined;
    let mut symbols = term.symbols();
    symbols
        .next()
        .is_some_and(|root| problem.start_symbols().contains(&root))
        && symbols.all(|symbol| !defined.contains(&symbol))
}

/// The start term with this index in the family that the proof is about.
fn member(proof: &LowerProof, index: u32) -> Term {
    let mut values = Substitution::default();
    match proof {
        LowerProof::Loop(proof) => {
            for pump in &proof.pumps {
                let layers = (index * pump.layers) as usize;
                values.insert(
                    pump.var,
                    nest(&pump.context, pump.var, Term::var(pump.var), layers),
                );
            }
            let start = proof
                .entry
                .as_ref()
                .map_or(&proof.pattern, |entry| &entry.start);
            start.apply(&values)
        }
        LowerProof::Induction(proof) => {
            let lemma = proof.lemmas.last().expect("an accepted proof has a lemma");
            for tower in &lemma.towers {
                let (core, layers) = (tower.core.apply(&values), height(&tower.height, index));
                values.insert(tower.var, nest(&tower.context, tower.var, core, layers));
            }
            lemma.lhs.apply(&values)
        }
        LowerProof::Shapes(proof) => {
            for block in &proof.family.blocks {
                let (core, layers) = (block.core.apply(&values), index as usize);
                values.insert(block.var, nest(&block.context, block.var, core, layers));
            }
            proof.family.term.apply(&values)
        }
    }
}

fn height(height: &Height, index: u32) -> usize {
    let monomials = height.iter();
    monomials
        .map(|factors| index.pow(factors.len() as u32) as usize)
        .sum()
}

fn nest(context: &Term, hole: Var, core: Term, layers: usize) -> Term {
    (0..layers).fold(core, |inner, _| {
        context.apply(&Substitution::from_iter([(hole, inner)]))
    })
}
