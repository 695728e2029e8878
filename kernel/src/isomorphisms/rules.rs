//! The two rules that witnesses need beyond those of ML.

use crate::certificate::{DeclId, Head};
use crate::shared::{
    Checked, Checker, ContextId, Expansiveness, Fault, Judgement, Set, Site, Ty, require_equal,
};

impl Checker<'_> {
    /// ```text
    /// the premises of Define, which bind each x : τ    τ splits into τ' over Γ
    /// ------------------------------------------------------------------------ SplitDefine
    /// Γ, x : gen(Γ, τ') for each x ok
    /// ```
    /// This is Di Cosmo's split-let, which generalises each component of a tuple on its own. The
    /// step's types are the `τ'`, in the order of the names' indices.
    pub fn split_define(&mut self, site: &Site) -> Checked<Judgement> {
        let mut defined = self.check_bindings(site, &[])?;
        require_equal(site.types.len(), defined.entries.len(), Fault::OperandCount)?;
        let mut pairs = Vec::new();
        for ((_, ty), &split) in defined.entries.iter_mut().zip(site.types) {
            pairs.push((*ty, split));
            *ty = split;
        }
        self.require_splits(site.context, pairs)?;
        self.conclude_definition(site, defined)
    }

    /// `τ` *splits into* `τ'` if they are products of one width whose components split, or else if
    /// `gen(Γ, τ) = gen(Γ, τ')`. So `(α → α) × (α → α)` splits into `(α → α) × (β → β)`.
    fn require_splits(&mut self, context: ContextId, mut pending: Vec<(Ty, Ty)>) -> Checked {
        let depth = self.contexts.depth(context);
        let mut seen = Set::default();
        while let Some((joined, split)) = pending.pop() {
            self.store.spend(1)?;
            if !seen.insert((joined, split)) {
                continue;
            }
            let left = self.store.get(joined);
            let right = self.store.get(split);
            let are_products = left.head == Head::Product && right.head == Head::Product;
            if are_products && left.args.len() == right.args.len() {
                pending.extend(left.args.iter().copied().zip(right.args.iter().copied()));
            } else {
                let expected = self.store.generalise(joined, depth)?;
                let found = self.store.generalise(split, depth)?;
                self.store.require_same(found, expected)?;
            }
        }
        Ok(())
    }

    /// ```text
    /// F is list or option
    /// ----------------------------- Map
    /// map : (σ → τ) → σ F → τ F
    /// ```
    /// The step's types are `σ` and `τ`. A value.
    pub fn map(&mut self, site: &Site, container: DeclId) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let from = site.types[0];
        let to = site.types[1];
        let from_container = self.store.container(container, from)?;
        let to_container = self.store.container(container, to)?;
        let function = self.store.arrow(from, to)?;
        let lifted = self.store.arrow(from_container, to_container)?;
        let ty = self.store.arrow(function, lifted)?;
        Ok(site.concludes(ty, Expansiveness::Value))
    }
}
