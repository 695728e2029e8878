//! Rules that extend the context, and rules that read it.

use crate::*;

impl Checker<'_> {
    fn extend(
        &mut self,
        parent: Ctx,
        origin: Origin,
        entries: Vec<(Name, Ty)>,
    ) -> Checked<Judgement> {
        let context =
            Context { parent, origin, depth: self.contexts.depth(parent), entries: entries.into() };
        self.contexts.add(context).map(Judgement::Context)
    }

    pub fn fresh(&mut self, parent: Ctx, step: &Step) -> Checked<Judgement> {
        require(step.premises.is_empty(), Fault::PremiseCount)?;
        let depth = self.contexts.depth(parent).saturating_add(step.numbers[0]);
        require(depth < INDEX_LIMIT, Fault::IndexTooLarge)?;
        let context = Context { parent, origin: Origin::Fresh, depth, entries: [].into() };
        self.contexts.add(context).map(Judgement::Context)
    }

    pub fn names(&mut self, at: &Site, form: &Form) -> Checked<Judgement> {
        let names = match form {
            Form::Define { names, .. } => names,
            Form::TypeFun(name) | Form::LetType(name, _) => std::slice::from_ref(name),
            _ => return Err(Fault::WrongTerm),
        };
        require(at.types.len() == names.len(), Fault::OperandCount)?;
        for &ty in at.types {
            self.store.in_scope(self.store.monotype(ty)?, self.contexts.depth(at.ctx))?;
        }
        let entries = names.iter().copied().zip(at.types.iter().copied()).collect();
        self.extend(at.ctx, Origin::Names(at.term), entries)
    }

    /// The rule that uses this context checks where its patterns were typed.
    pub fn bind(&mut self, parent: Ctx, step: &Step) -> Checked<Judgement> {
        let entries = self.bound_by(step.premises.iter().copied(), None)?;
        let entries = self.schemes(parent, entries)?;
        self.extend(parent, Origin::Bind(step.premises.clone()), entries)
    }

    /// Generalises what patterns bind over the type variables that `ctx` lacks.
    fn schemes(&mut self, ctx: Ctx, mut entries: Vec<(Name, Ty)>) -> Checked<Vec<(Name, Ty)>> {
        for (_, ty) in &mut entries {
            *ty = self.store.generalise(*ty, self.contexts.depth(ctx))?;
        }
        Ok(entries)
    }

    pub fn define(&mut self, at: &Site, recursive: bool, names: &[Name]) -> Checked<Judgement> {
        let (&[first, ..], (bindings, [])) = (at.premises, at.premises.as_chunks::<2>()) else {
            return Err(Fault::WrongTerm);
        };
        let inner = self.pattern_anywhere(first)?.ctx;
        let opened = match names {
            [] => inner,
            _ => self.contexts.leave(inner, &Origin::Names(at.term))?,
        };
        require(self.contexts.opens(at.ctx, opened), Fault::WrongContext)?;
        let allowed = opened == at.ctx || self.program.system.has_implicit_polymorphism();
        require(allowed, Fault::MonomorphicSystem)?;
        let patterns: Box<[StepId]> = bindings.iter().map(|[pattern, _]| pattern.step).collect();
        let right_ctx = self.typing_anywhere(bindings[0][1])?.ctx;
        let before_recursion = match recursive {
            true => self.contexts.leave(right_ctx, &Origin::Bind(patterns.clone()))?,
            false => right_ctx,
        };
        require(before_recursion == inner, Fault::WrongContext)?;
        let mut are_values = true;
        for &[left, right] in bindings {
            require(!recursive || self.is_variable(left.about)?, Fault::RecursivePattern)?;
            require(self.pattern(inner, left)?.opened.is_empty(), Fault::NotFresh)?;
            let ty = if recursive { self.guessed(left)? } else { self.pattern(inner, left)?.ty };
            let is_value = self.argument(right_ctx, right, ty)?;
            self.may_generalise(ty, is_value, self.contexts.depth(at.ctx))?;
            are_values &= is_value;
        }
        let mut entries = self.bound_by(patterns.iter().copied(), None)?;
        if at.step.rule == Rule::SplitDefine {
            self.split_entries(at, &mut entries)?;
        }
        let entries = self.schemes(at.ctx, entries)?;
        let origin =
            Origin::Define { term: at.term, is_value: are_values, generalises: opened != at.ctx };
        self.extend(at.ctx, origin, entries)
    }

    /// A variable, under any number of annotations.
    fn is_variable(&mut self, mut pattern: TermId) -> Checked<bool> {
        while let (Form::Annotate(_), [inner]) = (self.form(pattern), self.parts(pattern)) {
            self.store.spend(1)?;
            pattern = *inner;
        }
        Ok(matches!(self.form(pattern), Form::Variable(_)))
    }

    pub fn let_in(&mut self, at: &Site) -> Checked<Judgement> {
        let [definition, body] = at.exactly()?;
        let inner = self.context(Some(definition.step))?;
        let context = self.contexts.get(inner);
        let Origin::Define { term, is_value, generalises } = context.origin else {
            return Err(Fault::WrongJudgement);
        };
        require(term == definition.about, Fault::PremiseAboutOtherTerm)?;
        require(context.parent == at.ctx, Fault::WrongContext)?;
        require(
            !generalises || self.program.system.has_local_polymorphism(),
            Fault::MonomorphicSystem,
        )?;
        let body = self.typing(inner, body)?;
        at.conclude(body.ty, is_value && body.is_value)
    }

    pub fn generalise(&mut self, at: &Site) -> Checked<Judgement> {
        let [premise] = at.exactly()?;
        let typing = self.typing_anywhere(premise)?;
        require(self.contexts.opens(at.ctx, typing.ctx), Fault::WrongContext)?;
        let depth = self.contexts.depth(at.ctx);
        self.may_generalise(typing.ty, typing.is_value, depth)?;
        let scheme = match *at.types {
            [] => self.store.generalise(typing.ty, depth)?,
            _ => self.introduce(at.types[0], at.ctx, (typing.ctx, typing.ty))?,
        };
        at.conclude(scheme, typing.is_value)
    }

    pub fn variable(&mut self, at: &Site, name: Name) -> Checked<Judgement> {
        let scheme = self.contexts.lookup(at.ctx, name, &mut self.store)?;
        require(self.program.system != System::F || at.types.is_empty(), Fault::OperandCount)?;
        self.named_value(at, scheme)
    }

    pub fn assumed(&mut self, at: &Site, id: AssumptionId) -> Checked<Judgement> {
        self.named_value(at, self.assumptions[id.index()])
    }

    fn named_value(&mut self, at: &Site, scheme: Ty) -> Checked<Judgement> {
        let [] = at.exactly()?;
        let ty = self.store.instantiate(Head::FORALL, scheme, at.types)?;
        let keeps_quantifiers = self.program.system.quantifies_under(Head::ARROW);
        at.conclude(if keeps_quantifiers { ty } else { self.store.monotype(ty)? }, true)
    }

    pub fn annotate(&mut self, at: &Site, written: TypeId) -> Checked<Judgement> {
        let [premise] = at.exactly()?;
        let ty = self.annotation(at, written)?;
        at.conclude(ty, self.argument(at.ctx, premise, ty)?)
    }

    /// The type that an annotation means: the context gives its names, and the step its holes.
    pub fn annotation(&mut self, at: &Site, written: TypeId) -> Checked<Ty> {
        let (written, contexts) = (self.ty(written)?, &mut self.contexts);
        // A loose index would be captured where `TypeApply` or `Pack` puts the type under a binder.
        let Summary { depth, loose, .. } = self.store.summary(written);
        require(depth == 0 && loose == 0, Fault::VariableOutOfScope)?;
        let meaning = |store: &mut Store, head: Head, _: u32| match head {
            Head::Named(name) => contexts.lookup(at.ctx, name, store),
            Head::Hole(n) => store.monotype(*at.types.get(n as usize).ok_or(Fault::OperandCount)?),
            _ => Err(Fault::VariableOutOfScope),
        };
        self.store.rewrite(written, |summary, _| summary.unresolved, meaning)
    }
}
