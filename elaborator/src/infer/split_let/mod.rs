//! Split-let: each component of a tuple gets generalised variables of its own. A name of type
//! `('a -> 'a) * 'a list` is bound at `('a -> 'a) * 'b list`.

use super::Inference;
use super::context::BoundName;
use crate::graph::{Args, GraphType};
use rustc_hash::FxHashSet;
use typecert_kernel::{Head, StepId};
use typecert_syntax::deeper;

impl Inference<'_> {
    /// Sorts a definition's names and splits their types, which `scope` has generalised. Returns
    /// the types in that order, if any changed.
    pub(super) fn split(&mut self, scope: StepId, bound: &mut [BoundName]) -> Option<Args> {
        bound.sort_by_key(|variable| variable.name);
        let mut changed = false;
        for variable in bound.iter_mut() {
            let split = self.split_type(scope, variable.ty, &mut FxHashSet::default());
            if split != variable.ty {
                variable.ty = split;
                changed = true;
            }
        }
        if !changed {
            return None;
        }
        Some(bound.iter().map(|variable| variable.ty).collect())
    }

    /// Gives new variables to each component that shares one with a component to its left. `taken`
    /// has the variables of those to the left.
    fn split_type(
        &mut self,
        scope: StepId,
        ty: GraphType,
        taken: &mut FxHashSet<GraphType>,
    ) -> GraphType {
        if !self.graph.is_generic(ty) || self.graph.is_spent() {
            return ty;
        }
        if let Some(components) = self.graph.args_under(ty, Head::Product) {
            let mut split = Args::with_capacity(components.len());
            deeper(|| {
                for &component in &components {
                    split.push(self.split_type(scope, component, taken));
                }
            });
            return if split == components { ty } else { self.graph.make(Head::Product, &split) };
        }
        let variables = self.graph.scheme(ty).variables;
        if !variables.iter().any(|variable| taken.contains(variable)) {
            taken.extend(variables);
            return ty;
        }
        let mut renamed = Args::with_capacity(variables.len());
        for _ in &variables {
            let index = self.steps.widen(scope);
            renamed.push(self.graph.generic(scope, index));
        }
        self.graph.replace(ty, &variables, &renamed)
    }
}
