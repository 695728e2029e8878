//! What is left to check of class types, once the parser has made abbreviations of them.

use super::Lowering;
use super::modules::At;
use super::types::Site;
use crate::ast::{Path, Type, TypeDeclaration};
use crate::classes::virtual_member;
use crate::solver::is_temporary;
use crate::{Class, Diagnostic, Result};
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Head, TypeId};

impl<'a> Lowering<'a> {
    /// A class type that has a virtual member must be marked `virtual`.
    pub(super) fn check_virtual(&mut self, id: DeclId, written: &TypeDeclaration) -> Result<()> {
        if !written.is_concrete_class {
            return Ok(());
        }
        let tables = &mut self.out.tables;
        let manifest = tables.declaration(id).manifest;
        let row = manifest.and_then(|ty| tables.unfolded(ty)).and_then(|ty| tables.row(ty));
        let names = row.iter().flat_map(|row| row.fields.keys());
        let mut fields: Vec<&str> = names.map(|&name| tables.text(name)).collect();
        fields.sort_unstable();
        let Some(member) = virtual_member(&fields) else { return Ok(()) };
        let message = format!("`{member}` is virtual, so this must be marked `virtual` too");
        Err(Diagnostic::ill_typed(written.span, message))
    }

    /// A method's type, with a quantifier for each variable that the rest of its class type lacks.
    pub(super) fn implicit_scheme(
        &mut self,
        written: &Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        let known = Vec::from_iter(site.solving.named.iter().map(|&(_, ty)| ty));
        site.solving.is_implicit = true;
        let ty = self.inner_type(written, site)?;
        site.solving.is_implicit = false;
        site.solving.named.truncate(known.len());
        let ty = self.resolved(ty, written.span, site)?;
        let known = self.out.tables.ty(Head::Product, &known);
        let known = self.resolved(known, written.span, site)?;
        let tables = &mut self.out.tables;
        let known = FxHashSet::from_iter(tables.parts(known));
        let mut variables = Vec::new();
        for part in tables.parts(ty) {
            let head = tables.node(part).head;
            if is_temporary(head) && !known.contains(&part) {
                site.solving.quantified.insert(part);
                variables.push((head, tables.name(site.solving.hints.get(&head).unwrap_or(&"'_"))));
            }
        }
        Ok(tables.bind(ty, &variables))
    }

    /// The type of a class's value, which is followed by the two sides of each constraint.
    pub(super) fn under_constraints(
        &mut self,
        ty: &Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        for [left, right] in ty.args[1..].as_chunks().0 {
            let found = self.inner_type(left, site)?;
            let expected = self.inner_type(right, site)?;
            self.equate(found, expected, right.span, site)?;
        }
        self.inner_type(&ty.args[0], site)
    }

    /// The companion of a class type, at some number of arguments of which self is the last.
    pub(super) fn class_companion(
        &mut self,
        path: &Path<'a>,
        class: &'a str,
        arity: usize,
        at: Option<At>,
    ) -> Result<DeclId> {
        let found = self.type_name(path, None, at);
        if found.as_ref().is_err_and(|error| error.class() != Class::No) {
            return found;
        }
        // Its name is that of the type of its objects, which has the parameters that a source sees.
        let is_type = self.type_name(&Path { name: class, ..*path }, Some(arity - 1), at);
        match (found, is_type) {
            (Ok(id), _) if self.written_arity(id) == arity => Ok(id),
            (_, Err(error)) => Err(error),
            (_, Ok(id)) if self.names_variant(id) => {
                Err(Diagnostic::unsupported(path.span, "the type `#t` of a polymorphic variant"))
            }
            _ => {
                let message = format!("`{}` is no class type", Path { name: class, ..*path });
                Err(Diagnostic::ill_typed(path.span, message))
            }
        }
    }

    fn names_variant(&mut self, id: DeclId) -> bool {
        let tables = &mut self.out.tables;
        let manifest = tables.declaration(id).manifest;
        let row = manifest.and_then(|ty| tables.unfolded(ty)).and_then(|ty| tables.row(ty));
        row.is_some_and(|row| !row.is_object)
    }
}
