//! The forms that OCaml has added since 4.13, and its own extension nodes.

use super::Lowering;
use crate::ast::{Label, Node, NodeKind, Path};
use crate::release::Release;
use crate::{Diagnostic, Result};
use typecert_kernel::{DeclId, Form, Kind};

impl<'a> Lowering<'a> {
    /// Declares the predefined types that a rule needs, though the program may never name them.
    pub(super) fn declare_predefined(&mut self, names: &[&'a str]) {
        for name in names {
            self.predefined_in(Release::LAST, name);
        }
    }

    pub(super) fn labelled_tuple(&mut self, labels: &[Label<'a>], is_partial: bool) -> Form {
        let labels = labels.iter().map(|&label| self.label(label)).collect();
        Form::LabelledTuple { labels, is_partial }
    }

    /// `preferred` becomes the record that the scope prefers.
    pub(super) fn atomic_location(
        &mut self,
        field: &Path<'a>,
        preferred: &mut Option<DeclId>,
    ) -> Result<Form> {
        self.declare_predefined(&["atomic_loc"]);
        let members;
        (members, *preferred) = self.fields(std::slice::from_ref(field), false)?;
        Ok(Form::AtomicLocation(members[0]))
    }

    pub(super) fn extension_constructor_form(&mut self, path: &Path<'a>) -> Result<Form> {
        self.declare_predefined(&["extension_constructor"]);
        let (member, owner) = self.constructor(path)?;
        if owner.is_none_or(|id| self.out.tables.declaration(id).kind != Kind::Exception) {
            let message = format!("`{path}` is no constructor of an extensible type");
            return Err(Diagnostic::ill_typed(path.span, message));
        }
        Ok(Form::ExtensionConstructor(member))
    }
}

/// Whether a pattern may take a tuple's components in another order, which only its type can tell.
pub(super) fn may_reorder(pattern: &Node) -> bool {
    pattern.contains(|kind| matches!(kind, NodeKind::LabelledTuple { .. }))
}
