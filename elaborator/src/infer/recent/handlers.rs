//! The cases that handle effects.

use crate::graph::{GraphType, Scheme};
use crate::infer::Inference;
use crate::infer::context::BoundName;
use crate::infer::typing::Typed;
use typecert_kernel::{Form, Predefined, Rule, StepId, TermId, builtin};
use typecert_syntax::Result;

impl Inference<'_> {
    /// `effect p, k`, which stands among the cases for exceptions. It opens the type of the reply.
    pub(in crate::infer) fn effect_pattern(
        &mut self,
        term: TermId,
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        let answer = self.recent.answer.expect("lowering puts this pattern only in a case");
        let name = self.graph.tables.name("''reply");
        let reply = self.opened_type(term, name)?;
        let effect = self.predefined_type(Predefined::Effect, &[reply]);
        let effect = self.pattern(self.parts(term)[0], effect, bound)?;
        let continuation = self.predefined_type(Predefined::Continuation, &[reply, answer]);
        let continuation = self.pattern(self.parts(term)[1], continuation, bound)?;
        Ok(self.step(Rule::PatEffect, term, [effect, continuation], &[]))
    }

    /// Whether a case's pattern is an `effect`.
    pub(in crate::infer) fn handles_effect(&self, case: TermId) -> bool {
        matches!(self.form(self.parts(case)[0]), Form::Effect)
    }

    /// Types those cases of a `match` that handle effects, and puts them among its other premises.
    pub(in crate::infer) fn with_handlers(
        &mut self,
        cases: &[TermId],
        others: Vec<Typed>,
        result: GraphType,
    ) -> Result<Vec<Typed>> {
        if others.len() == cases.len() {
            return Ok(others);
        }
        let handlers: Vec<TermId> =
            cases.iter().copied().filter(|&case| self.handles_effect(case)).collect();
        let exception = Scheme::monomorphic(self.graph.constant(builtin::EXN));
        let mut handlers = self.cases(&handlers, &exception, result)?.typed.into_iter();
        let mut others = others.into_iter();
        let next = |&case: &TermId| {
            if self.handles_effect(case) { handlers.next() } else { others.next() }
        };
        Ok(cases.iter().filter_map(next).collect())
    }
}
