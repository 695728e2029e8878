//! The weak variables that items leave, and the types that come too late for them.
//!
//! A weak variable cannot come to mean a type that is declared after it. And seen from outside, a
//! module's types are all newer than any weak variable that it leaves.

use super::Inference;
use crate::graph::{GraphType, Shape};
use crate::ownership::depends_on;
use rustc_hash::FxHashSet;
use typecert_kernel::{DeclId, Head, ModuleId, TermId};
use typecert_syntax::{Result, Tables};

/// Which types are too new for some weak variables.
#[derive(Clone, Copy)]
pub(super) struct Deadline {
    /// The definition that left the variables.
    item: TermId,
    /// A module around it, which has ended and left them too.
    module: Option<ModuleId>,
}

impl Deadline {
    /// Whether a type is too new.
    pub fn bars(self, tables: &Tables, id: DeclId) -> bool {
        let is_later = tables.births.get(&id).is_some_and(|&birth| birth > self.item.0);
        is_later
            || self
                .module
                .is_some_and(|own| depends_on(&tables.program, id, |module| module == own))
    }
}

/// A definition that is no value, so that later ones may solve its unknowns.
pub(super) struct WeakItem {
    /// What they may not become.
    pub deadline: Deadline,
    /// The unknowns that were left in the types of its names.
    pub unknowns: Vec<GraphType>,
}

impl Inference<'_> {
    /// Notes the unknowns of a definition, whose bindings are those from `first_binding` on.
    pub(super) fn note_weak_item(&mut self, item: TermId, first_binding: usize) {
        let bindings = &self.bindings.all()[first_binding..];
        let types: Vec<GraphType> = bindings.iter().map(|binding| binding.scheme.ty).collect();
        let unknowns = self.graph.unknowns_in(&types);
        if !unknowns.is_empty() {
            self.weak_items.push(WeakItem { deadline: Deadline { item, module: None }, unknowns });
        }
    }

    /// Notes the unknowns that a module leaves, whose weak items are those from `first` on.
    pub(super) fn note_weak_members(&mut self, first: usize, module: ModuleId) {
        for position in first..self.weak_items.len() {
            let WeakItem { deadline, ref unknowns } = self.weak_items[position];
            let unknowns = self.graph.unknowns_in(unknowns);
            if deadline.module.is_none() && !unknowns.is_empty() {
                let deadline = Deadline { module: Some(module), ..deadline };
                self.weak_items.push(WeakItem { deadline, unknowns });
            }
        }
    }

    /// The unknowns that the weak items from `first` on still have.
    pub(super) fn weak_unknowns_from(&mut self, first: usize) -> Vec<GraphType> {
        let items = &self.weak_items[first..];
        let left: Vec<GraphType> = items.iter().flat_map(|item| &item.unknowns).copied().collect();
        self.graph.unknowns_in(&left)
    }

    /// Refuses a weak variable that has come to need a type which is too new.
    pub(super) fn check_weak_items(&mut self) -> Result<()> {
        for position in 0..self.weak_items.len() {
            let deadline = self.weak_items[position].deadline;
            let unknowns = self.weak_items[position].unknowns.clone();
            self.within_budget_at(deadline.item)?;
            let Some((_, ty)) =
                self.first_needed(&unknowns, |tables, id| deadline.bars(tables, id))
            else {
                continue;
            };
            let [ty] = self.describe([ty]);
            let start = format!("a weak variable of this definition is used at `{ty}`");
            return Err(match deadline.module {
                None => self.fault(deadline.item, format!("{start}, which is declared later")),
                Some(_) => self
                    .fault(deadline.item, format!("{start}, outside the module that declares both"))
                    .note("an annotation inside the module can give it that type"),
            });
        }
        Ok(())
    }

    /// A type that `is_barred`, and that the `roots` cannot be written without, with the part that
    /// applies it. A barred abbreviation is respelt as what it stands for.
    pub(super) fn first_needed(
        &mut self,
        roots: &[GraphType],
        is_barred: impl Fn(&Tables, DeclId) -> bool,
    ) -> Option<(DeclId, GraphType)> {
        let mut seen = FxHashSet::default();
        let mut pending = roots.to_vec();
        while let Some(ty) = pending.pop() {
            let ty = self.graph.find(ty);
            if !seen.insert(ty) || self.graph.is_spent() {
                continue;
            }
            if let Shape::Applied(Head::Con(id)) = self.graph.shape(ty) {
                if self.graph.tables.is_inline(id) {
                    for field in self.graph.tables.declaration(id).components.clone() {
                        pending.push(self.graph.template(field.types[0]));
                    }
                } else if is_barred(&self.graph.tables, id) && !self.graph.is_equation(id) {
                    let Some(expansion) = self.graph.unabbreviate(ty) else {
                        return Some((id, ty));
                    };
                    pending.push(expansion);
                    continue;
                }
            }
            pending.extend(self.graph.args(ty));
        }
        None
    }
}
