//! A recursive type as a finite graph, which is how it prints. An equation that is named as a variable
//! is unfolded in place; any other keeps its name.

use super::TypeTable;
use crate::{Tables, deeper};
use rustc_hash::FxHashMap;
use typecert_kernel::{Declaration, Head, Kind, Name, Program, Type, TypeId};

/// Only equations that are not regular unfold to more parts. Past this they keep their names.
const MAX_NODES: usize = 1_000_000;
/// Merging equal parts takes quadratic time, and only makes a type easier to read.
const MAX_MERGED: usize = 500;

pub fn is_anonymous(program: &Program, declaration: &Declaration) -> bool {
    declaration.kind == Kind::Equation && program.names[declaration.name.index()].starts_with('\'')
}

/// The root is node 0.
pub(super) struct Cycles {
    nodes: Vec<Type<usize>>,
    /// Every cycle passes through one of these, which have a name to suggest if they are an equation's body.
    named: FxHashMap<usize, Option<Name>>,
}

impl TypeTable for Cycles {
    type Id = usize;

    fn node(&self, id: usize) -> &Type<usize> {
        &self.nodes[id]
    }

    fn cycle(&self, id: usize) -> Option<(usize, Option<Name>)> {
        self.named.get(&id).map(|&name| (id, name))
    }
}

fn import<T: TypeTable>(
    table: &T,
    ty: T::Id,
    into: &mut Tables,
    done: &mut FxHashMap<T::Id, TypeId>,
) -> TypeId {
    if let Some(&known) = done.get(&ty) {
        return known;
    }
    let args: Vec<TypeId> =
        deeper(|| table.node(ty).args.iter().map(|&arg| import(table, arg, into, done)).collect());
    let id = into.ty(table.node(ty).head, &args);
    done.insert(ty, id);
    id
}

impl Cycles {
    pub fn new<T: TypeTable>(table: &T, root: T::Id, scratch: &mut Tables) -> Cycles {
        let root = import(table, root, scratch, &mut FxHashMap::default());
        let (mut types, mut numbers, mut hints) =
            (Vec::new(), FxHashMap::default(), FxHashMap::default());
        let mut number = |mut ty: TypeId, scratch: &mut Tables, types: &mut Vec<TypeId>| {
            let (Type { head, args }, mut hint) = (scratch.node(ty).clone(), None);
            if let Head::Con(id) = head
                && let declaration @ &Declaration { manifest: Some(body), name, .. } =
                    scratch.declaration(id)
                && is_anonymous(&scratch.program, declaration)
                && types.len() < MAX_NODES
            {
                (ty, hint) = (scratch.substitute(body, &args), Some(name));
            }
            let own = *numbers.entry(ty).or_insert_with(|| {
                types.push(ty);
                types.len() - 1
            });
            hints.extend(hint.map(|name| (own, name)));
            own
        };
        let mut nodes: Vec<Type<usize>> = Vec::new();
        // The root stays apart from an equal part, so that a function still reads as one.
        let is_apart = !matches!(scratch.node(root).head, Head::Con(id) if is_anonymous(&scratch.program, scratch.declaration(id)));
        if is_apart {
            types.push(root)
        } else {
            _ = number(root, scratch, &mut types)
        }
        while let Some(&ty) = types.get(nodes.len()) {
            let Type { head, args } = scratch.node(ty).clone();
            nodes.push(Type {
                head,
                args: args.iter().map(|&arg| number(arg, scratch, &mut types)).collect(),
            });
        }
        // Types that a user compares print as they were written, and inferred ones at their smallest.
        if !scratch.program.system.has_subtyping() && nodes.len() <= MAX_MERGED && !hints.is_empty()
        {
            merge(&mut nodes, is_apart);
        }
        // A field is no type and cannot be named, but whatever passes through it reaches its contents.
        let named = targets_of_cycles(&nodes)
            .into_iter()
            .map(|node| nodes[node].head.field().map_or(node, |_| nodes[node].args[0]))
            .map(|node| (node, hints.get(&node).copied()))
            .collect();
        Cycles { nodes, named }
    }
}

/// Points every argument at the first node that is equal to it.
fn merge(nodes: &mut [Type<usize>], root_apart: bool) {
    let mut first = vec![0; nodes.len()];
    loop {
        let mut seen: FxHashMap<(Head, Vec<usize>), usize> = FxHashMap::default();
        let class = |(n, node): (usize, &Type<usize>)| {
            *seen.entry((node.head, node.args.iter().map(|&arg| first[arg]).collect())).or_insert(n)
        };
        let others = nodes.iter().enumerate().skip(root_apart.into()).map(class);
        let refined: Vec<usize> = root_apart.then_some(0).into_iter().chain(others).collect();
        if std::mem::replace(&mut first, refined) == first {
            return nodes
                .iter_mut()
                .flat_map(|node| &mut node.args)
                .for_each(|arg| *arg = first[*arg]);
        }
    }
}

fn targets_of_cycles(nodes: &[Type<usize>]) -> Vec<usize> {
    // For each node that has been entered, whether it is still on the path.
    let (mut targets, mut entered, mut path) = (Vec::new(), vec![None; nodes.len()], vec![(0, 0)]);
    entered[0] = Some(true);
    while let Some((node, next)) = path.pop() {
        let Some(&child) = nodes[node].args.get(next) else {
            entered[node] = Some(false);
            continue;
        };
        path.push((node, next + 1));
        match entered[child] {
            None => {
                entered[child] = Some(true);
                path.push((child, 0));
            }
            Some(true) => targets.push(child),
            Some(false) => {}
        }
    }
    targets
}
