//! The adapters of a search among OCaml libraries, as an OCaml file.

use rustc_hash::FxHashSet;
use typecert_kernel::{Certificate, Claim, Export, Form, TermId, Theorem};
use typecert_syntax::print::{Names, signature};
use typecert_syntax::{Class, Diagnostic, Result};

const HEADER: &str = "(* Adapters, from a certificate that typecert's kernel has accepted. *)\n";

/// Each definition of the theorem's program, annotated with its type.
pub(crate) fn file(theorem: &Theorem) -> Result<String> {
    let names = Names::new(&theorem.certificate().program);
    let bodies = adapter_bodies(theorem.certificate()).ok_or_else(not_a_search)?;
    let entries = signature(theorem, &names)?;
    // An export with no claim has no entry, and the rest would then be paired wrongly.
    if entries.len() != bodies.len() {
        return Err(not_a_search());
    }
    let mut text = String::from(HEADER);
    for (entry, body) in entries.iter().zip(bodies) {
        let body = names.term(body)?;
        let ty = entry.ty.as_deref().unwrap_or("_");
        let definition = format!("let {} : {ty} =\n  {body}", entry.name);
        if entry.name.starts_with("schematic") {
            // The hit is in a functor or a module type, so no module has its path and the definition
            // would not compile. OCaml does not type the contents of an attribute.
            text += &format!("\n[@@@needs_a_module\n{definition}]\n");
        } else {
            text += &format!("\n{definition}\n");
        }
    }
    Ok(text)
}

fn not_a_search() -> Diagnostic {
    let message = "not supported: exporting a program other than a search's adapters to OCaml";
    Diagnostic::new(Class::Declined, message)
}

/// The body of each definition, if the program is as a search writes it: each item is `let x = e`
/// with a name of its own, and the exports are those names in order, each with one claim. Only then
/// has the kernel given each body the type of the export in its position.
fn adapter_bodies(certificate: &Certificate) -> Option<Vec<TermId>> {
    let program = &certificate.program;
    let mut claimed = FxHashSet::default();
    for claim in &certificate.claims {
        if let Claim::Value { term, .. } = claim
            && !claimed.insert(*term)
        {
            return None;
        }
    }
    if program.items.len() != program.exports.len() {
        return None;
    }
    let mut defined = FxHashSet::default();
    let mut bodies = Vec::new();
    for (&item, export) in program.items.iter().zip(&program.exports) {
        let item = program.term(item);
        let Form::Define { recursive: false, .. } = item.form else { return None };
        let [pattern, body] = *item.parts else { return None };
        let Form::Variable(name) = *program.term(pattern).form else { return None };
        let is_exported = matches!(*export, Export::Value(term) if term == pattern);
        if !is_exported
            || !claimed.contains(&pattern)
            || !defined.insert(&program.names[name.index()])
        {
            return None;
        }
        bodies.push(body);
    }
    Some(bodies)
}
