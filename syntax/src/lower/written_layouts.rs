//! What OCaml decides about a layout by how a type is written, which the program's tables forget.
//!
//! Lowering expands the abbreviations of a module that has no name. But the record of
//! `type t = { x : u } and u = float` is not flat, and an abbreviation is as immediate as its head.

use super::Lowering;
use super::layouts::{Attributes, Immediacy, Layouts};
use crate::Result;
use crate::ast::{self, TypeDeclaration, TypeKind};
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Kind, System};

#[derive(Clone, Default)]
pub(super) struct WrittenLayouts<'a> {
    /// For each type that has any, the attributes after its keyword.
    pub keyword_attributes: Attributes<'a>,
    /// The type that each of the program's own abbreviations applies.
    heads: FxHashMap<DeclId, DeclId>,
}

impl<'a> Lowering<'a> {
    pub(super) fn layouts(&self) -> Layouts<'_> {
        Layouts::new(&self.out.tables.program)
            .with_unrecorded(&self.written_layouts.keyword_attributes)
    }

    /// Notes how a group of the program's types is written, in the scope of its definitions.
    pub(super) fn note_layouts(
        &mut self,
        ids: &[DeclId],
        group: &[TypeDeclaration<'a>],
        recursive: bool,
    ) -> Result<()> {
        if self.system() != System::Ocaml {
            return Ok(());
        }
        for (&id, written) in ids.iter().zip(group) {
            if recursive && self.is_flat_record(id) && self.needs_group(written, group)? {
                self.out.layouts.mark_boxed(id);
            }
            if self.out.tables.declaration(id).kind == Kind::Abstract
                && let Some(ast::Type { kind: TypeKind::Named(path), .. }) = written.manifest
            {
                let head = self.type_name(path, None, None)?;
                self.written_layouts.heads.insert(id, head);
            }
        }
        Ok(())
    }

    pub(super) fn immediacy(&self, mut id: DeclId) -> Immediacy {
        // An abbreviation on a cycle has been refused or has become an equation, so this ends.
        while let Some(&head) = self.written_layouts.heads.get(&id) {
            id = head;
        }
        self.layouts().immediacy(id)
    }

    /// Whether a field of a record is a float only by a definition in the record's own group.
    fn needs_group(
        &mut self,
        record: &TypeDeclaration<'a>,
        group: &[TypeDeclaration<'a>],
    ) -> Result<bool> {
        for field in record.components {
            if self.unwraps_to_member(&field.types[0], group)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn unwraps_to_member(
        &mut self,
        mut ty: &ast::Type<'a>,
        group: &[TypeDeclaration<'a>],
    ) -> Result<bool> {
        loop {
            let position = match ty.kind {
                TypeKind::Attribute(_) | TypeKind::Forall(_) => Some(0),
                TypeKind::Named(path) => {
                    if path.modules.is_empty() && group.iter().any(|own| own.name == path.name) {
                        return Ok(true);
                    }
                    let id = self.type_name(path, None, None)?;
                    self.layouts().wrapped_parameter(id)
                }
                _ => None,
            };
            let Some(inner) = position.and_then(|position| ty.args.get(position)) else {
                return Ok(false);
            };
            ty = inner;
        }
    }
}
