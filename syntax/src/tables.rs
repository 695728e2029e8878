//! Adds names, types and terms to a program, sharing equal names and equal types.

use crate::Diagnostic;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use typecert_kernel::{
    DeclId, Declaration, Form, Head, Home, Kind, Name, Program, System, TermId, Type, TypeId,
};

/// A type's head with a copy of its arguments, which can be kept while the table grows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OwnedType<Id = TypeId> {
    /// What kind of type it is.
    pub head: Head,
    /// The types under the head.
    pub args: Box<[Id]>,
}

impl<Id> OwnedType<Id> {
    /// The same type, as a table would give it out.
    pub fn view(&self) -> Type<'_, Id> {
        Type { head: self.head, args: &self.args }
    }
}

/// A program that is being built, with the indices that find what it has already.
#[derive(Clone, Debug)]
pub struct Tables {
    /// The program so far. Names and types must be added through [`Tables::name`] and
    /// [`Tables::ty`], which keep the indices up to date.
    pub program: Program,
    /// Outside types whose constructors or fields cannot be represented, and why.
    pub opaque: FxHashMap<DeclId, Diagnostic>,
    /// For each of the program's types, how many terms there were when it came to exist.
    pub births: FxHashMap<DeclId, u32>,
    /// The types that have attributes after their keyword, and how many. Version 1 left those out.
    pub keyword_attribute_counts: FxHashMap<DeclId, usize>,
    names: FxHashMap<String, Name>,
    /// The indices of `program.types`, by their entries' hashes.
    types: HashTable<TypeId>,
    /// The results of [`Tables::expanded`] so far.
    pub(crate) expansions: FxHashMap<TypeId, TypeId>,
    /// The equations that [`Tables::tied`] has made, by name, shape and arity.
    pub(crate) anonymous_equations: FxHashMap<(Name, TypeId, usize), DeclId>,
    /// For each type, whether it has a quantifier once abbreviations are expanded.
    quantified: Vec<bool>,
}

impl Tables {
    /// Starts a program that has only the built-in types.
    pub fn new(system: System) -> Tables {
        Tables::of(Program::new(system))
    }

    /// Takes up a program whose tables are well formed.
    pub fn of(program: Program) -> Tables {
        let mut tables = Tables {
            names: program.names.iter().cloned().zip((0..).map(Name)).collect(),
            types: index_types(&program),
            opaque: FxHashMap::default(),
            births: FxHashMap::default(),
            keyword_attribute_counts: FxHashMap::default(),
            expansions: FxHashMap::default(),
            anonymous_equations: FxHashMap::default(),
            quantified: Vec::new(),
            program,
        };
        for Type { head, args } in tables.program.types.iter() {
            let is_quantified = tables.has_quantifier(head, args);
            tables.quantified.push(is_quantified);
        }
        tables
    }

    /// The name with this text, which is added if it is new.
    pub fn name(&mut self, text: &str) -> Name {
        if let Some(&name) = self.names.get(text) {
            return name;
        }
        let name = Name(next_id(&self.program.names));
        self.program.names.push(text.into());
        self.names.insert(text.into(), name);
        name
    }

    /// The name with this text, if the program has it.
    pub fn known_name(&self, text: &str) -> Option<Name> {
        self.names.get(text).copied()
    }

    /// How a name is spelt.
    pub fn text(&self, name: Name) -> &str {
        &self.program.names[name.index()]
    }

    /// The type with this head and these arguments, which is added if it is new.
    pub fn ty(&mut self, head: Head, args: &[TypeId]) -> TypeId {
        let key = hash(head, args);
        let is_same = |&id: &TypeId| self.node(id) == Type { head, args };
        if let Some(&id) = self.types.find(key, is_same) {
            return id;
        }
        let id = TypeId(id_after(self.program.types.len()));
        self.quantified.push(self.has_quantifier(head, args));
        self.program.types.push(Type { head, args });
        self.types.insert_unique(key, id, |&other| hash_of(&self.program, other));
        id
    }

