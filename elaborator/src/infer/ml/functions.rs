//! Functions and application, without labels.

use crate::graph::{Args, GraphType, Scheme};
use crate::infer::Inference;
use crate::infer::errors::TYPE_ARGUMENT;
use crate::infer::typing::Expansiveness::{Expansive, Nonexpansive};
use crate::infer::typing::Typed;
use smallvec::SmallVec;
use typecert_kernel::{Head, Label, Rule, TermId};
use typecert_syntax::{Diagnostic, Result};

impl Inference<'_> {
    /// `fun p1 ... pn -> e`.
    pub(in crate::infer) fn fun(&mut self, term: TermId, mut expected: GraphType) -> Result<Typed> {
        let outside = self.mark();
        let parts = self.parts(term);
        let parameters = &parts[..parts.len() - 1];
        let mut premises = Vec::with_capacity(parts.len());
        for &pattern in parameters {
            let arrow = self.demand_arrow(term, Label::Plain, expected)?;
            self.require_stated_type(pattern, arrow.parameter)?;
            let parameter = self.parameter(pattern, arrow.parameter)?;
            premises.push(parameter.step);
            expected = arrow.result;
        }
        // Lowering has made a parameter with a GADT's constructor the last.
        let body =
            self.under_pattern(parameters[parameters.len() - 1], self.last_part(term), expected)?;
        premises.push(body.step);
        self.restore(outside);
        self.require_remaining_arrows(term, expected)?;
        Ok(Typed::nonexpansive(self.step(Rule::Fun, term, premises, &[])))
    }

    /// `function p1 -> e1 | ...`.
    pub(in crate::infer) fn function(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let arrow = self.demand_arrow(term, Label::Plain, expected)?;
        let parameter = Scheme::monomorphic(arrow.parameter);
        let cases = self.cases(self.parts(term), &parameter, arrow.result)?;
        let function = self.conclude(Rule::Function, term, &cases.typed, &[], Nonexpansive);
        // A function is a value whatever its cases do.
        Ok(Typed::nonexpansive(function.step))
    }

    /// `f e1 ... en`. The function's type is taken apart before any argument is typed.
    pub(in crate::infer) fn apply(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let function = self.parts(term)[0];
        let arguments = &self.parts(term)[1..];
        let callee = self.infer(function)?;

        let mut parameters = Args::new();
        let mut result = callee.ty;
        for _ in arguments {
            result = self.without_optionals(result);
            let arrow = match self.graph.head(result) {
                None => match self.graph.guess_arrow(result, Label::Plain) {
                    Ok(arrow) => arrow,
                    // It is a rigid variable and no unknown, which `demand_arrow` will report.
                    Err(_) => self.demand_arrow(function, Label::Plain, result)?,
                },
                Some(Head::ARROW) => self.demand_arrow(function, Label::Plain, result)?,
                Some(Head::Arrow(_)) => return self.apply_by_labels(term, callee, &[], expected),
                Some(Head::Forall(_)) => return Err(self.scheme_is_applied(function, result)),
                Some(_) => return Err(self.cannot_apply(function, callee.ty, parameters.len())),
            };
            parameters.push(arrow.parameter);
            result = arrow.result;
        }

        // Each place after the first is filled in when its argument is typed.
        let mut premises = SmallVec::<[Typed; 4]>::from_elem(callee.typed, 1 + arguments.len());
        let is_backwards = self.is_pipe_into_function(function, arguments);
        for turn in 0..arguments.len() {
            let position = if is_backwards { arguments.len() - 1 - turn } else { turn };
            premises[1 + position] = self.argument(arguments[position], parameters[position])?;
        }
        self.expect(term, result, expected)?;
        let in_itself = if self.is_raise(function, arguments) { Nonexpansive } else { Expansive };
        Ok(self.conclude(Rule::Apply, term, &premises, &[], in_itself))
    }

    fn scheme_is_applied(&mut self, function: TermId, scheme: GraphType) -> Diagnostic {
        let [scheme] = self.describe([scheme]);
        let message = format!("a value of type `{scheme}` is applied to a value");
        self.fault(function, message).note(TYPE_ARGUMENT)
    }
}
