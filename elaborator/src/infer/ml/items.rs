//! The items of a program or of a structure.

use super::Placement;
use crate::graph::GROUND;
use crate::infer::Inference;
use crate::infer::modules::TOP;
use crate::infer::typing::Typed;
use typecert_kernel::{Form, TermId};
use typecert_syntax::Result;

impl Inference<'_> {
    /// Types every item of the program, and enters the context after the last.
    pub(in crate::infer) fn items(&mut self) -> Result<()> {
        let items = self.graph.tables.program.items.clone();
        for &item in &items {
            self.item(item)?;
            self.check_signatures_within(item.0 + 1)?;
        }
        self.check_signatures_within(u32::MAX)?;
        self.settle_projections(GROUND)?;
        if !self.graph.tables.program.modules.is_empty() {
            self.end_structure(TOP, &items)?;
        }
        self.check_weak_items()
    }

    /// Types an item, and enters the context after it.
    pub(in crate::infer) fn item(&mut self, item: TermId) -> Result<Typed> {
        match self.form(item) {
            &Form::Module(module) => return self.module_item(item, module),
            Form::Fits(fit) => return self.fits_item(item, fit),
            _ => {}
        }
        let first_binding = self.bindings.all().len();
        let typed = self.definition(item, Placement::TopLevel)?;
        if self.system.is_impredicative() {
            self.require_determined(item, first_binding)?;
        } else if typed.is_expansive() {
            self.note_weak_item(item, first_binding);
        }
        Ok(typed)
    }
}
