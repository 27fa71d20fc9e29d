//! Polymorphic data types, as an ML compiler would infer them. They only suggest measures, so no
//! proof rests on them.
//!
//! Unlike a sort, a type does not belong to a constructor or a function: `cons` builds both rows
//! and matrices, and `append` joins either. A type lists the constructors that its values may have,
//! and mutually recursive types count as one.

use super::program::{Program, root};
use crate::rewriting::components::{Algorithm, components};
use popstar_schema::proof::contracts::Call;
use popstar_schema::term::{Map, Set, Symbol, Term, Var, View};

pub(super) type TypeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Field {
    /// Of the type itself, like the tail of a list.
    Own,
    Of(TypeId),
}

/// The fields of each constructor.
pub(super) type Type = Vec<(Symbol, Vec<Field>)>;

type Node = usize;

/// Types that are still being inferred.
#[derive(Clone, Default)]
pub(super) struct Inference {
    parents: Vec<Node>,
    fields: Vec<Map<Symbol, Vec<Node>>>,
    variables: Map<Var, Node>,
    imported: Map<TypeId, Node>,
    exported: Map<Node, TypeId>,
}

/// The most general types of a function's arguments, and then of its result.
struct Scheme {
    fields: Vec<Map<Symbol, Vec<Node>>>,
    slots: Vec<Node>,
}

pub(super) struct Types {
    types: Set<Type>,
    schemes: Map<Symbol, Scheme>,
}

impl Types {
    pub(super) fn infer(program: &Program) -> Self {
        let mut types = Self {
            types: Set::default(),
            schemes: Map::default(),
        };
        for group in &program.groups {
            let mut inference = Inference::default();
            let mut slots = |f: &Symbol| (*f, inference.fresh_nodes(f.arity() + 1));
            let own: Map<Symbol, Vec<Node>> = group.iter().map(&mut slots).collect();
            for (function, slots) in &own {
                for clause in &program.functions[function].clauses {
                    inference.variables.clear();
                    let head = Call {
                        term: clause.lhs.clone(),
                        result: clause.value.clone(),
                    };
                    inference.constrain_call(&head, slots, program);
                    for call in &clause.calls {
                        let slots = own.get(&root(call)).cloned();
                        let slots = slots.unwrap_or_else(|| inference.instance(root(call), &types));
                        inference.constrain_call(call, &slots, program);
                    }
                }
            }
            inference.fold();
            for (function, slots) in own {
                types.schemes.insert(function, inference.scheme(&slots));
            }
        }
        types
    }

    pub(super) fn get(&self, id: TypeId) -> &Type {
        &self.types[id]
    }

    /// The most general types of the function's arguments and result.
    pub(super) fn principal(&mut self, function: Symbol) -> Vec<TypeId> {
        let mut inference = Inference::default();
        let slots = inference.instance(function, self);
        slots.iter().map(|&at| inference.export(at, self)).collect()
    }

    pub(super) fn returns_a_tuple(&self, function: Symbol) -> bool {
        let scheme = &self.schemes[&function];
        let mut constructors = scheme.fields[scheme.slots[function.arity()]].keys();
        constructors.len() == 1 && constructors.all(|it| it.arity() > 1)
    }

    /// The constructors that nest in this argument of the function, or in its result.
    pub(super) fn nesting(&self, function: Symbol, slot: usize) -> impl Iterator<Item = Symbol> {
        let scheme = &self.schemes[&function];
        let node = scheme.slots[slot];
        let constructors = scheme.fields[node].iter();
        constructors.filter_map(move |(&symbol, fields)| fields.contains(&node).then_some(symbol))
    }
}

impl Inference {
    fn fresh_nodes(&mut self, count: usize) -> Vec<Node> {
        let nodes = self.parents.len()..self.parents.len() + count;
        self.parents.extend(nodes.clone());
        self.fields.resize(nodes.end, Map::default());
        nodes.collect()
    }

    fn find(&self, mut node: Node) -> Node {
        while self.parents[node] != node {
            node = self.parents[node];
        }
        node
    }

