//! Shows an instance of POP* or small POP*, and rules as it sees them: `f(normal; safe)`.

use crate::document::{Comparison, Item, Line, Scene, Style};
use crate::orders::interpretation::words::{applied, argument};
use itertools::Itertools;
use popstar_check::Clause;
use popstar_schema::proof::{Filter, PathOrder, PathOrderKind, Status};
use popstar_schema::term::{Map, Rule, Set, Symbol, Term, View};
use std::cmp::Reverse;

/// The most symbols that are shown of one side of a rule.
const LONGEST_TERM: usize = 1_000;

pub(crate) fn name(order: &PathOrder) -> &'static str {
    match order.kind {
        PathOrderKind::Pop => "POP*",
        PathOrderKind::SmallPop => "small POP*",
    }
}

pub(crate) fn describe(scene: &mut Scene, order: &PathOrder, comparisons: &[Comparison]) {
    let notation = Notation::new(order);
    if order.precedence.is_empty() {
        scene.section.say("All symbols count as constructors.");
    } else {
        scene.section.say(precedence(order));
        if order.kind == PathOrderKind::SmallPop {
            scene.section.say(recursive_symbols(order));
        }
        scene.section.say(legend());
    }
    let filters = order.filtering.iter().filter_map(filter);
    scene
        .section
        .list("Argument filtering, applied to the rules below", filters);
    let rules = comparisons.iter().flat_map(|it| &it.rules).collect_vec();
    let clauses = popstar_check::clauses(order, &rules, &compounds(&rules));
    let mut clauses = clauses.into_iter().flatten();
    for comparison in comparisons {
        let items = comparison.rules.iter().map(|rule| {
            let line = || notation.rule(rule, comparison.sign());
            let mut item = scene.numbering.item_as(rule, line);
            let clause = clauses.next();
            item.details
                .extend(clause.map(|clause| notation.reason(rule, clause)));
            item
        });
        scene.section.list(comparison.caption, items);
    }
}

/// The symbols that join the calls on the right side of a pair.
fn compounds(rules: &[&Rule]) -> Set<Symbol> {
    let is_marked = |term: &Term| term.root().is_some_and(|root| root.marks() > 0);
    let joins_calls = |rule: &&&Rule| is_marked(&rule.lhs) && !is_marked(&rule.rhs);
    (rules.iter().filter(joins_calls))
        .filter_map(|rule| rule.rhs.root())
        .collect()
}

fn precedence(order: &PathOrder) -> Line {
    let by_rank = (order.precedence.iter()).sorted_by_key(|status| Reverse(status.rank));
    let mut line = Line::from("Precedence: ");
    for (_, equals) in &by_rank.chunk_by(|status| status.rank) {
        line = line
            .code(equals.map(|status| status.symbol).format(" ~ "))
            .prose(" > ");
    }
    line.prose("constructors.")
}

fn recursive_symbols(order: &PathOrder) -> Line {
    let recursive = order.precedence.iter().filter(|status| status.recursive);
    let recursive = recursive.map(|status| status.symbol).collect_vec();
    if recursive.is_empty() {
        return Line::from("No symbol is recursive.");
    }
    (Line::from("Recursive symbols: ").code(recursive.iter().format(", ")))
        .prose(". The degree is the depth to which they are nested in the precedence.")
}

/// Nothing for a filter that keeps every argument.
fn filter((symbol, filter): &(Symbol, Filter)) -> Option<Item> {
    let result = match filter {
        Filter::Keep(kept) if kept.iter().copied().eq(0..symbol.arity()) => return None,
        Filter::Keep(kept) if kept.is_empty() => symbol.to_string(),
        Filter::Keep(kept) => format!(
            "{symbol}({})",
            kept.iter().copied().map(argument).join(", ")
        ),
        Filter::Collapse(place) => argument(*place),
    };
    Some(Item::code(format_args!(
        "{} becomes {result}",
        applied(*symbol)
    )))
}

fn legend() -> Line {
    let mut line = Line::from("Terms are written ").code("f(");
    line.push(Style::NormalArgument, "normal");
    line.push(Style::Code, "; ");
    line.push(Style::SafeArgument, "safe");
    line.code(")")
        .prose(". All arguments of a constructor are safe.")
}

struct Notation<'a> {
    statuses: Map<Symbol, &'a Status>,
    filters: Map<Symbol, &'a Filter>,
}

impl<'a> Notation<'a> {
    fn new(order: &'a PathOrder) -> Self {
        let statuses = order
            .precedence
            .iter()
            .map(|status| (status.symbol, status));
        let filters = (order.filtering.iter()).map(|(symbol, filter)| (*symbol, filter));
        Self {
            statuses: statuses.collect(),
            filters: filters.collect(),
        }
    }

    fn rule(&self, rule: &Rule, sign: &str) -> Line {
        let mut line = Line::default();
        self.term(&rule.lhs, Style::Code, &mut line, &mut { LONGEST_TERM });
        line.push(Style::Code, format_args!(" {sign} "));
        self.term(&rule.rhs, Style::Code, &mut line, &mut { LONGEST_TERM });
        line
    }

    fn reason(&self, rule: &Rule, clause: Option<Clause>) -> Line {
        let roots = |sign| {
            let [left, right] = [&rule.lhs, &rule.rhs].map(|side| self.collapsed(side).root());
            let roots = left.iter().chain(&right).format(sign);
            Line::default().code(roots)
        };
        match clause {
            None => "this does not hold".into(),
            Some(Clause::Equivalent) => "the two sides are equivalent".into(),
            Some(Clause::Subterm) => "an argument on the left is at least the right side".into(),
            Some(Clause::Precedence) => {
                roots(" > ").prose(", and the left side dominates the arguments")
            }
            Some(Clause::Recursion) => roots(" ~ ").prose(", and the normal arguments decrease"),
        }
    }

    /// The order of a rejected certificate may name arguments that do not exist.
    fn collapsed<'t>(&self, term: &'t Term) -> &'t Term {
        match term.root().and_then(|root| self.filters.get(&root)) {
            Some(Filter::Collapse(place)) => {
                (term.args().get(*place)).map_or(term, |arg| self.collapsed(arg))
            }
            _ => term,
        }
    }

    fn term(&self, term: &Term, style: Style, line: &mut Line, room: &mut usize) {
        let term = self.collapsed(term);
        let View::App(symbol, args) = term.view() else {
            return line.push(style, term);
        };
        let kept = match self.filters.get(&symbol) {
            Some(Filter::Keep(kept)) => (0..args.len()).filter(|at| kept.contains(at)).collect(),
            _ => (0..args.len()).collect_vec(),
        };
        line.push(style, symbol);
        if kept.is_empty() {
            return;
        }
        let mut list = |places: &[usize], style, line: &mut Line| {
            for (index, &place) in places.iter().enumerate() {
                line.push(style, if index == 0 { "" } else { ", " });
                let Some(left) = room.checked_sub(1) else {
                    return line.push(style, "...");
                };
                *room = left;
                self.term(&args[place], style, line, room);
            }
        };
        line.push(style, "(");
        if let Some(status) = self.statuses.get(&symbol) {
            let (normal, safe): (Vec<_>, Vec<_>) =
                kept.iter().partition(|place| status.normal.contains(place));
            list(&normal, Style::NormalArgument, line);
            line.push(style, if safe.is_empty() { ";" } else { "; " });
            list(&safe, Style::SafeArgument, line);
        } else {
            list(&kept, style, line);
        }
        line.push(style, ")");
    }
}
