//! OCaml's demands on an `external`.

use super::types::{Site, Variables};
use super::{Lowering, MEMBER_COST};
use crate::ast::{self, TypeKind, ValueDeclaration};
use crate::interfaces::At;
use crate::{Diagnostic, OwnedType, Result, Span};
use typecert_kernel::{DeclId, Head, Kind, TypeId, builtin};

impl<'a> Lowering<'a> {
    pub(super) fn check_external(
        &mut self,
        value: &'a ValueDeclaration<'a>,
        at: Option<At>,
    ) -> Result<()> {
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
            let allowed: &[DeclId] = match representation(part, value.attributes)? {
                Some("untagged") => &[builtin::INT],
                Some("unboxed") => {
                    &[builtin::FLOAT, builtin::INT32, builtin::INT64, builtin::NATIVEINT]
                }
                _ => continue,
            };
            let ty =
                self.ty(part, &mut Site::new(at, Variables::Quantified(Default::default())))?;
            let ty = self.through_private_abbreviations(ty, part.span)?;
            if !matches!(self.out.tables.program.ty(ty).head, Head::Con(id) if allowed.contains(&id))
            {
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
