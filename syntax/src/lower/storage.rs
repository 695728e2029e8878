//! Which types OCaml stores flat or unboxed. It decides that as it reads each group of types, and
//! its limits on `let rec` and its matching of signatures depend on it.

use super::Lowering;
use super::declarations::Written;
use super::modules::At;
use crate::{Result, Span, deeper, is_inline, next_id};
use rustc_hash::FxHashMap;
use typecert_kernel::{
    DeclId, Declaration, Form, Head, Kind, Layout, MemberId, Program, TermId, TypeId, builtin,
};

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

/// What declared types come to, as far as that has been asked.
#[derive(Clone, Debug, Default)]
pub struct Storage {
    /// Some record is flat, or some type is unboxed.
    has_unusual_layout: bool,
    groups: FxHashMap<DeclId, Group>,
    /// The results of `stored`, without which a tower of abbreviations takes exponential time.
    stored: FxHashMap<DeclId, Stored>,
}

impl Storage {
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

    /// The type whose values a declared one shares. `private` hides nothing from the compiler.
    fn wrapped_type(&self, program: &Program, id: DeclId) -> Option<TypeId> {
        if id.0 < builtin::COUNT {
            return None;
        }
        let declaration = &program.declarations[id.index()];
        if declaration.manifest.is_some() || program.layout(id) != Layout::Unboxed {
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

    /// Notes that some types of the program are declared together.
    pub fn add_group(&mut self, group: &[DeclId]) {
        for &id in group {
            self.groups.insert(id, Group::Own(group[0]));
        }
    }

    /// Whether all of a record's fields are floats. OCaml decides this while it reads the record's
    /// group, whose types are still abstract.
    pub fn holds_only_floats(&mut self, program: &Program, record: DeclId) -> bool {
        let group = self.groups.get(&record).copied();
        let fields = &program.declarations[record.index()].components;
        fields.iter().all(|field| {
            let is_polymorphic = program.ty(field.types[0]).head.is_binder();
            !is_polymorphic
                && !field.atomic
                && self.stored_type(program, field.types[0], group) == Stored::As(builtin::FLOAT)
        })
    }
}

/// The type of the first field, or of the first constructor's argument.
fn only_part(declaration: &Declaration) -> Option<TypeId> {
    declaration.components.first()?.types.first().copied()
}

impl<'a> Lowering<'a> {
    /// Decides the layouts of types whose components have just been read.
    pub(super) fn decide_layouts(&mut self, types: &[Written<'a>]) {
        let mut first_own = None;
        for &Written { id, at, .. } in types {
            let group = match at {
                Some(at) => Group::Outside(at),
                None => Group::Own(*first_own.get_or_insert(id)),
            };
            self.storage.groups.insert(id, group);
        }
        for &Written { id, written, .. } in types {
            if self.is_flat(id, written.is_flat) {
                let flat = self.name("flat");
                self.declaration_mut(id).attributes.push(flat);
            }
            self.storage.has_unusual_layout |= self.program().layout(id) != Layout::Boxed;
        }
    }

    /// An inline record is never flat, since its block has the constructor's tag.
    fn is_flat(&mut self, id: DeclId, stated: Option<bool>) -> bool {
        let tables = &self.out.tables;
        let is_plain_record = tables.declaration(id).kind == Kind::Record
            && !tables.is_inline(id)
            && tables.program.layout(id) == Layout::Boxed;
        is_plain_record
            && !tables.program.system.is_pure()
            && stated.unwrap_or_else(|| self.storage.holds_only_floats(&tables.program, id))
    }

    /// The unusual layouts of the terms from `first` on, as far as no type is needed to tell them.
    pub(super) fn certain_layouts(&mut self, first: TermId) -> Result<FxHashMap<TermId, Layout>> {
        let mut certain = FxHashMap::default();
        if !self.storage.has_unusual_layout {
            return Ok(certain);
        }
        let mut is_agreed_by_member = FxHashMap::default();
        for term in (first.0..next_id(&self.out.notes)).map(TermId) {
            let note = self.out.notes[term.index()];
            let layout = note.preferred.map(|id| self.program().layout(id));
            let Some(layout @ (Layout::Flat | Layout::Unboxed)) = layout else {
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
            if may_own && program.layout(id) != layout {
                is_agreed = false;
            }
        }
        self.spend(work, span)?;
        Ok(is_agreed)
    }
}
