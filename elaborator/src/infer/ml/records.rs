//! Building and updating a record, and reading and setting a field.

use super::members::{Declared, GivenField, Member};
use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::typing::Expansiveness::{Expansive, Nonexpansive};
use crate::infer::typing::{Inferred, Typed};
use typecert_kernel::{DeclId, Kind, MemberId, Predefined, Rule, TermId};
use typecert_syntax::{Diagnostic, Result};

/// The `e.f` of a read or an assignment.
struct Selection {
    record: Typed,
    field: Member,
}

/// Whether the field at this position of the declaration is among those `given`, which are sorted.
fn is_given(given: &[GivenField], position: usize) -> bool {
    given.binary_search_by_key(&position, |field| field.position).is_ok()
}

impl Inference<'_> {
    /// `{ f1 = e1; ... }`, or `{ old with f1 = e1; ... }`.
    pub(in crate::infer) fn record(
        &mut self,
        term: TermId,
        fields: &[MemberId],
        expected: GraphType,
    ) -> Result<Typed> {
        let may_be_inline = self.ocaml.may_be_inline_record(term);
        let parts = self.parts(term);
        let is_update = parts.len() > fields.len();
        let old = if is_update { Some(self.record_subject(parts[0])?) } else { None };

        // If the expected type does not say which record this is, that of the old one may.
        let known = match (self.graph.head(expected), old) {
            (None, Some(old)) => old.ty,
            _ => expected,
        };
        let owner = self.owner(term, fields[0], Kind::Record, known)?;
        let declared = self.declared_as(Subject::Expression(term), owner, expected)?;
        if !may_be_inline && self.is_inline(declared.ty) {
            return Err(self.escaping_record(term));
        }
        let given = self.given_fields(term, &declared, fields)?;
        self.require_buildable(term, &declared)?;
        self.ocaml.note_built(term, self.graph.tables.program.layout(owner));
        let values = &parts[parts.len() - fields.len()..];
        let mut premises = self.field_values(values, &declared, &given)?;

        if let Some(old) = old {
            premises.insert(0, old.typed);
            // The old record may differ in type from the new, but only at the fields that are
            // given.
            let before = self.declared_at_unknowns(owner);
            let subject = Subject::Expression(parts[0]);
            self.share_fields(subject, &before, &declared, |position| is_given(&given, position))?;
            self.agree(subject, old.ty, before.ty)?;
        } else {
            self.require_all_fields(term, owner, &given)?;
        }
        let rule = if is_update { Rule::Update } else { Rule::Record };
        let sets_mutable = given.iter().any(|field| self.component(owner, field.position).mutable);
        let in_itself = if sets_mutable { Expansive } else { Nonexpansive };
        Ok(self.conclude(rule, term, &premises, &[declared.written], in_itself))
    }

    /// Types the values in the order of the declaration, and returns them in that of the source.
    fn field_values(
        &mut self,
        values: &[TermId],
        record: &Declared,
        given: &[GivenField],
    ) -> Result<Vec<Typed>> {
        let mut by_index = Vec::with_capacity(given.len());
        for field in given {
            let ty = self.component_type(record, field.position);
            let value = self.field_value(values[field.index], ty)?;
            by_index.push((field.index, value));
        }
        by_index.sort_unstable_by_key(|&(index, _)| index);
        // There is room for the old record of an update.
        let mut typed = Vec::with_capacity(given.len() + 1);
        typed.extend(by_index.into_iter().map(|(_, value)| value));
        Ok(typed)
    }

    fn require_all_fields(&self, term: TermId, owner: DeclId, given: &[GivenField]) -> Result<()> {
        let fields = &self.graph.tables.declaration(owner).components;
        for (position, field) in fields.iter().enumerate() {
            if !is_given(given, position) {
                let name = self.graph.tables.text(field.name);
                return Err(self.fault(term, format!("this record lacks the field `{name}`")));
            }
        }
        Ok(())
    }

    /// Types the record that a term selects from, and finds the field.
    fn selection(&mut self, term: TermId, field: MemberId) -> Result<Selection> {
        let subject = self.parts(term)[0];
        let record = self.record_subject(subject)?;
        let owner = self.owner(term, field, Kind::Record, record.ty)?;
        let declared = self.declared_at_unknowns(owner);
        self.expect(subject, record.ty, declared.ty)?;
        let position = self.position(owner, field).expect("the owner was chosen for having it");
        Ok(Selection { record: record.typed, field: Member { declared, position } })
    }

    /// `e.f`.
    pub(in crate::infer) fn field(
        &mut self,
        term: TermId,
        field: MemberId,
        expected: GraphType,
    ) -> Result<Typed> {
        let found = self.field_as_declared(term, field)?;
        self.subsume(term, found, expected)
    }

    /// `e.f` at the field's declared type, which may have quantifiers.
    pub(in crate::infer) fn field_as_declared(
        &mut self,
        term: TermId,
        field: MemberId,
    ) -> Result<Inferred> {
        let Selection { record, field } = self.selection(term, field)?;
        let typed =
            self.conclude(Rule::Field, term, &[record], &[field.declared.written], Nonexpansive);
        let ty = self.component_type(&field.declared, field.position);
        Ok(Inferred { typed, ty })
    }

    /// `[%atomic.loc e.f]`.
    pub(in crate::infer) fn atomic_location(
        &mut self,
        term: TermId,
        member: MemberId,
        expected: GraphType,
    ) -> Result<Typed> {
        let Selection { record, field } = self.selection(term, member)?;
        let name = self.member_name(member);
        if !self.component(field.declared.owner, field.position).atomic {
            return Err(self.fault(term, format!("the field `{name}` is not atomic")));
        }
        if self.graph.tables.declaration(field.declared.owner).private {
            let what = "the location of a private type's field, through which it could be changed";
            return Err(Diagnostic::unsupported(self.span(term), what));
        }
        let contents = self.component_type(&field.declared, field.position);
        if self.graph.is_quantified(contents) {
            let message = format!(
                "the field `{name}` is polymorphic, and its location would take a value of any one instance"
            );
            return Err(self.fault(term, message));
        }
        let ty = self.predefined_type(Predefined::AtomicLocation, &[contents]);
        self.expect(term, ty, expected)?;
        let types = [field.declared.written, ty];
        Ok(self.conclude(Rule::AtomicLocation, term, &[record], &types, Nonexpansive))
    }

    /// `e.f <- v`.
    pub(in crate::infer) fn assign(
        &mut self,
        term: TermId,
        member: MemberId,
        expected: GraphType,
    ) -> Result<Typed> {
        let Selection { record, field } = self.selection(term, member)?;
        self.require_buildable(term, &field.declared)?;
        if !self.component(field.declared.owner, field.position).mutable {
            let name = self.member_name(member);
            return Err(self.fault(term, format!("the field `{name}` is not mutable")));
        }
        let ty = self.component_type(&field.declared, field.position);
        let value = self.field_value(self.last_part(term), ty)?;
        self.expect(term, self.graph.unit, expected)?;
        Ok(self.conclude(
            Rule::Assign,
            term,
            &[record, value],
            &[field.declared.written],
            Expansive,
        ))
    }
}
