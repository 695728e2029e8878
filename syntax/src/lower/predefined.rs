//! The types that OCaml has with no library at all.

use super::Lowering;
use super::modules::At;
use super::scope::{Sort, unbound};
use crate::ast::Path;
use crate::release::{Feature, Release};
use crate::{Diagnostic, Result};
use typecert_kernel::{DeclId, Declaration, Predefined, builtin};

/// Whether a release has a type of this name that is not built into the kernel.
pub(super) fn is_predefined_in(release: Release, name: &str) -> bool {
    Predefined::named(name).is_some_and(|predefined| match predefined {
        Predefined::Effect | Predefined::Continuation => release.has(Feature::Effects),
        Predefined::ImmutableArray => release.has(Feature::OtherArrays),
        Predefined::AtomicLocation => release.has(Feature::AtomicFields),
        Predefined::Bytes | Predefined::FloatArray | Predefined::ExtensionConstructor => true,
    })
}

impl<'a> Lowering<'a> {
    /// The type that a name means if nothing declares it, in another file or else in the program.
    pub(super) fn predefined(&mut self, path: &Path<'a>, at: Option<At>) -> Result<DeclId> {
        // A compiled interface marks the types that its OCaml predefines.
        if let Some(name) = path.name.strip_prefix('^') {
            let unknown =
                || Diagnostic::unsupported(path.span, format!("the predefined type `{name}`"));
            return self.predefined_in(Release::LAST, name).ok_or_else(unknown);
        }
        let release = if at.is_some() {
            self.library.release_of_interfaces()
        } else {
            self.library.release()
        };
        self.predefined_in(release, path.name).ok_or_else(|| unbound(Sort::Type, path))
    }

    /// The declaration of a release's predefined type, which is made when it is first needed.
    pub(super) fn predefined_in(&mut self, release: Release, name: &'a str) -> Option<DeclId> {
        let tables = &mut self.out.tables;
        let mut built_in = (0..builtin::COUNT).map(DeclId);
        if let Some(id) = built_in.find(|&id| tables.text(tables.declaration(id).name) == name) {
            return Some(id);
        }
        let predefined = Predefined::named(name).filter(|_| is_predefined_in(release, name))?;
        if let Some(&id) = self.primitives.get(name) {
            return Some(id);
        }
        let mut declaration = Declaration::new(tables.name(name), Vec::new());
        declaration.assumed = true;
        declaration.kind = predefined.kind();
        for (position, &variance) in predefined.variances().iter().enumerate() {
            declaration.parameters.push((tables.name(["'a", "'b"][position]), variance));
            declaration.attributes.push(tables.name(&format!("!{position}")));
        }
        let id = tables.declare(declaration);
        self.primitives.insert(name, id);
        Some(id)
    }
}
