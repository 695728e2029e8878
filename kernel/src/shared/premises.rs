//! How a rule takes its premises. Each way requires the premise to be of the right kind, about the
//! right term and, unless its name ends in `anywhere`, in the given context.

use super::checker::Checker;
use super::failure::{Checked, Explain, entry, refuse, require_equal};
use super::fault::Fault;
use super::handles::{ContextId, Expansiveness, JudgementKind, Ty};
use super::judgement::{Case, Instance, Judgement, ModuleTyping, Pattern, Typing};
use crate::certificate::{Count, Step, StepId, TermId};

/// An earlier step, with the term that it must be about.
#[derive(Clone, Copy)]
pub(crate) struct Premise {
    pub step: StepId,
    pub about: TermId,
}

impl Premise {
    pub fn require_about(self, found: TermId) -> Checked {
        require_equal(found, self.about, Fault::PremiseAboutOtherTerm).in_premise(self.step)
    }
}

/// A step about a term, as a rule sees it.
pub(crate) struct Site<'a> {
    pub step: Step<'a>,
    /// The `Γ` of the conclusion.
    pub context: ContextId,
    /// The term of the conclusion.
    pub term: TermId,
    /// One for each part of the term, in order, unless the rule says otherwise.
    pub premises: &'a [Premise],
    /// The step's types, checked. There are as many as the table of rules allows.
    pub types: &'a [Ty],
}

impl Site<'_> {
    /// The premises of a rule for a term with just so many parts.
    pub fn exact_premises<const COUNT: usize>(&self) -> Checked<[Premise; COUNT]> {
        match self.premises.try_into() {
            Ok(premises) => Ok(premises),
            Err(_) => self.wrong_parts(Count::Exactly(COUNT)),
        }
    }

    /// The premises of a rule for a term with at least one part.
    pub fn first_and_rest(&self) -> Checked<(Premise, &[Premise])> {
        match self.premises {
            [first, rest @ ..] => Ok((*first, rest)),
            [] => self.wrong_parts(Count::AtLeast(1)),
        }
    }

    /// Refuses the term for the number of its parts.
    pub fn wrong_parts<Value>(&self, expected: Count) -> Checked<Value> {
        refuse(Fault::WrongTerm).expected(expected).found(self.premises.len())
    }

    /// `Γ ⊢ e : τ`, for the step's context and term.
    pub fn concludes(&self, ty: Ty, expansiveness: Expansiveness) -> Judgement {
        Judgement::Typing(Typing { context: self.context, term: self.term, ty, expansiveness })
    }
}

fn wrong_kind<Value>(step: StepId, found: &Judgement, expected: JudgementKind) -> Checked<Value> {
    refuse(Fault::WrongJudgement).expected(expected).found(found.kind()).in_premise(step)
}

