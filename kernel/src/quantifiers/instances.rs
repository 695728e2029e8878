//! Quantifiers that terms do not show: generalisation, and the instance relation of Figure 2 of
//! Odersky and Läufer's *Putting type annotations to work*.

use crate::certificate::{Head, Pair, Step, StepId, TypeId};
use crate::shared::{
    Checked, Checker, ContextId, Explain, Fault, Instance, Judgement, Site, Ty, refuse,
};

/// The premises of a rule that has no term.
fn exact_premises<const COUNT: usize>(step: Step) -> Checked<[StepId; COUNT]> {
    match (*step.premises).try_into() {
        Ok(premises) => Ok(premises),
        Err(_) => refuse(Fault::PremiseCount).expected(COUNT).found(step.premises.len()),
    }
}

impl Checker<'_> {
    /// ```text
    /// Γ, ᾱ ⊢ e : τ    e : τ may be generalised over Γ
    /// ----------------------------------------------- Generalise
    /// Γ ⊢ e : gen(Γ, τ)
    /// ```
    /// The step may give the type `∀ᾱ. τ` to conclude, so that it can quantify a variable that `τ`
    /// does not mention. A value if the premise is.
    pub fn generalise(&mut self, site: &Site) -> Checked<Judgement> {
        let [premise] = site.exact_premises()?;
        let typing = self.typing_anywhere(premise)?;
        self.contexts.require_opens(typing.context, site.context).in_premise(premise.step)?;
        self.require_generalisable(site.context, typing.ty, typing.expansiveness)?;
        let scheme = match site.types.first() {
            None => self.store.generalise(typing.ty, self.contexts.depth(site.context))?,
            Some(&scheme) => {
                let variables = self.new_variables(typing.context, site.context)?;
                let body = self.store.instantiate(Head::FORALL, scheme, &variables)?;
                self.store.require_same(typing.ty, body).in_premise(premise.step)?;
                scheme
            }
        };
        Ok(site.concludes(scheme, typing.expansiveness))
    }

    /// ```text
    /// e : σ    σ ≤ σ'
    /// --------------- Subsume
    /// e : σ'
    /// ```
    /// A value if the first premise is.
    pub fn subsume(&mut self, site: &Site) -> Checked<Judgement> {
        let [typing, instance] = site.exact_premises()?;
        let instance = self.instance(site.context, instance.step)?;
        let expansiveness = self.require_type(site.context, typing, instance.left)?;
        Ok(site.concludes(instance.right, expansiveness))
    }

    /// ```text
    /// ----- InstSame
    /// σ ≤ σ
    /// ```
    /// The step's type is `σ`.
    pub fn instance_same(
        &mut self,
        context: ContextId,
        step: Step,
        types: &[Ty],
    ) -> Checked<Judgement> {
        let [] = exact_premises(step)?;
        Ok(Judgement::Instance(Instance { context, left: types[0], right: types[0] }))
    }

    /// ```text
    /// σ₁' ≤ σ₁    σ₂ ≤ σ₂'
    /// --------------------- InstArrow
    /// σ₁ → σ₂ ≤ σ₁' → σ₂'
    /// ```
    pub fn instance_arrow(&mut self, context: ContextId, step: Step) -> Checked<Judgement> {
        let [parameters, results] = exact_premises(step)?;
        let parameters = self.instance(context, parameters)?;
        let results = self.instance(context, results)?;
        let left = self.store.arrow(parameters.right, results.left)?;
        let right = self.store.arrow(parameters.left, results.right)?;
        Ok(Judgement::Instance(Instance { context, left, right }))
    }

    /// ```text
    /// σ[τ̄/ᾱ] ≤ σ'
    /// ------------ InstLeft
    /// ∀ᾱ. σ ≤ σ'
    /// ```
    /// The step's types are `∀ᾱ. σ`, and then the monotypes `τ̄`.
    pub fn instance_left(
        &mut self,
        context: ContextId,
        step: Step,
        types: &[Ty],
    ) -> Checked<Judgement> {
        let [premise] = exact_premises(step)?;
        let instance = self.instance(context, premise)?;
        let scheme = types[0];
        let body = self.store.instantiate(Head::FORALL, scheme, &types[1..])?;
        self.store.require_same(instance.left, body).in_premise(premise)?;
        Ok(Judgement::Instance(Instance { context, left: scheme, right: instance.right }))
    }

    /// ```text
    /// Γ, ᾱ ⊢ σ ≤ σ'
    /// --------------- InstRight
    /// Γ ⊢ σ ≤ ∀ᾱ. σ'
    /// ```
    /// The step's type is `∀ᾱ. σ'`. No `ᾱ` is free in `σ`, since the conclusion's scope is checked.
    pub fn instance_right(
        &mut self,
        context: ContextId,
        step: Step,
        types: &[Ty],
    ) -> Checked<Judgement> {
        let [premise] = exact_premises(step)?;
        let instance = self.instance_anywhere(premise)?;
        let scheme = types[0];
        let variables = self.new_variables(instance.context, context).in_premise(premise)?;
        let body = self.store.instantiate(Head::FORALL, scheme, &variables)?;
        self.store.require_same(instance.right, body).in_premise(premise)?;
        Ok(Judgement::Instance(Instance { context, left: instance.left, right: scheme }))
    }

    /// The claim that `B` is an instance of `A` after the substitution `θ`: the step concludes
    /// `θA ≤ θB`, in any context that has no equalities.
    pub fn claim_instance(
        &mut self,
        types: &Pair,
        solution: &[(u32, TypeId)],
        step: StepId,
    ) -> Checked {
        let [left, right] = self.solved(types, solution)?;
        let instance = self.instance_anywhere(step)?;
        self.contexts.require_no_equalities(instance.context).in_premise(step)?;
        self.store.require_same(instance.left, left).in_premise(step)?;
        self.store.require_same(instance.right, right).in_premise(step)
    }
}
