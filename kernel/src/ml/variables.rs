//! The rules that read the context: variables, and the names in annotations.

use crate::certificate::{AssumptionId, Count, Head, Name, System, Type, TypeId};
use crate::shared::{
    Checked, Checker, Expansiveness, Explain, Fault, Judgement, Site, Store, Summary, Ty, refuse,
    require, require_count, require_equal,
};

impl Checker<'_> {
    /// ```text
    /// x : ∀α₁…αₙ. τ is the latest x of Γ
    /// ---------------------------------- Variable
    /// Γ ⊢ x : τ[τ₁/α₁, …, τₙ/αₙ]
    /// ```
    /// The step's types are the monotypes `τᵢ`. System F has none, since its terms show every
    /// instance. Quantifiers may be left only in a system of higher rank. A value.
    pub fn variable(&mut self, site: &Site, name: Name) -> Checked<Judgement> {
        let scheme = self.contexts.look_up(site.context, name, &mut self.store)?;
        if self.system == System::F {
            require_equal(site.types.len(), 0, Fault::OperandCount)?;
        }
        self.conclude_instance_of(site, scheme)
    }

    /// ```text
    /// a : ∀α₁…αₙ. τ is an assumption
    /// ------------------------------ Assumed
    /// a : τ[τ₁/α₁, …, τₙ/αₙ]
    /// ```
    /// The step's types are the monotypes `τᵢ`. Quantifiers may be left only in a system of higher
    /// rank. A value.
    pub fn assumed(&mut self, site: &Site, assumption: AssumptionId) -> Checked<Judgement> {
        let scheme = self.assumptions[assumption.index()];
        self.conclude_instance_of(site, scheme)
    }

    fn conclude_instance_of(&mut self, site: &Site, scheme: Ty) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        let ty = self.store.instantiate(Head::FORALL, scheme, site.types)?;
        if !self.system.has_higher_rank() {
            self.store.require_monotype(ty)?;
        }
        Ok(site.concludes(ty, Expansiveness::Value))
    }

    /// ```text
    /// t means τ    e ⊳ τ
    /// ------------------ Annotate
    /// (e : t) : τ
    /// ```
    /// A value if `e` is.
    pub fn annotate(&mut self, site: &Site, written: TypeId) -> Checked<Judgement> {
        let [inner] = site.exact_premises()?;
        let ty = self.meaning_of(site, written)?;
        let expansiveness = self.require_argument(site.context, inner, ty)?;
        Ok(site.concludes(ty, expansiveness))
    }

    /// The type that a written type *means*: the context gives a type for each variable that it
    /// names, and the step's `n`th type, a monotype, stands for its `n`th `_`. The demands of any
    /// `Where` around it, such as those of `as`, must be met.
    pub fn meaning_of(&mut self, site: &Site, written: TypeId) -> Checked<Ty> {
        let written = self.written_type(written)?;
        let summary = self.store.summary(written);
        // A source can mention a variable of the context only by its name.
        require(summary.depth == 0, Fault::VariableOutOfScope).found(written)?;
        // A loose index would be captured where `TypeApply` or `Pack` puts the type under a binder.
        require(summary.loose == 0, Fault::VariableOutOfScope).found(written)?;
        let contexts = &mut self.contexts;
        let is_unresolved = |summary: Summary, _| summary.unresolved;
        let resolve = |store: &mut Store, leaf: Head, _| match leaf {
            Head::Named(name) => contexts.look_up(site.context, name, store),
            Head::Hole(number) => {
                let position = number as usize;
                let needed = Count::AtLeast(position.saturating_add(1));
                require_count(site.types.len(), needed, Fault::OperandCount)?;
                store.require_monotype(site.types[position])?;
                Ok(site.types[position])
            }
            _ => refuse(Fault::VariableOutOfScope).found(leaf),
        };
        let mut meant = self.store.rewrite(written, is_unresolved, resolve)?;
        while let Type { head: Head::Where, args: &[inner, left, right] } = self.store.get(meant) {
            self.store.spend(1)?;
            self.store.require_same(left, right)?;
            meant = inner;
        }
        Ok(meant)
    }
}
