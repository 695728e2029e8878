//! Which types OCaml stores flat or unboxed. It decides that as it reads each group of types, and
//! its limits on `let rec` and its matching of signatures depend on it.

use super::{Lowering, is_unnamed};
use crate::ast::{self, Path, TypeDeclaration, TypeKind};
use crate::interfaces::{At, Module};
use crate::{Result, Span, deeper, is_inline, next_id};
use rustc_hash::FxHashMap;
use typecert_kernel::{
    DeclId, Declaration, Form, Head, Kind, MemberId, Program, TermId, TypeId, builtin,
};

/// A way to store a value, other than the usual block of pointers to its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// Its parts are floats, which are copied in.
    Flat,
    /// It is stored as its one part.
    Unboxed,
}

/// What a type comes to, after all abbreviations and unboxed types, private ones too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stored {
    /// Whatever is given for the parameter at this position.
    AsParameter(usize),
    /// This declared type.
    As(DeclId),
    /// A function, a tuple, or an unboxed type that holds only itself.
    Otherwise,
}

/// Tells apart the groups of `type ... and ...`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Group {
    /// One of the program's, by its first type.
    Own(DeclId),
    /// One of an interface's, by its place.
    Outside(At),
}

/// The layouts of the types that have been declared.
#[derive(Clone, Debug, Default)]
pub struct Storage {
    unusual: FxHashMap<DeclId, Layout>,
    groups: FxHashMap<DeclId, Group>,
    /// The results of `stored`, without which a tower of abbreviations takes exponential time.
    stored: FxHashMap<DeclId, Stored>,
}

impl Storage {
    /// The layout of a variant or a record, unless it is the usual one.
    pub fn of(&self, id: DeclId) -> Option<Layout> {
        self.unusual.get(&id).copied()
    }

    /// What a declared type comes to.
    pub fn stored(&mut self, program: &Program, id: DeclId) -> Stored {
        if let Some(&known) = self.stored.get(&id) {
            return known;
        }
        let Some(inner) = self.wrapped_type(program, id) else { return Stored::As(id) };
        // This is the answer if the search comes back here.
        self.stored.insert(id, Stored::Otherwise);
        let stored = deeper(|| self.stored_type(program, inner, None));
        self.stored.insert(id, stored);
        stored
    }

    /// Says that a type is unboxed, though its declaration in the program does not.
    pub(super) fn mark_unboxed(&mut self, id: DeclId) {
        self.unusual.insert(id, Layout::Unboxed);
    }

    /// Says that a record is not flat, though its declaration in the program makes it seem so.
    pub(super) fn mark_boxed(&mut self, id: DeclId) {
        self.unusual.remove(&id);
    }

    /// Whether a value of a type is just its one component.
    pub(super) fn is_unboxed(&self, program: &Program, id: DeclId) -> bool {
        let attributes = &program.declarations[id.index()].attributes;
        attributes.iter().any(|name| program.names[name.index()] == "unboxed")
            || self.of(id) == Some(Layout::Unboxed)
    }

    /// The type whose values a declared one shares. `private` hides nothing from the compiler.
    fn wrapped_type(&self, program: &Program, id: DeclId) -> Option<TypeId> {
        if id.0 < builtin::COUNT {
            return None;
        }
        let declaration = &program.declarations[id.index()];
        if declaration.manifest.is_some() || !self.is_unboxed(program, id) {
            return declaration.manifest;
        }
        let part = only_part(declaration)?;
        match program.ty(part).head {
            Head::Con(record) if is_inline(program, record) => {
                only_part(&program.declarations[record.index()])
            }
            _ => Some(part),
        }
    }

    /// What a type in a declaration comes to. The `unfinished` group counts as abstract.
    fn stored_type(
        &mut self,
        program: &Program,
        mut ty: TypeId,
        unfinished: Option<Group>,
    ) -> Stored {
        loop {
            let node = program.ty(ty);
            ty = match node.head {
                Head::Var(position) => return Stored::AsParameter(position as usize),
                Head::Forall(_) => node.args[0],
                Head::Con(id) if unfinished.is_some_and(|group| self.is_in(id, group)) => {
                    return Stored::As(id);
                }
                Head::Con(id) => match self.stored(program, id) {
                    Stored::AsParameter(position) if position < node.args.len() => {
                        node.args[position]
                    }
                    Stored::AsParameter(_) => return Stored::Otherwise,
                    stored => return stored,
                },
                _ => return Stored::Otherwise,
            };
        }
    }

    fn is_in(&self, id: DeclId, group: Group) -> bool {
        self.groups.get(&id) == Some(&group)
    }

    /// OCaml decides this while it reads the record's group, whose types are still abstract.
    pub(super) fn holds_only_floats(&mut self, program: &Program, record: DeclId) -> bool {
        let group = self.groups.get(&record).copied();
        let fields = &program.declarations[record.index()].components;
        fields.iter().all(|field| {
            let is_polymorphic = program.ty(field.types[0]).head.is_binder();
            !is_polymorphic
                && self.stored_type(program, field.types[0], group) == Stored::As(builtin::FLOAT)
        })
    }
}

