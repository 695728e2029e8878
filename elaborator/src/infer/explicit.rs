//! OCaml's explicit polymorphism, its locally abstract types, and the types that may not escape.

use super::{Inference, Typed};
use crate::graph::{Scheme, T};
use typecert_kernel::{Form, Head, Name, Rule, System, TermId};
use typecert_syntax::{Diagnostic, Result, deeper};

impl Inference<'_> {
    /// In OCaml a name's written quantifiers are instantiated with those that were inferred.
    pub(super) fn scheme(&mut self, ty: T) -> Scheme {
        let mut scheme = self.graph.scheme(ty);
        if self.system == System::Ocaml && self.graph.is_quantified(ty) {
            let (names, body) = self.graph.quantifiers(ty);
            let variables = self.graph.placeholders(names.len());
            scheme.ty = self.graph.open(body, &variables);
            scheme.variables.extend(variables);
        }
        scheme
    }

    /// `fun (type a) -> e`: the type is rigid in `e`, and any type at all outside.
    pub(super) fn local_type(&mut self, term: TermId, name: Name, expected: T) -> Result<Typed> {
        let (outside, meaning) = (self.mark(), self.graph.unknown());
        let variables = self.rigid_variables(&[name]);
        self.name_type(term, name, variables[0]);
        let (body, ty) = self.infer(self.parts(term)[0])?;
        self.restore(outside);
        let scheme = self.graph.close(&Scheme { ty, variables }, name);
        let inside = self.graph.args(scheme)[0];
        let ty = self.graph.open(inside, &[meaning]);
        self.graph.keep_at(ty, self.graph.level);
        self.graph.given_names.insert(meaning, name);
        self.expect(term, ty, expected)?;
        self.conclude(Rule::LocalType, term, &[body], &[meaning], true)
    }

    /// A polymorphic field is taken whole by its pattern.
    pub(super) fn takes_whole(&mut self, pattern: TermId, ty: T) -> Result<()> {
        match self.form(pattern) {
            Form::Variable(_) | Form::Any => Ok(()),
            _ if self.system != System::Ocaml || !self.graph.is_quantified(ty) => Ok(()),
            _ => Err(Diagnostic::unsupported(
                self.span(pattern),
                "a pattern other than a name or `_` for a polymorphic field",
            )),
        }
    }

    pub(super) fn is_inline(&mut self, ty: T) -> bool {
        self.has_inline_records
            && matches!(self.graph.head(ty).0, Some(Head::Con(id)) if self.graph.tables.is_inline(id))
    }

    pub(super) fn escaping_record(&self, term: TermId) -> Diagnostic {
        self.fault(term, "an inline record cannot be used apart from its constructor")
            .note("its fields can be read and set, and its constructor can be applied to it")
    }

    /// The record of a selection or an update, which may be a name for an inline one.
    pub(super) fn record_subject(&mut self, term: TermId) -> Result<(Typed, T)> {
        self.inline_use = Some(term);
        self.infer(term)
    }

    /// The argument of a constructor that has an inline record.
    pub(super) fn inline_argument(&mut self, term: TermId, ty: T) -> Result<Typed> {
        let name = match (self.form(term), self.parts(term)) {
            (Form::Record(_), _) => None,
            (Form::Update(_), &[old, ..]) => Some(old),
            _ => Some(term),
        };
        if let Some(name) = name {
            let known = if let Form::Variable(name) = *self.form(name) {
                Some(self.lookup(name).ty)
            } else {
                None
            };
            if !known.is_some_and(|ty| self.is_inline(ty)) {
                return Err(self.fault(term, "this constructor takes an inline record"));
            }
        }
        self.inline_use = Some(term);
        self.expression(term, ty)
    }

    /// An annotation could name the type of an inline record, and so let it escape.
    pub(super) fn inline_pattern(&self, pattern: TermId) -> Result<()> {
        match self.form(pattern) {
            Form::Annotate(_) => Err(self.fault(pattern, "an inline record cannot be annotated")),
            Form::Or | Form::Alias(_) => deeper(|| {
                self.parts(pattern).iter().try_for_each(|&part| self.inline_pattern(part))
            }),
            _ => Ok(()),
        }
    }

    /// A local module's types are as new as a rigid variable, so nothing older may come to mention them.
    pub(super) fn with_local_types(
        &mut self,
        term: TermId,
        types: &[typecert_kernel::DeclId],
        expected: T,
    ) -> Result<Typed> {
        self.graph.level += 1;
        self.graph.local_types.extend(types.iter().map(|&id| (id, self.graph.level)));
        let typed = self.expression_here(term, expected);
        self.graph.level -= 1;
        typed
    }
}
