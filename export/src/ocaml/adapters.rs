//! The adapters of a search among OCaml libraries, as an OCaml file.

use typecert_kernel::Theorem;
use typecert_syntax::Result;
use typecert_syntax::print::{Names, signature};

const HEADER: &str = "(* Adapters, from a certificate that typecert's kernel has accepted. *)\n";

/// Each definition of the theorem's program, annotated with its type.
pub(crate) fn file(theorem: &Theorem) -> Result<String> {
    let program = &theorem.certificate().program;
    let names = Names::new(program);
    let mut text = String::from(HEADER);
    for (entry, item) in signature(theorem, &names)?.iter().zip(&program.items) {
        let body = match program.terms[item.index()].parts.last() {
            Some(&body) => names.term(body)?,
            None => String::new(),
        };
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
