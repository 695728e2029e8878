//! Reynolds's sums, his choice by an integer, and his constants for recursion and for lists.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::typing::Expansiveness::Expansive;
use crate::infer::typing::Typed;
use typecert_kernel::{Head, Rule, TermId, builtin};
use typecert_syntax::Result;

impl Inference<'_> {
    /// Tags a value as the alternative at `position` in a sum of `width`.
    pub(in crate::infer) fn inject(
        &mut self,
        term: TermId,
        position: u32,
        width: u32,
        expected: GraphType,
    ) -> Result<Typed> {
        if position > width {
            return Err(self.fault(term, format!("a sum of {width} has no alternative {position}")));
        }
        let alternatives =
            self.demand(Subject::Expression(term), Head::Sum, width as usize, expected)?;
        let value = self.expression(self.parts(term)[0], alternatives[position as usize - 1])?;
        Ok(self.conclude(Rule::Inject, term, &[value], &[expected], Expansive))
    }

    /// Makes a function on a sum out of one function for each alternative.
    pub(in crate::infer) fn choose(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let branches = self.parts(term);
        let alternatives = self.graph.unknowns(branches.len());
        let result = self.graph.unknown();
        let sum = self.graph.make(Head::Sum, &alternatives);
        let ty = self.graph.arrow(sum, result);
        self.expect(term, ty, expected)?;
        let mut premises = Vec::with_capacity(branches.len());
        for (&branch, alternative) in branches.iter().zip(alternatives) {
            let branch_type = self.graph.arrow(alternative, result);
            premises.push(self.expression(branch, branch_type)?);
        }
        Ok(self.conclude(Rule::Choose, term, &premises, &[result], Expansive))
    }

    /// Reynolds's `case`, which picks a branch by an integer.
    pub(in crate::infer) fn switch(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let selector = self.at_constant(self.parts(term)[0], builtin::INT)?;
        let mut premises = self.all_at(&self.parts(term)[1..], expected)?;
        premises.insert(0, selector);
        Ok(self.conclude(Rule::Switch, term, &premises, &[expected], Expansive))
    }

    /// The fixed-point operator, of type `('r -> 'r) -> 'r`.
    pub(in crate::infer) fn fix(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let result = self.graph.unknown();
        let function = self.graph.arrow(result, result);
        let ty = self.graph.arrow(function, result);
        self.expect(term, ty, expected)?;
        Ok(self.conclude(Rule::Fix, term, &[], &[result], Expansive))
    }

    /// The choice on a list, of type `'r -> ('e -> 'e list -> 'r) -> 'e list -> 'r`.
    pub(in crate::infer) fn list_choose(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let element = self.graph.unknown();
        let result = self.graph.unknown();
        let list = self.graph.named(builtin::LIST, &[element]);
        let on_list = self.graph.arrow(list, result);
        let on_cons = self.graph.arrow(element, on_list);
        let given_cons = self.graph.arrow(on_cons, on_list);
        let ty = self.graph.arrow(result, given_cons);
        self.expect(term, ty, expected)?;
        Ok(self.conclude(Rule::ListChoose, term, &[], &[element, result], Expansive))
    }
}
