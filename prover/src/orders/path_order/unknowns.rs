//! The unknown precedence, safe mapping and filtering, and how to read them off a model.

use super::gates::{at_most_one, choice, exceeds};
use super::{Filtering, Variant};
use crate::orders::orientation::Orientation;
use crate::sat::{Formula, Lit};
use itertools::Itertools;
use popstar_schema::proof::{Filter, Status};
use popstar_schema::term::{Map, Rule, Set, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// What is to be found for one symbol.
pub(super) struct Role {
    /// Whether the order counts the symbol as defined. That depends on which rules are usable.
    pub defined: Lit,
    /// If so, exactly one argument is kept and stands for the term.
    pub collapsed: Lit,
    pub kept: Vec<Lit>,
    /// The kept normal arguments, and the kept safe ones.
    pub normal: Vec<Lit>,
    pub safe: Vec<Lit>,
    pub recursive: Lit,
    /// In binary, least significant bit first. For small POP* the bits are a place within a level,
    /// the level, and whether the symbol's steps are counted.
    rank: Vec<Lit>,
}

pub(super) struct Unknowns<'a> {
    orientation: &'a Orientation<'a>,
    variant: Variant,
    pub filtering: Filtering,
    defined: Map<Symbol, Lit>,
    /// The width of a rank, or of each part of a rank.
    bits: usize,
    roles: Map<Symbol, Rc<Role>>,
    higher: FxHashMap<(Symbol, Symbol), Lit>,
}

impl<'a> Unknowns<'a> {
    /// `rules` are those that may have to be oriented, each with the condition for that.
    pub(super) fn new<'r>(
        formula: &mut Formula,
        orientation: &'a Orientation<'a>,
        rules: impl Iterator<Item = (&'r Rule, Lit)>,
        variant: Variant,
        filtering: Filtering,
    ) -> Self {
        let (mut as_root, mut in_pattern): (Map<Symbol, Vec<Lit>>, Map<Symbol, Vec<Lit>>) =
            Default::default();
        for (rule, oriented) in rules {
            for (index, symbol) in rule.lhs.symbols().enumerate() {
                let occurrences = if index == 0 {
                    &mut as_root
                } else {
                    &mut in_pattern
                };
                occurrences.entry(symbol).or_default().push(oriented);
            }
        }
        let is_defined = |(symbol, heads): (Symbol, Vec<Lit>)| {
            let (heads, matched) = (
                formula.or(heads),
                formula.or(in_pattern.swap_remove(&symbol).unwrap_or_default()),
            );
            (symbol, formula.and([heads, !matched]))
        };
        let defined: Map<Symbol, Lit> = as_root
            .into_iter()
            .map(is_defined)
            .filter(|&(_, lit)| lit != Lit::FALSE)
            .collect();
        let bits = (usize::BITS - defined.len().leading_zeros()) as usize;
        Self {
            orientation,
            variant,
            filtering,
            defined,
            bits,
            roles: Map::default(),
            higher: FxHashMap::default(),
        }
    }

    /// Whether the bound is on the steps with this symbol's rules.
    pub(super) fn is_counted(&self, symbol: Symbol) -> bool {
        self.orientation.counts(symbol)
    }

    pub(super) fn role(&mut self, formula: &mut Formula, symbol: Symbol) -> Rc<Role> {
        if let Some(role) = self.roles.get(&symbol) {
            return role.clone();
        }
        let defined = self.defined.get(&symbol).copied().unwrap_or(Lit::FALSE);
        let (collapsed, kept) = self.fresh_filter(formula, symbol);
        let normal = kept
            .iter()
            .map(|&kept| choice(formula, &[defined, kept]))
            .collect_vec();
        let safe = kept
            .iter()
            .zip(&normal)
            .map(|(&kept, &normal)| formula.and([kept, !normal]))
            .collect();
        let (rank, recursive) = if defined == Lit::FALSE {
            (Vec::new(), Lit::FALSE)
        } else {
            self.fresh_rank(formula, symbol)
        };
        let role = Rc::new(Role {
            defined,
            collapsed,
            kept,
            normal,
            safe,
            recursive,
            rank,
        });
        self.roles.insert(symbol, role.clone());
        role
    }

    fn fresh_filter(&self, formula: &mut Formula, symbol: Symbol) -> (Lit, Vec<Lit>) {
        let is_compound = self.orientation.compounds.contains(&symbol);
        if self.filtering == Filtering::Forbidden || is_compound {
            // A compound symbol around a single call stands for that call.
            return (
                Lit::from(is_compound && symbol.arity() == 1),
                vec![Lit::TRUE; symbol.arity()],
            );
        }
        let kept = (0..symbol.arity()).map(|_| formula.fresh()).collect_vec();
        // Proofs read best with the arguments left in.
        kept.iter().for_each(|&kept| formula.prefer(kept));
        let may_collapse = self.variant == Variant::Pop || !self.is_counted(symbol);
        let keeps_some = formula.or(kept.iter().copied());
        let collapsed = choice(formula, &[Lit::from(may_collapse), keeps_some]);
        if collapsed != Lit::FALSE {
            at_most_one(formula, collapsed, kept.iter().copied());
        }
        (collapsed, kept)
    }

