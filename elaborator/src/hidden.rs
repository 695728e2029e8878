//! Keeps the types of `open struct`, which have no name, out of the program's signature.

use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Certificate, Claim, DeclId, Export, Head, Program, TypeId};
use typecert_syntax::lower::Hidden;
use typecert_syntax::{Diagnostic, Result, Span, is_inline};

/// A type that the signature has to print.
struct Shown {
    ty: TypeId,
    /// Where the value or the exception that has it is defined.
    span: Span,
    /// `value` or `exception`.
    what: &'static str,
}

/// Refuses a value or an exception of the signature whose type needs a hidden one. `spans` has the
/// place of each term.
pub(crate) fn stay_hidden(certificate: &Certificate, hidden: Hidden, spans: &[Span]) -> Result<()> {
    let Hidden { types: mut nameless, exceptions } = hidden;
    if nameless.is_empty() {
        return Ok(());
    }
    let program = &certificate.program;
    // A type that the signature repeats has a name after all.
    for id in exported_declarations(program) {
        if let Some(manifest) = program.declarations[id.index()].manifest
            && let Head::Con(repeated) = program.ty(manifest).head
        {
            nameless.remove(&repeated);
        }
    }
    let mut seen = FxHashSet::default();
    for shown in shown_types(certificate, &exceptions, spans) {
        if let Some(id) = first_hidden(program, shown.ty, &nameless, &mut seen) {
            return Err(needs_hidden_type(program, id, shown.what, shown.span));
        }
    }
    Ok(())
}

/// The types and exceptions that the signature declares.
fn exported_declarations(program: &Program) -> impl Iterator<Item = DeclId> {
    let declarations = program.exports.iter().flat_map(|export| match export {
        Export::Types { declarations, .. } => &declarations[..],
        _ => &[],
    });
    declarations.copied()
}

/// The arguments of the exported ones among `exceptions`, and then the types of the values.
fn shown_types(
    certificate: &Certificate,
    exceptions: &FxHashMap<DeclId, Span>,
    spans: &[Span],
) -> Vec<Shown> {
    let program = &certificate.program;
    let mut shown = Vec::new();
    for id in exported_declarations(program) {
        let Some(&span) = exceptions.get(&id) else { continue };
        let constructor = &program.declarations[id.index()].components[0];
        for &ty in &constructor.types {
            shown.push(Shown { ty, span, what: "exception" });
        }
    }
    for claim in &certificate.claims {
        if let Claim::Value { term, ty, .. } = *claim {
            shown.push(Shown { ty, span: spans[term.index()], what: "value" });
        }
    }
    shown
}

/// A hidden type that `root` cannot be printed without. The types in `seen` are known to need none.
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
        let node = program.ty(ty);
        pending.extend(node.args);
        let Head::Con(id) = node.head else { continue };
        let declaration = &program.declarations[id.index()];
        if hidden.contains(&id) {
            // A hidden abbreviation can be printed as what it stands for.
            let Some(body) = declaration.expansion() else { return Some(id) };
            pending.push(body);
        } else if is_inline(program, id) {
            pending.extend(declaration.components.iter().flat_map(|field| &field.types));
        }
    }
    None
}

/// The error for a value or an exception, as `what` says, whose type needs a hidden one.
pub(crate) fn needs_hidden_type(
    program: &Program,
    hidden: DeclId,
    what: &str,
    span: Span,
) -> Diagnostic {
    let path = &program.names[program.declarations[hidden.index()].name.index()];
    let name = path.rsplit('.').next().unwrap_or_default();
    let message = format!("this {what} needs the type `{name}`, which an `open` hides");
    Diagnostic::ill_typed(span, message)
        .note("the signature can mention it only if the opened module has a name")
}