    fn unify(&mut self, left: Node, right: Node) {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            let (left, right) = (self.find(left), self.find(right));
            let (kept, merged) = (left.min(right), left.max(right));
            if kept == merged {
                continue;
            }
            self.parents[merged] = kept;
            for (symbol, fields) in std::mem::take(&mut self.fields[merged]) {
                let known = self.fields[kept].entry(symbol).or_insert(fields.clone());
                pending.extend(known.iter().copied().zip(fields));
            }
        }
    }

    fn constrain(&mut self, term: &Term, node: Node, program: &Program) {
        match term.view() {
            View::Var(var) => {
                let first = *self.variables.entry(var).or_insert(node);
                self.unify(first, node);
            }
            View::App(symbol, args) => {
                let node = self.find(node);
                let known = self.fields[node].get(&symbol).cloned();
                let fields = known.unwrap_or_else(|| self.fresh_nodes(args.len()));
                if !program.is_defined(symbol) {
                    self.fields[node].insert(symbol, fields.clone());
                }
                for (arg, field) in args.iter().zip(fields) {
                    self.constrain(arg, field, program);
                }
            }
        }
    }

    pub(super) fn constrain_call(&mut self, call: &Call, slots: &[Node], program: &Program) {
        for (term, &slot) in call.term.args().iter().chain([&call.result]).zip(slots) {
            self.constrain(term, slot, program);
        }
    }

    /// A fresh copy of the function's most general types.
    pub(super) fn instance(&mut self, function: Symbol, types: &Types) -> Vec<Node> {
        let scheme = &types.schemes[&function];
        let nodes = self.fresh_nodes(scheme.fields.len());
        let copy = |old: &Vec<Node>| old.iter().map(|&node| nodes[node]).collect::<Vec<_>>();
        for (&node, fields) in nodes.iter().zip(&scheme.fields) {
            self.fields[node] = fields.iter().map(|(&c, old)| (c, copy(old))).collect();
        }
        copy(&scheme.slots)
    }

    pub(super) fn import(&mut self, id: TypeId, types: &Types) -> Node {
        if let Some(&node) = self.imported.get(&id) {
            return node;
        }
        let node = self.fresh_nodes(1)[0];
        for (symbol, fields) in types.get(id) {
            let fields = fields.iter().map(|field| match *field {
                Field::Own => node,
                Field::Of(id) => self.import(id, types),
            });
            let fields = fields.collect();
            self.fields[node].insert(*symbol, fields);
        }
        // A type without constructors is a type variable, and each occurrence is another one.
        if !types.get(id).is_empty() {
            self.imported.insert(id, node);
        }
        node
    }

    /// Merges mutually recursive types, and reads `cons(x, list)` as a list itself.
    pub(super) fn fold(&mut self) {
        loop {
            let is_compound = |&node: &Node| !self.fields[node].is_empty();
            let nodes: Set<Node> = (0..self.parents.len()).filter(is_compound).collect();
            let successors = |node: Node| {
                self.fields[node]
                    .values()
                    .flatten()
                    .map(|&it| self.find(it))
            };
            let cycles = components(&nodes, successors, Algorithm::Kosaraju);
            let mut merges: Vec<(Node, Node)> = cycles
                .iter()
                .flat_map(|cycle| cycle[1..].iter().map(|&node| (cycle[0], node)))
                .collect();
            for &node in &nodes {
                for (symbol, fields) in &self.fields[node] {
                    for (position, &field) in fields.iter().enumerate() {
                        let field = self.find(field);
                        let below = self.fields[field].get(symbol);
                        if field != node && below.is_some_and(|it| self.find(it[position]) == field)
                        {
                            merges.push((node, field));
                        }
                    }
                }
            }
            if merges.is_empty() {
                return;
            }
            for (left, right) in merges {
                self.unify(left, right);
            }
        }
    }

    fn scheme(&self, slots: &[Node]) -> Scheme {
        let mut reached = Set::default();
        let number = |nodes: &[Node], reached: &mut Set<Node>| -> Vec<Node> {
            let nodes = nodes.iter().map(|&node| self.find(node));
            nodes.map(|node| reached.insert_full(node).0).collect()
        };
        let slots = number(slots, &mut reached);
        let mut fields = Vec::new();
        while let Some(&node) = reached.get_index(fields.len()) {
            let constructors = self.fields[node].iter();
            let numbered = constructors.map(|(&c, nodes)| (c, number(nodes, &mut reached)));
            fields.push(numbered.collect());
        }
        Scheme { fields, slots }
    }

    /// Call [`Self::fold`] first.
    pub(super) fn export(&mut self, node: Node, types: &mut Types) -> TypeId {
        let node = self.find(node);
        if let Some(&id) = self.exported.get(&node) {
            return id;
        }
        let mut constructors = Type::new();
        for (symbol, fields) in self.fields[node].clone() {
            let mut field = |at: Node| match self.find(at) {
                at if at == node => Field::Own,
                at => Field::Of(self.export(at, types)),
            };
            constructors.push((symbol, fields.into_iter().map(&mut field).collect()));
        }
        constructors.sort_by_key(|&(symbol, _)| (symbol.name(), symbol.arity()));
        let id = types.types.insert_full(constructors).0;
        self.exported.insert(node, id);
        id
    }

    pub(super) fn type_of(&mut self, var: Var, types: &mut Types) -> TypeId {
        self.export(self.variables[&var], types)
    }
}
