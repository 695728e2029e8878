//! Substitution and its relatives on the types of a table. Each visits a shared part once.

use crate::{Tables, deeper};
use rustc_hash::FxHashMap;
use typecert_kernel::{Head, Name, Type, TypeId};

impl Tables {
    /// Rebuilds a type from its leaves up. `node` is told how many binders are around it.
    pub fn rebuild(
        &mut self,
        root: TypeId,
        node: &mut impl FnMut(&mut Tables, Head, &[TypeId], u32) -> TypeId,
    ) -> TypeId {
        let (mut done, mut pending) = (FxHashMap::default(), vec![(root, 0)]);
        while let Some(&(ty, binders)) = pending.last() {
            let Type { head, args } = self.node(ty);
            let (head, waiting) = (*head, pending.len());
            let parts = args.iter().map(|&arg| (arg, binders + u32::from(head.is_binder())));
            pending.extend(parts.clone().rev().filter(|part| !done.contains_key(part)));
            if pending.len() == waiting {
                let args: Vec<TypeId> = parts.map(|part| done[&part]).collect();
                pending.pop();
                done.entry((ty, binders)).or_insert_with(|| node(self, head, &args, binders));
            }
        }
        done[&(root, 0)]
    }

    /// A type moved under `count` more binders.
    fn shift(&mut self, ty: TypeId, count: u32) -> TypeId {
        if count == 0 {
            return ty;
        }
        self.rebuild(ty, &mut |tables, head, args, binders| match head {
            Head::Bound(index) if index >= binders => tables.ty(Head::Bound(index + count), &[]),
            _ => tables.ty(head, args),
        })
    }

    /// Puts `args` for `Var(0)`, `Var(1)` and so on.
    pub fn substitute(&mut self, body: TypeId, args: &[TypeId]) -> TypeId {
        if args.is_empty() {
            return body;
        }
        self.rebuild(body, &mut |tables, head, parts, binders| match head {
            Head::Var(n) if (n as usize) < args.len() => tables.shift(args[n as usize], binders),
            _ => tables.ty(head, parts),
        })
    }

    /// Binds the variables of these levels under these names, the first outermost.
    pub fn quantify(&mut self, ty: TypeId, variables: &[(u32, Name)]) -> TypeId {
        let indices: FxHashMap<Head, u32> =
            variables.iter().rev().map(|variable| Head::Var(variable.0)).zip(0..).collect();
        let body = self.rebuild(ty, &mut |tables, head, args, binders| {
            tables.ty(indices.get(&head).map_or(head, |index| Head::Bound(index + binders)), args)
        });
        variables.iter().rfold(body, |body, variable| self.ty(Head::Forall(variable.1), &[body]))
    }

    /// Each part of a type once, from left to right.
    pub fn parts(&self, root: TypeId) -> Vec<TypeId> {
        let (mut found, mut seen, mut pending) =
            (Vec::new(), rustc_hash::FxHashSet::default(), vec![root]);
        while let Some(ty) = pending.pop() {
            if seen.insert(ty) {
                found.push(ty);
                pending.extend(self.node(ty).args.iter().rev());
            }
        }
        found
    }

    /// The levels of a type's variables, in the order in which they first occur.
    pub fn variables(&self, ty: TypeId) -> Vec<u32> {
        let level =
            |part| if let Head::Var(level) = self.node(part).head { Some(level) } else { None };
        self.parts(ty).into_iter().filter_map(level).collect()
    }

    /// A type with every abbreviation expanded.
    pub fn expanded(&mut self, ty: TypeId) -> TypeId {
        if let Some(&known) = self.expansions.get(&ty) {
            return known;
        }
        let expanded = self.rebuild(ty, &mut |tables, head, args, _| match head {
            Head::Con(id) if tables.declaration(id).expansion().is_some() => {
                let body = tables
                    .declaration(id)
                    .manifest
                    .map_or(ty, |body| deeper(|| tables.expanded(body)));
                tables.substitute(body, args)
            }
            Head::Forall(_) => tables.ty(Head::FORALL, args),
            Head::Exists(_) => tables.ty(Head::EXISTS, args),
            _ => tables.ty(head, args),
        });
        self.expansions.insert(ty, expanded);
        expanded
    }
}
