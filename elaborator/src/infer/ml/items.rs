//! The top-level definitions of a program, and the weak variables that they leave.

use super::Placement;
use crate::graph::{GROUND, GraphType, Shape};
use crate::infer::Inference;
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Head, TermId};
use typecert_syntax::Result;

/// A top-level definition that is no value, so that later ones may solve its unknowns.
struct WeakItem {
    item: TermId,
    /// The first type that is declared after it.
    first_later_type: DeclId,
    /// The unknowns that were left in the types of its names.
    unknowns: Vec<GraphType>,
}

impl Inference<'_> {
    /// Types every item, and enters the context after the last. `declared_before` counts, for each
    /// item, the declarations that precede it.
    pub(in crate::infer) fn items(&mut self, declared_before: &[DeclId]) -> Result<()> {
        let items = self.graph.tables.program.items.clone();
        let mut weak_items = Vec::new();
        for (item, &first_later_type) in items.into_iter().zip(declared_before) {
            let first_binding = self.bindings.all().len();
            let typed = self.definition(item, Placement::TopLevel)?;
            if self.system.is_impredicative() {
                self.require_determined(item, first_binding)?;
            } else if typed.is_expansive() {
                let bindings = &self.bindings.all()[first_binding..];
                let types: Vec<GraphType> =
                    bindings.iter().map(|binding| binding.scheme.ty).collect();
                let unknowns = self.graph.unknowns_in(&types);
                self.weak_unknowns.extend(unknowns.iter().map(|&ty| (ty, first_later_type)));
                weak_items.push(WeakItem { item, first_later_type, unknowns });
            }
        }
        self.settle_projections(GROUND)?;
        for weak_item in weak_items {
            self.require_no_later_type(weak_item)?;
        }
        self.finish_structures()
    }

    /// A weak variable cannot come to mean a type that is declared after it. Where that type is an
    /// abbreviation, its expansion takes its place.
    fn require_no_later_type(&mut self, weak_item: WeakItem) -> Result<()> {
        let mut seen = FxHashSet::default();
        let mut pending = weak_item.unknowns;
        while let Some(ty) = pending.pop() {
            let ty = self.graph.find(ty);
            if !seen.insert(ty) {
                continue;
            }
            if !self.is_declared_from(ty, weak_item.first_later_type) {
                pending.extend(self.graph.args(ty));
                continue;
            }
            let expansion = self.graph.expand(ty);
            if expansion == ty {
                let [ty] = self.describe([ty]);
                let message = format!(
                    "a weak variable of this definition is used at `{ty}`, which is declared later"
                );
                return Err(self.fault(weak_item.item, message));
            }
            self.graph.respell(ty, expansion);
            pending.push(expansion);
        }
        Ok(())
    }

    /// Whether the head of a type is one that the program's own text declares, at `first` or later.
    pub(in crate::infer) fn is_declared_from(&mut self, ty: GraphType, first: DeclId) -> bool {
        let Shape::Applied(Head::Con(id)) = self.graph.shape(ty) else { return false };
        id >= first && !self.graph.is_equation(id) && !self.graph.tables.declaration(id).assumed
    }
}
