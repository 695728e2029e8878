//! Adds names, types and terms to a program, sharing equal names and equal types.

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use typecert_kernel::{
    DeclId, Declaration, Form, Head, Name, Program, System, Term, TermId, Type, TypeId,
};

/// The index that the next entry of a table gets.
pub fn next_id<T>(table: &[T]) -> u32 {
    u32::try_from(table.len()).expect("the limits on input keep tables far below 2^32 entries")
}

fn hash(head: Head, args: &[TypeId]) -> u64 {
    FxBuildHasher.hash_one((head, args))
}

fn rehash(program: &Program, id: TypeId) -> u64 {
    hash(program.types[id.index()].head, &program.types[id.index()].args)
}

#[derive(Clone, Debug)]
pub struct Tables {
    pub program: Program,
    names: FxHashMap<String, Name>,
    /// The indices of `program.types`, by their entries' hashes.
    types: HashTable<TypeId>,
    pub(crate) expansions: FxHashMap<TypeId, TypeId>,
    /// For each type, whether it has a quantifier once abbreviations are expanded.
    quantified: Vec<bool>,
}

impl Tables {
    pub fn new(system: System) -> Tables {
        Tables::of(Program::new(system))
    }

    /// Takes up a program whose tables are well formed.
    pub fn of(program: Program) -> Tables {
        let names = program.names.iter().cloned().zip((0..).map(Name)).collect();
        let mut types = HashTable::with_capacity(program.types.len());
        for (id, ty) in (0..).map(TypeId).zip(&program.types) {
            let same = |other: &TypeId| program.types[other.index()] == *ty;
            types.entry(hash(ty.head, &ty.args), same, |&other| rehash(&program, other)).insert(id);
        }
        let mut tables = Tables {
            program,
            names,
            types,
            expansions: FxHashMap::default(),
            quantified: Vec::new(),
        };
        for Type { head, args } in &tables.program.types {
            tables.quantified.push(
                tables.hides_quantifier(*head) || args.iter().any(|&arg| tables.is_quantified(arg)),
            );
        }
        tables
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
        let key = hash(head, args);
        if let Some(&id) =
            self.types.find(key, |&id| self.node(id).head == head && *self.node(id).args == *args)
        {
            return id;
        }
        let id = TypeId(next_id(&self.program.types));
        self.quantified
            .push(self.hides_quantifier(head) || args.iter().any(|&arg| self.is_quantified(arg)));
        self.program.types.push(Type { head, args: args.into() });
        self.types.insert_unique(key, id, |&other| rehash(&self.program, other));
        id
    }

    pub fn node(&self, ty: TypeId) -> &Type {
        &self.program.types[ty.index()]
    }

    pub fn is_quantified(&self, ty: TypeId) -> bool {
        self.quantified[ty.index()]
    }

    /// Whether a head is a quantifier, or abbreviates a type that has one.
    pub fn hides_quantifier(&self, head: Head) -> bool {
        match head {
            Head::Con(id) => {
                self.declaration(id).expansion().is_some_and(|body| self.is_quantified(body))
            }
            _ => head.is_binder(),
        }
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

    pub fn is_inline(&self, id: DeclId) -> bool {
        is_inline(&self.program, id)
    }
}

/// Whether a type is the inline record of a constructor, whose name ends its own.
pub fn is_inline(program: &Program, id: DeclId) -> bool {
    let declaration = &program.declarations[id.index()];
    let last =
        || program.names[declaration.name.index()].rsplit_once('.').map_or("", |parts| parts.1);
    declaration.kind == typecert_kernel::Kind::Record
        && declaration.manifest.is_none()
        && last().starts_with(char::is_uppercase)
}