fn is_written_as_float(field: &ast::Component) -> bool {
    matches!(field.types[0].kind, TypeKind::Named(Path { modules: [], name: "float", .. }))
}

/// The type of the first field, or of the first constructor's argument.
fn only_part(declaration: &Declaration) -> Option<TypeId> {
    declaration.components.first()?.types.first().copied()
}

impl<'a> Lowering<'a> {
    /// Decides the layouts of types whose components have just been read.
    pub(super) fn decide_layouts(&mut self, types: &[(DeclId, &TypeDeclaration<'a>, Option<At>)]) {
        let tables = &self.out.tables;
        let layouts = &mut self.out.layouts;
        let mut first_own = None;
        for &(id, written, at) in types {
            let group = match at {
                Some(at) => Group::Outside(at),
                None => Group::Own(*first_own.get_or_insert(id)),
            };
            layouts.groups.insert(id, group);
            let declaration = tables.declaration(id);
            if !written.layout_attributes().contains(&"unboxed") {
                continue;
            }
            layouts.unusual.insert(id, Layout::Unboxed);
            // An inline record is stored as its constructor is.
            if let Some(part) = only_part(declaration)
                && let Head::Con(record) = tables.node(part).head
                && tables.is_inline(record)
            {
                layouts.unusual.insert(record, Layout::Unboxed);
            }
        }
        for &(id, written, at) in types {
            if self.is_flat(id, written, at) {
                self.out.layouts.unusual.insert(id, Layout::Flat);
            }
        }
    }

    fn is_flat(&mut self, id: DeclId, written: &TypeDeclaration<'a>, at: Option<At>) -> bool {
        let tables = &self.out.tables;
        let layouts = &mut self.out.layouts;
        let is_plain_record = tables.declaration(id).kind == Kind::Record
            && !tables.is_inline(id)
            && layouts.of(id).is_none();
        if !is_plain_record || !layouts.holds_only_floats(&tables.program, id) {
            return false;
        }
        // A type that only a functor's argument or a `with` makes `float` comes too late.
        written.components.iter().all(is_written_as_float)
            || !at.is_some_and(|at| self.has_types_put_in(at.module))
    }

    /// Whether a module is in a functor's result, or under a `with` on a type that is in use.
    fn has_types_put_in(&self, module: Module) -> bool {
        let path = self.interfaces.path(module);
        if path.contains('(') || is_unnamed(path) {
            return true;
        }
        self.foreign_types.keys().any(|&ty| {
            let written_at = self.interfaces.type_declaration(ty).map(|(_, at)| at);
            let is_constrained = written_at.is_some_and(|at| at.module != ty.at.module);
            is_constrained && path.starts_with(self.interfaces.path(ty.at.module))
        })
    }

    pub(super) fn is_flat_record(&self, id: DeclId) -> bool {
        self.out.layouts.of(id) == Some(Layout::Flat)
    }

    /// The unusual layouts of the terms from `first` on, as far as no type is needed to tell them.
    pub(super) fn certain_layouts(&mut self, first: TermId) -> Result<FxHashMap<TermId, Layout>> {
        let mut certain = FxHashMap::default();
        if self.out.layouts.unusual.is_empty() {
            return Ok(certain);
        }
        let mut is_agreed_by_member = FxHashMap::default();
        for term in (first.0..next_id(&self.out.notes)).map(TermId) {
            let note = self.out.notes[term.index()];
            let Some(layout) = note.preferred.and_then(|id| self.out.layouts.of(id)) else {
                continue;
            };
            let member = match self.out.tables.program.term(term).form {
                &Form::Construct(member) => member,
                Form::Record(fields) | Form::Update(fields) => fields[0],
                _ => continue,
            };
            let is_agreed = match is_agreed_by_member.get(&(member, layout)) {
                Some(&known) => known,
                None => self.all_owners_have(member, layout, note.span)?,
            };
            is_agreed_by_member.insert((member, layout), is_agreed);
            if is_agreed {
                certain.insert(term, layout);
            }
        }
        Ok(certain)
    }

    /// Whether every type that a constructor or a field may belong to has this layout.
    fn all_owners_have(&mut self, member: MemberId, layout: Layout, span: Span) -> Result<bool> {
        let program = &self.out.tables.program;
        let member = &program.members[member.index()];
        let mut work = 0;
        let mut is_agreed = true;
        for (id, declaration) in (0..).map(DeclId).zip(&program.declarations) {
            work += 1 + declaration.components.len();
            let may_own = member.types.contains(&id)
                && declaration.components.iter().any(|own| own.name == member.name);
            if may_own && self.out.layouts.of(id) != Some(layout) {
                is_agreed = false;
            }
        }
        self.spend(work, span)?;
        Ok(is_agreed)
    }
}
