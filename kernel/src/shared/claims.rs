//! The claims that tie what the steps concluded to what the certificate says.

use super::checker::Checker;
use super::context::Origin;
use super::failure::{Checked, Explain, refuse, require, require_equal};
use super::fault::Fault;
use super::handles::{ContextId, Ty};
use super::premises::Premise;
use crate::certificate::{Head, Pair, StepId, TermId, TypeId};

impl Checker<'_> {
    /// The program is well typed: the step concludes a context that is made of the definitions of
    /// its items, in order, and of nothing else.
    pub fn claim_program(&mut self, step: Option<StepId>) -> Checked {
        let last = self.context_of(step)?;
        self.store.spend(self.program.items.len())?;
        let mut context = last;
        for &item in self.program.items.iter().rev() {
            let extension = self.contexts.get(context);
            let is_item = matches!(extension.origin, Origin::Define { term, .. } if term == item);
            require(is_item, Fault::OtherProgram).expected(item).found(context)?;
            context = extension.parent;
        }
        require_equal(context, ContextId::EMPTY, Fault::OtherProgram)?;
        // Two derivations could give one reference two types.
        require(self.last_context.is_none(), Fault::ClaimedTwice)?;
        self.last_context = Some(last);
        Ok(())
    }

    /// An export `x` has the type `τ`: the step concludes `Γ, ᾱ ⊢ x : τ`, where `Γ` is the context
    /// of the claim about the program.
    pub fn claim_value(&mut self, term: TermId, ty: TypeId, step: StepId) -> Checked {
        require(self.exported.contains(&term), Fault::NotExported).found(term)?;
        let typing = self.typing_anywhere(Premise { step, about: term })?;
        let Some(last) = self.last_context else { return refuse(Fault::OtherProgram) };
        let is_after_program = self.contexts.opens(typing.context, last);
        require(is_after_program, Fault::OtherProgram).expected(last).found(typing.context)?;
        let claimed = self.written_type(ty)?;
        self.store.require_same(typing.ty, claimed).in_premise(step)
    }

    /// `θA` and `θB` are equal.
    pub fn claim_unifies(&mut self, types: &Pair, solution: &[(u32, TypeId)]) -> Checked {
        let [left, right] = self.solved(types, solution)?;
        self.store.require_same(left, right)
    }

    /// `θA` and `θB`, where `θ` puts a monotype for one of the pair's variables after another.
    pub fn solved(&mut self, types: &Pair, solution: &[(u32, TypeId)]) -> Checked<[Ty; 2]> {
        self.require_names(&types.names)?;
        let mut meanings = Vec::new();
        for (level, _) in (0..).zip(&types.names) {
            meanings.push(self.store.variable(level)?);
        }
        // Working from the last binding back visits each type once, though the result may be
        // exponential when it is written out.
        for &(level, ty) in solution.iter().rev() {
            let ty = self.proper_type(ty)?;
            self.store.require_monotype(ty)?;
            let meaning = self.store.substitute(ty, &meanings)?;
            let is_named = (level as usize) < meanings.len();
            require(is_named, Fault::VariableOutOfScope).found(Head::Var(level))?;
            meanings[level as usize] = meaning;
        }
        let left = self.proper_type(types.left)?;
        let right = self.proper_type(types.right)?;
        Ok([self.store.substitute(left, &meanings)?, self.store.substitute(right, &meanings)?])
    }
}
