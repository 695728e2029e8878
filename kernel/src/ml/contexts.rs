//! The rules that extend a context. Each is sound for any context: it is the rule that goes under
//! the new context that checks how it was made.

use crate::certificate::{Form, Name, Step, StepId};
use crate::shared::{
    Checked, Checker, Context, ContextId, Explain, Fault, INDEX_LIMIT, Judgement, Origin, Site, Ty,
    refuse, require, require_equal,
};

impl Checker<'_> {
    /// ```text
    ///       Γ ok
    /// ---------------- Fresh
    /// Γ, α₁ … αₙ ok
    /// ```
    /// The step's number is `n`.
    pub fn fresh(&mut self, parent: ContextId, step: Step) -> Checked<Judgement> {
        require_equal(step.premises.len(), 0, Fault::PremiseCount)?;
        let depth = self.contexts.depth(parent).saturating_add(step.numbers[0]);
        require(depth < INDEX_LIMIT, Fault::IndexTooLarge).found(depth as usize)?;
        let scope = self.contexts.scope(parent);
        let context = Context { parent, origin: Origin::Fresh, depth, scope, entries: [].into() };
        Ok(Judgement::Context(self.contexts.add(context)?))
    }

    /// ```text
    /// the term names 'a₁ … 'aₙ    each τᵢ is a monotype in the scope of Γ
    /// ------------------------------------------------------------------- Names
    /// Γ, 'a₁ = τ₁, …, 'aₙ = τₙ ok
    /// ```
    /// The term is a definition, a type abstraction or a `lettran`. The step's types are the `τᵢ`.
    pub fn names(&mut self, site: &Site) -> Checked<Judgement> {
        let names = match self.form(site.term) {
            Form::Define { names, .. } => names,
            Form::TypeFun(name) | Form::LetType(name, _) => std::slice::from_ref(name),
            _ => return refuse(Fault::WrongTerm).found(site.term),
        };
        require_equal(site.types.len(), names.len(), Fault::OperandCount)?;
        for &ty in site.types {
            self.store.require_monotype(ty)?;
            self.require_in_context(ty, site.context)?;
        }
        let entries = names.iter().copied().zip(site.types.iter().copied()).collect();
        self.extend(site.context, Origin::Names(site.term), entries)
    }

    /// ```text
    /// Γᵢ ⊢ pᵢ : τᵢ ⊣ Δᵢ    no name is bound twice
    /// -------------------------------------------------- Bind
    /// Γ, x : gen(Γ, τ) for each x : τ of the Δᵢ ok
    /// ```
    /// The `Γᵢ` may be any contexts: the rule that uses the conclusion checks them. The conclusion
    /// also has the equalities that the patterns show.
    pub fn bind(&mut self, parent: ContextId, step: Step) -> Checked<Judgement> {
        let mut entries = self.bound_by(step.premises.iter().copied(), None)?;
        self.generalise_entries(parent, &mut entries)?;
        for &pattern in step.premises {
            self.learn_from(pattern, parent)?;
        }
        let judgement = self.extend(parent, Origin::Bind(step.premises.into()), entries)?;
        if let Judgement::Context(inner) = judgement {
            self.contexts.set_equalities(inner, self.store.equalities.clone());
        }
        Ok(judgement)
    }

    /// All that some patterns bind, and `extra`, sorted by name. No name may come twice.
    pub fn bound_by(
        &mut self,
        patterns: impl Iterator<Item = StepId>,
        extra: Option<(Name, Ty)>,
    ) -> Checked<Vec<(Name, Ty)>> {
        let mut binds = Vec::from_iter(extra);
        for pattern in patterns {
            self.store.spend(self.pattern_of(pattern)?.binds.len())?;
            binds.extend(&self.pattern_of(pattern)?.binds);
        }
        binds.sort_unstable();
        for &[(name, _), (next, _)] in binds.array_windows() {
            require(name != next, Fault::BoundTwice).found(name)?;
        }
        Ok(binds)
    }

    /// Turns each `x : τ` into `x : gen(Γ, τ)`.
    pub(super) fn generalise_entries(
        &mut self,
        context: ContextId,
        entries: &mut [(Name, Ty)],
    ) -> Checked {
        let depth = self.contexts.depth(context);
        for (_, ty) in entries {
            *ty = self.store.generalise(*ty, depth)?;
        }
        Ok(())
    }

    /// Concludes a context with more entries than its parent, and the same type variables.
    pub fn extend(
        &mut self,
        parent: ContextId,
        origin: Origin,
        entries: Vec<(Name, Ty)>,
    ) -> Checked<Judgement> {
        let depth = self.contexts.depth(parent);
        let scope = self.contexts.scope(parent);
        let context = Context { parent, origin, depth, scope, entries: entries.into() };
        Ok(Judgement::Context(self.contexts.add(context)?))
    }
}
