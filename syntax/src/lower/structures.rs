//! What the end of a `struct ... end` demands of the types of its members.
//!
//! The kernel sees no structure, and lowering knows no value's type. So this only lists what the
//! elaborator has to check once it has typed the structure's last definition.

use super::scope::{Mark, Meaning};
use super::{Lowering, is_unnamed};
use crate::ast::Item;
use crate::interfaces::{Module, Space};
use crate::{Result, Span, next_id};
use rustc_hash::FxHashSet;
use std::ops::Range;
use typecert_kernel::{DeclId, Head, Kind, Name, TermId, TypeId};

/// A structure in which types are declared.
#[derive(Debug)]
pub struct StructureEnd {
    /// Its terms. The last one, if there are any, is its last definition.
    pub terms: Range<TermId>,
    /// The declarations that were made in it, and the outside ones that it was the first to use.
    pub types: Range<DeclId>,
    /// Whether a functor is applied to it at once, which OCaml does from the inside.
    pub is_argument: bool,
    /// The types that an `open` in it declares, and for which its signature has no name.
    pub hidden: FxHashSet<DeclId>,
    /// The variables that its signature shows. They are listed only if it hides a type.
    pub variables: Vec<Name>,
    /// Likewise, the types in its exceptions and externals.
    pub written: Vec<WrittenType>,
    /// What its members' names start with.
    prefix: String,
}

/// A type that an exception or an external is declared with.
#[derive(Debug)]
pub struct WrittenType {
    /// The type.
    pub ty: TypeId,
    /// Where the exception or the external is declared.
    pub span: Span,
    /// `value` or `exception`.
    pub what: &'static str,
}

/// Whether a module is a `struct ... end` that is never given a name, not even a local one.
fn is_anonymous(path: &str) -> bool {
    path.split_once(['#', '%'])
        .is_some_and(|(hint, number)| hint == "Struct" && !number.contains('.'))
}

impl<'a> Lowering<'a> {
    /// Reads the items of a `struct ... end`.
    pub(super) fn structure_items(&mut self, items: &'a [Item<'a>]) -> Result<()> {
        let mark = self.scope.mark();
        let first_term = TermId(next_id(&self.out.notes));
        let first_type = DeclId(next_id(&self.out.tables.program.declarations));
        self.items(items)?;
        let terms = first_term..TermId(next_id(&self.out.notes));
        let types = first_type..DeclId(next_id(&self.out.tables.program.declarations));
        if types.is_empty() {
            return Ok(());
        }
        let mut end = StructureEnd {
            terms,
            types,
            is_argument: false,
            hidden: FxHashSet::default(),
            variables: Vec::new(),
            written: Vec::new(),
            prefix: self.structure.prefix.into(),
        };
        // A structure that declares a type has an item.
        let span = items[0].span;
        self.list_hidden_types(&mut end, mark, span)?;
        if !end.hidden.is_empty() {
            self.list_signature(&mut end, mark, span)?;
        }
        self.out.structures.push(end);
        Ok(())
    }

    /// Finds the structures that are arguments of functors, once all applications have been read.
    pub(super) fn mark_arguments(&mut self) {
        let paths = self.matched.iter().map(|&(_, argument)| self.interfaces.path(argument));
        let mut anonymous: FxHashSet<&str> = paths.filter(|path| is_anonymous(path)).collect();
        // An `include struct` has the prefix of the structure around it, which ends later.
        for end in self.out.structures.iter_mut().rev() {
            end.is_argument = anonymous.remove(end.prefix.trim_end_matches('.'));
        }
    }

    /// Lists the structure's own types that are members of a module that it opens.
    fn list_hidden_types(&mut self, end: &mut StructureEnd, mark: Mark, span: Span) -> Result<()> {
        let mut opened = Vec::new();
        for module in self.scope.opened_since(mark) {
            if is_unnamed(self.interfaces.path(module)) {
                opened.push((Space::Module, Meaning::Module(module)));
            }
        }
        for (space, meaning) in self.with_inner_members(opened, span)? {
            if let (Space::Type, Meaning::Declared(id)) = (space, meaning)
                && end.types.contains(&id)
            {
                end.hidden.insert(id);
            }
        }
        Ok(())
    }

    /// Lists what the signature shows, and takes the types that it names off the hidden ones.
    fn list_signature(&mut self, end: &mut StructureEnd, mark: Mark, span: Span) -> Result<()> {
        let mut seen = FxHashSet::default();
        let mut unshadowed = Vec::new();
        for (space, name, meaning) in self.scope.since(mark).into_iter().rev() {
            if seen.insert((space, name)) {
                unshadowed.push((space, meaning));
            }
        }
        for (_, meaning) in self.with_inner_members(unshadowed, span)? {
            match meaning {
                Meaning::Variable(name) => end.variables.push(name),
                Meaning::Declared(id) => self.list_declaration(end, id),
                Meaning::External(id) => {
                    let ty = self.out.tables.program.assumptions[id.index()].ty;
                    let span = self.externals.get(&id).map_or(span, |written| written.ty.span);
                    end.written.push(WrittenType { ty, span, what: "value" });
                }
                Meaning::Foreign(_) | Meaning::Module(_) | Meaning::Abstract => {}
            }
        }
        Ok(())
    }

    fn list_declaration(&self, end: &mut StructureEnd, id: DeclId) {
        let declaration = self.out.tables.declaration(id);
        if declaration.kind == Kind::Exception {
            let Some(&span) = self.out.hidden.exceptions.get(&id) else { return };
            for &ty in &declaration.components[0].types {
                end.written.push(WrittenType { ty, span, what: "exception" });
            }
            return;
        }
        end.hidden.remove(&id);
        // A type that the signature repeats has a name after all.
        if let Some(manifest) = declaration.manifest
            && let Head::Con(repeated) = self.out.tables.node(manifest).head
        {
            end.hidden.remove(&repeated);
        }
    }

    /// These members, and those of the program's modules among them, at any depth.
    fn with_inner_members(
        &mut self,
        mut members: Vec<(Space, Meaning)>,
        span: Span,
    ) -> Result<Vec<(Space, Meaning)>> {
        let mut seen: FxHashSet<Module> = FxHashSet::default();
        let mut next = 0;
        while let Some(&(_, meaning)) = members.get(next) {
            next += 1;
            self.spend(1, span)?;
            let Meaning::Module(module) = meaning else { continue };
            let is_own = std::ptr::eq(self.interfaces.source(module), self.source);
            if is_own && seen.insert(module) {
                for (space, _, entity) in self.interfaces.members(module)? {
                    members.push((space, self.meaning(entity)));
                }
            }
        }
        Ok(members)
    }
}
