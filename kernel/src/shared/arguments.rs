//! The premise `e ⊳ τ`: an expression is passed where a type is expected.
//!
//! Only OCaml has optional parameters, so in every other system this is just `e : τ`.

use super::checker::Checker;
use super::failure::{Checked, Explain};
use super::handles::{ContextId, Expansiveness, Ty};
use super::premises::Premise;
use crate::certificate::{Head, Label};

impl Checker<'_> {
    /// `Γ ⊢ e ⊳ τ`. As in OCaml, a function loses its leading optional parameters where a plain
    /// function is expected. Tells whether `e` is a value.
    pub fn require_argument(
        &mut self,
        context: ContextId,
        premise: Premise,
        expected: Ty,
    ) -> Checked<Expansiveness> {
        let typing = self.typing(context, premise)?;
        let expects_plain_function = self.store.head(expected)? == Head::ARROW;
        let passed =
            if expects_plain_function { self.without_optionals(typing.ty)? } else { typing.ty };
        self.store.require_same(passed, expected).in_premise(premise.step)?;
        Ok(typing.expansiveness)
    }

    /// The `τ` of `?l₁:τ₁ → … → ?lₙ:τₙ → τ`, with as many optional parameters as there are.
    pub fn without_optionals(&mut self, mut ty: Ty) -> Checked<Ty> {
        while let head @ Head::Arrow(Label::Optional(_)) = self.store.head(ty)? {
            [_, ty] = self.store.split(ty, head)?;
            self.store.spend(1)?;
        }
        Ok(ty)
    }
}
