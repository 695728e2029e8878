//! Which types differ, whatever the variables and the abstract types stand for.
//!
//! That two types are not known to be equal is not enough. A signature may hide that one abbreviates
//! the other, or that two variants are one.

use crate::certificate::{
    DeclId, Form, Head, Home, Kind, Location, ModuleId, Presence, TermId, builtin,
};
use crate::shared::{Checked, Checker, Row, Set, Ty};

/// What is certain of the outside of a type.
#[derive(Clone, Copy, PartialEq)]
enum Outline {
    /// A function, with any label.
    Arrow,
    /// A tuple of so many components.
    Tuple(usize),
    /// A tag that is present, or a method, with so many arguments.
    Field(usize),
    /// A first-class module, of any signature.
    Package,
    Row,
    Declared(DeclId),
}

impl Checker<'_> {
    /// Whether two settled types differ at their heads.
    pub(super) fn are_distinct(&mut self, left: Ty, right: Ty) -> Checked<bool> {
        if let (Some(left), Some(right)) = (self.store.row_of(left)?, self.store.row_of(right)?) {
            return Ok(left.kind.is_object() != right.kind.is_object()
                || self.excludes(left, right)?
                || self.excludes(right, left)?);
        }
        match (self.outline(left)?, self.outline(right)?) {
            (Some(Outline::Declared(left)), Some(Outline::Declared(right))) if left != right => {
                Ok((self.is_new(left)? && self.is_new(right)?) || !self.look_alike(left, right)?)
            }
            (Some(left), Some(right)) => Ok(left != right),
            _ => Ok(false),
        }
    }

    /// Whether a row is closed, and lacks a tag or a method that another must have.
    fn excludes(&mut self, row: Row, other: Row) -> Checked<bool> {
        self.store.spend(self.store.get(other.ty).args.len())?;
        let is_lacked = |&field: &Ty| {
            let head = self.store.get(field).head;
            head.presence() == Presence::Present
                && self.store.field_named(row.ty, head.field()).is_none()
        };
        Ok(row.kind.is_closed() && self.store.get(other.ty).fields().iter().any(is_lacked))
    }

    /// It is none for a type that may be any.
    fn outline(&mut self, ty: Ty) -> Checked<Option<Outline>> {
        if self.store.row_of(ty)?.is_some() {
            return Ok(Some(Outline::Row));
        }
        let count = self.store.get(ty).args.len();
        let id = match self.store.get(ty).head {
            Head::Con(id) => id,
            Head::Product if count == 0 => return Ok(Some(Outline::Declared(builtin::UNIT))),
            Head::Product | Head::LabelledProduct => return Ok(Some(Outline::Tuple(count))),
            Head::Arrow(_) => return Ok(Some(Outline::Arrow)),
            Head::Field(_) | Head::Tag(_, Presence::Present) => {
                return Ok(Some(Outline::Field(count)));
            }
            _ => return Ok(None),
        };
        let declaration = self.declaration(id);
        if matches!(declaration.home, Some(Home::Package { .. })) {
            return Ok(Some(Outline::Package));
        }
        let may_be_any = declaration.kind == Kind::Abstract
            && (declaration.manifest.is_some() || !self.is_new(id)?);
        Ok((!may_be_any).then_some(Outline::Declared(id)))
    }

    /// Whether one declaration could re-export the other, by their kinds and their members' names.
    fn look_alike(&mut self, left: DeclId, right: DeclId) -> Checked<bool> {
        self.store.spend(self.declaration(left).components.len())?;
        let kind =
            |id| if id == builtin::EXN { Kind::Extensible } else { self.declaration(id).kind };
        let names = |id| self.declaration(id).components.iter().map(|component| component.name);
        Ok(kind(left) == kind(right) && names(left).eq(names(right)))
    }

    /// Whether a declaration makes its type, and does not just describe one that is made elsewhere.
    fn is_new(&mut self, id: DeclId) -> Checked<bool> {
        let declaration = self.declaration(id);
        match declaration.home {
            _ if id.0 < builtin::COUNT => Ok(true),
            _ if declaration.assumed => Ok(false),
            None => Ok(true),
            Some(Home::Member { module, .. }) => self.is_structure(module),
            Some(_) => Ok(false),
        }
    }

    /// Whether a module is the program, or one of its `struct`s. The table of modules does not tell
    /// those from signatures, so the terms are read, once.
    fn is_structure(&mut self, module: ModuleId) -> Checked<bool> {
        if self.program.module(module).location == Location::Top {
            return Ok(true);
        }
        if let Some(structures) = &self.modules.structures {
            return Ok(structures.contains(&module));
        }
        let mut structures = Set::default();
        let mut seen: Set<TermId> = Set::default();
        let mut pending = self.program.items.clone();
        while let Some(id) = pending.pop() {
            self.store.spend(1)?;
            let term = self.require_term(id)?;
            if let Form::Struct(made) = *term.form {
                structures.insert(made);
            }
            pending.extend(term.parts.iter().filter(|&&part| seen.insert(part)));
        }
        Ok(self.modules.structures.insert(structures).contains(&module))
    }
}
