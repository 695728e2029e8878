//! The items of a program, and the signature that they make.

use super::Lowering;
use super::scope::Meaning;
use super::terms::Binders;
use super::types::{Site, Variables};
use crate::ast::{self, Item, ItemKind, ModuleType, TypeKind, ValueDeclaration};
use crate::interfaces::Space;
use crate::{Diagnostic, Result, Span, next_id};
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Export, Form, Head, Name, builtin};

/// An entry of the signature, before shadowed values are dropped.
enum Entry<'a> {
    Variable(&'a str, Name, Span),
    External(&'a ValueDeclaration<'a>, Form, Span),
    Types(Export),
}

impl<'a> Lowering<'a> {
    pub(super) fn items(&mut self, items: &'a [Item<'a>]) -> Result<()> {
        let mut entries = Vec::new();
        for item in items {
            let declared = next_id(&self.out.tables.program.declarations);
            self.item(item, &mut entries)?;
            self.finish_bodies()?;
            self.close_members();
            if declared != next_id(&self.out.tables.program.declarations) {
                self.members.clear();
            }
        }
        let mut seen = FxHashSet::default();
        entries.reverse();
        entries.retain(|entry| match entry {
            Entry::Variable(name, ..) => seen.insert(*name),
            Entry::External(value, ..) => seen.insert(value.name),
            Entry::Types(_) => true,
        });
        self.out.tables.program.exports =
            entries.into_iter().rev().map(|entry| self.export(entry)).collect();
        Ok(())
    }

    fn item(&mut self, item: &'a Item<'a>, entries: &mut Vec<Entry<'a>>) -> Result<()> {
        match item.kind {
            ItemKind::Define(node) => {
                self.out
                    .declared_before
                    .push(DeclId(next_id(&self.out.tables.program.declarations)));
                let mut binders = Binders::new();
                let term = self.definition(&node, &mut binders, true)?;
                self.out.tables.program.items.push(term);
                entries.extend(
                    binders.into_iter().map(|(text, name, span)| Entry::Variable(text, name, span)),
                );
            }
            ItemKind::Value(value) => {
                let id = self.assume(value.name, value, None)?;
                self.check_external(value)?;
                self.scope.bind(Space::Value, value.name, Meaning::External(id));
                entries.push(Entry::External(value, Form::Assumed(id), item.span));
            }
            ItemKind::Types { declarations, recursive } => {
                // Earlier uses cannot mean these types.
                self.members.clear();
                entries.push(Entry::Types(Export::Types {
                    declarations: self.type_item(declarations, recursive)?,
                    recursive,
                }));
            }
            ItemKind::Exception(written) => {
                self.declare_once("exception", written.name, written.span)?;
                let id = self.exception(written.name, written, None)?;
                self.scope.bind(Space::Constructor, written.name, Meaning::Declared(id));
                entries
                    .push(Entry::Types(Export::Types { declarations: vec![id], recursive: true }));
            }
            ItemKind::Open(ModuleType::Alias(path)) => {
                let module = self.module(path)?;
                self.scope.open(module);
            }
            ItemKind::Attribute(_) => {}
            _ => return Err(Diagnostic::unsupported(item.span, "modules")),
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

    fn export(&mut self, entry: Entry<'a>) -> Export {
        match entry {
            Entry::Variable(_, name, span) => {
                Export::Value(self.emit(Form::Variable(name), Vec::new(), span))
            }
            Entry::Types(export) => export,
            Entry::External(value, form, span) => {
                let on_parts =
                    (1..).zip(parameters(&value.ty)).filter_map(|(position, ty)| match ty.kind {
                        TypeKind::Attribute(name) => Some((position, name)),
                        _ => None,
                    });
                let attributes = value.attributes.iter().map(|&name| (0, name)).chain(on_parts);
                Export::External {
                    attributes: attributes
                        .map(|(position, name)| (position, self.name(name)))
                        .collect(),
                    symbols: value.symbols.iter().map(|&symbol| symbol.into()).collect(),
                    term: self.emit(form, Vec::new(), span),
                }
            }
        }
    }
}

/// A function type's parameters, and then its result.
fn parameters<'a>(mut ty: &'a ast::Type<'a>) -> Vec<&'a ast::Type<'a>> {
    let mut all = Vec::new();
    while let (TypeKind::Arrow(_), [parameter, result]) = (ty.kind, ty.args) {
        all.push(parameter);
        ty = result;
    }
    all.push(ty);
    all
}
