//! Typing an expression at any rank, by Odersky and Läufer's Figure 5.

use crate::graph::{Args, GROUND, GraphType};
use crate::infer::Inference;
use crate::infer::ml::Placement;
use crate::infer::typing::Expansiveness::{Expansive, Nonexpansive};
use crate::infer::typing::{Inferred, Typed};
use typecert_kernel::{Form, Head, Name, Rule, TermId, TypeId};
use typecert_syntax::{Diagnostic, Result, deeper};

impl Inference<'_> {
    /// Types an expression at a type that may have quantifiers in it.
    pub(in crate::infer) fn at_any_rank(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        if let Some(Head::Forall(_)) = self.graph.head(expected) {
            return self.at_scheme(term, expected);
        }
        if !self.needs_synthesis(term, expected) {
            return self.by_form(term, expected);
        }
        let found = self.synthesise(term)?;
        self.subsume(term, found, expected)
    }

    /// Whether a term's own type must be found first, and then compared with the expected one.
    /// Otherwise ML's rule will do, which passes the expected type down.
    fn needs_synthesis(&mut self, term: TermId, expected: GraphType) -> bool {
        let takes_scheme = match self.graph.args_under(expected, Head::ARROW) {
            Some(sides) => self.graph.is_quantified(sides[0]),
            None => false,
        };
        match self.form(term) {
            Form::Variable(_) | Form::Assumed(_) | Form::Apply | Form::Annotate(_) => true,
            Form::Fun => takes_scheme || self.quantified_annotation(self.parts(term)[0]).is_some(),
            Form::Function => takes_scheme,
            Form::Let | Form::If | Form::Match | Form::Field(_) => false,
            _ => self.graph.is_quantified(expected),
        }
    }

    /// Checks a term at the body of a scheme, with its variables rigid.
    pub(in crate::infer) fn at_scheme(&mut self, term: TermId, scheme: GraphType) -> Result<Typed> {
        let outside = self.mark();
        let quantifiers = self.graph.quantifiers(scheme);
        let body = self.at_rigid_variables(&quantifiers);
        let typed = self.expression(term, body)?;
        self.restore(outside);
        self.conclude_scheme(term, typed, body, scheme)
    }

    /// Concludes a term at a scheme, given its typing at the `body` with rigid variables.
    pub(in crate::infer) fn conclude_scheme(
        &mut self,
        term: TermId,
        typed: Typed,
        body: GraphType,
        scheme: GraphType,
    ) -> Result<Typed> {
        if typed.is_expansive() && !self.system.is_pure() {
            self.require_generalisable(term, body)?;
        }
        Ok(self.conclude(Rule::Generalise, term, &[typed], &[scheme], Nonexpansive))
    }

    /// Whether a term calls a function such as `failwith`. OCaml may generalise the result before it
    /// meets the expected type.
    fn returns_any_type(&mut self, term: TermId) -> bool {
        let (Form::Apply, &[function, _]) = (self.form(term), self.parts(term)) else {
            return false;
        };
        if !matches!(self.form(function), Form::Variable(_) | Form::Assumed(_)) {
            return false;
        }
        let scheme = self.scheme_of(function);
        let Some(sides) = self.graph.args_under(scheme.ty, Head::ARROW) else { return false };
        let result = self.graph.find(sides[1]);
        scheme.variables.contains(&result)
            && !self.graph.reachable(&sides[..1], GROUND).contains(&result)
    }

    /// Refuses a type in which the value restriction would catch a rigid variable.
    pub(in crate::infer) fn require_generalisable(
        &mut self,
        term: TermId,
        ty: GraphType,
    ) -> Result<()> {
        let Some(variable) = self.graph.restrict(ty) else { return Ok(()) };
        if self.returns_any_type(term) {
            let what = "a polymorphic value that comes from a call which may have any type";
            return Err(Diagnostic::unsupported(self.span(term), what));
        }
        let [ty, variable] = self.describe([ty, variable]);
        let message = format!(
            "this expression has type `{ty}`, in which the value restriction leaves \
             `{variable}` weak"
        );
        Err(self.fault(term, message))
    }

    /// A term's most general type, but for the unknowns that its caller will generalise.
    pub(in crate::infer) fn synthesise(&mut self, term: TermId) -> Result<Inferred> {
        self.within_budget_at(term)?;
        deeper(|| match *self.form(term) {
            Form::Variable(_) | Form::Assumed(_) => Ok(self.synthesise_variable(term)),
            Form::Annotate(written) => self.synthesise_annotated(term, written),
            Form::Fun => self.synthesise_fun(term),
            Form::Let => self.synthesise_let(term),
            Form::Apply => self.synthesise_application(term),
            Form::Field(field) => self.field_as_declared(term, field),
            _ => self.infer(term),
        })
    }

    fn synthesise_variable(&mut self, term: TermId) -> Inferred {
        let scheme = self.scheme_of(term);
        let instance = self.graph.instantiate(&scheme);
        let typed = self.use_of_name(term, &instance.args);
        Inferred { typed, ty: instance.ty }
    }

    fn synthesise_annotated(&mut self, term: TermId, written: TypeId) -> Result<Inferred> {
        let mut holes = Args::new();
        let ty = self.annotation(written, &mut holes);
        let inner = self.expression(self.parts(term)[0], ty)?;
        let typed = self.conclude(Rule::Annotate, term, &[inner], &holes, Nonexpansive);
        Ok(Inferred { typed, ty })
    }

    /// In this system a `fun` has one parameter, and the type of its body is generalised.
    fn synthesise_fun(&mut self, term: TermId) -> Result<Inferred> {
        let outside = self.mark();
        let parts = self.parts(term);
        let parameter_type = self.pattern_type(parts[0]);
        let parameter = self.parameter(parts[0], parameter_type)?;
        let body = self.synthesise_generalised(parts[1])?;
        self.restore(outside);
        self.require_no_escape(parts[1], body.ty)?;
        let typed = self.conclude(Rule::Fun, term, &[parameter, body.typed], &[], Nonexpansive);
        let ty = self.graph.arrow(parameter_type, body.ty);
        Ok(Inferred { typed, ty })
    }

    fn synthesise_let(&mut self, term: TermId) -> Result<Inferred> {
        let outside = self.mark();
        let definition = self.definition(self.parts(term)[0], Placement::Local)?;
        let body = self.synthesise(self.last_part(term))?;
        self.restore(outside);
        let typed = self.conclude(Rule::Let, term, &[definition, body.typed], &[], Nonexpansive);
        Ok(Inferred { typed, ty: body.ty })
    }

    fn synthesise_application(&mut self, term: TermId) -> Result<Inferred> {
        let function = self.parts(term)[0];
        let arguments = &self.parts(term)[1..];
        let callee = self.synthesise(function)?;
        let peeled = self.peel(callee.ty, arguments.len(), &mut Vec::new());
        let instantiated = match peeled.proof {
            Some(proof) => self.subsumed(function, callee.typed, proof),
            None => callee.typed,
        };
        let mut premises = vec![instantiated];
        let mut ty = peeled.ty;
        for (accepted, &argument) in arguments.iter().enumerate() {
            let Some(arrow) = self.as_arrow(ty) else {
                return Err(self.cannot_apply(function, callee.ty, accepted));
            };
            premises.push(self.expression(argument, arrow.parameter)?);
            ty = arrow.result;
        }
        let typed = self.conclude(Rule::Apply, term, &premises, &[], Expansive);
        Ok(Inferred { typed, ty })
    }

    /// As `synthesise`, with a quantifier for each unknown that only this term has.
    fn synthesise_generalised(&mut self, term: TermId) -> Result<Inferred> {
        let scope = self.open_scope();
        let found = self.synthesise(term)?;
        let variable_count = self.generalise(scope, [found.ty], &[])?;
        if variable_count == 0 {
            return Ok(found);
        }
        let scheme = self.graph.scheme(found.ty);
        let name = self.inferred_binder();
        let typed = self.conclude(Rule::Generalise, term, &[found.typed], &[], Nonexpansive);
        let ty = self.graph.close(&scheme, name);
        Ok(Inferred { typed, ty })
    }

    /// Requires a type to mention no rigid variable of a context that has been left.
    fn require_no_escape(&mut self, term: TermId, ty: GraphType) -> Result<()> {
        let Some(variable) = self.graph.keep_at(ty, self.graph.level) else { return Ok(()) };
        let [ty, variable] = self.describe([ty, variable]);
        let message = format!(
            "this expression has type `{ty}`, in which `{variable}` would escape its scope"
        );
        Err(self.fault(term, message))
    }

    /// The name of a quantifier that no annotation wrote.
    pub(in crate::infer) fn inferred_binder(&mut self) -> Name {
        self.graph.tables.name("_")
    }
}
