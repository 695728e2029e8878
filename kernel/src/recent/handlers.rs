//! The cases of `match` and `try` that handle effects.

use crate::certificate::{Form, Predefined, Rule, TermId};
use crate::ml::Matched;
use crate::shared::{
    Checked, Checker, Explain, Fault, Judgement, Premise, Site, Ty, require_equal,
};

impl Checker<'_> {
    /// ```text
    /// p : α eff    k : (α, ρ) continuation
    /// ------------------------------------ PatEffect
    /// effect p, k : exn
    /// ```
    /// It matches no value, and has this type so as to stand among the cases of a `try`. The
    /// pattern opens `α`, and counts as catching. Its case requires `ρ` to be the type of its body.
    pub fn effect_pattern(&mut self, site: &Site) -> Checked<Judgement> {
        let [effect, continuation] = site.exact_premises()?;
        let effect = self.pattern(site.context, effect)?.ty;
        let [reply] = self.predefined_arguments(effect, Predefined::Effect)?;
        let continuation = self.pattern(site.context, continuation)?.ty;
        let [resumed_with, _] =
            self.predefined_arguments(continuation, Predefined::Continuation)?;
        self.store.require_same(resumed_with, reply)?;
        let mut pattern = self.pattern_from_parts(site, Matched::only(Ty::EXN), None, &[reply])?;
        pattern.catches = true;
        Ok(Judgement::Pattern(pattern))
    }

    /// Whether a term is a case whose pattern is an `effect`.
    pub fn handles_effect(&self, case: TermId) -> bool {
        self.parts(case).first().is_some_and(|&pattern| matches!(self.form(pattern), Form::Effect))
    }

    /// If a case handles an effect, requires its continuation to give what the case does. Resuming
    /// it runs the handler's other cases too.
    pub fn require_answer(&mut self, pattern: Premise, of_case: Ty) -> Checked {
        if !matches!(self.form(pattern.about), Form::Effect) {
            return Ok(());
        }
        let step = self.step(pattern.step);
        require_equal(step.rule, Rule::PatEffect, Fault::WrongTerm).in_premise(pattern.step)?;
        let continuation = self.pattern_of(step.premises[1])?.ty;
        let [_, answer] = self.predefined_arguments(continuation, Predefined::Continuation)?;
        self.store.require_same(answer, of_case).in_premise(pattern.step)
    }
}
