//! The types of `open struct`, which have no name in the signature.

use rustc_hash::FxHashSet;
use typecert_kernel::{Certificate, Claim, DeclId, Export, Head, Program, TypeId};
use typecert_syntax::lower::Hidden;
use typecert_syntax::{Diagnostic, Result, Span, is_inline};

/// Refuses a value or an exception of the signature whose type needs a hidden one.
pub(crate) fn stay_hidden(
    certificate: &Certificate,
    Hidden { types: mut hidden, exceptions }: Hidden,
    spans: &[Span],
) -> Result<()> {
    if hidden.is_empty() {
        return Ok(());
    }
    let program = &certificate.program;
    let exported = program.exports.iter().flat_map(|export| match export {
        Export::Types { declarations, .. } => &declarations[..],
        _ => &[],
    });
    let mut roots: Vec<(TypeId, Span, &str)> = Vec::new();
    for id in exported {
        let declaration = &program.declarations[id.index()];
        // A type that the signature repeats has a name after all.
        if let Some(Head::Con(id)) = declaration.manifest.map(|ty| program.types[ty.index()].head) {
            hidden.remove(&id);
        }
        if let Some(&span) = exceptions.get(id) {
            roots.extend(declaration.components[0].types.iter().map(|&ty| (ty, span, "exception")));
        }
    }
    for claim in &certificate.claims {
        if let Claim::Value { term, ty, .. } = claim {
            roots.push((*ty, spans[term.index()], "value"));
        }
    }
    let mut seen = FxHashSet::default();
    for (ty, span, what) in roots {
        if let Some(id) = first_hidden(program, ty, &hidden, &mut seen) {
            let name = program.names[program.declarations[id.index()].name.index()]
                .rsplit('.')
                .next()
                .unwrap_or_default();
            let message = format!("this {what} needs the type `{name}`, which an `open` hides");
            return Err(Diagnostic::ill_typed(span, message)
                .note("the signature can mention it only if the opened module has a name"));
        }
    }
    Ok(())
}

fn first_hidden(
    program: &Program,
    root: TypeId,
    hidden: &FxHashSet<DeclId>,
    seen: &mut FxHashSet<TypeId>,
) -> Option<DeclId> {
    let mut pending = vec![root];
    while let Some(ty) = pending.pop() {
        if !seen.insert(ty) {
            continue;
        }
        let node = &program.types[ty.index()];
        pending.extend(&node.args);
        let Head::Con(id) = node.head else { continue };
        let declaration = &program.declarations[id.index()];
        match declaration.expansion() {
            Some(body) if hidden.contains(&id) => pending.push(body),
            None if hidden.contains(&id) => return Some(id),
            _ if is_inline(program, id) => {
                pending.extend(declaration.components.iter().flat_map(|field| &field.types))
            }
            _ => {}
        }
    }
    None
}
