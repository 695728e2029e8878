//! Literals, tuples, lists, arrays, variants, records and the conditional.

use super::errors::Subject;
use super::members::Instance;
use super::{Inference, Typed};
use crate::graph::T;
use typecert_kernel::{DeclId, Form, Head, Kind, Literal, MemberId, Rule, TermId, builtin};
use typecert_syntax::Result;

impl<'a> Inference<'a> {
    pub(super) fn at_constant(&mut self, term: TermId, constant: DeclId) -> Result<Typed> {
        let expected = self.graph.constant(constant);
        self.expression(term, expected)
    }

    pub(super) fn literal(
        &mut self,
        term: TermId,
        literal: &'a Literal,
        expected: T,
    ) -> Result<Typed> {
        if let (Literal::String(text), Some(Head::Con(id))) = (literal, self.graph.head(expected).0)
            && self.graph.tables.is_format(id)
        {
            return self.format(term, text, id, expected);
        }
        let ty = self.graph.constant(literal.declaration());
        self.expect(term, ty, expected)?;
        self.conclude(Rule::Literal, term, &[], &[], true)
    }

    fn format(
        &mut self,
        term: TermId,
        text: &'a [u8],
        format6: DeclId,
        expected: T,
    ) -> Result<Typed> {
        let id = match self.formats.get(text) {
            Some(&id) => id,
            None => self.graph.tables.assume_format(format6, text).map_err(|problem| {
                self.fault(term, format!("this is no format string: {problem}"))
            })?,
        };
        self.formats.insert(text, id);
        let scheme = self.assumed(id);
        let (ty, args) = self.graph.instantiate(&scheme);
        self.expect(term, ty, expected)?;
        let step = self.step(Rule::Format, term, [], &args);
        self.steps.all[step.index()].numbers = [id.0].into();
        Ok(Typed { step, is_value: true })
    }

    pub(super) fn tuple(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let parts = self.parts(term);
        let types = self.demand(Subject::Expression(term), Head::Product, parts.len(), expected)?;
        let premises: Vec<Typed> = parts
            .iter()
            .zip(types)
            .map(|(&part, ty)| self.expression(part, ty))
            .collect::<Result<_>>()?;
        self.conclude(Rule::Tuple, term, &premises, &[], true)
    }

    pub(super) fn elements(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (rule, container) = match self.form(term) {
            Form::List => (Rule::List, builtin::LIST),
            Form::Lazy => (Rule::Lazy, builtin::LAZY),
            _ => (Rule::Array, builtin::ARRAY),
        };
        let element = self.demand(Subject::Expression(term), Head::Con(container), 1, expected)?;
        let premises = self.all_at(self.parts(term), element[0])?;
        self.arrays.extend((rule == Rule::Array).then_some((term, element[0])));
        self.conclude(rule, term, &premises, &element, rule != Rule::Array || premises.is_empty())
    }

    pub(super) fn construct(
        &mut self,
        term: TermId,
        member: MemberId,
        expected: T,
    ) -> Result<Typed> {
        let (mut instance, position) =
            self.constructor(Subject::Expression(term), member, expected)?;
        instance
            .args
            .extend(self.graph.unknowns(self.component(instance.owner, position).hidden.len()));
        self.buildable(term, &instance)?;
        let ty = self.component_type(&instance, position);
        let argument = self
            .parts(term)
            .first()
            .map(|&argument| {
                if self.is_inline(ty) {
                    self.inline_argument(argument, ty)
                } else {
                    self.argument(argument, ty)
                }
            })
            .transpose()?;
        self.conclude(Rule::Construct, term, argument.as_slice(), &self.operands(&instance), true)
    }

