//! State, loops and exceptions: the rules that only OCaml has.

use crate::builtin::{ARRAY, EXN, FALSE, INT};
use crate::*;

impl Checker<'_> {
    pub fn sequence(&mut self, at: &Site) -> Checked<Judgement> {
        let (first, rest) = at.first_and_rest()?;
        let first = self.typing(at.ctx, first)?;
        let last = rest.iter().try_fold(first, |_, &next| self.typing(at.ctx, next))?;
        at.conclude(last.ty, last.is_value)
    }

    pub fn array(&mut self, at: &Site) -> Checked<Judgement> {
        self.all_have(at.ctx, at.premises, at.types[0])?;
        at.conclude(self.store.make(Head::Con(ARRAY), at.types)?, at.premises.is_empty())
    }

    pub fn assign(&mut self, at: &Site, field: MemberId) -> Checked<Judgement> {
        let [record, value] = at.exactly()?;
        self.all_have(at.ctx, &[record], at.types[0])?;
        let field = self.record_field(at, field)?;
        self.buildable(at)?;
        require(field.component.mutable, Fault::ImmutableField)?;
        self.argument(at.ctx, value, field.ty)?;
        at.conclude(self.store.unit()?, false)
    }

    pub fn while_loop(&mut self, at: &Site) -> Checked<Judgement> {
        let [condition, body] = at.exactly()?;
        self.conditions(at.ctx, &[condition])?;
        self.typing(at.ctx, body)?;
        at.conclude(self.store.unit()?, false)
    }

    pub fn for_loop(&mut self, at: &Site) -> Checked<Judgement> {
        let [counter, from, to, body] = at.exactly()?;
        let int = self.store.constant(INT)?;
        self.all_have(at.ctx, &[from, to], int)?;
        let (outer, counted) = self.leave_pattern(self.typing_anywhere(body)?.ctx, counter)?;
        require(outer == at.ctx, Fault::WrongContext)?;
        same(counted, int, &mut self.store)?;
        at.conclude(self.store.unit()?, false)
    }

    pub fn assertion(&mut self, at: &Site) -> Checked<Judgement> {
        let [condition] = at.exactly()?;
        let is_value = self.conditions(at.ctx, &[condition])?;
        let always_fails = matches!(self.form(condition.about),
            Form::Construct(member) if self.program.members[member.index()].name == FALSE);
        if !always_fails {
            same(at.types[0], self.store.unit()?, &mut self.store)?;
        }
        at.conclude(at.types[0], is_value)
    }

    pub fn try_with(&mut self, at: &Site) -> Checked<Judgement> {
        let (subject, handlers) = at.first_and_rest()?;
        let handlers = self.cases(at.ctx, handlers)?;
        same(handlers.from, self.store.constant(EXN)?, &mut self.store)?;
        self.all_have(at.ctx, &[subject], handlers.to)?;
        at.conclude(handlers.to, false)
    }

    pub fn let_exception(&mut self, at: &Site) -> Checked<Judgement> {
        let [body] = at.exactly()?;
        at.conclude(self.typing(at.ctx, body)?.ty, false)
    }
}
