//! Literals, tuples, lists, variants, records and the conditional.

use crate::builtin::BOOL;
use crate::*;

impl Checker<'_> {
    pub fn literal(&mut self, at: &Site, literal: &Literal) -> Checked<Judgement> {
        let [] = at.exactly()?;
        at.conclude(self.store.constant(literal.declaration())?, true)
    }

    pub fn tuple(&mut self, at: &Site) -> Checked<Judgement> {
        let parts = at.premises.iter().map(|&premise| self.typing(at.ctx, premise));
        let parts: Vec<Typing> = parts.collect::<Checked<_>>()?;
        let types: Vec<Ty> = parts.iter().map(|part| part.ty).collect();
        at.conclude(self.store.make(Head::Product, &types)?, parts.iter().all(|part| part.is_value))
    }

    pub fn elements(&mut self, at: &Site, container: DeclId) -> Checked<Judgement> {
        let is_value = self.all_have(at.ctx, at.premises, at.types[0])?;
        at.conclude(self.store.make(Head::Con(container), at.types)?, is_value)
    }

    /// A string has the type that is assumed of it as a format.
    pub fn format(&mut self, at: &Site, text: &[u8]) -> Checked<Judgement> {
        let id = AssumptionId(at.step.numbers[0]);
        let name = entry(&self.program.assumptions, id.index())?.name;
        self.store.spend(text.len())?;
        require(self.program.names[name.index()] == format_name(text), Fault::Unbound)?;
        self.assumed(at, id)
    }

    pub fn construct(&mut self, at: &Site, member: MemberId) -> Checked<Judgement> {
        let constructor = self.constructor(at, member)?;
        require(at.types.len() == 1 + constructor.component.hidden.len(), Fault::OperandCount)?;
        self.buildable(at)?;
        let is_value = match at.premises {
            [argument] => self.argument(at.ctx, *argument, constructor.ty)?,
            _ => true,
        };
        at.conclude(at.types[0], is_value)
    }

    pub fn record(&mut self, at: &Site, fields: &[MemberId]) -> Checked<Judgement> {
        let is_value = self.field_values(at, fields, at.premises)?;
        require(fields.len() == self.owner(at)?.1.components.len(), Fault::FieldMissing)?;
        at.conclude(at.types[0], is_value)
    }

    pub fn update(&mut self, at: &Site, fields: &[MemberId]) -> Checked<Judgement> {
        let (old, values) = at.first_and_rest()?;
        let old = self.typing(at.ctx, old)?;
        let is_value = self.field_values(at, fields, values)?;
        self.other_fields_agree(at, old.ty, fields)?;
        at.conclude(at.types[0], is_value && old.is_value)
    }

    /// Checks the values given to fields, and tells whether a record made of them is a value.
    fn field_values(
        &mut self,
        at: &Site,
        fields: &[MemberId],
        values: &[Premise],
    ) -> Checked<bool> {
        self.buildable(at)?;
        let mut is_value = true;
        for (field, &value) in self.fields(at, fields, values.len())?.into_iter().zip(values) {
            is_value &= self.argument(at.ctx, value, field.ty)? && !field.component.mutable;
        }
        Ok(is_value)
    }

    pub fn field(&mut self, at: &Site, field: MemberId) -> Checked<Judgement> {
        let is_value = self.all_have(at.ctx, &at.exactly::<1>()?, at.types[0])?;
        at.conclude(self.record_field(at, field)?.ty, is_value)
    }

    /// Requires typings at `bool`, and tells whether all are of values.
    pub fn conditions(&mut self, ctx: Ctx, premises: &[Premise]) -> Checked<bool> {
        let bool = self.store.constant(BOOL)?;
        self.all_have(ctx, premises, bool)
    }

    pub fn conditional(&mut self, at: &Site) -> Checked<Judgement> {
        let (&[condition, yes] | &[condition, yes, _]) = at.premises else {
            return Err(Fault::WrongTerm);
        };
        self.conditions(at.ctx, &[condition])?;
        let ty = self.typing(at.ctx, yes)?.ty;
        if at.premises.len() == 2 {
            same(ty, self.store.unit()?, &mut self.store)?;
        }
        at.conclude(ty, self.all_have(at.ctx, &at.premises[1..], ty)?)
    }

    pub fn map(&mut self, at: &Site, container: DeclId) -> Checked<Judgement> {
        let ([], head) = (at.exactly()?, Head::Con(container));
        let (from, to) =
            (self.store.make(head, &at.types[..1])?, self.store.make(head, &at.types[1..])?);
        let (function, lifted) =
            (self.store.make(Head::ARROW, at.types)?, self.store.arrow(from, to)?);
        at.conclude(self.store.arrow(function, lifted)?, true)
    }
}
