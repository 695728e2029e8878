//! The types of polymorphic variants and of objects, and the pattern `#t`.

use super::Lowering;
use super::solving::Order;
use super::types::{Site, Variables};
use crate::ast::{self, Path, TypeKind};
use crate::rows::{Field, Row, one_code_message};
use crate::{Diagnostic, Result, Span};

use typecert_kernel::{Form, Head, Name, Presence, RowKind, TermId, TypeId};

/// What a closed row says of a tag that it may lack.
fn possible(field: &Field<TypeId>) -> Presence {
    if field.types.is_empty() { Presence::PossiblyBare } else { Presence::Possible }
}

impl<'a> Lowering<'a> {
    /// A row as it is written. Its variable, if it needs one, is a temporary one.
    pub(super) fn row_type(
        &mut self,
        kind: RowKind,
        present: &[&'a str],
        ty: &ast::Type<'a>,
        site: &mut Site<'a>,
    ) -> Result<TypeId> {
        if !self.system().allows(Head::Row(kind)) {
            return Err(self.outside_system(ty.span, "polymorphic variants or objects"));
        }
        let mut row = Row::new(kind);
        site.row_depth += 1;
        for written in ty.args {
            for (name, mut field) in self.row_fields(written, &row, site)? {
                let text = self.out.tables.text(name);
                if kind != RowKind::AtMost || present.contains(&text) {
                    if field.types.len() + usize::from(field.presence == Presence::PossiblyBare) > 1
                    {
                        let message = format!(
                            "the tag `{text} is present, so it cannot have types joined by `&`"
                        );
                        return Err(Diagnostic::ill_typed(written.span, message));
                    }
                    field.presence = Presence::Present;
                } else if field.presence == Presence::Present {
                    field.presence = possible(&field);
                }
                self.add_field(&mut row, name, field, written.span, site)?;
            }
        }
        site.row_depth -= 1;
        if let Some(missing) =
            present.iter().find(|&&tag| !row.fields.contains_key(&self.name(tag)))
        {
            let message = format!("the tag `{missing} is after `>`, and not among those before it");
            return Err(Diagnostic::ill_typed(ty.span, message));
        }
        self.require_distinct_codes(&row, ty.span)?;
        if row.kind().has_variable() {
            row.variable = Some(self.temporary(site));
            site.solving.nameless_rows.extend(row.variable);
        }
        Ok(self.out.tables.row_type(&row))
    }

    /// One tag or method, or all those of a type that is inherited.
    fn row_fields(
        &mut self,
        written: &ast::Type<'a>,
        row: &Row<TypeId>,
        site: &mut Site<'a>,
    ) -> Result<Vec<(Name, Field<TypeId>)>> {
        match written.kind {
            TypeKind::Tag { name, is_bare } => {
                let types = written
                    .args
                    .iter()
                    .map(|ty| self.inner_type(ty, site))
                    .collect::<Result<_>>()?;
                let presence = if is_bare { Presence::PossiblyBare } else { Presence::Possible };
                Ok(vec![(self.name(name), Field { presence, types })])
            }
            TypeKind::Field { name, .. } => {
                let types = vec![self.quantified_type(&written.args[0], Order::Occurring, site)?];
                Ok(vec![(self.name(name), Field { presence: Presence::Present, types })])
            }
            _ => {
                // Its definition is needed now, so it cannot wait as a type within a row may.
                let depth = std::mem::take(&mut site.row_depth);
                let inherited = self.inner_type(written, site)?;
                site.row_depth = depth;
                let kind = if row.is_object { RowKind::Object } else { RowKind::Exact };
                Ok(self
                    .exact_row(inherited, kind, written.span, site)?
                    .fields
                    .into_iter()
                    .collect())
            }
        }
    }

    /// The row of a type that must be of a kind with no variable.
    pub(super) fn exact_row(
        &mut self,
        ty: TypeId,
        kind: RowKind,
        span: Span,
        site: &Site<'a>,
    ) -> Result<Row<TypeId>> {
        let ty = self.resolved(ty, span, site)?;
        let tables = &mut self.out.tables;
        let unfolded = tables.unfolded(ty).filter(|&ty| tables.node(ty).head == Head::Row(kind));
        let what =
            if kind.is_object() { "a closed object type" } else { "an exact polymorphic variant" };
        let row = unfolded.and_then(|ty| tables.row(ty));
        let row = row.ok_or_else(|| {
            Diagnostic::ill_typed(span, format!("this type is not known to be {what}"))
        })?;
        self.spend(row.fields.len(), span)?;
        Ok(row)
    }

    /// A name may come twice in a row, if it has the same type both times.
    fn add_field(
        &mut self,
        row: &mut Row<TypeId>,
        name: Name,
        field: Field<TypeId>,
        span: Span,
        site: &mut Site<'a>,
    ) -> Result<()> {
        let Some(earlier) = row.fields.get(&name) else {
            row.fields.insert(name, field);
            return Ok(());
        };
        if earlier.presence != field.presence || earlier.types.len() != field.types.len() {
            let message =
                format!("the tag `{} has two different types", self.out.tables.text(name));
            return Err(Diagnostic::ill_typed(span, message));
        }
        for (&found, &expected) in field.types.iter().zip(&earlier.types) {
            self.equate(found, expected, span, site)?;
        }
        Ok(())
    }

    fn require_distinct_codes(&self, row: &Row<TypeId>, span: Span) -> Result<()> {
        match row.names_of_one_code(&self.out.tables) {
            Some(names) => {
                Err(Diagnostic::ill_typed(span, one_code_message(&self.out.tables, names)))
            }
            None => Ok(()),
        }
    }

    /// `#t` is the or-pattern of the tags of `t`, annotated with what those may hold.
    pub(super) fn tags_pattern(&mut self, path: &'a Path<'a>, span: Span) -> Result<TermId> {
        let mut site = Site::new(None, Variables::Annotation(0));
        let id = self.type_name(path, None, None)?;
        let hole = ast::Type { kind: TypeKind::Hole, args: &[], span };
        let args = self.arena.alloc_slice_fill_copy(self.written_arity(id), hole);
        let ty =
            self.inner_type(&ast::Type { kind: TypeKind::Named(path), args, span }, &mut site)?;
        let ty = self.resolved(ty, span, &site)?;
        let tables = &mut self.out.tables;
        let row = tables
            .unfolded(ty)
            .filter(|&ty| matches!(tables.node(ty).head, Head::Row(RowKind::Exact)));
        let Some(mut row) = row.and_then(|ty| tables.row(ty)).filter(|row| !row.fields.is_empty())
        else {
            return Err(Diagnostic::ill_typed(
                span,
                format!("the type `{path}` is not a polymorphic variant"),
            ));
        };
        let mut tags: Vec<_> = row.fields.iter_mut().collect();
        tags.sort_by_key(|&(&name, _)| tables.text(name));
        let mut alternatives = Vec::new();
        for (&name, field) in tags {
            field.presence = possible(field);
            let parts =
                field.types.iter().map(|_| self.emit(Form::Any, Vec::new(), span)).collect();
            alternatives.push(self.emit(Form::Tag(name), parts, span));
        }
        row.is_closed = false;
        row.variable = Some(self.temporary(&mut site));
        let mut annotation = [self.out.tables.row_type(&row)];
        self.conclude(&mut annotation, span, &mut site)?;
        let either = self.emit(Form::Or, alternatives, span);
        Ok(self.emit(Form::Annotate(annotation[0]), vec![either], span))
    }
}
