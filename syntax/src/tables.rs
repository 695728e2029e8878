//! Adds names, types and terms to a program, sharing equal names and equal types.

use rustc_hash::FxHashMap;
use typecert_kernel::{
    DeclId, Declaration, Form, Head, Name, Program, System, Term, TermId, Type, TypeId,
};

/// The index that the next entry of a table gets.
pub fn next_id<T>(table: &[T]) -> u32 {
    u32::try_from(table.len()).expect("the limits on input keep tables far below 2^32 entries")
}

#[derive(Clone, Debug)]
pub struct Tables {
    pub program: Program,
    names: FxHashMap<String, Name>,
    types: FxHashMap<Type, TypeId>,
    expansions: FxHashMap<TypeId, TypeId>,
}

impl Tables {
    pub fn new(system: System) -> Tables {
        let program = Program::new(system);
        let names = program.names.iter().cloned().zip((0..).map(Name)).collect();
        let types = program.types.iter().cloned().zip((0..).map(TypeId)).collect();
        Tables { program, names, types, expansions: FxHashMap::default() }
    }

    pub fn name(&mut self, text: &str) -> Name {
        if let Some(&name) = self.names.get(text) {
            return name;
        }
        let name = Name(next_id(&self.program.names));
        self.program.names.push(text.into());
        self.names.insert(text.into(), name);
        name
    }

    pub fn text(&self, name: Name) -> &str {
        &self.program.names[name.index()]
    }

    pub fn ty(&mut self, head: Head, args: &[TypeId]) -> TypeId {
        let types = &mut self.program.types;
        *self.types.entry(Type { head, args: args.into() }).or_insert_with_key(|ty| {
            let id = TypeId(next_id(types));
            types.push(ty.clone());
            id
        })
    }

    /// Rebuilds a type from its leaves up, visiting each shared part once.
    pub fn rebuild(
        &mut self,
        root: TypeId,
        node: &mut impl FnMut(&mut Tables, Head, &[TypeId]) -> TypeId,
    ) -> TypeId {
        let (mut done, mut pending) = (FxHashMap::default(), vec![root]);
        while let Some(&ty) = pending.last() {
            let Type { head, args } = &self.program.types[ty.index()];
            let waiting = pending.len();
            pending.extend(args.iter().rev().filter(|arg| !done.contains_key(*arg)));
            if pending.len() == waiting {
                let (head, args): (Head, Vec<TypeId>) =
                    (*head, args.iter().map(|arg| done[arg]).collect());
                pending.pop();
                done.entry(ty).or_insert_with(|| node(self, head, &args));
            }
        }
        done[&root]
    }

    /// Puts `args` for `Var(0)`, `Var(1)` and so on.
    pub fn substitute(&mut self, body: TypeId, args: &[TypeId]) -> TypeId {
        self.rebuild(body, &mut |tables, head, parts| match head {
            Head::Var(n) if (n as usize) < args.len() => args[n as usize],
            _ => tables.ty(head, parts),
        })
    }

    /// A type with every abbreviation expanded.
    pub fn expanded(&mut self, ty: TypeId) -> TypeId {
        if let Some(&known) = self.expansions.get(&ty) {
            return known;
        }
        let expanded = self.rebuild(ty, &mut |tables, head, args| match head {
            Head::Con(id) if tables.declaration(id).expansion().is_some() => {
                let body = tables
                    .declaration(id)
                    .manifest
                    .map_or(ty, |body| crate::deeper(|| tables.expanded(body)));
                tables.substitute(body, args)
            }
            _ => tables.ty(head, args),
        });
        self.expansions.insert(ty, expanded);
        expanded
    }

    pub fn term(&mut self, form: Form, parts: impl Into<Box<[TermId]>>) -> TermId {
        let id = TermId(next_id(&self.program.terms));
        self.program.terms.push(Term { form, parts: parts.into() });
        id
    }

    pub fn declare(&mut self, declaration: Declaration) -> DeclId {
        let id = DeclId(next_id(&self.program.declarations));
        self.program.declarations.push(declaration);
        id
    }

    pub fn declaration(&self, id: DeclId) -> &Declaration {
        &self.program.declarations[id.index()]
    }
}
