//! A recursive type as a finite graph, which is how it prints. An equation that is named as a
//! variable is unfolded in place; any other keeps its name.

use super::type_table::{Cycle, TypeTable};
use crate::{OwnedType, Tables, deeper, next_id};
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Declaration, Head, Kind, Name, Program, Type, TypeId};

/// Only equations that are not regular unfold to more parts. Past this they keep their names.
const MAX_NODES: usize = 1_000_000;

/// Equations that refine each other in a circle keep their names after this many.
const MAX_REFINEMENTS: usize = 1_000;

/// Merging equal parts takes quadratic time and only makes a type easier to read, so it is not
/// done in a graph that has more nodes than this.
const MAX_MERGED: usize = 500;

/// Whether a declaration is the equation of a `mu` or an `as`, which has no name but its variable's.
pub fn is_anonymous(program: &Program, declaration: &Declaration) -> bool {
    declaration.kind == Kind::Equation && program.names[declaration.name.index()].starts_with('\'')
}

/// A type whose arguments may lead back to it.
pub(super) struct Graph {
    nodes: Vec<OwnedType<usize>>,
    /// Every cycle passes through one of these nodes. One that is an equation's body has that
    /// equation's name to suggest.
    named: FxHashMap<usize, Option<Name>>,
}

impl TypeTable for Graph {
    type Id = usize;

    fn node(&self, id: usize) -> Type<'_, usize> {
        self.nodes[id].view()
    }

    fn cycle(&self, id: usize) -> Option<Cycle> {
        self.named.get(&id).map(|&hint| Cycle { number: id, hint })
    }
}

impl Graph {
    /// The node of the whole type.
    pub const ROOT: usize = 0;

    /// The graph of a type, whose unfoldings are added to `scratch`.
    ///
    /// `body_of` says which abbreviations are to be printed as what they stand for.
    pub fn new(
        root: TypeId,
        scratch: &mut Tables,
        body_of: &dyn Fn(DeclId) -> Option<TypeId>,
    ) -> Graph {
        // Types that a user compares print as they were written, and inferred ones at their smallest.
        let may_merge = !scratch.program.system.has_subtyping();
        let mut unfolding = Unfolding::new(scratch, body_of);
        let root = unfolding.as_printed(root);

        // Unless it is recursive itself, the root stays apart from an equal part, so that a function
        // still reads as one.
        let first_shared = if unfolding.anonymous_equation(root).is_some()
            || matches!(unfolding.scratch.node(root).head, Head::Row(_))
        {
            unfolding.number(root);
            Graph::ROOT
        } else {
            unfolding.types.push(root);
            Graph::ROOT + 1
        };
        let mut nodes = unfolding.nodes();
        // A name that is given under one quantifier means nothing under another. So in such a type only
        // the bodies of equations are named, and every cycle has one of those.
        if nodes
            .iter()
            .any(|node| matches!(node.head, Head::Field(_)) && nodes[node.args[0]].head.is_binder())
        {
            let named =
                unfolding.hints.into_iter().map(|(node, hint)| (node, Some(hint))).collect();
            return Graph { nodes, named };
        }
        if may_merge && nodes.len() <= MAX_MERGED && !unfolding.hints.is_empty() {
            merge(&mut nodes, first_shared);
        }

        let mut named = FxHashMap::default();
        for target in targets_of_cycles(&nodes) {
            // A field is no type and cannot be named, but a cycle through it reaches its contents.
            let is_field = nodes[target].head.field().is_some();
            for &node in if is_field { &nodes[target].args } else { std::slice::from_ref(&target) }
            {
                named.insert(node, unfolding.hints.get(&node).copied());
            }
        }
        Graph { nodes, named }
    }
}

/// Copies a type from any table to one where it can be substituted into.
pub(super) fn import<Table: TypeTable>(
    table: &Table,
    ty: Table::Id,
    into: &mut Tables,
    done: &mut FxHashMap<Table::Id, TypeId>,
) -> TypeId {
    if let Some(&known) = done.get(&ty) {
        return known;
    }
    let node = table.node(ty);
    let mut args = Vec::with_capacity(node.args.len());
    for &arg in node.args {
        args.push(deeper(|| import(table, arg, into, done)));
    }
    let copy = into.ty(node.head, &args);
    done.insert(ty, copy);
    copy
}

/// Numbers the types that can be reached from a root, with anonymous equations unfolded.
struct Unfolding<'a> {
    scratch: &'a mut Tables,
    body_of: &'a dyn Fn(DeclId) -> Option<TypeId>,
    /// The type of each node so far.
    types: Vec<TypeId>,
    /// The node of each type so far.
    numbers: FxHashMap<TypeId, usize>,
    /// For a node that is an equation's body, the equation's name.
    hints: FxHashMap<usize, Name>,
}