    /// A new record, or an update of an old one.
    pub(super) fn record(
        &mut self,
        term: TermId,
        fields: &[MemberId],
        expected: T,
    ) -> Result<Typed> {
        let may_be_inline = self.inline_use == Some(term);
        let (old, values) = self.parts(term).split_at(self.parts(term).len() - fields.len());
        let old = old
            .first()
            .map(|&old| self.record_subject(old).map(|(typed, ty)| (old, typed, ty)))
            .transpose()?;
        let known = match (self.graph.head(expected).0, old) {
            (None, Some((_, _, ty))) => ty,
            _ => expected,
        };
        let owner = self.owner(term, fields[0], Kind::Record, known)?;
        let instance = self.instance_as(Subject::Expression(term), owner, expected)?;
        if !may_be_inline && self.is_inline(instance.ty) {
            return Err(self.escaping_record(term));
        }
        let order = self.field_order(term, &instance, fields)?;
        self.buildable(term, &instance)?;
        let (mut premises, mut immutable) = (Vec::with_capacity(order.len()), true);
        for &(position, n) in &order {
            let ty = self.component_type(&instance, position);
            premises.push((n, self.argument(values[n], ty)?));
            immutable &= !self.component(owner, position).mutable;
        }
        premises.sort_unstable_by_key(|premise| premise.0);
        let premises: Vec<Typed> = old
            .map(|old| old.1)
            .into_iter()
            .chain(premises.into_iter().map(|premise| premise.1))
            .collect();
        let is_given =
            |position: usize| order.binary_search_by_key(&position, |field| field.0).is_ok();
        if let Some((old, _, ty)) = old {
            let before = self.instance(owner);
            self.share_fields(Subject::Expression(old), &before, &instance, is_given)?;
            self.expect(old, ty, before.ty)?;
        } else if let Some(missing) = (0..self.graph.tables.declaration(owner).components.len())
            .find(|&position| !is_given(position))
        {
            return Err(self.fault(
                term,
                format!(
                    "this record lacks the field `{}`",
                    self.graph.tables.text(self.component(owner, missing).name)
                ),
            ));
        }
        self.conclude(
            if old.is_some() { Rule::Update } else { Rule::Record },
            term,
            &premises,
            &[instance.written],
            immutable,
        )
    }

    /// The typing of the record that a term selects from, its type, and the field's position.
    fn selected(&mut self, term: TermId, field: MemberId) -> Result<(Typed, Instance, usize)> {
        let subject = self.parts(term)[0];
        let (record, found) = self.record_subject(subject)?;
        let owner = self.owner(term, field, Kind::Record, found)?;
        let instance = self.instance(owner);
        self.expect(subject, found, instance.ty)?;
        Ok((
            record,
            instance,
            self.position(owner, field).expect("the owner was chosen for having it"),
        ))
    }

    /// A field at its declared type, which may have quantifiers.
    pub(super) fn field(&mut self, term: TermId, field: MemberId) -> Result<(Typed, T)> {
        let (record, instance, position) = self.selected(term, field)?;
        Ok((
            self.conclude(Rule::Field, term, &[record], &[instance.written], true)?,
            self.component_type(&instance, position),
        ))
    }

    pub(super) fn assign(&mut self, term: TermId, field: MemberId, expected: T) -> Result<Typed> {
        let (record, instance, position) = self.selected(term, field)?;
        self.buildable(term, &instance)?;
        if !self.component(instance.owner, position).mutable {
            return Err(
                self.fault(term, format!("the field `{}` is not mutable", self.member_name(field)))
            );
        }
        let ty = self.component_type(&instance, position);
        let value = self.argument(self.parts(term)[1], ty)?;
        self.expect(term, self.graph.unit, expected)?;
        self.conclude(Rule::Assign, term, &[record, value], &[instance.written], false)
    }

    pub(super) fn conditional(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (condition, branches) = (self.parts(term)[0], &self.parts(term)[1..]);
        let condition = Typed { is_value: true, ..self.at_constant(condition, builtin::BOOL)? };
        let mut premises =
            self.all_at(branches, if branches.len() == 1 { self.graph.unit } else { expected })?;
        if branches.len() == 1 {
            self.expect(term, self.graph.unit, expected)?;
        }
        premises.insert(0, condition);
        self.conclude(Rule::If, term, &premises, &[], true)
    }
}
