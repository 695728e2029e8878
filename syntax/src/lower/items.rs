//! The items of a program or of a structure.

use super::Lowering;
use super::exports::Entry;
use super::modules::Around;
use super::scope::Meaning;
use super::terms::Binders;
use super::types::{Site, Variables};
use crate::ast::{self, Item, ItemKind, TypeKind, ValueDeclaration};
use crate::interfaces::Space;
use crate::{Diagnostic, Result, next_id};
use typecert_kernel::{DeclId, Export, Head, builtin};

impl<'a> Lowering<'a> {
    pub(super) fn program(&mut self, items: &'a [Item<'a>]) -> Result<()> {
        self.items(items)?;
        let entries = std::mem::take(&mut self.structure.entries);
        self.export_all("", entries)?;
        self.finish_bodies()?;
        self.place_local_types();
        Ok(())
    }

    pub(super) fn items(&mut self, items: &'a [Item<'a>]) -> Result<()> {
        for item in items {
            let (declared, is_top) =
                (next_id(&self.out.tables.program.declarations), self.around.is_none());
            self.item(item)?;
            self.finish_bodies()?;
            if is_top {
                self.close_members();
            }
            if is_top && declared != next_id(&self.out.tables.program.declarations) {
                self.members.clear();
            }
        }
        Ok(())
    }

    fn item(&mut self, &Item { kind, span }: &'a Item<'a>) -> Result<()> {
        match kind {
            ItemKind::Define(node) => {
                let (declared, mut binders) =
                    (DeclId(next_id(&self.out.tables.program.declarations)), Binders::new());
                let term = self.definition(&node, &mut binders, true)?;
                self.add_definition(term, declared);
                self.structure.entries.extend(binders.into_iter().map(|(text, name, span)| {
                    Entry::Included(Space::Value, text, Meaning::Variable(name), span)
                }));
            }
            ItemKind::Value(value) => {
                let id = self.assume(&self.qualified(None, value.name), value, None)?;
                self.check_external(value)?;
                self.externals.insert(id, value);
                self.scope.bind(Space::Value, value.name, Meaning::External(id));
                self.structure.entries.push(Entry::Included(
                    Space::Value,
                    value.name,
                    Meaning::External(id),
                    span,
                ));
            }
            ItemKind::Types { declarations, recursive } => {
                // Earlier uses cannot mean these types.
                if self.around.is_none() {
                    self.members.clear();
                }
                let export = Export::Types {
                    declarations: self.type_item(declarations, recursive)?,
                    recursive,
                };
                self.structure.entries.push(Entry::Types(
                    Space::Type,
                    declarations.iter().map(|written| written.name).collect(),
                    export,
                ));
            }
            ItemKind::Exception(written) => {
                self.declare_once("exception", written.name, written.span)?;
                let id = self.exception(&self.qualified(None, written.name), written, None)?;
                self.scope.bind_exception(written.name, id);
                self.around.iter_mut().for_each(|around| around.push(Around::Exception(id)));
                self.structure.entries.push(Entry::Types(
                    Space::Exception,
                    vec![written.name],
                    Export::Types { declarations: vec![id], recursive: true },
                ));
            }
            ItemKind::Open(written) => {
                let module = self.with_members(written, span)?;
                self.scope.open(module);
            }
            ItemKind::Include(written) => self.include(written, span)?,
            ItemKind::Module(name, written) => self.module_item(name, written, span)?,
            ItemKind::Attribute(_) => {}
            ItemKind::ModuleType(..) | ItemKind::Unsupported { .. } => {
                return Err(Diagnostic::unsupported(span, "this item"));
            }
        }
        Ok(())
    }

    /// OCaml's demands on how an external passes its arguments.
    fn check_external(&mut self, value: &'a ValueDeclaration<'a>) -> Result<()> {
        let parts = parameters(&value.ty);
        if parts.len() == 1 && !value.symbols[0].starts_with(b"%") {
            return Err(Diagnostic::ill_typed(
                value.ty.span,
                "an external must have a function's type",
            ));
        }
        for part in parts {
            let own = if let TypeKind::Attribute(name) = part.kind { Some(name) } else { None };
            let allowed: &[DeclId] = match own
                .into_iter()
                .chain(value.attributes.iter().copied())
                .find(|&name| name != "noalloc")
            {
                Some("untagged") => &[builtin::INT],
                Some("unboxed") => {
                    &[builtin::FLOAT, builtin::INT32, builtin::INT64, builtin::NATIVEINT]
                }
                _ => continue,
            };
            let ty =
                self.ty(part, &mut Site::new(None, Variables::Quantified(Default::default())))?;
            let ty = self.out.tables.expanded(ty);
            if !matches!(self.out.tables.program.types[ty.index()].head, Head::Con(id) if allowed.contains(&id))
            {
                return Err(Diagnostic::ill_typed(
                    part.span,
                    "only `int` can be untagged, and only the other numbers unboxed",
                ));
            }
            if value.symbols.len() < 2 {
                return Err(Diagnostic::ill_typed(
                    part.span,
                    "an external that unboxes or untags needs a second symbol, for native code",
                ));
            }
        }
        Ok(())
    }
}

/// A function type's parameters, and then its result.
pub(super) fn parameters<'a>(mut ty: &'a ast::Type<'a>) -> Vec<&'a ast::Type<'a>> {
    let mut all = Vec::new();
    while let (TypeKind::Arrow(_), [parameter, result]) = (ty.kind, ty.args) {
        all.push(parameter);
        ty = result;
    }
    all.push(ty);
    all
}
