//! The end of a `struct ... end`, where OCaml gives it a signature.
//!
//! That signature cannot mention a type that only an `open` inside the structure names. And seen
//! from outside, the structure's types are newer than any weak variable that it leaves.

use crate::graph::{GraphType, Shape};
use crate::hidden::needs_hidden_type;
use crate::infer::Inference;
use rustc_hash::FxHashSet;
use std::mem::take;
use std::ops::Range;
use typecert_kernel::{DeclId, Head, TermId};
use typecert_syntax::lower::StructureEnd;
use typecert_syntax::{Result, Span};

/// A member whose type had unknowns when its structure ended.
pub(super) struct WeakMember {
    binder: TermId,
    unknowns: Vec<GraphType>,
    /// The types of the structure.
    types: Range<DeclId>,
}

impl Inference<'_> {
    /// Ends the structures whose last definition this is.
    pub(in crate::infer) fn end_structures(&mut self, definition: TermId) -> Result<()> {
        let next_term = TermId(definition.0 + 1);
        for end in self.ocaml.structures.remove(&next_term).unwrap_or_default() {
            self.require_no_hidden_type(&end)?;
            if !end.is_argument {
                self.note_weak_members(&end);
            }
        }
        Ok(())
    }

    /// Makes the checks that are left once the whole program is typed.
    pub(in crate::infer) fn finish_structures(&mut self) -> Result<()> {
        // These have no definition to end with.
        for end in take(&mut self.ocaml.structures).into_values().flatten() {
            self.require_no_hidden_type(&end)?;
        }
        self.check_weak_members()
    }

    fn require_no_hidden_type(&mut self, end: &StructureEnd) -> Result<()> {
        let mut shown: Vec<(GraphType, Span, &str)> = Vec::new();
        for written in &end.written {
            shown.push((self.graph.template(written.ty), written.span, written.what));
        }
        for &name in &end.variables {
            if let Some(binding) = self.bindings.binding(name)
                && let Some(binder) = binding.binder.filter(|binder| end.terms.contains(binder))
            {
                shown.push((binding.scheme.ty, self.span(binder), "value"));
            }
        }
        shown.sort_by_key(|(_, span, _)| span.start);
        let mut seen = FxHashSet::default();
        for (ty, span, what) in shown {
            let is_hidden = |id| end.hidden.contains(&id);
            if let Some((id, _)) = self.first_needed(&[ty], is_hidden, &mut seen) {
                return Err(needs_hidden_type(&self.graph.tables.program, id, what, span));
            }
        }
        Ok(())
    }

    fn note_weak_members(&mut self, end: &StructureEnd) {
        for position in (0..self.bindings.all().len()).rev() {
            let binding = &self.bindings.all()[position];
            let Some(binder) = binding.binder.filter(|binder| end.terms.contains(binder)) else {
                return;
            };
            let unknowns = self.graph.unknowns_in(&[binding.scheme.ty]);
            if !unknowns.is_empty() {
                let types = end.types.clone();
                self.ocaml.weak_members.push(WeakMember { binder, unknowns, types });
            }
        }
    }

    /// Refuses a weak variable that has left its structure, and has since come to mean one of that
    /// structure's types.
    fn check_weak_members(&mut self) -> Result<()> {
        for WeakMember { binder, unknowns, types } in take(&mut self.ocaml.weak_members) {
            self.within_budget_at(binder)?;
            let is_of_structure = |id| types.contains(&id);
            let needed = self.first_needed(&unknowns, is_of_structure, &mut FxHashSet::default());
            if let Some((_, ty)) = needed {
                let [ty] = self.describe([ty]);
                let message = format!(
                    "a weak variable of this value is used at `{ty}`, outside the module that \
                     declares both"
                );
                let advice = "an annotation inside the module can give it that type";
                return Err(self.fault(binder, message).note(advice));
            }
        }
        Ok(())
    }

    /// A type of the program's own that `is_barred`, and that the `roots` cannot be written
    /// without, with the part that applies it. The types in `seen` are known to need none.
    fn first_needed(
        &mut self,
        roots: &[GraphType],
        is_barred: impl Fn(DeclId) -> bool,
        seen: &mut FxHashSet<GraphType>,
    ) -> Option<(DeclId, GraphType)> {
        let mut pending = roots.to_vec();
        while let Some(ty) = pending.pop() {
            let ty = self.graph.find(ty);
            if !seen.insert(ty) || self.graph.is_spent() {
                continue;
            }
            let Shape::Applied(Head::Con(id)) = self.graph.shape(ty) else {
                pending.extend(self.graph.args(ty));
                continue;
            };
            let declaration = self.graph.tables.declaration(id);
            if is_barred(id) && !declaration.assumed && !self.graph.is_equation(id) {
                // An abbreviation can be written as what it stands for.
                let Some(body) = declaration.expansion() else { return Some((id, ty)) };
                let args = self.graph.args(ty);
                pending.push(self.graph.import(body, &args));
                continue;
            }
            if self.graph.tables.is_inline(id) {
                for field in declaration.components.clone() {
                    pending.push(self.graph.template(field.types[0]));
                }
            }
            pending.extend(self.graph.args(ty));
        }
        None
    }
}
