//! A quick evaluator that follows one policy and only counts steps. It guides the search, and
//! nothing is proved by it.

use super::Sketch;
use crate::lower::shapes::program::{Policy, Program};
use popstar_schema::term::{self, Set, Symbol, Term, Var, View};

/// A term: the place of its head in the heap. Its arguments follow.
type Node = u32;
/// The head of every variable.
const VARIABLE: u32 = u32::MAX;

/// Left sides are listed top down, and right sides bottom up.
#[derive(Clone, Copy)]
enum Code {
    Variable(usize),
    /// A variable of a left side that has been seen before.
    Again(usize),
    Symbol {
        head: u32,
        arity: usize,
    },
}

struct Rule {
    arguments: Vec<Code>,
    rhs: Vec<Code>,
    is_strict: bool,
    /// The same under every policy.
    number: usize,
}

/// The rules of each head, under one policy.
pub(super) struct Table(Vec<Vec<Rule>>);

/// What one start term took.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub size: usize,
    pub steps: usize,
    pub work: usize,
    pub is_finished: bool,
}

pub(super) struct Runner<'a> {
    program: &'a Program<'a>,
    heap: Vec<u32>,
    values: Vec<Node>,
    bound: Vec<Node>,
    unmatched: Vec<Node>,
    run: Run,
    numbers: Set<&'a term::Rule>,
    /// How often the last run used each rule, and the rules that it used.
    uses: Vec<usize>,
    used: Vec<usize>,
}

impl<'a> Runner<'a> {
    pub fn new(program: &'a Program<'a>) -> Self {
        let rules = program.policies[0].values().flatten();
        let numbers: Set<_> = rules.map(|rule| rule.original).collect();
        Self {
            uses: vec![0; numbers.len()],
            used: Vec::new(),
            numbers,
            program,
            heap: Vec::new(),
            values: Vec::new(),
            bound: Vec::new(),
            unmatched: Vec::new(),
            run: Run::NOTHING,
        }
    }

    /// The rules that the last run used, each with how often.
    pub fn profile(&self) -> impl Iterator<Item = (usize, usize)> {
        self.used.iter().map(|&rule| (rule, self.uses[rule]))
    }

    fn head(&self, symbol: Symbol) -> u32 {
        let index = self.program.symbols.get_index_of(&symbol);
        index.expect("a symbol of the rules") as u32
    }

    pub fn compile(&self, policy: &Policy) -> Table {
        let rules_of = |symbol| {
            let rules = policy.get(symbol).into_iter().flatten().map(|rule| {
                let mut vars = Set::default();
                let patterns = rule.original.lhs.subterms().skip(1);
                let arguments = patterns.map(|it| self.code(it, &mut vars)).collect();
                let mut rhs = Vec::new();
                self.bottom_up(&rule.original.rhs, &mut vars, &mut rhs);
                Rule {
                    arguments,
                    rhs,
                    is_strict: rule.strict,
                    number: self.numbers.get_index_of(rule.original).expect("a rule"),
                }
            });
            rules.collect()
        };
        Table(self.program.symbols.iter().map(rules_of).collect())
    }

    fn code(&self, term: &Term, vars: &mut Set<Var>) -> Code {
        match term.view() {
            View::Var(var) => match vars.insert_full(var) {
                (slot, true) => Code::Variable(slot),
                (slot, false) => Code::Again(slot),
            },
            View::App(symbol, args) => Code::Symbol {
                head: self.head(symbol),
                arity: args.len(),
            },
        }
    }

    fn bottom_up(&self, term: &Term, vars: &mut Set<Var>, codes: &mut Vec<Code>) {
        (term.args().iter()).for_each(|arg| self.bottom_up(arg, vars, codes));
        codes.push(self.code(term, vars));
    }

