//! Functions, application and cases.

use crate::*;

impl Checker<'_> {
    /// Given the context under a pattern, returns the context outside it and the type matched.
    /// The pattern may have been typed under new type variables: for the types that it opens, or
    /// for `Bind` to generalise.
    pub fn leave_pattern(&mut self, inner: Ctx, premise: Premise) -> Checked<(Ctx, Ty)> {
        let under = self.contexts.leave(inner, &Origin::Bind([premise.step].into()))?;
        let (&Pattern { ctx, ref opened, .. }, system) =
            (self.pattern_anywhere(premise)?, self.program.system);
        require(self.contexts.opens(under, ctx), Fault::WrongContext)?;
        require(ctx == under || system.has_polymorphic_patterns(), Fault::MonomorphicSystem)?;
        let (opened, ty) = (opened.clone(), self.guessed(premise)?);
        if opened.is_empty() {
            return Ok((under, ty));
        }
        let outer = self.contexts.leave(under, &Origin::Fresh)?;
        let new = self.new_variables(outer, under)?;
        require(
            opened.len() == new.len() && Set::from_iter(opened) == Set::from_iter(new),
            Fault::NotFresh,
        )?;
        Ok((outer, self.store.in_scope(ty, self.contexts.depth(outer))?))
    }

    /// The type of a pattern that is known before its value is. Only an annotation gives it a scheme.
    pub fn guessed(&self, premise: Premise) -> Checked<Ty> {
        let ty = self.pattern_anywhere(premise)?.ty;
        if let Form::Annotate(_) = self.form(premise.about) {
            Ok(ty)
        } else {
            self.store.monotype(ty)
        }
    }

    pub fn fun(&mut self, at: &Site) -> Checked<Judgement> {
        let [parameters @ .., body] = at.premises else { return Err(Fault::WrongTerm) };
        require(!parameters.is_empty(), Fault::WrongTerm)?;
        let body = self.typing_anywhere(*body)?;
        let (mut ctx, mut ty) = (body.ctx, body.ty);
        for &parameter in parameters.iter().rev() {
            let (outer, from) = self.leave_pattern(ctx, parameter)?;
            (ctx, ty) = (outer, self.store.arrow(from, ty)?);
        }
        require(ctx == at.ctx, Fault::WrongContext)?;
        at.conclude(ty, true)
    }

    pub fn case(&mut self, at: &Site) -> Checked<Judgement> {
        let (&[pattern, body] | &[pattern, _, body]) = at.premises else {
            return Err(Fault::WrongTerm);
        };
        let body = self.typing_anywhere(body)?;
        let (outer, from) = self.leave_pattern(body.ctx, pattern)?;
        require(outer == at.ctx, Fault::WrongContext)?;
        let guards = &at.premises[1..at.premises.len() - 1];
        let guard_is_value = self.conditions(body.ctx, guards)?;
        let is_value = guard_is_value && body.is_value && !self.pattern_anywhere(pattern)?.catches;
        Ok(Judgement::Case(Case { ctx: at.ctx, term: at.term, from, to: body.ty, is_value }))
    }

    /// One or more cases that agree on both types, taken together.
    pub fn cases(&mut self, ctx: Ctx, premises: &[Premise]) -> Checked<Case> {
        let (&first, rest) = premises.split_first().ok_or(Fault::WrongTerm)?;
        rest.iter().try_fold(self.case_premise(ctx, first)?, |all, &premise| {
            let case = self.case_premise(ctx, premise)?;
            same(case.from, all.from, &mut self.store).and(same(
                case.to,
                all.to,
                &mut self.store,
            ))?;
            Ok(Case { is_value: all.is_value && case.is_value, ..all })
        })
    }

    pub fn function(&mut self, at: &Site) -> Checked<Judgement> {
        let cases = self.cases(at.ctx, at.premises)?;
        at.conclude(self.store.arrow(cases.from, cases.to)?, true)
    }

    pub fn match_with(&mut self, at: &Site) -> Checked<Judgement> {
        let (subject, cases) = at.first_and_rest()?;
        let (subject, cases) = (self.typing(at.ctx, subject)?, self.cases(at.ctx, cases)?);
        same(
            self.store.instantiate(Head::FORALL, subject.ty, at.types)?,
            cases.from,
            &mut self.store,
        )?;
        at.conclude(cases.to, subject.is_value && cases.is_value)
    }

    pub fn apply(&mut self, at: &Site) -> Checked<Judgement> {
        let (function, arguments) = at.first_and_rest()?;
        require(!arguments.is_empty(), Fault::WrongTerm)?;
        let mut ty = self.typing(at.ctx, function)?.ty;
        let mut is_value = arguments.len() == 1
            && matches!(self.form(function.about),
                Form::Assumed(id) if self.program.assumptions[id.index()].raises);
        for &argument in arguments {
            let required = self.without_optionals(ty)?;
            let [from, to] = self.store.split(required, Head::ARROW)?;
            is_value &= self.argument(at.ctx, argument, from)?;
            ty = to;
        }
        at.conclude(ty, is_value)
    }

    /// Requires a typing at `expected`, and tells whether it is of a value. As in OCaml, a function
    /// loses its leading optional parameters where a plain function is expected.
    pub fn argument(&mut self, ctx: Ctx, premise: Premise, expected: Ty) -> Checked<bool> {
        let typing = self.typing(ctx, premise)?;
        let plain = self.store.get(expected).head == Head::ARROW;
        let given = if plain { self.without_optionals(typing.ty)? } else { typing.ty };
        same(given, expected, &mut self.store).map(|()| typing.is_value)
    }

    pub fn without_optionals(&mut self, mut ty: Ty) -> Checked<Ty> {
        while let Type { head: Head::Arrow(Label::Optional(_)), args } = self.store.get(ty) {
            ty = args[1];
            self.store.spend(1)?;
        }
        Ok(ty)
    }
}
