//! Functions, application and cases.

use crate::certificate::{Count, Form, Head, TermId};
use crate::shared::{
    Case, Checked, Checker, ContextId, Expansiveness, Explain, Fault, Judgement, Premise, Set,
    Site, Ty, refuse, require, require_equal,
};

/// The `Γ` and the `τ` of a context `Γ + (p : τ)`.
pub(crate) struct Outside {
    pub context: ContextId,
    pub matched: Ty,
}

impl Checker<'_> {
    /// Requires a context to be `Γ + (p : τ)`, where the premise is that of `p`.
    ///
    /// - `Bind` made the context from this premise alone, over `Γ`.
    /// - `p` was typed in `Γ`. In OCaml it may have been typed in `Γ, ᾱ`, and then `Bind` has
    ///   generalised its variables over `ᾱ`.
    /// - `τ` is a monotype, unless `p` is an annotation or the system is impredicative.
    /// - If `p` opens hidden types, then `Γ, β̄` stands for `Γ` above. The opened types are the `β̄`,
    ///   each once, and `τ` mentions none of them.
    pub fn leave_pattern(&mut self, inner: ContextId, premise: Premise) -> Checked<Outside> {
        let before_binding = self.contexts.leave_bind(inner, &[premise.step])?;
        let pattern = self.pattern_anywhere(premise)?;
        self.contexts.require_opens(pattern.context, before_binding).in_premise(premise.step)?;
        if pattern.context != before_binding {
            let is_allowed = self.system.has_polymorphic_patterns();
            require(is_allowed, Fault::MonomorphicSystem).found(self.system)?;
        }
        let matched = self.parameter_type(premise)?;
        if pattern.opened.is_empty() {
            return Ok(Outside { context: before_binding, matched });
        }

        let opened = pattern.opened.clone();
        let context = self.contexts.leave_fresh(before_binding)?;
        let variables = self.new_variables(before_binding, context)?;
        require_equal(opened.len(), variables.len(), Fault::NotFresh).in_premise(premise.step)?;
        let opened: Set<Ty> = opened.into_iter().collect();
        for variable in variables {
            let is_opened = opened.contains(&variable);
            require(is_opened, Fault::NotFresh).expected(variable).in_premise(premise.step)?;
        }
        self.store.require_in_scope(matched, self.contexts.depth(context))?;
        Ok(Outside { context, matched })
    }

    /// The type of a pattern that is bound before its value is known. It is a monotype, unless the
    /// pattern is an annotation: a polymorphic parameter is never inferred.
    pub(super) fn parameter_type(&self, premise: Premise) -> Checked<Ty> {
        let ty = self.pattern_anywhere(premise)?.ty;
        if !matches!(self.form(premise.about), Form::Annotate(_)) {
            self.store.require_monotype(ty).in_premise(premise.step)?;
        }
        Ok(ty)
    }

    /// ```text
    /// Γ + (p₁ : τ₁) + … + (pₙ : τₙ) ⊢ e : τ
    /// ----------------------------------------- Fun
    /// Γ ⊢ fun p₁ … pₙ -> e : τ₁ → … → τₙ → τ
    /// ```
    /// A value.
    pub fn fun(&mut self, site: &Site) -> Checked<Judgement> {
        let (&body, parameters) = match site.premises.split_last() {
            Some(split) if site.premises.len() >= 2 => split,
            _ => return site.wrong_parts(Count::AtLeast(2)),
        };
        let body = self.typing_anywhere(body)?;
        self.require_remaining_arrows(body)?;
        let mut context = body.context;
        let mut ty = body.ty;
        for &parameter in parameters.iter().rev() {
            let outside = self.leave_pattern(context, parameter)?;
            context = outside.context;
            ty = self.store.arrow(outside.matched, ty)?;
        }
        require_equal(context, site.context, Fault::WrongContext)?;
        Ok(site.concludes(ty, Expansiveness::Value))
    }

    /// ```text
    /// Γ + (p : τ) ⊢ g : bool    Γ + (p : τ) ⊢ e : τ'
    /// ---------------------------------------------- Case
    /// Γ ⊢ p when g -> e : τ ⇒ τ'
    /// ```
    /// The guard `g` is optional. A value if `g` and `e` are, and `p` catches no exception.
    pub fn case(&mut self, site: &Site) -> Checked<Judgement> {
        let (pattern, guard, body) = match *site.premises {
            [pattern, body] => (pattern, None, body),
            [pattern, guard, body] => (pattern, Some(guard), body),
            _ => return site.wrong_parts(Count::Between(2, 3)),
        };
        let body = self.typing_anywhere(body)?;
        let outside = self.leave_pattern(body.context, pattern)?;
        require_equal(outside.context, site.context, Fault::WrongContext)?;
        self.require_answer(pattern, body.ty)?;
        let mut expansiveness = body.expansiveness;
        if let Some(guard) = guard {
            let of_guard = self.require_type(body.context, guard, Ty::BOOL)?;
            expansiveness = expansiveness.join(of_guard);
        }
        // An exception can carry out a reference that the matched expression made.
        if self.pattern_anywhere(pattern)?.catches {
            expansiveness = Expansiveness::Expansive;
        }
        Ok(Judgement::Case(Case {
            context: site.context,
            term: site.term,
            from: outside.matched,
            to: body.ty,
            expansiveness,
        }))
    }

    /// `cᵢ : τ ⇒ τ'` for one or more cases, with the same two types in all. Gives them taken
    /// together, as a value if each is.
    pub fn cases(&mut self, context: ContextId, premises: &[Premise]) -> Checked<Case> {
        let [first, rest @ ..] = premises else {
            return refuse(Fault::WrongTerm).expected(Count::AtLeast(1)).found(0);
        };
        let mut all = self.typed_case(context, *first)?;
        for &premise in rest {
            let case = self.typed_case(context, premise)?;
            self.store.require_same(case.from, all.from).in_premise(premise.step)?;
            self.store.require_same(case.to, all.to).in_premise(premise.step)?;
            all.expansiveness = all.expansiveness.join(case.expansiveness);
        }
        self.check_refutations(premises, all)?;
        Ok(all)
    }

    /// ```text
    /// cᵢ : τ ⇒ τ'
    /// ------------------------------- Function
    /// function c₁ | … | cₙ : τ → τ'
    /// ```
    /// A value.
    pub fn function(&mut self, site: &Site) -> Checked<Judgement> {
        let cases = self.cases(site.context, site.premises)?;
        let ty = self.store.arrow(cases.from, cases.to)?;
        Ok(site.concludes(ty, Expansiveness::Value))
    }

    /// ```text
    /// e : ∀ᾱ. τ    cᵢ : τ[τ̄/ᾱ] ⇒ τ'
    /// ------------------------------- Match
    /// match e with c₁ | … | cₙ : τ'
    /// ```
    /// The step's types are the monotypes `τ̄`, if there are any. A value if all its premises are.
    /// A case that handles an effect is `exn ⇒ τ'` instead, and some case must be of the other sort.
    pub fn match_with(&mut self, site: &Site) -> Checked<Judgement> {
        let (subject, cases) = site.first_and_rest()?;
        let subject = self.typing(site.context, subject)?;
        let (handlers, cases): (Vec<Premise>, Vec<Premise>) =
            cases.iter().partition(|case| self.handles_effect(case.about));
        let mut cases = self.cases(site.context, &cases)?;
        if !handlers.is_empty() {
            let handlers = self.cases(site.context, &handlers)?;
            self.store.require_same(handlers.to, cases.to)?;
            cases.expansiveness = Expansiveness::Expansive;
        }
        let matched = self.store.instantiate(Head::FORALL, subject.ty, site.types)?;
        self.store.require_same(matched, cases.from)?;
        Ok(site.concludes(cases.to, subject.expansiveness.join(cases.expansiveness)))
    }

    /// ```text
    /// f : τ₁ → … → τₙ → τ    eᵢ ⊳ τᵢ
    /// ------------------------------- Apply
    /// f e₁ … eₙ : τ
    /// ```
    /// Any optional parameters before a `τᵢ` are skipped. A value only if it is `raise e₁` for a
    /// value `e₁`, or the same with another assumption that never returns.
    pub fn apply(&mut self, site: &Site) -> Checked<Judgement> {
        let (function, arguments) = site.first_and_rest()?;
        if arguments.is_empty() {
            return site.wrong_parts(Count::AtLeast(2));
        }
        let mut ty = self.typing(site.context, function)?.ty;
        let mut of_arguments = Expansiveness::Value;
        for &argument in arguments {
            let arrow = self.without_optionals(ty)?;
            let [from, to] = self.store.split(arrow, Head::ARROW).in_premise(function.step)?;
            let of_argument = self.require_argument(site.context, argument, from)?;
            of_arguments = of_arguments.join(of_argument);
            ty = to;
        }
        let only_raises = arguments.len() == 1 && self.never_returns(function.about);
        let expansiveness = if only_raises { of_arguments } else { Expansiveness::Expansive };
        Ok(site.concludes(ty, expansiveness))
    }

    fn never_returns(&self, function: TermId) -> bool {
        match self.form(function) {
            Form::Assumed(assumption) => self.program.assumptions[assumption.index()].raises,
            _ => false,
        }
    }
}
