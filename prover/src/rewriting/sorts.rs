//! Sort inference: the most general many-sorted signature under which every rule is well-sorted.
//!
//! From `len(nil) -> 0` and `len(cons(x, xs)) -> s(len(xs))` it finds three sorts: elements, lists
//! and numbers.

use petgraph::unionfind::UnionFind;
use popstar_schema::Problem;
use popstar_schema::proof::SymbolSort;
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, Var, View};

/// Sorts are numbered from 0, in the order in which the types of the symbols mention them.
pub(crate) type Sort = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Type {
    pub args: Vec<Sort>,
    pub result: Sort,
}

/// A place in the type of a symbol: an argument position, or the arity for the result.
type Slot = (Symbol, usize);

/// The most general type of each symbol, in the order in which the rules mention the symbols.
pub(crate) fn infer<'a>(rules: impl IntoIterator<Item = &'a Rule>) -> Map<Symbol, Type> {
    let rules: Vec<&Rule> = rules.into_iter().collect();
    let symbols: Set<Symbol> = rules.iter().flat_map(|rule| rule.symbols()).collect();
    let slots: Set<Slot> = symbols
        .iter()
        .flat_map(|&symbol| (0..=symbol.arity()).map(move |place| (symbol, place)))
        .collect();
    let index = |slot: Slot| slots.get_index_of(&slot).expect("a slot of the rules");
    let mut classes = UnionFind::new(slots.len());
    for (left, right) in rules.into_iter().flat_map(equations) {
        classes.union(index(left), index(right));
    }
    let mut numbers = Set::default();
    let mut sort = |slot| numbers.insert_full(classes.find_mut(index(slot))).0;
    let typed = |symbol: Symbol| {
        let args = (0..symbol.arity()).map(|at| sort((symbol, at))).collect();
        let result = sort((symbol, symbol.arity()));
        (symbol, Type { args, result })
    };
    symbols.into_iter().map(typed).collect()
}

/// The sorts that the problem declares, or else the most general ones, named S1, S2, ….
pub(crate) fn declared_or_inferred(problem: &Problem) -> Vec<SymbolSort> {
    if !problem.declared_sorts.is_empty() {
        return problem.declared_sorts.clone();
    }
    let name = |sort: Sort| format!("S{}", sort + 1);
    let named = |(symbol, Type { args, result })| SymbolSort {
        symbol,
        args: args.into_iter().map(name).collect(),
        result: name(result),
    };
    infer(problem.rules()).into_iter().map(named).collect()
}

/// The first of `rules` that is not well-sorted under `signature`.
pub(crate) fn first_ill_sorted<'a>(
    rules: impl IntoIterator<Item = &'a Rule>,
    signature: &[SymbolSort],
) -> Option<&'a Rule> {
    let types: Map<Symbol, &SymbolSort> = signature.iter().map(|it| (it.symbol, it)).collect();
    let sort = |(symbol, place): Slot| {
        let declared = types.get(&symbol)?;
        Some(declared.args.get(place).unwrap_or(&declared.result))
    };
    let fails = |(left, right)| sort(left).is_none() || sort(left) != sort(right);
    rules
        .into_iter()
        .find(|rule| equations(rule).into_iter().any(fails))
}

/// The slots that must have one sort for the rule to be well-sorted.
fn equations(rule: &Rule) -> Vec<(Slot, Slot)> {
    let Some(root) = rule.lhs.root().or(rule.rhs.root()) else {
        return Vec::new();
    };
    let mut pending: Vec<(Slot, &Term)> = vec![
        ((root, root.arity()), &rule.rhs),
        ((root, root.arity()), &rule.lhs),
    ];
    let (mut first_places, mut equations): (Map<Var, Slot>, _) = (Map::default(), Vec::new());
    while let Some((slot, term)) = pending.pop() {
        match term.view() {
            View::Var(var) => equations.push((slot, *first_places.entry(var).or_insert(slot))),
            View::App(symbol, args) => {
                equations.push((slot, (symbol, args.len())));
                pending.extend((0..).map(|position| (symbol, position)).zip(args));
            }
        }
    }
    equations
}

#[cfg(test)]
mod tests {
    use super::*;
    use popstar_schema::input::parse_rules;

    const LENGTH: &str = "len(nil) -> 0  len(cons(x, xs)) -> s(len(xs))";

    #[test]
    fn elements_lists_and_numbers_are_told_apart() {
        let types = infer(&parse_rules("x xs", LENGTH));
        let of = |name, arity| &types[&Symbol::new(name, arity)];
        let (list, number, element) = (0, 1, 2);
        assert_eq!(of("len", 1).args, [list]);
        assert_eq!(of("cons", 2).args, [element, list]);
        assert_eq!([of("s", 1).args[0], of("0", 0).result], [number; 2]);
    }

    #[test]
    fn a_rule_that_mixes_two_sorts_is_found() {
        let signature =
            declared_or_inferred(&Problem::innermost(parse_rules("x xs", LENGTH), Vec::new()));
        let rules = parse_rules("xs", "len(nil) -> s(0)  len(xs) -> xs");
        assert_eq!(first_ill_sorted(&rules, &signature), Some(&rules[1]));
    }
}
