//! Array expressions.

use super::Allocation;
use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::typing::Expansiveness::{Expansive, Nonexpansive};
use crate::infer::typing::Typed;
use typecert_kernel::{Rule, TermId, builtin};
use typecert_syntax::Result;

impl Inference<'_> {
    /// `[| e1; ...; en |]`. Only the empty array has nothing to mutate, and so is a value.
    pub(in crate::infer) fn array(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let other = self.element_of_other_array(expected);
        let element = match other {
            Some(element) => element,
            None => self.element_type(Subject::Expression(term), builtin::ARRAY, expected)?,
        };
        let premises = self.all_at(self.parts(term), element)?;
        self.ocaml.allocations.push(Allocation::Array { term, element });
        let in_itself = if premises.is_empty() { Nonexpansive } else { Expansive };
        if other.is_some() {
            return Ok(self.conclude(Rule::OtherArray, term, &premises, &[expected], in_itself));
        }
        Ok(self.conclude(Rule::Array, term, &premises, &[element], in_itself))
    }
}
