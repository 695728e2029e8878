//! The expressions that declare something, and first-class modules.

use super::ASCRIPTION_FAILS;
use crate::graph::{Args, Expanded, GraphType};
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::{self, Expansive, Nonexpansive};
use crate::infer::typing::Typed;
use crate::ownership::owner;
use typecert_kernel::{DeclId, Fit, Head, Home, ModuleId, Name, Rule, Shape, TermId};
use typecert_syntax::{Diagnostic, Result};

/// The type `(module S with type p₁ = τ₁ and …)`.
pub(super) struct Package {
    /// `S`
    pub signature: ModuleId,
    /// Each `pᵢ`.
    pub constrained: Vec<Vec<Name>>,
    /// Each `τᵢ`.
    args: Args,
}

impl Inference<'_> {
    fn expansiveness_of(&self, local: ModuleId) -> Expansiveness {
        if self.modules.allocating.contains(&local) { Expansive } else { Nonexpansive }
    }

    /// `let module M = E in e` or `let open E in e`
    pub(in crate::infer) fn let_module(
        &mut self,
        term: TermId,
        local: ModuleId,
        expected: GraphType,
    ) -> Result<Typed> {
        let premises = self.inside(local, |this| {
            let item = this.item(this.parts(term)[0])?;
            let body = this.expression(this.last_part(term), expected)?;
            Ok([item, body])
        })?;
        Ok(self.conclude(Rule::LetModule, term, &premises, &[], self.expansiveness_of(local)))
    }

    /// `fun (type a) -> e`, where `a` is a declared type in `e`, and any type at all outside.
    pub(in crate::infer) fn new_type(
        &mut self,
        term: TermId,
        id: DeclId,
        expected: GraphType,
    ) -> Result<Typed> {
        let local = owner(&self.graph.tables.program, id).expect("lowering gave it an owner");
        let body = self.inside(local, |this| this.infer(this.parts(term)[0]))?;
        let meaning = self.graph.unknown();
        let abstract_type = self.graph.constant(id);
        let ty = self.graph.with_rows_apart(body.ty, abstract_type);
        let ty =
            self.graph.replace_declarations(ty, &mut |_, met, _| (met == id).then_some(meaning));
        self.graph.keep_at(ty, self.graph.level);
        self.expect(term, ty, expected)?;
        Ok(self.conclude(
            Rule::NewType,
            term,
            &[body.typed],
            &[meaning],
            self.expansiveness_of(local),
        ))
    }

    pub(super) fn as_package(&mut self, ty: GraphType) -> Option<Package> {
        let Expanded { head: Some(Head::Con(id)), ty } = self.graph.expanded(ty) else {
            return None;
        };
        let Some(Home::Package { signature, constrained }) =
            self.graph.tables.declaration(id).home.clone()
        else {
            return None;
        };
        Some(Package { signature, constrained, args: self.graph.args(ty) })
    }

    /// `(module E)`, whose module type must be known from its place.
    pub(in crate::infer) fn package(
        &mut self,
        term: TermId,
        local: ModuleId,
        expected: GraphType,
    ) -> Result<Typed> {
        let Some(package) = self.as_package(expected) else {
            if self.graph.head(expected).is_none() {
                let error = self.fault(term, "the module type of this package is not known");
                return Err(error.note("write it, as in `(module M : S)`"));
            }
            let [expected] = self.describe([expected]);
            return Err(
                self.fault(term, format!("this is a package, but `{expected}` is expected"))
            );
        };
        let written = self.parts(term)[0];
        let contents = self.inside(local, |this| {
            let contents = this.module_expression(written)?;
            let fit = Fit { actual: contents.module, wanted: package.signature, only: Vec::new() };
            this.require_fit(written, ASCRIPTION_FAILS, &fit, contents.reached)?;
            this.require_constraints(term, contents.module, &package)?;
            Ok(contents.typed)
        })?;
        Ok(self.conclude(
            Rule::Package,
            term,
            &[contents],
            &[expected],
            self.expansiveness_of(local),
        ))
    }

    /// `(val e)`. Lowering has given the module the signature that is evident from `e`.
    pub(super) fn unpacking(&mut self, term: TermId, module: ModuleId) -> Result<Typed> {
        let packed = self.infer(self.parts(term)[0])?;
        let package = self.as_package(packed.ty);
        let shape = &self.graph.tables.program.module(module).shape;
        let is_as_evident = |package: &Package| {
            matches!(shape, Shape::Copy { model, changes }
                if *model == package.signature && changes.len() == package.constrained.len())
        };
        let Some(package) = package.filter(is_as_evident) else {
            let what = "unpacking a module whose type only inference shows";
            return Err(Diagnostic::unsupported(self.span(term), what));
        };
        if !self.graph.unknowns_in(&package.args).is_empty() {
            let [ty] = self.describe([packed.ty]);
            let message = format!(
                "this package has type `{ty}`, and cannot be unpacked while that has a variable"
            );
            return Err(self.fault(term, message).note("`(type a)` can name the type"));
        }
        if self.require_constraints(term, module, &package).is_err() {
            let what =
                "unpacking a module whose written type has a variable that only inference solves";
            return Err(Diagnostic::unsupported(self.span(term), what));
        }
        self.require_may_generate(term, module)?;
        Ok(self.conclude(Rule::Contents, term, &[packed.typed], &[], Nonexpansive))
    }

    /// Requires a module to have the types that its package's type gives.
    fn require_constraints(
        &mut self,
        term: TermId,
        module: ModuleId,
        package: &Package,
    ) -> Result<()> {
        for (path, &expected) in package.constrained.iter().zip(&package.args) {
            let id = self.ask_modules(|lowering| lowering.type_at(module, path))?;
            let found = self.graph.constant(id.expect("the module has the package's signature"));
            if let Err(clash) = self.graph.unify(found, expected) {
                let words: Vec<&str> =
                    path.iter().map(|&name| self.graph.tables.text(name)).collect();
                let name = words.join(".");
                let found = self.graph.expand(found);
                let explanation = self.explain(found, expected, clash);
                let message = format!(
                    "the type `{name}` of this module is `{}`, but `{}` is expected",
                    explanation.found, explanation.expected
                );
                return Err(explanation
                    .cause
                    .into_iter()
                    .fold(self.fault(term, message), Diagnostic::note));
            }
        }
        Ok(())
    }
}