    /// A type's head and arguments.
    #[inline]
    pub fn node(&self, ty: TypeId) -> Type<'_> {
        self.program.ty(ty)
    }

    /// As [`Tables::node`], for a caller that adds types while it goes through the arguments.
    pub fn owned_node(&self, ty: TypeId) -> OwnedType {
        let Type { head, args } = self.node(ty);
        OwnedType { head, args: args.into() }
    }

    /// Whether a type has a quantifier anywhere, once abbreviations are expanded.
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

    /// Whether a head is that of a method, whose quantifiers do not count as its object's.
    pub fn is_method(&self, head: Head) -> bool {
        matches!(head, Head::Field(_)) && self.program.system == System::Ocaml
    }

    /// As `is_quantified`, for a type that is not in the table yet.
    fn has_quantifier(&self, head: Head, args: &[TypeId]) -> bool {
        let has_quantified_part = args.iter().any(|&arg| self.is_quantified(arg));
        self.hides_quantifier(head) || (has_quantified_part && !self.is_method(head))
    }

    /// Adds a term. Equal terms are not shared.
    pub fn term(&mut self, form: Form, parts: impl AsRef<[TermId]>) -> TermId {
        let id = TermId(id_after(self.program.terms.len()));
        self.program.terms.push(form, parts.as_ref());
        id
    }

    /// Adds a named type or an exception.
    pub fn declare(&mut self, declaration: Declaration) -> DeclId {
        let id = DeclId(next_id(&self.program.declarations));
        self.program.declarations.push(declaration);
        id
    }

    /// The named type or the exception at an index.
    pub fn declaration(&self, id: DeclId) -> &Declaration {
        &self.program.declarations[id.index()]
    }

    /// The declaration that a chain of re-exports starts from.
    pub fn original(&self, mut id: DeclId) -> DeclId {
        while let Some(body) = self.declaration(id).expansion()
            && let Head::Con(repeated) = self.node(body).head
        {
            id = repeated;
        }
        id
    }

    /// Whether a type is the inline record of a constructor.
    pub fn is_inline(&self, id: DeclId) -> bool {
        is_inline(&self.program, id)
    }
}

/// The index that the next entry of a table gets.
pub fn next_id<T>(table: &[T]) -> u32 {
    id_after(table.len())
}

/// The index that the next entry gets in a table that has `count` of them.
pub fn id_after(count: usize) -> u32 {
    u32::try_from(count).expect("the limits on input keep tables far below 2^32 entries")
}

/// Whether a type is the inline record of a constructor. One that has no home is told by its name,
/// which ends in the constructor's, as `t.Leaf` does, and so in a word that no other type's can.
pub fn is_inline(program: &Program, id: DeclId) -> bool {
    let declaration = &program.declarations[id.index()];
    if let Some(home) = &declaration.home {
        return matches!(home, Home::Inline(_));
    }
    if declaration.kind != Kind::Record || declaration.manifest.is_some() {
        return false;
    }
    let name = &program.names[declaration.name.index()];
    name.rsplit_once('.').is_some_and(|(_, last)| last.starts_with(char::is_uppercase))
}

/// Finds a program's types by their hashes. Of two that are equal, the later one is found.
fn index_types(program: &Program) -> HashTable<TypeId> {
    let mut index = HashTable::with_capacity(program.types.len());
    for (id, ty) in (0..).map(TypeId).zip(program.types.iter()) {
        let is_same = |other: &TypeId| program.ty(*other) == ty;
        let entry = index.entry(hash(ty.head, ty.args), is_same, |&other| hash_of(program, other));
        entry.insert(id);
    }
    index
}

fn hash(head: Head, args: &[TypeId]) -> u64 {
    FxBuildHasher.hash_one((head, args))
}

fn hash_of(program: &Program, id: TypeId) -> u64 {
    let ty = program.ty(id);
    hash(ty.head, ty.args)
}
