//! The least variance that each declaration's body allows. The kernel checks the result.

use super::Lowering;
use super::declarations::Written;
use crate::ast::{Parameter, TypeDeclaration};

use crate::{Diagnostic, Result, next_id};
use typecert_kernel::{DeclId, Kind, Variance};

pub(super) fn marked(parameter: &Parameter) -> Variance {
    Variance { positive: !parameter.marks.contains('-'), negative: !parameter.marks.contains('+') }
}

impl<'a> Lowering<'a> {
    /// Gives a type the variances that its parameters are marked with.
    pub(super) fn mark_variances(&mut self, id: DeclId, written: &[Parameter]) {
        for ((_, variance), parameter) in
            self.declaration_mut(id).parameters.iter_mut().zip(written)
        {
            let marked = marked(parameter);
            variance.positive |= marked.positive;
            variance.negative |= marked.negative;
        }
    }

    /// Settles the variances of some types, and of all that were declared from `first` on. Those
    /// include the recursive types inside their bodies.
    pub(super) fn infer_variance(&mut self, group: &[Written<'a>], first: Option<DeclId>) {
        for &Written { id, written, at } in group {
            let declaration = self.out.tables.declaration(id);
            let is_abstract = declaration.kind == Kind::Abstract && declaration.manifest.is_none();
            // A compiled type keeps the variance that it had in the functor which made it.
            let is_stated = at.is_some_and(|at| self.source_at(at).is_compiled())
                && matches!(declaration.kind, Kind::Variant | Kind::Record);
            if is_abstract
                || is_stated
                || (declaration.private && declaration.kind != Kind::Extensible)
            {
                self.mark_variances(id, self.parameters_of(id, written));
            }
        }
        let end = next_id(&self.program().declarations);
        let unsettled: Vec<DeclId> =
            (first.map_or(end, |first| first.0)..end).map(DeclId).collect();
        self.out.tables.settle_variance(&unsettled);
    }

    pub(super) fn check_variance(&self, id: DeclId, written: &TypeDeclaration<'a>) -> Result<()> {
        for (parameter, (_, found)) in
            self.parameters_of(id, written).iter().zip(&self.out.tables.declaration(id).parameters)
        {
            if parameter.marks.contains('!') && self.system().is_pure() {
                return Err(self.outside_system(parameter.span, "injectivity marks"));
            }
            if !marked(parameter).includes(*found) {
                let (claimed, place) = if parameter.marks.contains('+') {
                    ("covariant", "negative")
                } else {
                    ("contravariant", "positive")
                };
                let message = format!(
                    "`{}` is marked {claimed}, but it occurs in a {place} position",
                    parameter.name
                );
                return Err(Diagnostic::ill_typed(parameter.span, message));
            }
        }
        Ok(())
    }
}
