//! OCaml's explicit polymorphism, and its locally abstract types.
//!
//! The value of a `let` with a written scheme is in `written_schemes`.

use crate::graph::{GraphType, Scheme};
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::Typed;
use typecert_kernel::{Form, Name, Rule, System, TermId};
use typecert_syntax::{Diagnostic, Result};

impl Inference<'_> {
    /// In OCaml a name's written quantifiers, as in `'a. 'a -> 'a`, are instantiated with those
    /// that were inferred. So they become further variables of its scheme.
    pub(in crate::infer) fn add_written_quantifiers(&mut self, scheme: &mut Scheme) {
        if self.system != System::Ocaml || !self.graph.is_quantified(scheme.ty) {
            return;
        }
        let quantifiers = self.graph.quantifiers(scheme.ty);
        let variables = self.graph.scheme_variables(quantifiers.names.len());
        scheme.ty = self.graph.open(quantifiers.body, &variables);
        scheme.variables.extend(variables);
    }

    /// The new contents of a field. A polymorphic one drops optional parameters too.
    pub(in crate::infer) fn field_value(
        &mut self,
        term: TermId,
        field: GraphType,
    ) -> Result<Typed> {
        if self.system != System::Ocaml || !self.graph.is_quantified(field) {
            return self.argument(term, field);
        }
        let outside = self.mark();
        let quantifiers = self.graph.quantifiers(field);
        let body = self.at_rigid_variables(&quantifiers);
        let (typed, has_dropped) = self.argument_and_dropping(term, body)?;
        self.restore(outside);
        if !has_dropped {
            return self.conclude_scheme(term, typed, body, field);
        }
        // The value itself does not have the scheme, so the field's own rule generalises it.
        if typed.is_expansive() {
            self.require_generalisable(term, body)?;
        }
        Ok(typed)
    }

    /// Declines a pattern that takes a polymorphic field apart.
    pub(in crate::infer) fn require_taken_whole(
        &mut self,
        pattern: TermId,
        field: GraphType,
    ) -> Result<()> {
        let takes_whole = matches!(self.form(pattern), Form::Variable(_) | Form::Any);
        if takes_whole || self.system != System::Ocaml || !self.graph.is_quantified(field) {
            return Ok(());
        }
        let what = "a pattern other than a name or `_` for a polymorphic field";
        Err(Diagnostic::unsupported(self.span(pattern), what))
    }

    /// `fun (type a) -> e`: the type is rigid in `e`, and any type at all outside.
    pub(in crate::infer) fn locally_abstract_type(
        &mut self,
        term: TermId,
        name: Name,
        expected: GraphType,
    ) -> Result<Typed> {
        let outside = self.mark();
        let meaning_outside = self.graph.unknown();
        let scope = self.open_scope();
        let variable = self.rigid_variable(scope, name);
        self.name_type(term, name, variable);
        let body = self.infer(self.parts(term)[0])?;
        // A row's variable stands for the whole row, which is another outside if it mentions the type.
        let mut variables = vec![variable];
        for unknown in self.graph.variables_of_rows_with(body.ty, variable) {
            let rigid = self.rigid_variable(scope, name);
            self.graph.respell(unknown, rigid);
            variables.push(rigid);
        }
        self.restore(outside);

        let mut meanings = vec![meaning_outside];
        meanings.extend(self.graph.unknowns(variables.len() - 1));
        let ty = self.graph.instead_of(body.ty, &variables, &meanings);
        self.graph.keep_at(ty, self.graph.level);
        self.graph.given_names.insert(meaning_outside, name);
        self.expect(term, ty, expected)?;
        Ok(self.conclude(Rule::LocalType, term, &[body.typed], &meanings, Nonexpansive))
    }
}
