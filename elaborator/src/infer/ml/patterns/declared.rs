//! The patterns of declared types: constructors and records.

use super::{TypedPattern, Within};
use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::errors::Subject;
use crate::infer::ml::members::{Declared, Member};
use typecert_kernel::{DeclId, Form, Kind, MemberId, Rule, StepId, TermId};
use typecert_syntax::Result;

impl Inference<'_> {
    /// `C` or `C p`. It opens any types that the constructor hides.
    pub(super) fn constructor_pattern(
        &mut self,
        term: TermId,
        member: MemberId,
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let Member { mut declared, position } =
            self.constructor(Subject::Pattern(term), member, ty)?;
        if self.component(declared.owner, position).indices.is_some() {
            return self.indexed_pattern(term, declared, position, within);
        }
        for name in self.component(declared.owner, position).hidden.clone() {
            let hidden = self.opened_type(term, name)?;
            declared.args.push(hidden);
        }
        let rebuilt = self.rebuilt_instance(declared.owner, within);
        let argument = self.component_type(&declared, position);
        let rebuilt_argument = self.rebuilt_component(rebuilt.as_ref(), position);
        if self.is_inline(argument) {
            self.require_unannotated(self.parts(term))?;
        }
        let premises = self.all_subpatterns(term, argument, rebuilt_argument, within.bound)?;
        Ok(self.conclude_member_pattern(Rule::PatConstruct, term, premises, &declared, rebuilt))
    }

    /// `{ f1 = p1; ... }`, which need not mention every field.
    pub(super) fn record_pattern(
        &mut self,
        term: TermId,
        fields: &[MemberId],
        ty: GraphType,
        within: &mut Within,
    ) -> Result<TypedPattern> {
        let subject = Subject::Pattern(term);
        let owner = self.owner(term, fields[0], Kind::Record, ty)?;
        let declared = self.declared_as(subject, owner, ty)?;
        let given = self.given_fields(term, &declared, fields)?;
        let rebuilt = self.rebuilt_instance(owner, within);

        // Each place is filled in when its field is typed, which is in the order of the
        // declaration.
        let mut premises = vec![StepId(0); fields.len()];
        let mut rebuilt_positions = Vec::new();
        for field in given {
            let part = self.parts(term)[field.index];
            if self.component(owner, field.position).atomic && *self.form(part) != Form::Any {
                let message = "an atomic field is matched only by `_`: a pattern may read it any number of times";
                return Err(self.fault(part, message));
            }
            // A mutable field keeps its type, since the alias shares it with the matched value.
            let is_mutable = self.component(owner, field.position).mutable;
            let rebuilt_field = if is_mutable {
                None
            } else {
                self.rebuilt_component(rebuilt.as_ref(), field.position)
            };
            let field_type = self.component_type(&declared, field.position);
            self.require_taken_whole(part, field_type)?;
            premises[field.index] =
                self.subpattern_rebuilt_as(part, field_type, rebuilt_field, within.bound)?;
            if rebuilt_field.is_some() {
                rebuilt_positions.push(field.position);
            }
        }
        if let Some(rebuilt) = &rebuilt {
            let is_rebuilt = |position| rebuilt_positions.binary_search(&position).is_ok();
            self.share_fields(subject, rebuilt, &declared, is_rebuilt)?;
        }
        Ok(self.conclude_member_pattern(Rule::PatRecord, term, premises, &declared, rebuilt))
    }

    /// A second instance of a declared type, if an alias needs one and its values may be built.
    pub(in crate::infer) fn rebuilt_instance(
        &mut self,
        owner: DeclId,
        within: &Within,
    ) -> Option<Declared> {
        if !within.rebuilds || self.graph.tables.declaration(owner).private {
            return None;
        }
        Some(self.declared_at_unknowns(owner))
    }

    /// The type of a constructor's argument or of a field in the second instance, if there is one.
    fn rebuilt_component(
        &mut self,
        rebuilt: Option<&Declared>,
        position: usize,
    ) -> Option<GraphType> {
        Some(self.component_type(rebuilt?, position))
    }

    /// Writes the step of a constructor's or a record's pattern. Any rebuilt type comes last in it.
    fn conclude_member_pattern(
        &mut self,
        rule: Rule,
        term: TermId,
        premises: Vec<StepId>,
        matched: &Declared,
        rebuilt: Option<Declared>,
    ) -> TypedPattern {
        let rebuilt = rebuilt.map(|declared| declared.ty);
        let mut types = self.step_types(matched);
        if let Some(rebuilt) = rebuilt {
            types.push(rebuilt);
        }
        let step = self.step(rule, term, premises, &types);
        TypedPattern { step, rebuilt: rebuilt.unwrap_or(matched.ty) }
    }
}
