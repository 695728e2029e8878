//! The claims that tie what the steps concluded to what the certificate says.

use super::checker::Checker;

use super::failure::{Checked, Explain, refuse, require};
use super::fault::Fault;
use super::handles::Ty;
use super::premises::Premise;
use crate::certificate::{Head, Pair, StepId, TermId, TypeId};

impl Checker<'_> {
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