    /// Evaluates the n-th term of the family, with about so much work at most.
    pub fn run(&mut self, table: &Table, start: &Sketch, n: usize, work: usize) -> Run {
        let Sketch::App(root, args) = start else {
            return Run::NOTHING;
        };
        self.run = Run::NOTHING;
        self.used.drain(..).for_each(|rule| self.uses[rule] = 0);
        self.heap.clear();
        self.heap.push(VARIABLE);
        self.values.clear();
        self.bound.clear();
        args.iter().for_each(|arg| self.build(arg, n, 0));
        self.run.work = self.run.size;
        let call = [Code::Symbol {
            head: self.head(*root),
            arity: args.len(),
        }];
        // What is left of each right side, and where its variables begin.
        let mut frames: Vec<(&[Code], usize)> = vec![(&call, 0)];
        while let Some((codes, first)) = frames.last_mut() {
            self.run.work += 1;
            let Some((&code, rest)) = codes.split_first() else {
                self.bound.truncate(*first);
                frames.pop();
                continue;
            };
            *codes = rest;
            match code {
                Code::Variable(slot) | Code::Again(slot) => {
                    self.values.push(self.bound[*first + slot])
                }
                Code::Symbol { .. } if self.run.work > work => return self.run,
                Code::Symbol { head, arity } => {
                    let first = self.bound.len();
                    match (table.0[head as usize].iter()).find(|it| self.matches(it, arity, work)) {
                        None => self.construct(head, arity),
                        Some(rule) => {
                            self.run.steps += usize::from(rule.is_strict);
                            if self.uses[rule.number] == 0 {
                                self.used.push(rule.number);
                            }
                            self.uses[rule.number] += 1;
                            self.values.truncate(self.values.len() - arity);
                            frames.push((&rule.rhs, first));
                        }
                    }
                }
            }
        }
        self.run.is_finished = true;
        self.run
    }

    fn build(&mut self, sketch: &Sketch, n: usize, hole: Node) {
        self.run.size += usize::from(matches!(sketch, Sketch::App(..) | Sketch::Any(_)));
        match sketch {
            Sketch::Any(_) => self.values.push(0),
            Sketch::Hole => self.values.push(hole),
            Sketch::App(symbol, args) => {
                args.iter().for_each(|arg| self.build(arg, n, hole));
                self.construct(self.head(*symbol), args.len());
            }
            Sketch::Block(parts) => {
                self.build(&parts[1], n, hole);
                for _ in 0..n {
                    let inner = self.values.pop().expect("a built term");
                    self.build(&parts[0], n, inner);
                }
            }
        }
    }

    fn construct(&mut self, head: u32, arity: usize) {
        let node = self.heap.len() as Node;
        self.heap.push(head);
        (self.heap).extend(self.values.drain(self.values.len() - arity..));
        self.values.push(node);
    }

    /// Whether the rule fits the last values. If so, its variables are added to `bound`.
    fn matches(&mut self, rule: &Rule, arity: usize, work: usize) -> bool {
        let first = self.bound.len();
        self.unmatched.clear();
        (self.unmatched).extend(self.values.iter().rev().take(arity));
        let fits = rule.arguments.iter().all(|&code| {
            self.run.work += 1;
            let node = self.unmatched.pop().expect("a term for each pattern");
            match code {
                Code::Variable(_) => self.bound.push(node),
                Code::Again(slot) => return self.are_equal(self.bound[first + slot], node, work),
                Code::Symbol { head, .. } if self.heap[node as usize] != head => return false,
                Code::Symbol { arity, .. } => {
                    let args = &self.heap[node as usize + 1..][..arity];
                    self.unmatched.extend(args.iter().rev());
                }
            }
            true
        });
        if !fits {
            self.bound.truncate(first);
        }
        fits
    }

    fn are_equal(&mut self, left: Node, right: Node, work: usize) -> bool {
        let mut pending = vec![(left as usize, right as usize)];
        while let Some((left, right)) = pending.pop() {
            self.run.work += 1;
            if self.heap[left] != self.heap[right] || self.run.work > work {
                return false;
            }
            let symbol = self.program.symbols.get_index(self.heap[left] as usize);
            let arity = symbol.filter(|_| left != right).map_or(0, |it| it.arity());
            let argument = |node: usize, index: usize| self.heap[node + 1 + index] as usize;
            pending.extend((0..arity).map(|it| (argument(left, it), argument(right, it))));
        }
        true
    }
}

impl Run {
    /// Cost-free steps may have taken all the work of a run.
    pub fn is_costly(&self) -> bool {
        self.steps > self.work / 256
    }

    const NOTHING: Self = Self {
        size: 0,
        steps: 0,
        work: 0,
        is_finished: false,
    };
}
