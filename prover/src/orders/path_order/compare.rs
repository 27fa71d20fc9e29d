//! Comparing the two sides of a rule under an unknown instance.
//!
//! No defined symbol occurs below the root of a left side. So an argument of the left side is
//! greater than a term exactly if it has a proper subterm equivalent to that term.

use super::gates::{Sides, Table, at_most_one, choice, same};
use super::unknowns::{Role, Unknowns};
use super::{Filtering, Variant};
use crate::budget::Budget;
use crate::sat::{Formula, Lit};
use itertools::{Itertools, izip};
use popstar_schema::term::{Rule, Symbol, Term, View};
use rustc_hash::FxHashMap;

/// Keeps the table of one rule within about 100 MB.
const MAX_COMPARISONS: usize = 1_000_000;
const COMPARISONS_PER_CHECK: usize = 1_024;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Likeness {
    Equivalent,
    Identical,
}

/// A relation between a filtered term s and a filtered term t. The last three are for a left
/// side s whose root is defined and not collapsed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Relation {
    Alike(Likeness),
    /// t is like a proper subterm of s.
    Contains(Likeness),
    /// t is equivalent to a subterm of a normal argument of s.
    InNormalArgument,
    /// s > t with no recursive call: the auxiliary order of POP*, or its match in small POP*.
    Auxiliary,
    Greater,
}

use {Likeness::*, Relation::*};

pub(super) struct Encoder<'a> {
    pub formula: Formula,
    pub unknowns: Unknowns<'a>,
    is_small: bool,
    budget: &'a Budget,
    known: FxHashMap<(Relation, Term, Term), Lit>,
    /// Once set, every comparison is false, so that the encoder unwinds quickly.
    pub gave_up: bool,
}

impl<'a> Encoder<'a> {
    pub(super) fn new(
        formula: Formula,
        unknowns: Unknowns<'a>,
        variant: Variant,
        budget: &'a Budget,
    ) -> Self {
        let is_small = matches!(variant, Variant::SmallPop { .. });
        Self {
            formula,
            unknowns,
            is_small,
            budget,
            known: FxHashMap::default(),
            gave_up: false,
        }
    }

    /// Literals that imply l > r and, if `weakly` is set, l ≥ r.
    pub(super) fn decrease(&mut self, rule: &Rule, weakly: bool) -> (Lit, Lit) {
        self.known.clear();
        for symbol in rule.symbols() {
            self.role(symbol);
        }
        let Rule { lhs, rhs } = rule;
        let Some(root) = lhs.root().map(|root| self.role(root)) else {
            return (Lit::FALSE, Lit::FALSE);
        };
        let is_call = self.formula.and([root.defined, !root.collapsed]);
        let cases = [
            self.holds(Contains(Equivalent), lhs, rhs),
            self.when(is_call, Greater, lhs, rhs),
        ];
        let strict = self.formula.or(cases);
        let equivalent = self.when(Lit::from(weakly), Alike(Equivalent), lhs, rhs);
        (strict, self.formula.or([strict, equivalent]))
    }

    pub(super) fn role(&mut self, symbol: Symbol) -> std::rc::Rc<Role> {
        self.unknowns.role(&mut self.formula, symbol)
    }

    /// `condition` and the relation, which is not encoded if the condition cannot hold.
    fn when(&mut self, condition: Lit, relation: Relation, s: &Term, t: &Term) -> Lit {
        if condition == Lit::FALSE {
            return Lit::FALSE;
        }
        let holds = self.holds(relation, s, t);
        self.formula.and([condition, holds])
    }

    fn holds(&mut self, relation: Relation, s: &Term, t: &Term) -> Lit {
        if let Some(settled) = self.settled(relation, s, t) {
            return Lit::from(settled);
        }
        let key = (relation, s.clone(), t.clone());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let lit = match relation {
            Alike(likeness) => self.alike(likeness, s, t),
            Contains(likeness) => self.contains(likeness, s, t),
            InNormalArgument => self.in_normal_argument(s, t),
            Auxiliary => self.auxiliary(s, t),
            Greater => self.greater(s, t),
        };
        self.known.insert(key, lit);
        if self.known.len().is_multiple_of(COMPARISONS_PER_CHECK) {
            self.gave_up |= self.known.len() > MAX_COMPARISONS || self.budget.check().is_err();
        }
        self.gave_up |= self.formula.is_too_large();
        lit
    }