    /// For small POP*, the recursive symbols of one depth can all be equivalent. So each level
    /// above 0 has them at its bottom, and the highest level bounds the degree.
    fn fresh_rank(&self, formula: &mut Formula, symbol: Symbol) -> (Vec<Lit>, Lit) {
        let mut number = || (0..self.bits).map(|_| formula.fresh()).collect_vec();
        let place = number();
        match self.variant {
            Variant::Pop | Variant::PopWithDegree => (place, Lit::FALSE),
            Variant::SmallPop { .. } if self.is_counted(symbol) => {
                let level = number();
                let conditions = [
                    !formula.or(place.iter().copied()),
                    formula.or(level.iter().copied()),
                ];
                (
                    [place, level, vec![Lit::TRUE]].concat(),
                    formula.and(conditions),
                )
            }
            Variant::SmallPop { .. } => {
                ([place, vec![Lit::FALSE; self.bits + 1]].concat(), Lit::TRUE)
            }
        }
    }

    /// Whether small POP* has at most this degree, going by the symbols met so far.
    pub(super) fn degree_at_most(&self, formula: &mut Formula, degree: u32) -> Lit {
        if degree as usize >= self.defined.len() {
            return Lit::TRUE;
        }
        let limit = (0..self.bits)
            .map(|bit| Lit::from(degree >> bit & 1 == 1))
            .collect_vec();
        let levels = self
            .roles
            .values()
            .filter_map(|role| role.rank.get(self.bits..2 * self.bits));
        let within = levels
            .map(|level| !exceeds(formula, level, &limit))
            .collect_vec();
        formula.and(within)
    }

    fn outranks(&mut self, formula: &mut Formula, f: Symbol, g: Symbol) -> Lit {
        let (left, right) = (self.role(formula, f), self.role(formula, g));
        let compare = || {
            if f == g {
                Lit::FALSE
            } else {
                exceeds(formula, &left.rank, &right.rank)
            }
        };
        *self.higher.entry((f, g)).or_insert_with(compare)
    }

    /// Whether `f`, if it is defined, lies above `g`.
    pub(super) fn above(&mut self, formula: &mut Formula, f: Symbol, g: Symbol) -> Lit {
        if f == g {
            return Lit::FALSE;
        }
        let cases = [!self.role(formula, g).defined, self.outranks(formula, f, g)];
        formula.or(cases)
    }

    pub(super) fn equivalent(&mut self, formula: &mut Formula, f: Symbol, g: Symbol) -> Lit {
        if f == g
            || [f, g]
                .iter()
                .any(|symbol| self.orientation.compounds.contains(symbol))
        {
            return Lit::from(f == g);
        }
        let (left, right) = (self.role(formula, f).defined, self.role(formula, g).defined);
        let peers = [
            left,
            right,
            !self.outranks(formula, f, g),
            !self.outranks(formula, g, f),
        ];
        let cases = [formula.and([!left, !right]), formula.and(peers)];
        formula.or(cases)
    }

    /// The precedence and the filtering in the model, for the symbols of `rules`.
    pub(super) fn decode(
        &self,
        formula: &Formula,
        rules: &[&Rule],
    ) -> (Vec<Status>, Vec<(Symbol, Filter)>) {
        let positions = |lits: &[Lit]| {
            lits.iter()
                .positions(|&lit| formula.value(lit))
                .collect_vec()
        };
        let (mut ranked, mut filtering) = (Vec::new(), Vec::new());
        let symbols: Set<Symbol> = rules.iter().flat_map(|rule| rule.symbols()).collect();
        for symbol in symbols {
            let role = &self.roles[&symbol];
            let kept = positions(&role.kept);
            if formula.value(role.collapsed) {
                filtering.push((symbol, Filter::Collapse(kept[0])));
                continue;
            }
            if kept.len() < symbol.arity() {
                filtering.push((symbol, Filter::Keep(kept)));
            }
            if formula.value(role.defined) {
                let rank = role
                    .rank
                    .iter()
                    .rev()
                    .map(|&bit| formula.value(bit))
                    .collect_vec();
                ranked.push((
                    rank,
                    Status {
                        symbol,
                        rank: 0,
                        normal: positions(&role.normal),
                        recursive: formula.value(role.recursive),
                    },
                ));
            }
        }
        ranked.sort_by(|(left, _), (right, _)| left.cmp(right));
        let mut precedence = Vec::new();
        for (rank, peers) in (1..).zip(ranked.chunk_by(|(left, _), (right, _)| left == right)) {
            precedence.extend(peers.iter().map(|(_, status)| Status {
                rank,
                ..status.clone()
            }));
        }
        (precedence, filtering)
    }
}
