//! The pattern of a case that handles an effect.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::context::BoundName;
use typecert_kernel::{Predefined, Rule, StepId, TermId};
use typecert_syntax::Result;

impl Inference<'_> {
    /// `effect p, k`, among the cases for a value of type `ty`. It opens the type of the reply.
    pub(in crate::infer) fn effect_pattern(
        &mut self,
        term: TermId,
        ty: GraphType,
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        let answer = self.recent.answer.expect("lowering puts this pattern only in a case");
        let name = self.graph.tables.name("''reply");
        let reply = self.opened_type(term, name)?;
        let effect = self.predefined_type(Predefined::Effect, &[reply]);
        let effect = self.pattern(self.parts(term)[0], effect, bound)?;
        let continuation = self.predefined_type(Predefined::Continuation, &[reply, answer]);
        let continuation = self.pattern(self.parts(term)[1], continuation, bound)?;
        Ok(self.step(Rule::PatEffect, term, [effect, continuation], &[ty]))
    }
}