    /// The answer, where it is plain without a look at the arguments.
    fn settled(&self, relation: Relation, s: &Term, t: &Term) -> Option<bool> {
        let unfiltered = self.unknowns.filtering == Filtering::Forbidden;
        match relation {
            _ if self.gave_up => Some(false),
            Alike(_) if s == t => Some(true),
            Alike(_) if unfiltered && s.size() != t.size() => Some(false),
            Contains(_) if s.args().is_empty() || (unfiltered && s.size() <= t.size()) => {
                Some(false)
            }
            _ => None,
        }
    }

    /// The root of `t` is collapsed, and the relation holds with the argument that is left.
    fn after_collapse(&mut self, relation: Relation, s: &Term, t: &Term) -> Lit {
        let Some(g) = t
            .root()
            .map(|g| self.role(g))
            .filter(|g| g.collapsed != Lit::FALSE)
        else {
            return Lit::FALSE;
        };
        let cases = g
            .kept
            .iter()
            .zip(t.args())
            .map(|(&kept, t)| self.when(kept, relation, s, t))
            .collect_vec();
        let some = self.formula.or(cases);
        self.formula.and([g.collapsed, some])
    }

    fn table(&mut self, relation: Relation, s: &Term, t: &Term) -> Table {
        let mut row = |s| {
            t.args()
                .iter()
                .map(|t| self.holds(relation, s, t))
                .collect()
        };
        s.args().iter().map(&mut row).collect()
    }

    fn alike(&mut self, likeness: Likeness, s: &Term, t: &Term) -> Lit {
        let mut cases = vec![self.after_collapse(Alike(likeness), s, t)];
        let View::App(f, args) = s.view() else {
            return cases[0];
        };
        let left = self.role(f);
        for (&kept, arg) in left.kept.iter().zip(args) {
            let stands_for_s = self.formula.and([left.collapsed, kept]);
            cases.push(self.when(stands_for_s, Alike(likeness), arg, t));
        }
        cases.extend(t.root().map(|g| match likeness {
            Equivalent => self.equivalent_at_root(f, g, s, t),
            Identical if f == g => self.identical_at_root(&left, s, t),
            Identical => Lit::FALSE,
        }));
        self.formula.or(cases)
    }

    fn identical_at_root(&mut self, root: &Role, s: &Term, t: &Term) -> Lit {
        let mut conditions = Vec::new();
        for (&kept, s, t) in izip!(&root.kept, s.args(), t.args()) {
            let identical = self.holds(Alike(Identical), s, t);
            conditions.push(self.formula.or([!kept, identical]));
        }
        self.formula.and(conditions)
    }

    fn equivalent_at_root(&mut self, f: Symbol, g: Symbol, s: &Term, t: &Term) -> Lit {
        let (left, right) = (self.role(f), self.role(g));
        let peers = self.unknowns.equivalent(&mut self.formula, f, g);
        if peers == Lit::FALSE {
            return Lit::FALSE;
        }
        let mut allowed = self.table(Alike(Equivalent), s, t);
        for (row, &left) in allowed.iter_mut().zip(&left.normal) {
            for (cell, &right) in row
                .iter_mut()
                .zip(&right.normal)
                .filter(|(cell, _)| **cell != Lit::FALSE)
            {
                let same_kind = same(&mut self.formula, left, right);
                *cell = self.formula.and([*cell, same_kind]);
            }
        }
        let (linked, _) = Sides {
            left: &left.kept,
            right: &right.kept,
        }
        .permutation(&mut self.formula, &allowed);
        self.formula
            .and([peers, !left.collapsed, !right.collapsed, linked])
    }

    /// `t` is like a subterm of one of the `chosen` arguments of `s`. It is like a whole argument
    /// only if `whole` holds.
    fn in_arguments(
        &mut self,
        likeness: Likeness,
        chosen: &[Lit],
        whole: Lit,
        s: &Term,
        t: &Term,
    ) -> Lit {
        let mut cases = Vec::new();
        for (&chosen, arg) in chosen.iter().zip(s.args()) {
            let ways = [
                self.when(whole, Alike(likeness), arg, t),
                self.holds(Contains(likeness), arg, t),
            ];
            let found = self.formula.or(ways);
            cases.push(self.formula.and([chosen, found]));
        }
        self.formula.or(cases)
    }