impl Checker<'_> {
    /// Only the steps before the current one have judgements, so none can justify itself.
    fn judgement(&self, step: StepId) -> Checked<&Judgement> {
        entry(&self.judgements, step.index())
    }

    /// The context that a step concludes. No step means the empty one.
    pub fn context_of(&self, step: Option<StepId>) -> Checked<ContextId> {
        let Some(step) = step else { return Ok(ContextId::EMPTY) };
        match self.judgement(step)? {
            &Judgement::Context(context) => Ok(context),
            other => wrong_kind(step, other, JudgementKind::Context),
        }
    }

    /// The typing that a step concludes, of whatever term and in whatever context.
    pub fn typing_of(&self, step: StepId) -> Checked<Typing> {
        match self.judgement(step)? {
            &Judgement::Typing(typing) => Ok(typing),
            other => wrong_kind(step, other, JudgementKind::Typing),
        }
    }

    pub fn typing_anywhere(&self, premise: Premise) -> Checked<Typing> {
        let typing = self.typing_of(premise.step)?;
        premise.require_about(typing.term)?;
        Ok(typing)
    }

    /// `Γ ⊢ e : τ`, for any `τ`.
    pub fn typing(&self, context: ContextId, premise: Premise) -> Checked<Typing> {
        let typing = self.typing_anywhere(premise)?;
        require_equal(typing.context, context, Fault::WrongContext).in_premise(premise.step)?;
        Ok(typing)
    }

    /// `Γ ⊢ e : τ`, for this `τ`. Tells whether `e` is a value.
    pub fn require_type(
        &mut self,
        context: ContextId,
        premise: Premise,
        expected: Ty,
    ) -> Checked<Expansiveness> {
        let typing = self.typing(context, premise)?;
        self.store.require_same(typing.ty, expected).in_premise(premise.step)?;
        Ok(typing.expansiveness)
    }

    /// `Γ ⊢ eᵢ : τ` for each `i`. Tells whether all are values.
    pub fn require_all_of_type(
        &mut self,
        context: ContextId,
        premises: &[Premise],
        expected: Ty,
    ) -> Checked<Expansiveness> {
        let mut all = Expansiveness::Value;
        for &premise in premises {
            let one = self.require_type(context, premise, expected)?;
            all = all.join(one);
        }
        Ok(all)
    }

    /// The pattern that a step concludes, whichever it is and in whatever context.
    pub fn pattern_of(&self, step: StepId) -> Checked<&Pattern> {
        match self.judgement(step)? {
            Judgement::Pattern(pattern) => Ok(pattern),
            other => wrong_kind(step, other, JudgementKind::Pattern),
        }
    }

    pub fn pattern_anywhere(&self, premise: Premise) -> Checked<&Pattern> {
        let pattern = self.pattern_of(premise.step)?;
        premise.require_about(pattern.term)?;
        Ok(pattern)
    }

    /// `Γ ⊢ p : τ / τ' ⊣ Δ`
    pub fn pattern(&self, context: ContextId, premise: Premise) -> Checked<&Pattern> {
        let pattern = self.pattern_anywhere(premise)?;
        require_equal(pattern.context, context, Fault::WrongContext).in_premise(premise.step)?;
        Ok(pattern)
    }

    /// `Γ ⊢ c : τ ⇒ τ'`
    pub fn typed_case(&self, context: ContextId, premise: Premise) -> Checked<Case> {
        let case = match self.judgement(premise.step)? {
            &Judgement::Case(case) => case,
            other => return wrong_kind(premise.step, other, JudgementKind::Case),
        };
        premise.require_about(case.term)?;
        require_equal(case.context, context, Fault::WrongContext).in_premise(premise.step)?;
        Ok(case)
    }

    pub fn instance_anywhere(&self, step: StepId) -> Checked<Instance> {
        match self.judgement(step)? {
            &Judgement::Instance(instance) => Ok(instance),
            other => wrong_kind(step, other, JudgementKind::Instance),
        }
    }

    /// `Γ ⊢ σ ≤ σ'`
    pub fn instance(&self, context: ContextId, step: StepId) -> Checked<Instance> {
        let instance = self.instance_anywhere(step)?;
        require_equal(instance.context, context, Fault::WrongContext).in_premise(step)?;
        Ok(instance)
    }

    /// `Γ ⊢ E : M`, in whatever context.
    pub fn module_typing(&self, premise: Premise) -> Checked<ModuleTyping> {
        let typing = match self.judgement(premise.step)? {
            &Judgement::Module(typing) => typing,
            other => return wrong_kind(premise.step, other, JudgementKind::Module),
        };
        premise.require_about(typing.term)?;
        Ok(typing)
    }

    /// The `ᾱ` of a context that must be `Γ, ᾱ`, in order.
    pub fn new_variables(&mut self, inner: ContextId, outer: ContextId) -> Checked<Vec<Ty>> {
        self.contexts.require_opens(inner, outer)?;
        let mut variables = Vec::new();
        for level in self.contexts.depth(outer)..self.contexts.depth(inner) {
            variables.push(self.store.variable(level)?);
        }
        Ok(variables)
    }
}
