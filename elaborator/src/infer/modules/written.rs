//! OCaml's demands on a written module type, beyond those that the kernel makes.

use crate::infer::Inference;
use typecert_kernel::{Meaning, ModuleId, Owned, Shape, Space};
use typecert_syntax::lower::WrittenSignature;
use typecert_syntax::{Diagnostic, Result};

impl Inference<'_> {
    /// Checks the module types that end within so many terms, and have not been checked yet.
    pub(in crate::infer) fn check_signatures_within(&mut self, term_count: u32) -> Result<()> {
        while let Some(written) =
            self.modules.unchecked.pop_front_if(|written| written.term_count <= term_count)
        {
            self.check_signature(written)?;
        }
        Ok(())
    }

    /// Checks one module type, once all the modules that it mentions are typed.
    pub(in crate::infer) fn check_signature(&mut self, written: WrittenSignature) -> Result<()> {
        let WrittenSignature { module, span, .. } = written;
        if let Shape::Copy { model, .. } = self.graph.tables.program.module(module).shape
            && self.has_weak_variable(model)
        {
            return Err(Diagnostic::ill_typed(
                span,
                "this module has a weak variable, which no module type can",
            ));
        }
        self.require_no_shadowed_type(module, span).map_err(|error| error.at(span))
    }

    /// Whether a module is a `struct` with a weak variable in one of its values, at any depth.
    fn has_weak_variable(&mut self, module: ModuleId) -> bool {
        let mut types = Vec::new();
        let mut pending = if self.weak_items.is_empty() { Vec::new() } else { vec![module] };
        while let Some(structure) = pending.pop() {
            for entry in self.entries(structure) {
                match (entry.space, &entry.meaning) {
                    (_, Meaning::Variable) => {
                        types.push(self.modules.variables[&(structure, entry.name)].scheme.ty);
                    }
                    (Space::Module, &Meaning::Own(Owned::Module(part))) => pending.push(part),
                    _ => {}
                }
            }
        }
        !self.graph.unknowns_in(&types).is_empty()
    }
}
