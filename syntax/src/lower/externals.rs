//! How an `external` is called, and OCaml's demands on one.

use super::layouts::immediacy;
use super::types::{Site, Variables};
use super::{Lowering, MEMBER_COST};
use crate::ast::{self, TypeKind, ValueDeclaration};
use crate::release::Feature;

use crate::{Diagnostic, OwnedType, Result, Span, next_id};
use typecert_kernel::{DeclId, Head, Immediacy, Kind, Primitive, TypeId, builtin};

impl<'a> Lowering<'a> {
    /// What an `external` says besides its type, in the one spelling that matching compares.
    pub(super) fn primitive(
        &mut self,
        value: &'a ValueDeclaration<'a>,
    ) -> Result<Option<Primitive>> {
        let Some((&symbol, rest)) = value.symbols.split_first() else { return Ok(None) };
        // The words "noalloc" and "float" among the symbols are an older spelling of attributes.
        let after_noalloc = rest.strip_prefix(&[&b"noalloc"[..]]);
        let native = after_noalloc.unwrap_or(rest);
        let takes_floats = matches!(native, [_, b"float", ..]);
        let mut attributes = Vec::new();
        if after_noalloc.is_some() || takes_floats || value.attributes.contains(&"noalloc") {
            attributes.push((0, self.name("noalloc")));
        }
        let parts = parameters(&value.ty);
        for (position, part) in (1..).zip(&parts) {
            let passing = if takes_floats {
                Some("unboxed")
            } else {
                representation(part, value.attributes)?
            };
            attributes.extend(passing.map(|name| (position, self.name(name))));
        }
        let native = native.first().filter(|native| !native.is_empty());
        let symbols = [&symbol].into_iter().chain(native).map(|&symbol| symbol.into()).collect();
        Ok(Some(Primitive { symbols, arity: next_id(&parts) - 1, attributes }))
    }

    pub(super) fn check_external(&mut self, value: &'a ValueDeclaration<'a>) -> Result<()> {
        let parts = parameters(&value.ty);
        if parts.len() == 1 && !value.symbols[0].starts_with(b"%") {
            return Err(Diagnostic::ill_typed(
                value.ty.span,
                "an external must have a function's type",
            ));
        }
        // Before attributes, these words among the symbols did their work.
        let (has_old_noalloc, symbols) = match value.symbols {
            [_, b"noalloc", native @ ..] => (true, native),
            all => (false, &all[1..]),
        };
        if usize::from(has_old_noalloc)
            + value.attributes.iter().filter(|&&name| name == "noalloc").count()
            > 1
        {
            return Err(Diagnostic::ill_typed(
                value.ty.span,
                "this external is marked `noalloc` twice",
            ));
        }
        for part in parts {
            let marked = representation(part, value.attributes)?;
            let allowed: &[DeclId] = match marked {
                Some("untagged") => &[builtin::INT],
                Some("unboxed") => {
                    &[builtin::FLOAT, builtin::INT32, builtin::INT64, builtin::NATIVEINT]
                }
                _ => continue,
            };
            let ty =
                self.ty(part, &mut Site::new(None, Variables::Quantified(Default::default())))?;
            let ty = self.through_private_abbreviations(ty, part.span)?;
            let release = self.release();
            let untags_any = marked == Some("untagged") && release.has(Feature::UntaggedImmediates);
            let is_immediate = |id| immediacy(self.program(), id, release) == Immediacy::Always;
            let is_allowed = match self.program().ty(ty) {
                typecert_kernel::Type { head: Head::Con(id), .. } => {
                    allowed.contains(&id) || (untags_any && is_immediate(id))
                }
                typecert_kernel::Type { head: Head::Product, args: [] } => untags_any,
                _ => false,
            };
            if !is_allowed {
                return Err(Diagnostic::ill_typed(
                    part.span,
                    "only `int` can be untagged, and only the other numbers unboxed",
                ));
            }
            if let [_, b"float", ..] = symbols {
                return Err(Diagnostic::ill_typed(
                    part.span,
                    "an external marked \"float\" cannot also unbox or untag",
                ));
            }
            if symbols.is_empty() {
                return Err(Diagnostic::ill_typed(
                    part.span,
                    "an external that unboxes or untags needs a second symbol, for native code",
                ));
            }
        }
        Ok(())
    }

    /// A private abbreviation is passed to C as the type that it stands for.
    fn through_private_abbreviations(&mut self, mut ty: TypeId, span: Span) -> Result<TypeId> {
        loop {
            self.spend(MEMBER_COST, span)?;
            let tables = &mut self.out.tables;
            ty = tables.expanded(ty);
            let OwnedType { head: Head::Con(id), args } = tables.owned_node(ty) else {
                return Ok(ty);
            };
            let declaration = tables.declaration(id);
            let Some(body) = declaration.manifest.filter(|_| declaration.kind == Kind::Abstract)
            else {
                return Ok(ty);
            };
            ty = tables.substitute(body, &args);
        }
    }
}

/// The one attribute, if any, that says how a parameter or the result is passed.
pub(super) fn representation<'a>(
    mut part: &'a ast::Type<'a>,
    on_whole: &[&'a str],
) -> Result<Option<&'a str>> {
    let mut names: Vec<&str> =
        on_whole.iter().copied().filter(|name| matches!(*name, "unboxed" | "untagged")).collect();
    while let TypeKind::Attribute(name) = part.kind {
        names.push(name);
        part = &part.args[0];
    }
    if names.len() > 1 {
        return Err(Diagnostic::ill_typed(
            part.span,
            "this type is marked `unboxed` or `untagged` more than once",
        ));
    }
    for inner in part.parts() {
        if let TypeKind::Attribute(name) = inner.kind {
            return Err(Diagnostic::ill_typed(
                inner.span,
                format!("only a whole parameter or result can be `{name}`"),
            ));
        }
    }
    Ok(names.pop())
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
