//! Literals, tuples, lists, constructors and the conditional.

use super::members::Member;
use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::Typed;
use typecert_kernel::{DeclId, Head, Literal, MemberId, Rule, TermId, builtin};
use typecert_syntax::Result;

impl<'a> Inference<'a> {
    /// A constant. A string is a format where one is expected.
    pub(in crate::infer) fn literal(
        &mut self,
        term: TermId,
        literal: &'a Literal,
        expected: GraphType,
    ) -> Result<Typed> {
        if let Some(Head::Con(id)) = self.graph.head(expected)
            && let Literal::String(text) = literal
            && self.graph.tables.is_format(id)
        {
            return self.format(term, text, id, expected);
        }
        let ty = self.graph.constant(literal.declaration());
        self.expect(term, ty, expected)?;
        Ok(self.conclude(Rule::Literal, term, &[], &[], Nonexpansive))
    }

    /// `(e1, ..., en)`.
    pub(in crate::infer) fn tuple(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let parts = self.parts(term);
        let types = self.demand(Subject::Expression(term), Head::Product, parts.len(), expected)?;
        let premises = self.each_at(parts, &types)?;
        Ok(self.conclude(Rule::Tuple, term, &premises, &[], Nonexpansive))
    }

    /// `[e1; ...; en]`.
    pub(in crate::infer) fn list(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let element = self.element_type(Subject::Expression(term), builtin::LIST, expected)?;
        let premises = self.all_at(self.parts(term), element)?;
        Ok(self.conclude(Rule::List, term, &premises, &[element], Nonexpansive))
    }

    /// The one argument of the expected type, which must be this `container`.
    pub(in crate::infer) fn element_type(
        &mut self,
        subject: Subject,
        container: DeclId,
        expected: GraphType,
    ) -> Result<GraphType> {
        let args = self.demand(subject, Head::Con(container), 1, expected)?;
        Ok(args[0])
    }

    /// A constructor, with its argument if it takes any.
    pub(in crate::infer) fn construct(
        &mut self,
        term: TermId,
        member: MemberId,
        expected: GraphType,
    ) -> Result<Typed> {
        let Member { mut declared, position } =
            self.constructor(Subject::Expression(term), member, expected)?;
        let hidden_count = self.component(declared.owner, position).hidden.len();
        declared.args.extend(self.graph.unknowns(hidden_count));
        self.require_indices(Subject::Expression(term), &declared, position)?;
        self.require_buildable(term, &declared)?;
        self.ocaml.note_built(term, self.graph.tables.program.layout(declared.owner));
        let ty = self.component_type(&declared, position);
        let argument = match self.parts(term).first() {
            None => None,
            Some(&record) if self.is_inline(ty) => Some(self.inline_argument(record, ty)?),
            Some(&argument) => Some(self.argument(argument, ty)?),
        };
        let types = self.step_types(&declared);
        Ok(self.conclude(Rule::Construct, term, argument.as_slice(), &types, Nonexpansive))
    }

    /// `if c then e1 else e2`, or without `else`, at `unit`.
    pub(in crate::infer) fn conditional(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let condition = self.at_constant(self.parts(term)[0], builtin::BOOL)?;
        let branches = &self.parts(term)[1..];
        let lacks_else = branches.len() == 1;
        let branch_type = if lacks_else { self.graph.unit } else { expected };
        let mut premises = self.all_at(branches, branch_type)?;
        if lacks_else {
            self.expect(term, self.graph.unit, expected)?;
        }
        // Only the branches decide whether the whole is a value.
        premises.insert(0, Typed::nonexpansive(condition.step));
        Ok(self.conclude(Rule::If, term, &premises, &[], Nonexpansive))
    }
}
