//! Type abstraction, type application, and local names for types.

use crate::graph::{Args, GraphType, Scheme};
use crate::infer::Inference;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::{Inferred, Typed};
use typecert_kernel::{Form, Head, Name, Rule, TermId, TypeId};
use typecert_syntax::{Diagnostic, Result};

impl Inference<'_> {
    /// Enters the context in which the name that a term binds means a type.
    pub(in crate::infer) fn name_type(&mut self, term: TermId, name: Name, meaning: GraphType) {
        self.bind(name, meaning);
        if !self.erases() {
            let context = self.step(Rule::Names, term, [], &[meaning]);
            self.steps.context = Some(context);
        }
    }

    /// `fun #['a] -> e`. If a scheme is expected, its body guides `e`. Otherwise the type of `e` is
    /// found first, and then quantified.
    pub(in crate::infer) fn type_fun(
        &mut self,
        term: TermId,
        name: Name,
        expected: GraphType,
    ) -> Result<Typed> {
        let outside = self.mark();
        let expanded = self.graph.expanded(expected);
        let expects_scheme = matches!(expanded.head, Some(Head::Forall(_)));
        let variables = self.rigid_variables(&[name]);
        self.name_type(term, name, variables[0]);
        let body_type = if expects_scheme {
            self.graph.open_binder(expanded.ty, variables[0])
        } else {
            self.graph.unknown()
        };
        let body = self.expression(self.parts(term)[0], body_type)?;
        self.settle_projections(self.graph.level - 1)?;
        self.restore(outside);
        if !expects_scheme {
            let scheme = self.graph.close(&Scheme { ty: body_type, variables }, name);
            self.expect(term, scheme, expected)?;
        }
        if self.erases() {
            return Ok(self.conclude(Rule::Generalise, term, &[body], &[expected], Nonexpansive));
        }
        Ok(self.conclude(Rule::TypeFun, term, &[body], &[], Nonexpansive))
    }

    /// `e #[t]`.
    pub(in crate::infer) fn type_apply(
        &mut self,
        term: TermId,
        written: TypeId,
        expected: GraphType,
    ) -> Result<Typed> {
        let function = self.parts(term)[0];
        let callee = self.polymorphic_value(function)?;
        let scheme = self.graph.expanded(callee.ty);
        if !matches!(scheme.head, Some(Head::Forall(_))) {
            return Err(self.takes_no_type_argument(function, callee.ty));
        }
        let mut holes = Args::new();
        let argument = self.annotation(written, &mut holes);
        let ty = self.graph.open_binder(scheme.ty, argument);
        self.expect(term, ty, expected)?;
        if self.erases() {
            let same = self.instance_same(ty);
            let proof = self.instance_left(scheme.ty, &[argument], same);
            return Ok(self.subsumed(term, callee.typed, proof));
        }
        Ok(self.conclude(Rule::TypeApply, term, &[callee.typed], &holes, Nonexpansive))
    }

    /// Types what a type argument is given to. The library's values may be given their type
    /// arguments or be left to find them, so here one is not instantiated.
    fn polymorphic_value(&mut self, term: TermId) -> Result<Inferred> {
        let Form::Assumed(id) = *self.form(term) else { return self.infer(term) };
        let scheme = self.assumed_scheme(id);
        let name = self.inferred_binder();
        let typed = self.use_of_name(term, &[]);
        let ty = self.graph.close(&scheme, name);
        Ok(Inferred { typed, ty })
    }

    fn takes_no_type_argument(&mut self, function: TermId, ty: GraphType) -> Diagnostic {
        let [text] = self.describe([ty]);
        let message = format!("this expression has type `{text}`, and takes no type argument");
        let error = self.fault(function, message);
        if self.graph.head(ty).is_some() {
            return error;
        }
        error.note("if it is recursive, state its scheme: `let rec f : forall 'a. t = ...`")
    }

    /// An expression in which `name` stands for a written type.
    pub(in crate::infer) fn let_type(
        &mut self,
        term: TermId,
        name: Name,
        written: TypeId,
        expected: GraphType,
    ) -> Result<Typed> {
        let outside = self.mark();
        let mut holes = Args::new();
        let meaning = self.annotation(written, &mut holes);
        self.name_type(term, name, meaning);
        let body = self.expression(self.parts(term)[0], expected)?;
        self.restore(outside);
        Ok(self.conclude_unless_erased(Rule::LetType, term, body, &holes))
    }
}