    fn contains(&mut self, likeness: Likeness, s: &Term, t: &Term) -> Lit {
        let Some(f) = s.root().map(|f| self.role(f)) else {
            return Lit::FALSE;
        };
        self.in_arguments(likeness, &f.kept, !f.collapsed, s, t)
    }

    fn in_normal_argument(&mut self, s: &Term, t: &Term) -> Lit {
        let Some(f) = s.root().map(|f| self.role(f)) else {
            return Lit::FALSE;
        };
        self.in_arguments(Equivalent, &f.normal, Lit::TRUE, s, t)
    }

    fn auxiliary(&mut self, s: &Term, t: &Term) -> Lit {
        let subterm = if self.is_small {
            Contains(Equivalent)
        } else {
            InNormalArgument
        };
        let cases = [
            self.holds(subterm, s, t),
            self.after_collapse(Auxiliary, s, t),
            self.composition(s, t, false),
        ];
        self.formula.or(cases)
    }

    fn greater(&mut self, s: &Term, t: &Term) -> Lit {
        let cases = [
            self.holds(Contains(Equivalent), s, t),
            self.after_collapse(Greater, s, t),
            self.composition(s, t, true),
            self.recursion(s, t),
        ];
        self.formula.or(cases)
    }

    /// The root of `t` is lower. If `may_recurse`, one of its safe arguments need only be smaller.
    fn composition(&mut self, s: &Term, t: &Term, may_recurse: bool) -> Lit {
        let Some((f, g)) = s.root().zip(t.root()).filter(|(f, g)| f != g) else {
            return Lit::FALSE;
        };
        let right = self.role(g);
        let mut conditions = vec![
            !right.collapsed,
            self.unknowns.above(&mut self.formula, f, g),
        ];
        let mut free_arguments = Vec::new();
        for (&kept, &safe, arg) in izip!(&right.kept, &right.safe, t.args()) {
            let mut ways = vec![!kept];
            if self.is_small {
                ways.extend([
                    self.holds(InNormalArgument, s, arg),
                    self.when(safe, Auxiliary, s, arg),
                ]);
            } else {
                ways.push(self.holds(Auxiliary, s, arg));
            }
            if may_recurse {
                let free = self.when(safe, Greater, s, arg);
                if t.args().len() == 1 {
                    ways.push(free);
                } else {
                    free_arguments.push(choice(&mut self.formula, &[free]));
                    ways.extend(free_arguments.last());
                    ways.extend(
                        (!self.is_small).then(|| self.when(safe, Contains(Identical), s, arg)),
                    );
                }
            }
            conditions.push(self.formula.or(ways));
        }
        at_most_one(&mut self.formula, Lit::TRUE, free_arguments);
        self.formula.and(conditions)
    }

    /// The roots are equivalent, and the normal arguments decrease.
    fn recursion(&mut self, s: &Term, t: &Term) -> Lit {
        let Some((f, g)) = s.root().zip(t.root()) else {
            return Lit::FALSE;
        };
        let (left, right) = (self.role(f), self.role(g));
        if right.defined == Lit::FALSE {
            return Lit::FALSE;
        }
        let mut conditions = vec![
            !right.collapsed,
            self.unknowns.equivalent(&mut self.formula, f, g),
        ];
        let (greater, equivalent) = (
            self.table(Contains(Equivalent), s, t),
            self.table(Alike(Equivalent), s, t),
        );
        let normal = Sides {
            left: &left.normal,
            right: &right.normal,
        };
        if self.is_small {
            conditions.extend([
                left.recursive,
                normal.product_decreases(&mut self.formula, &greater, &equivalent),
            ]);
            for (&safe, arg) in right.safe.iter().zip(t.args()) {
                let smaller = self.holds(Auxiliary, s, arg);
                conditions.push(self.formula.or([!safe, smaller]));
            }
        } else {
            let (weakly, strictly) =
                normal.multiset_decreases(&mut self.formula, &greater, &equivalent);
            let (safe, _) = Sides {
                left: &left.safe,
                right: &right.safe,
            }
            .multiset_decreases(&mut self.formula, &greater, &equivalent);
            conditions.extend([weakly, strictly, safe]);
        }
        self.formula.and(conditions)
    }
}
