//! Chooses what to print after the `=` of a type that comes from another module, in a certificate
//! of version 1.
//!
//! In `module M = F (struct .. end)`, the type `M.t` abbreviates a type of the application, which
//! may have no name that a signature can write. Then `M.t` is printed with that type's own
//! manifest, and from there on its name stands in for that type's.

use super::names::{Names, declared_name};
use super::paths::{is_unnamed, last_word};

use typecert_kernel::{DeclId, Head, TypeId};

/// How a declaration's manifest is shown.
pub(super) struct VisibleManifest {
    /// What follows the `=`, if anything does.
    pub ty: Option<TypeId>,
    /// The types that the declaration only renames, and that it stands in for once it is printed.
    pub originals: Vec<DeclId>,
}

impl Names<'_> {
    /// Follows a manifest through the types of applications and of unnamed modules that it renames.
    pub(super) fn visible_manifest(&self, id: DeclId) -> VisibleManifest {
        let declaration = &self.program.declarations[id.index()];
        let mut visible = VisibleManifest { ty: declaration.manifest, originals: Vec::new() };
        if declaration.assumed || declaration.home.is_some() || declaration.expansion().is_none() {
            return visible;
        }
        while let Some(ty) = visible.ty
            && let Some(original) = self.renamed_type(ty, declaration.parameters.len())
        {
            let name = declared_name(self.program, original);
            let is_nameless = is_unnamed(name);
            let is_applied = name.contains('(');
            if !is_nameless && !is_applied {
                break;
            }
            // `type u = F(X).t` was written so by the user, and is no member of the application.
            let is_first = visible.originals.is_empty();
            if is_first && last_word(name) != last_word(declared_name(self.program, id)) {
                break;
            }
            // A type that has a stand-in prints as that, except in the application that declares it.
            let has_stand_in = self.view.borrow().stand_in(original).is_some();
            if has_stand_in && (!is_first || is_nameless) {
                break;
            }
            visible.originals.push(original);
            // An abstract type such as `F(X).t` can be written, and so stays in the manifest.
            let expansion = self.program.declarations[original.index()].expansion();
            if expansion.is_none() && !is_nameless {
                break;
            }
            visible.ty = expansion;
        }
        visible
    }

    /// The declaration at a type's head, if its arguments are exactly the parameters, in order.
    pub(super) fn renamed_type(&self, ty: TypeId, parameter_count: usize) -> Option<DeclId> {
        let node = self.program.ty(ty);
        let Head::Con(original) = node.head else { return None };
        let args = node.args.iter().map(|&arg| self.program.ty(arg).head);
        let parameters = (0..).map(Head::Var).take(parameter_count);
        if args.eq(parameters) { Some(original) } else { None }
    }
}
