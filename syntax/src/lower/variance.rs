//! The least variance that each declaration's body allows. The kernel checks the result.

use super::Lowering;
use crate::ast::{Parameter, TypeDeclaration};
use crate::interfaces::At;
use crate::{Diagnostic, Result};
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Head, Kind, Program, Variance};

pub(super) fn marked(parameter: &Parameter) -> Variance {
    Variance { positive: !parameter.marks.contains('-'), negative: !parameter.marks.contains('+') }
}

/// The variance of each parameter, given the present variance of the types in the body.
fn occurrences(program: &Program, id: DeclId) -> Vec<Variance> {
    let declaration = &program.declarations[id.index()];
    let mut found: Vec<Variance> =
        declaration.parameters.iter().map(|parameter| parameter.1).collect();
    let mut pending =
        Vec::from_iter(declaration.manifest.map(|manifest| (manifest, Variance::POSITIVE)));
    for component in &declaration.components {
        let variance = if component.mutable { Variance::BOTH } else { Variance::POSITIVE };
        pending.extend(component.types.iter().map(|&ty| (ty, variance)));
    }
    let mut seen = FxHashSet::default();
    while let Some((ty, variance)) = pending.pop().filter(|_| !found.is_empty()) {
        let node = &program.types[ty.index()];
        if let Head::Var(n) = node.head
            && let Some(found) = found.get_mut(n as usize)
        {
            found.positive |= variance.positive;
            found.negative |= variance.negative;
        }
        if seen.insert((ty, variance)) {
            let arguments = node.args.iter().enumerate();
            pending.extend(
                arguments.map(|(n, &arg)| (arg, variance.then(program.variance_of(node.head, n)))),
            );
        }
    }
    found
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
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, ..) in group {
                let found = occurrences(program, *id);
                for (parameter, variance) in
                    program.declarations[id.index()].parameters.iter_mut().zip(found)
                {
                    changed |= std::mem::replace(&mut parameter.1, variance) != variance;
                }
            }
        }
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
