//! A function's type must have an arrow for each parameter, without the equalities of its patterns.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::Typed;
use typecert_kernel::{Form, Head, Rule, TermId};
use typecert_syntax::Result;

impl Inference<'_> {
    /// What follows a parameter that may show equalities.
    pub(in crate::infer) fn rest_of_function(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let rest = self.expression(self.parts(term)[0], expected)?;
        Ok(self.conclude(Rule::Rest, term, &[rest], &[], Nonexpansive))
    }

    /// Checks the type of a function's body, once the function's own equalities are out of scope.
    pub(in crate::infer) fn require_remaining_arrows(
        &mut self,
        function: TermId,
        mut of_body: GraphType,
    ) -> Result<()> {
        let &Form::Rest(count) = self.form(self.last_part(function)) else { return Ok(()) };
        for _ in 0..count {
            let Some(Head::Arrow(label)) = self.graph.head(of_body) else {
                let [ty] = self.describe([of_body]);
                let message = format!(
                    "this function has more parameters than its type has arrows: only a pattern shows that `{ty}` is a function"
                );
                return Err(self
                    .fault(function, message)
                    .note("start another `fun` after that pattern"));
            };
            of_body = self.demand_arrow(function, label, of_body)?.result;
        }
        Ok(())
    }
}
