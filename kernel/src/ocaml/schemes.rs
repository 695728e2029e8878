//! Values that have only the body of a written scheme: those of definitions, and those of fields.

use crate::certificate::{Head, System, Variance};
use crate::shared::{
    Checked, Checker, ContextId, Expansiveness, Explain, Fault, Premise, Set, Ty, refuse, require,
};

impl Checker<'_> {
    /// ```text
    /// Γ, ᾱ ⊢ e : τ[β̄/γ̄]    the β̄ are distinct, among the ᾱ, and not free in ∀γ̄. τ
    /// ---------------------------------------------------------------------------
    /// e serves for a pattern of type ∀γ̄. τ, in a definition over Γ
    /// ```
    /// The type that a value of a definition must have, given that of its pattern. If the value has
    /// no scheme itself, the `β̄` are taken from the front of `variables`.
    ///
    /// Unlike those of `Generalise`, the `β̄` may occur in the definition's other types and in the
    /// meanings of its names. That is sound because the definition generalises them all at once.
    pub fn type_for_value(
        &mut self,
        outside: ContextId,
        of_pattern: Ty,
        value: Premise,
        variables: &mut &[Ty],
    ) -> Checked<Ty> {
        if variables.is_empty() || self.store.get(of_pattern).head != Head::FORALL {
            return Ok(of_pattern);
        }
        let of_value = self.typing_anywhere(value)?.ty;
        if self.store.get(of_value).head == Head::FORALL {
            return Ok(of_pattern);
        }
        let count = self.quantifier_count(of_pattern)?;
        let Some(own_variables) = variables.split_off(..count) else {
            return refuse(Fault::OperandCount).expected(count).found(variables.len());
        };
        self.require_new_variables(outside, of_pattern, own_variables)?;
        self.store.instantiate(Head::FORALL, of_pattern, own_variables)
    }

    /// ```text
    /// Γ, ᾱ ⊢ e ⊳ τ    e : τ may be generalised over Γ
    /// -----------------------------------------------
    /// e serves for a field of type ∀ᾱ. τ, in Γ
    /// ```
    /// Otherwise the premise is `Γ ⊢ e ⊳ σ`, for the field's type `σ`. `Generalise` cannot do this,
    /// since a function that must drop parameters to have a type does not itself have it.
    pub fn require_field_value(
        &mut self,
        context: ContextId,
        value: Premise,
        field: Ty,
    ) -> Checked<Expansiveness> {
        let inner = self.typing_anywhere(value)?.context;
        let is_polymorphic = self.store.get(field).head == Head::FORALL;
        if inner == context || !is_polymorphic || self.system != System::Ocaml {
            return self.require_argument(context, value, field);
        }
        let variables = self.new_variables(inner, context).in_premise(value.step)?;
        let body = self.store.instantiate(Head::FORALL, field, &variables)?;
        let expansiveness = self.require_argument(inner, value, body)?;
        self.require_generalisable(context, body, expansiveness).in_premise(value.step)?;
        Ok(expansiveness)
    }

    fn quantifier_count(&mut self, mut scheme: Ty) -> Checked<usize> {
        let mut count = 0;
        while self.store.get(scheme).head == Head::FORALL {
            self.store.spend(1)?;
            scheme = self.store.get(scheme).args[0];
            count += 1;
        }
        Ok(count)
    }

    /// Requires distinct variables, which neither the context nor the scheme has.
    fn require_new_variables(&mut self, outside: ContextId, scheme: Ty, types: &[Ty]) -> Checked {
        let depth = self.contexts.depth(outside);
        let free = self.occurrences(scheme, Variance::BOTH, depth, Variance::then)?;
        let mut taken: Set<u32> = free.iter().map(|occurrence| occurrence.level).collect();
        for &ty in types {
            let Head::Var(level) = self.store.get(ty).head else {
                return refuse(Fault::NotFresh).found(ty);
            };
            require(level >= depth, Fault::NotFresh).found(ty)?;
            require(taken.insert(level), Fault::NotFresh).found(ty)?;
        }
        Ok(())
    }
}
