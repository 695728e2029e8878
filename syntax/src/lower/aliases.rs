//! In OCaml, `t as 'a` says what `'a` is throughout a type, also to its left. Where that would take
//! unification, it is declined.

use super::Lowering;
use super::types::{Site, Variables};
use crate::ast::{self, TypeKind};
use crate::{Diagnostic, Result, Span};
use rustc_hash::FxHashMap;
use typecert_kernel::TypeId;

pub(super) fn shared_by_annotations(span: Span) -> Diagnostic {
    Diagnostic::unsupported(
        span,
        "a variable that `as` names in one annotation and another mentions",
    )
}

impl<'a> Site<'a> {
    /// The `t as 'a` that a variable means, if the variable is not within it.
    pub(super) fn alias_to_come(&self, variable: &str) -> Option<ast::Type<'a>> {
        let alias = self.written_aliases.as_ref()?.get(variable)?;
        (!self.binders.contains(&variable)).then_some(*alias)
    }
}

impl<'a> Lowering<'a> {
    /// Reads a whole type, having first noted each alias in it.
    pub(super) fn type_with_aliases(
        &mut self,
        ty: &ast::Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        let mut aliases = FxHashMap::default();
        for part in ty.parts() {
            let TypeKind::Alias(name) = part.kind else { continue };
            if aliases.insert(name, *part).is_some() {
                return Err(Diagnostic::unsupported(
                    part.span,
                    "two aliases of one name in a type",
                ));
            }
            self.require_free_for_alias(name, part.span, site)?;
        }
        for part in ty.parts() {
            if let TypeKind::Forall(name) = part.kind
                && let Some(alias) = aliases.get(name)
            {
                return Err(Diagnostic::unsupported(alias.span, "`as` on a quantified variable"));
            }
        }
        site.written_aliases = Some(aliases);
        let lowered = self.ty(ty, site);
        site.written_aliases = None;
        lowered
    }

    fn require_free_for_alias(&mut self, name: &'a str, span: Span, site: &Site<'a>) -> Result<()> {
        match site.variables {
            Variables::Parameters(parameters)
                if parameters.iter().any(|parameter| parameter.name == name) =>
            {
                Err(Diagnostic::unsupported(span, "`as` on a parameter, which constrains it"))
            }
            Variables::Annotation(_) => {
                let name = self.name(name);
                if self.named.contains(&name) {
                    return Err(shared_by_annotations(span));
                }
                self.aliased.insert(name);
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
