//! The limits that layouts put on `let rec`. A flat array or record reads its floats when it is
//! built, and an unboxed value is its one part, so neither can hold what is still in the making.

use super::Allocation;
use crate::graph::GraphType;
use crate::infer::Inference;
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{DeclId, Head, Kind, Layout, TermId, builtin};
use typecert_syntax::Result;
use typecert_syntax::lower::{Recursion, Stored};

impl Inference<'_> {
    /// Checks OCaml's limits on `let rec` once more, now that the types of the definition's
    /// allocations are known. Those are the ones from `first_allocation` on.
    pub(in crate::infer) fn check_recursion(
        &mut self,
        definition: TermId,
        first_allocation: usize,
    ) -> Result<()> {
        let mut layouts = FxHashMap::default();
        for index in first_allocation..self.ocaml.allocation_count() {
            match self.ocaml.allocations[index] {
                Allocation::Declared { term, layout } => {
                    layouts.insert(term, layout);
                }
                Allocation::Array { term, element } => {
                    if self.may_be_float(element) {
                        layouts.insert(term, Layout::Flat);
                    }
                }
            }
        }
        if layouts.is_empty() {
            return Ok(());
        }
        let program = &self.graph.tables.program;
        let recursion =
            Recursion { program, terms: self.terms, notes: self.notes, layouts: &layouts };
        recursion.check(self.parts(definition))
    }

    fn may_be_float(&mut self, mut ty: GraphType) -> bool {
        // With `--rectypes`, an unboxed type may be its own argument.
        let mut seen = FxHashSet::default();
        while seen.insert(ty) {
            let expanded = self.graph.expanded(ty);
            let Some(head) = expanded.head else { return true };
            let Head::Con(id) = head else { return false };
            match self.ocaml.layouts.stored(&self.graph.tables.program, id) {
                Stored::AsParameter(position) => ty = self.graph.args(expanded.ty)[position],
                Stored::As(id) => return self.may_hide_float(id),
                Stored::Otherwise => return false,
            }
        }
        false
    }

    /// Whether a type that stands for no other is `float`, or is abstract and might be.
    fn may_hide_float(&self, id: DeclId) -> bool {
        if id.0 < builtin::COUNT {
            return id == builtin::FLOAT;
        }
        let tables = &self.graph.tables;
        let declaration = tables.declaration(id);
        let is_immediate =
            declaration.attributes.iter().any(|&name| tables.text(name).starts_with("immediate"));
        // OCaml knows what `bytes` is, though it is not built in here.
        declaration.kind == Kind::Abstract
            && !is_immediate
            && tables.text(declaration.name) != "bytes"
    }
}
