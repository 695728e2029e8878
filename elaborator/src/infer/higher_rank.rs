//! System `rank-n`, by Odersky and Läufer's Figure 5. No unknown may stand for a scheme, so a term
//! that can have one returns its type, and is then compared with what is expected.

use super::{Inference, Typed};
use crate::graph::{Args, T};
use typecert_kernel::{Form, Head, Name, Rule, StepId, System, TermId};
use typecert_syntax::{Diagnostic, Result, deeper};

/// A proof that a type is below the one beside it, unless they are the same.
type Peeled = (Option<StepId>, T);

impl Inference<'_> {
    pub(super) fn at_any_rank(&mut self, term: TermId, expected: T) -> Result<Typed> {
        if let Some(Head::Forall(_)) = self.graph.head(expected).0 {
            return self.at_scheme(term, expected);
        }
        let takes_scheme = self
            .graph
            .parts(expected, Head::ARROW)
            .is_some_and(|sides| self.graph.is_quantified(sides[0]));
        let is_synthesised = match self.form(term) {
            Form::Variable(_) | Form::Assumed(_) | Form::Apply | Form::Annotate(_) => true,
            Form::Fun => takes_scheme || self.is_scheme_annotation(self.parts(term)[0]),
            Form::Let | Form::If | Form::Match | Form::Field(_) => false,
            Form::Function => takes_scheme,
            _ => self.graph.is_quantified(expected),
        };
        match is_synthesised {
            true => self.synthesise(term).and_then(|found| self.subsume(term, found, expected)),
            false => self.expression_here(term, expected),
        }
    }

    fn is_scheme_annotation(&self, pattern: TermId) -> bool {
        matches!(*self.form(pattern), Form::Annotate(written) if self.graph.tables.is_quantified(written))
    }

    /// Checks a term at the body of a scheme, with its variables rigid.
    pub(super) fn at_scheme(&mut self, term: TermId, scheme: T) -> Result<Typed> {
        let (outside, (names, body)) = (self.mark(), self.graph.quantifiers(scheme));
        let variables = self.rigid_variables(&names);
        let body = self.graph.open(body, &variables);
        let typed = self.expression(term, body)?;
        self.restore(outside);
        if !typed.is_value
            && !self.system.is_pure()
            && let Some(variable) = self.graph.restrict(body)
        {
            let [ty, variable] = self.describe([body, variable]);
            return Err(self.fault(
                term,
                format!(
                    "this expression has type `{ty}`, in which the value restriction leaves \
                     `{variable}` weak"
                ),
            ));
        }
        self.conclude(Rule::Generalise, term, &[typed], &[scheme], true)
    }

    /// A term's most general type, but for the unknowns that its caller will generalise.
    pub(super) fn synthesise(&mut self, term: TermId) -> Result<(Typed, T)> {
        self.graph.within_budget().map_err(|error| error.at(self.span(term)))?;
        let (outside, parts) = (self.mark(), self.parts(term));
        deeper(|| match *self.form(term) {
            Form::Variable(_) | Form::Assumed(_) => {
                let (rule, scheme) = self.scheme_of(term);
                let (ty, args) = self.graph.instantiate(&scheme);
                Ok((self.conclude(rule, term, &[], &args, true)?, ty))
            }
            Form::Annotate(written) => {
                let mut holes = Args::new();
                let ty = self.annotation(written, &mut holes);
                let inner = self.expression(parts[0], ty)?;
                Ok((self.conclude(Rule::Annotate, term, &[inner], &holes, true)?, ty))
            }
            Form::Fun => {
                let from = self.pattern_type(parts[0]);
                let (parameter, (body, to)) =
                    (self.parameter(parts[0], from)?, self.generalised(parts[1])?);
                self.restore(outside);
                self.stays_within(parts[1], to)?;
                Ok((
                    self.conclude(Rule::Fun, term, &[parameter, body], &[], true)?,
                    self.graph.arrow(from, to),
                ))
            }
            Form::Let => {
                let (definition, (body, ty)) =
                    (self.definition(parts[0], false)?, self.synthesise(parts[1])?);
                self.restore(outside);
                Ok((self.conclude(Rule::Let, term, &[definition, body], &[], true)?, ty))
            }
            Form::Apply => self.application(term),
            Form::Field(field) => self.field(term, field),
            _ => self.infer(term),
        })
    }

    /// Requires a type to mention no rigid variable of a context that has been left.
    pub(super) fn stays_within(&mut self, term: TermId, ty: T) -> Result<()> {
        let Some(variable) = self.graph.keep_at(ty, self.graph.level) else { return Ok(()) };
        let [ty, variable] = self.describe([ty, variable]);
        Err(self.fault(
            term,
            format!(
                "this expression has type `{ty}`, in which `{variable}` would escape its scope"
            ),
        ))
    }

    /// The name of a quantifier that no annotation wrote.
    pub(super) fn inferred_binder(&mut self) -> Name {
        self.graph.tables.name("_")
    }

    fn generalised(&mut self, term: TermId) -> Result<(Typed, T)> {
        let (scope, (typed, ty)) = (self.open_scope(), self.synthesise(term)?);
        if self.generalise(scope, [ty], &[])? == 0 {
            return Ok((typed, ty));
        }
        let (scheme, name) = (self.graph.scheme(ty), self.inferred_binder());
        Ok((
            self.conclude(Rule::Generalise, term, &[typed], &[], true)?,
            self.graph.close(&scheme, name),
        ))
    }

    /// Instantiates the quantifiers that stand before each of the first `arrows` arrows of a type.
    fn peel(&mut self, ty: T, arrows: usize, unknowns: &mut Vec<T>) -> Peeled {
        if arrows == 0 || !self.graph.is_quantified(ty) {
            return (None, ty);
        }
        deeper(|| match self.graph.head(ty) {
            (Some(Head::Forall(_)), _) => {
                let (args, body) = self.at_unknowns(ty);
                unknowns.extend(&args);
                let (rest, peeled) = self.peel(body, arrows, unknowns);
                let rest = rest.unwrap_or_else(|| self.instance_step(Rule::InstSame, &[], &[body]));
                (Some(self.instance_left(ty, &args, rest)), peeled)
            }
            (_, arrow) => {
                let sides = self.graph.args(arrow);
                let (Some(rest), to) = self.peel(sides[1], arrows - 1, unknowns) else {
                    return (None, ty);
                };
                let from = self.instance_step(Rule::InstSame, &[], &sides[..1]);
                (
                    Some(self.instance_step(Rule::InstArrow, &[from, rest], &[])),
                    self.graph.arrow(sides[0], to),
                )
            }
        })
    }

    fn application(&mut self, term: TermId) -> Result<(Typed, T)> {
        let (function, arguments) = (self.parts(term)[0], &self.parts(term)[1..]);
        let (typed, whole) = self.synthesise(function)?;
        let (instance, mut ty) = self.peel(whole, arguments.len(), &mut Vec::new());
        let mut premises =
            vec![instance.map_or(typed, |instance| self.subsumed(function, typed, instance))];
        for &argument in arguments {
            let sides = self
                .as_arrow(ty)
                .map_err(|_| self.not_a_function(function, whole, premises.len() == 1))?;
            premises.push(self.expression(argument, sides[0])?);
            ty = sides[1];
        }
        Ok((self.conclude(Rule::Apply, term, &premises, &[], false)?, ty))
    }

    pub(super) fn not_a_function(&mut self, function: TermId, ty: T, at_first: bool) -> Diagnostic {
        let ([ty], problem) = (
            self.describe([ty]),
            if at_first { "is not a function" } else { "is applied to too many arguments" },
        );
        self.fault(function, format!("this expression has type `{ty}`, and {problem}"))
    }

    /// Where inference placed every quantifier of a type: the type that `ml` gives, with unknowns for
    /// those quantifiers, and the proof that it is an instance.
    pub(super) fn floated(&mut self, ty: T, unknowns: &mut Vec<T>) -> Peeled {
        if self.system != System::RankN {
            return (None, ty);
        }
        let (inferred, nodes) =
            (Head::Forall(self.inferred_binder()), self.graph.reachable(&[ty], 0));
        let is_written =
            |head: Option<Head>| head.is_some_and(|head| head.is_binder() && head != inferred);
        if nodes.into_iter().any(|node| is_written(self.graph.head(node).0)) {
            return (None, ty);
        }
        self.peel(ty, usize::MAX, unknowns)
    }

    /// An export's claim, which is its floated type. `variables` counts the claim's variables.
    pub(super) fn as_in_ml(
        &mut self,
        term: TermId,
        (step, ty): (StepId, T),
        variables: &mut usize,
    ) -> (StepId, T) {
        let mut unknowns = Vec::new();
        let (Some(instance), ty) = self.floated(ty, &mut unknowns) else { return (step, ty) };
        let parameters = self.graph.parameters(*variables + unknowns.len());
        unknowns
            .iter()
            .zip(&parameters[*variables..])
            .for_each(|(&unknown, &variable)| self.graph.respell(unknown, variable));
        *variables = parameters.len();
        (self.step(Rule::Subsume, term, [step, instance], &[]), ty)
    }
}
