//! What a step can conclude, and how a rule takes its premises.

use crate::*;

#[derive(Clone, Debug)]
pub enum Judgement {
    /// The context is well formed.
    Context(Ctx),
    Typing(Typing),
    Pattern(Box<Pattern>),
    Case(Case),
    Instance(Instance),
}

/// `Γ ⊢ e : σ`
#[derive(Clone, Copy, Debug)]
pub struct Typing {
    pub ctx: Ctx,
    pub term: TermId,
    pub ty: Ty,
    /// The expression is nonexpansive: no state that it creates can be reached from its result.
    pub is_value: bool,
}

/// `Γ ⊢ p : τ ⊣ Δ`
#[derive(Clone, Debug)]
pub struct Pattern {
    pub ctx: Ctx,
    pub term: TermId,
    pub ty: Ty,
    /// A second type that every matching value has: `None` matches at one and has them all.
    pub also: Ty,
    /// Sorted by name.
    pub binds: Vec<(Name, Ty)>,
    /// What it calls the types that the matched value hides.
    pub opened: Vec<Ty>,
    pub catches: bool,
}

/// `Γ ⊢ p -> e : τ ⇒ τ'`, for every choice of the variables of `from` that `Γ` lacks.
#[derive(Clone, Copy, Debug)]
pub struct Case {
    pub ctx: Ctx,
    pub term: TermId,
    pub from: Ty,
    pub to: Ty,
    pub is_value: bool,
}

/// `Γ ⊢ σ ≤ σ'`: the right is an instance of the left.
#[derive(Clone, Copy, Debug)]
pub struct Instance {
    pub ctx: Ctx,
    pub left: Ty,
    pub right: Ty,
}

/// A premise, with the part of the term that it must be about.
#[derive(Clone, Copy)]
pub(crate) struct Premise {
    pub step: StepId,
    pub about: TermId,
}

/// A step about a term, as a rule sees it.
pub(crate) struct Site<'a> {
    pub step: &'a Step,
    pub ctx: Ctx,
    pub term: TermId,
    pub premises: &'a [Premise],
    pub types: &'a [Ty],
}

impl Site<'_> {
    /// The premises of a rule for a term with exactly `N` parts.
    pub fn exactly<const N: usize>(&self) -> Checked<[Premise; N]> {
        self.premises.try_into().map_err(|_| Fault::WrongTerm)
    }

    pub fn first_and_rest(&self) -> Checked<(Premise, &[Premise])> {
        self.premises.split_first().map(|(&first, rest)| (first, rest)).ok_or(Fault::WrongTerm)
    }

    pub fn conclude(&self, ty: Ty, is_value: bool) -> Checked<Judgement> {
        Ok(Judgement::Typing(Typing { ctx: self.ctx, term: self.term, ty, is_value }))
    }
}

impl Checker<'_> {
    /// Only the steps before the current one have judgements, so none can justify itself.
    pub fn judgement(&self, step: StepId) -> Checked<&Judgement> {
        entry(&self.judgements, step.index())
    }

    pub fn context(&self, step: Option<StepId>) -> Checked<Ctx> {
        match step.map(|step| self.judgement(step)).transpose()? {
            None => Ok(Ctx::EMPTY),
            Some(&Judgement::Context(ctx)) => Ok(ctx),
            Some(_) => Err(Fault::WrongJudgement),
        }
    }

    /// A typing whose context the caller must check.
    pub fn typing_anywhere(&self, premise: Premise) -> Checked<Typing> {
        let &Judgement::Typing(typing) = self.judgement(premise.step)? else {
            return Err(Fault::WrongJudgement);
        };
        require(typing.term == premise.about, Fault::PremiseAboutOtherTerm).map(|()| typing)
    }

    pub fn typing(&self, ctx: Ctx, premise: Premise) -> Checked<Typing> {
        let typing = self.typing_anywhere(premise)?;
        require(typing.ctx == ctx, Fault::WrongContext).map(|()| typing)
    }

    /// Requires typings at one type, and tells whether all are of values.
    pub fn all_have(&mut self, ctx: Ctx, premises: &[Premise], ty: Ty) -> Checked<bool> {
        premises.iter().try_fold(true, |are_values, &premise| {
            let typing = self.typing(ctx, premise)?;
            same(typing.ty, ty, &mut self.store).map(|()| are_values && typing.is_value)
        })
    }

    pub fn pattern_step(&self, step: StepId) -> Checked<&Pattern> {
        match self.judgement(step)? {
            Judgement::Pattern(pattern) => Ok(pattern),
            _ => Err(Fault::WrongJudgement),
        }
    }

    /// A pattern whose context the caller must check.
    pub fn pattern_anywhere(&self, premise: Premise) -> Checked<&Pattern> {
        let pattern = self.pattern_step(premise.step)?;
        require(pattern.term == premise.about, Fault::PremiseAboutOtherTerm).map(|()| pattern)
    }

    pub fn pattern(&self, ctx: Ctx, premise: Premise) -> Checked<&Pattern> {
        let pattern = self.pattern_anywhere(premise)?;
        require(pattern.ctx == ctx, Fault::WrongContext).map(|()| pattern)
    }

    pub fn case_premise(&self, ctx: Ctx, premise: Premise) -> Checked<Case> {
        let &Judgement::Case(case) = self.judgement(premise.step)? else {
            return Err(Fault::WrongJudgement);
        };
        require(case.term == premise.about, Fault::PremiseAboutOtherTerm)?;
        require(case.ctx == ctx, Fault::WrongContext).map(|()| case)
    }

    /// An instance whose context the caller must check.
    pub fn instance_anywhere(&self, step: StepId) -> Checked<Instance> {
        match self.judgement(step)? {
            &Judgement::Instance(instance) => Ok(instance),
            _ => Err(Fault::WrongJudgement),
        }
    }

    pub fn instance(&self, ctx: Ctx, step: StepId) -> Checked<Instance> {
        let instance = self.instance_anywhere(step)?;
        require(instance.ctx == ctx, Fault::WrongContext).map(|()| instance)
    }
}
