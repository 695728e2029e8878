//! Sequences, loops, laziness and exceptions.

use crate::graph::{GraphType, Scheme};
use crate::infer::Inference;
use crate::infer::context::BoundName;
use crate::infer::errors::Subject;
use crate::infer::typing::Expansiveness::{Expansive, Nonexpansive};
use crate::infer::typing::Typed;
use typecert_kernel::{Form, Name, Rule, StepId, TermId, builtin};
use typecert_syntax::Result;
use typecert_syntax::library::Feature;

impl Inference<'_> {
    /// An expression whose value is dropped. OCaml only warns if it is not `()`, and it has no
    /// bearing on whether the expression around it is a value.
    fn statement(&mut self, term: TermId) -> Result<Typed> {
        let statement = self.infer(term)?;
        Ok(Typed::nonexpansive(statement.typed.step))
    }

    /// `e1; ...; en`.
    pub(in crate::infer) fn sequence(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let parts = self.parts(term);
        let mut premises = Vec::with_capacity(parts.len());
        for &statement in &parts[..parts.len() - 1] {
            premises.push(self.statement(statement)?);
        }
        premises.push(self.expression(self.last_part(term), expected)?);
        Ok(self.conclude(Rule::Sequence, term, &premises, &[], Nonexpansive))
    }

    /// `while c do e done`.
    pub(in crate::infer) fn while_loop(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let condition = self.at_constant(self.parts(term)[0], builtin::BOOL)?;
        let body = self.statement(self.last_part(term))?;
        if self.recent.release.has(Feature::EndlessLoops)
            && self.is_constant(self.parts(term)[0], builtin::TRUE)
        {
            return Ok(self.conclude(
                Rule::While,
                term,
                &[condition, body],
                &[expected],
                Expansive,
            ));
        }
        self.expect(term, self.graph.unit, expected)?;
        Ok(self.conclude(Rule::While, term, &[condition, body], &[], Expansive))
    }

    /// `for i = e1 to e2 do e done`, or with `downto`.
    pub(in crate::infer) fn for_loop(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let &[counter, start, end, body] = self.parts(term) else {
            unreachable!("the parser gives a loop a counter, two bounds and a body")
        };
        let outside = self.mark();
        let int = self.graph.constant(builtin::INT);
        let start = self.expression(start, int)?;
        let end = self.expression(end, int)?;
        let counter = self.parameter(counter, int)?;
        let body = self.statement(body)?;
        self.restore(outside);
        self.expect(term, self.graph.unit, expected)?;
        Ok(self.conclude(Rule::For, term, &[counter, start, end, body], &[], Expansive))
    }

    /// `lazy e`.
    pub(in crate::infer) fn lazy(&mut self, term: TermId, expected: GraphType) -> Result<Typed> {
        let content = self.element_type(Subject::Expression(term), builtin::LAZY, expected)?;
        let body = self.expression(self.parts(term)[0], content)?;
        Ok(self.conclude(Rule::Lazy, term, &[body], &[content], Nonexpansive))
    }

    /// `assert c` has type `unit`, but `assert false` never returns, and so has every type.
    pub(in crate::infer) fn assertion(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let condition = self.parts(term)[0];
        let typed = self.at_constant(condition, builtin::BOOL)?;
        if !self.is_constant(condition, builtin::FALSE) {
            self.expect(term, self.graph.unit, expected)?;
        }
        Ok(self.conclude(Rule::Assert, term, &[typed], &[expected], Nonexpansive))
    }

    fn is_constant(&self, term: TermId, constant: Name) -> bool {
        let Form::Construct(member) = self.form(term) else { return false };
        self.graph.tables.program.members[member.index()].name == constant
    }

    /// `try e with ...`.
    pub(in crate::infer) fn try_with(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let body = self.expression(self.parts(term)[0], expected)?;
        let exception = Scheme::monomorphic(self.graph.constant(builtin::EXN));
        let handlers = self.cases(&self.parts(term)[1..], &exception, expected)?;
        let mut premises = handlers.typed;
        premises.insert(0, body);
        Ok(self.conclude(Rule::Try, term, &premises, &[], Expansive))
    }

    /// `let exception E in e`.
    pub(in crate::infer) fn let_exception(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let body = self.expression(self.parts(term)[0], expected)?;
        Ok(self.conclude(Rule::LetException, term, &[body], &[], Expansive))
    }

    /// The pattern `exception p`, in a `match` on a value of type `ty`.
    pub(in crate::infer) fn exception_pattern(
        &mut self,
        term: TermId,
        ty: GraphType,
        bound: &mut Vec<BoundName>,
    ) -> Result<StepId> {
        let exception = self.graph.constant(builtin::EXN);
        let inner = self.pattern(self.parts(term)[0], exception, bound)?;
        Ok(self.step(Rule::PatException, term, [inner], &[ty]))
    }
}
