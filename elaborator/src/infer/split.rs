//! Split-let: each component of a tuple gets generalised variables of its own.

use super::Inference;
use super::patterns::Bound;
use crate::graph::{Args, T};
use rustc_hash::FxHashSet;
use typecert_kernel::{Head, StepId};
use typecert_syntax::deeper;

impl Inference<'_> {
    /// Splits the types of a definition's variables, and returns them by name if any changed.
    pub(super) fn split(&mut self, scope: StepId, bound: &mut [Bound]) -> Option<Args> {
        let mut changed = false;
        bound.sort_by_key(|variable| variable.name);
        for variable in bound.iter_mut() {
            let split = self.split_type(scope, variable.ty, &mut FxHashSet::default());
            changed |= std::mem::replace(&mut variable.ty, split) != split;
        }
        changed.then(|| bound.iter().map(|variable| variable.ty).collect())
    }

    /// `taken` has the variables of the components to the left.
    fn split_type(&mut self, scope: StepId, ty: T, taken: &mut FxHashSet<T>) -> T {
        if !self.graph.is_generic(ty) || self.graph.is_spent() {
            return ty;
        }
        if let Some(components) = self.graph.parts(ty, Head::Product) {
            let split: Args = deeper(|| {
                components.iter().map(|&part| self.split_type(scope, part, taken)).collect()
            });
            return if split == components { ty } else { self.graph.make(Head::Product, &split) };
        }
        let variables = self.graph.scheme(ty).variables;
        if variables.iter().all(|variable| !taken.contains(variable)) {
            taken.extend(variables);
            return ty;
        }
        let renamed: Args =
            variables.iter().map(|_| self.graph.generic(scope, self.steps.widen(scope))).collect();
        self.graph.replace(ty, &variables, &renamed)
    }
}