impl<'a> Unfolding<'a> {
    fn new(
        scratch: &'a mut Tables,
        body_of: &'a dyn Fn(DeclId) -> Option<TypeId>,
    ) -> Unfolding<'a> {
        Unfolding {
            scratch,
            body_of,
            types: Vec::new(),
            numbers: FxHashMap::default(),
            hints: FxHashMap::default(),
        }
    }

    /// The anonymous equation at a type's head, if there is one.
    fn anonymous_equation(&self, ty: TypeId) -> Option<&Declaration> {
        let Head::Con(id) = self.scratch.node(ty).head else { return None };
        let declaration = self.scratch.declaration(id);
        if is_anonymous(&self.scratch.program, declaration) { Some(declaration) } else { None }
    }

    /// A type past each abbreviation that cannot be written, and each row that another has been put for.
    fn as_printed(&mut self, mut ty: TypeId) -> TypeId {
        loop {
            let node = self.scratch.owned_node(ty);
            if let Head::Con(id) = node.head
                && let Some(body) = (self.body_of)(id)
            {
                ty = self.scratch.substitute(body, &node.args);
            } else if let Some(refinement) = self.scratch.refinement(ty) {
                ty = refinement;
            } else {
                return ty;
            }
        }
    }

    /// The node of a type. An anonymous equation shares the node of its body.
    fn number(&mut self, ty: TypeId) -> usize {
        let mut ty = self.as_printed(ty);
        // What is put for the variable of a recursive row may be another equation.
        let mut names = Vec::new();
        let mut stand_ins = Vec::new();
        while self.types.len() < MAX_NODES
            && names.len() < MAX_REFINEMENTS
            && let Some(&Declaration { manifest: Some(body), name, .. }) =
                self.anonymous_equation(ty)
        {
            let args = self.scratch.node(ty).args.to_vec();
            let stand_in = self.stand_in_for(ty);
            let body = stand_in.map_or(body, |stand_in| self.with_stand_in(ty, body, stand_in));
            stand_ins.extend(stand_in);
            let unfolded = self.scratch.substitute(body, &args);
            ty = self.as_printed(unfolded);
            names.push(name);
        }
        let number = self.number_as_it_is(ty);
        self.numbers.extend(stand_ins.into_iter().map(|stand_in| (stand_in, number)));
        self.hints.extend(names.last().map(|&name| (number, name)));
        number
    }

    /// What stands for an equation within its body, if it has a bound variable among its arguments.
    /// That has another index under each further quantifier, so the same type would never come again.
    fn stand_in_for(&mut self, equation: TypeId) -> Option<TypeId> {
        let is_bound = |&part: &TypeId| matches!(self.scratch.node(part).head, Head::Bound(_));
        let has_bound = self.scratch.parts(equation).iter().any(is_bound);
        has_bound.then(|| self.scratch.ty(Head::Hole(u32::MAX - next_id(&self.types)), &[]))
    }

    fn with_stand_in(&mut self, equation: TypeId, body: TypeId, stand_in: TypeId) -> TypeId {
        let OwnedType { head, args } = self.scratch.owned_node(equation);
        let parameters: Vec<TypeId> =
            (0..next_id(&args)).map(|level| self.scratch.ty(Head::Var(level), &[])).collect();
        let recursive_use = self.scratch.ty(head, &parameters);
        self.scratch.replaced(body, &mut FxHashMap::from_iter([(recursive_use, stand_in)]))
    }

    fn number_as_it_is(&mut self, ty: TypeId) -> usize {
        let next = self.types.len();
        let number = *self.numbers.entry(ty).or_insert(next);
        if number == next {
            self.types.push(ty);
        }
        number
    }

    /// The nodes of the types that have numbers, and of all that those reach.
    fn nodes(&mut self) -> Vec<OwnedType<usize>> {
        let mut nodes = Vec::new();
        while let Some(&ty) = self.types.get(nodes.len()) {
            let OwnedType { head, mut args } = self.scratch.owned_node(ty);
            // The source gives a constrained type the arguments that its constraints make.
            if let Head::Con(id) = head
                && !self.scratch.declaration(id).constraints.is_empty()
            {
                let constraints = self.scratch.declaration(id).constraints.clone();
                args = constraints
                    .into_iter()
                    .map(|constraint| self.scratch.substitute(constraint, &args))
                    .collect();
            }
            let mut numbers = Vec::with_capacity(args.len());
            for arg in args {
                numbers.push(self.number(arg));
            }
            nodes.push(OwnedType { head, args: numbers.into() });
        }
        nodes
    }
}

/// Points every argument at the first node, from `first_shared` on, that is the same infinite tree.
///
/// All nodes start in one class, which is split until the members of each class have the same head
/// and arguments of the same classes. A class is known by its first member.
fn merge(nodes: &mut [OwnedType<usize>], first_shared: usize) {
    let mut classes = vec![0; nodes.len()];
    loop {
        let refined = refine(nodes, &classes, first_shared);
        if refined == classes {
            break;
        }
        classes = refined;
    }
    for node in nodes {
        for arg in &mut node.args {
            *arg = classes[*arg];
        }
    }
}

/// The class of each node after one more split. A node before `first_shared` is alone in its class.
fn refine(nodes: &[OwnedType<usize>], classes: &[usize], first_shared: usize) -> Vec<usize> {
    let mut first_of_shape = FxHashMap::default();
    let mut refined: Vec<usize> = (0..nodes.len()).collect();
    for (number, node) in nodes.iter().enumerate().skip(first_shared) {
        let args: Vec<usize> = node.args.iter().map(|&arg| classes[arg]).collect();
        refined[number] = *first_of_shape.entry((node.head, args)).or_insert(number);
    }
    refined
}

/// How far a depth-first search has got with a node.
#[derive(Clone, Copy)]
enum Visit {
    NotYet,
    OnPath,
    Finished,
}

/// The nodes that a depth-first search from the root meets again while it is under them.
fn targets_of_cycles(nodes: &[OwnedType<usize>]) -> Vec<usize> {
    let mut targets = Vec::new();
    let mut visits = vec![Visit::NotYet; nodes.len()];
    visits[Graph::ROOT] = Visit::OnPath;
    // Each node on the path, with the arguments that it has left.
    let mut path = vec![(Graph::ROOT, nodes[Graph::ROOT].args.iter())];
    while let Some((node, args)) = path.last_mut() {
        let Some(&child) = args.next() else {
            visits[*node] = Visit::Finished;
            path.pop();
            continue;
        };
        match visits[child] {
            Visit::NotYet => {
                visits[child] = Visit::OnPath;
                path.push((child, nodes[child].args.iter()));
            }
            Visit::OnPath => targets.push(child),
            Visit::Finished => {}
        }
    }
    targets
}
