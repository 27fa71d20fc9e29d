//! Programs that are joined from several small systems, with callers on top.

use crate::generate::{self, pick, random_term};
use fastrand::Rng;
use popstar_schema::Problem;
use popstar_schema::term::{Map, Rule, Symbol, Term, View};

pub fn program(rng: &mut Rng) -> Problem {
    let mut program = Problem::innermost(Vec::new(), Vec::new());
    for part in 0..rng.usize(2..=3) {
        let system = generate::system(rng).1;
        let names = names(&system, part, &program, rng);
        let renamed =
            |rule: &Rule| Rule::new(renamed(&rule.lhs, &names), renamed(&rule.rhs, &names));
        program.strict.extend(system.strict.iter().map(renamed));
        program.weak.extend(system.weak.iter().map(renamed));
    }
    for number in 0..rng.usize(..=3) {
        let rules = caller(number, &program, rng);
        match rng.u32(..6) {
            0 => program.weak.extend(rules),
            _ => program.strict.extend(rules),
        }
    }
    program
}

/// Most constructors are shared. A few functions are too: they gain rules, or take the place of
/// another part's constructor.
fn names(system: &Problem, part: usize, others: &Problem, rng: &mut Rng) -> Map<Symbol, Symbol> {
    let taken = Vec::from_iter(others.rules().flat_map(Rule::symbols));
    let signature = system.default_signature();
    let own = |it: Symbol| Symbol::new(&format!("{}_{part}", it.name()), it.arity());
    let mut names = Map::default();
    for &function in &signature.defined {
        let mut alike = taken.clone();
        alike.retain(|it| it.arity() == function.arity());
        let is_shared = !alike.is_empty() && rng.u32(..12) == 0;
        names.insert(
            function,
            if is_shared {
                pick(rng, &alike)
            } else {
                own(function)
            },
        );
    }
    for &constructor in &signature.constructors {
        let clashes = |it: &Symbol| it.name() == constructor.name() && *it != constructor;
        let is_own = taken.iter().any(clashes) || rng.u32(..5) == 0;
        names.insert(
            constructor,
            if is_own {
                own(constructor)
            } else {
                constructor
            },
        );
    }
    names
}

fn renamed(term: &Term, names: &Map<Symbol, Symbol>) -> Term {
    match term.view() {
        View::Var(_) => term.clone(),
        View::App(root, args) => Term::app(names[&root], args.iter().map(|it| renamed(it, names))),
    }
}

/// The rules of a new function. It is a dispatcher, unless it nests calls or calls itself.
fn caller(number: usize, program: &Problem, rng: &mut Rng) -> Vec<Rule> {
    let caller = Symbol::new(&format!("main{number}"), 2);
    let signature = program.default_signature();
    let mut constructors = Vec::from_iter(signature.constructors);
    constructors.push(Symbol::new("both", 2));
    let mut callees = Vec::from_iter(signature.defined);
    let mut inner = constructors.clone();
    match rng.u32(..10) {
        0..3 => inner.clone_from(&callees),
        3 => callees.push(caller),
        _ => {}
    }
    let rule = |_| {
        let (x, y) = (Term::variable("x"), Term::variable("y"));
        let pattern = random_term(rng, &constructors, std::slice::from_ref(&x), number % 2);
        let lhs = Term::app(caller, [pattern, y]);
        let leaves = Vec::from_iter(lhs.vars().map(Term::var));
        let calls = [(); 2].map(|()| {
            let callee = pick(rng, &callees);
            let argument = |_| random_term(rng, &inner, &leaves, number.min(1) + 1);
            Term::app(callee, (0..callee.arity()).map(argument))
        });
        Rule::new(lhs, Term::function("both", calls))
    };
    (0..1 + number % 2).map(rule).collect()
}
