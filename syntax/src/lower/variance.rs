//! The least variance that each declaration's body allows. The kernel checks the result.

use super::Lowering;
use crate::ast::{Parameter, TypeDeclaration};
use crate::interfaces::At;
use crate::{Diagnostic, Result, next_id};
use typecert_kernel::{DeclId, Kind, Variance};

pub(super) fn marked(parameter: &Parameter) -> Variance {
    Variance { positive: !parameter.marks.contains('-'), negative: !parameter.marks.contains('+') }
}

impl<'a> Lowering<'a> {
    pub(super) fn infer_variance(&mut self, group: &[(DeclId, &TypeDeclaration<'a>, Option<At>)]) {
        let program = &mut self.out.tables.program;
        for (id, written, _) in group {
            let declaration = &mut program.declarations[id.index()];
            if declaration.private
                || (declaration.kind == Kind::Abstract && declaration.manifest.is_none())
            {
                declaration
                    .parameters
                    .iter_mut()
                    .zip(written.parameters)
                    .for_each(|(parameter, written)| parameter.1 = marked(written));
            }
        }
        // Recursive types inside the group's bodies have declarations of their own.
        let (first, end) =
            (group.iter().map(|entry| entry.0.0).min(), next_id(&program.declarations));
        self.out
            .tables
            .settle_variance(&(first.unwrap_or(end)..end).map(DeclId).collect::<Vec<_>>());
    }

    pub(super) fn check_variance(&self, id: DeclId, written: &TypeDeclaration<'a>) -> Result<()> {
        for (parameter, (_, found)) in
            written.parameters.iter().zip(&self.out.tables.declaration(id).parameters)
        {
            if parameter.marks.contains('!') {
                return Err(Diagnostic::unsupported(parameter.span, "injectivity marks"));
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
