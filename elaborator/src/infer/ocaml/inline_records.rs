//! The record of a constructor such as `C of { x : int }`, which may not escape from it.
//!
//! A term may have such a type in only three places: before `.f`, before `with`, and as the
//! constructor's argument. Each of those sets `inline_use` to the term just before it is typed.

use crate::graph::GraphType;
use crate::infer::Inference;
use crate::infer::typing::{Inferred, Typed};
use typecert_kernel::{Form, Head, TermId};
use typecert_syntax::{Diagnostic, Result, deeper};

impl Inference<'_> {
    /// Whether a type is known to be an inline record.
    pub(in crate::infer) fn is_inline(&mut self, ty: GraphType) -> bool {
        if !self.ocaml.has_inline_records {
            return false;
        }
        matches!(self.graph.head(ty), Some(Head::Con(id)) if self.graph.tables.is_inline(id))
    }

    /// Refuses a name for an inline record, unless it stands where one may.
    pub(in crate::infer) fn require_no_escaping_record(
        &mut self,
        name: TermId,
        ty: GraphType,
    ) -> Result<()> {
        if self.is_inline(ty) && !self.ocaml.may_be_inline_record(name) {
            return Err(self.escaping_record(name));
        }
        Ok(())
    }

    /// The error for an inline record that stands where none may.
    pub(in crate::infer) fn escaping_record(&self, term: TermId) -> Diagnostic {
        self.fault(term, "an inline record cannot be used apart from its constructor")
            .note("its fields can be read and set, and its constructor can be applied to it")
    }

    /// The record of a selection or an update, which may be a name for an inline one.
    pub(in crate::infer) fn record_subject(&mut self, term: TermId) -> Result<Inferred> {
        self.ocaml.inline_use = Some(term);
        self.infer(term)
    }

    /// The argument of a constructor that has an inline record: a new record, a name for one, or an
    /// update of such a name.
    pub(in crate::infer) fn inline_argument(
        &mut self,
        term: TermId,
        ty: GraphType,
    ) -> Result<Typed> {
        let is_allowed = match (self.form(term), self.parts(term)) {
            (Form::Record(_), _) => true,
            (Form::Update(_), &[old, ..]) => self.names_inline_record(old),
            _ => self.names_inline_record(term),
        };
        if !is_allowed {
            return Err(self.fault(term, "this constructor takes an inline record"));
        }
        self.ocaml.inline_use = Some(term);
        self.expression(term, ty)
    }

    fn names_inline_record(&mut self, term: TermId) -> bool {
        let Form::Variable(name) = *self.form(term) else { return false };
        let scheme = self.lookup(name);
        self.is_inline(scheme.ty)
    }

    /// Refuses an annotation on patterns that match an inline record. It could give the record's
    /// type a name, and so let it escape.
    pub(in crate::infer) fn require_unannotated(&self, patterns: &[TermId]) -> Result<()> {
        for &pattern in patterns {
            match self.form(pattern) {
                Form::Annotate(_) => {
                    return Err(self.fault(pattern, "an inline record cannot be annotated"));
                }
                Form::Or | Form::Alias(_) => {
                    deeper(|| self.require_unannotated(self.parts(pattern)))?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
