//! Format strings. The type of each is an assumption of the certificate.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::typing::Typed;
use typecert_kernel::{AssumptionId, DeclId, Rule, TermId};
use typecert_syntax::Result;

impl<'a> Inference<'a> {
    /// A string where a format is expected. `format6` is the declaration of the type of formats.
    pub(in crate::infer) fn format(
        &mut self,
        term: TermId,
        text: &'a [u8],
        format6: DeclId,
        expected: GraphType,
    ) -> Result<Typed> {
        let assumption = self.format_assumption(term, text, format6)?;
        let scheme = self.assumed_scheme(assumption);
        let instance = self.graph.instantiate(&scheme);
        self.expect(term, instance.ty, expected)?;
        let step = self.step(Rule::Format, term, [], &instance.args);
        self.steps.set_numbers(step, &[assumption.0]);
        Ok(Typed::nonexpansive(step))
    }

    /// The assumption about a format, which all strings with this text share.
    fn format_assumption(
        &mut self,
        term: TermId,
        text: &'a [u8],
        format6: DeclId,
    ) -> Result<AssumptionId> {
        if let Some(&known) = self.ocaml.formats.get(text) {
            return Ok(known);
        }
        match self.graph.tables.assume_format(format6, text) {
            Ok(assumption) => {
                self.ocaml.formats.insert(text, assumption);
                Ok(assumption)
            }
            Err(problem) => Err(self.fault(term, format!("this is no format string: {problem}"))),
        }
    }
}
