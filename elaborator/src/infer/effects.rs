//! Sequences, loops and exceptions.

use super::{Inference, Typed};
use crate::graph::{Args, Scheme, T};
use typecert_kernel::{Form, Rule, TermId, builtin};
use typecert_syntax::Result;

impl Inference<'_> {
    /// An expression whose value is dropped. OCaml only warns if it is not `()`.
    fn statement(&mut self, term: TermId) -> Result<Typed> {
        Ok(Typed { is_value: true, ..self.infer(term)?.0 })
    }

    pub(super) fn sequence(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (statements, last) = self.parts(term).split_at(self.parts(term).len() - 1);
        let mut premises: Vec<Typed> =
            statements.iter().map(|&statement| self.statement(statement)).collect::<Result<_>>()?;
        premises.push(self.expression(last[0], expected)?);
        self.conclude(Rule::Sequence, term, &premises, &[], true)
    }

    pub(super) fn while_loop(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let premises = [
            self.at_constant(self.parts(term)[0], builtin::BOOL)?,
            self.statement(self.parts(term)[1])?,
        ];
        self.expect(term, self.graph.unit, expected)?;
        self.conclude(Rule::While, term, &premises, &[], false)
    }

    pub(super) fn for_loop(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (outside, parts, int) =
            (self.mark(), self.parts(term), self.graph.constant(builtin::INT));
        let bounds = self.all_at(&parts[1..3], int)?;
        let premises =
            [self.parameter(parts[0], int)?, bounds[0], bounds[1], self.statement(parts[3])?];
        self.restore(outside);
        self.expect(term, self.graph.unit, expected)?;
        self.conclude(Rule::For, term, &premises, &[], false)
    }

    pub(super) fn assertion(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let condition = self.parts(term)[0];
        let typed = self.at_constant(condition, builtin::BOOL)?;
        let members = &self.graph.tables.program.members;
        if !matches!(self.form(condition), Form::Construct(member) if members[member.index()].name == builtin::FALSE)
        {
            self.expect(term, self.graph.unit, expected)?;
        }
        self.conclude(Rule::Assert, term, &[typed], &[expected], true)
    }

    pub(super) fn try_with(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let subject = self.expression(self.parts(term)[0], expected)?;
        let exn = Scheme { ty: self.graph.constant(builtin::EXN), variables: Args::new() };
        let (mut premises, _) = self.cases(&self.parts(term)[1..], &exn, expected)?;
        premises.insert(0, subject);
        self.conclude(Rule::Try, term, &premises, &[], false)
    }
}
