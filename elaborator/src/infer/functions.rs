//! Functions, application and cases.

use super::errors::{Subject, TYPE_ARGUMENT};
use super::patterns::Bound;
use super::{Inference, Typed};
use crate::graph::{Args, Scheme, T};
use typecert_kernel::{Assumption, Form, Head, Label, Rule, StepId, TermId, builtin};
use typecert_syntax::Result;

struct Matcher {
    step: StepId,
    bound: Vec<Bound>,
    /// The context with the types that the pattern opens.
    scope: Option<StepId>,
}

/// Patterns that match one value, and the instance that they match.
struct Matched {
    patterns: Vec<Matcher>,
    instance: Args,
}

impl Inference<'_> {
    /// Types patterns against one instance of a scheme, and generalises what they bind.
    fn alternatives(&mut self, patterns: &[TermId], subject: &Scheme) -> Result<Matched> {
        let has_alias =
            |&pattern: &TermId| self.contains(pattern, |form| matches!(form, Form::Alias(_)));
        let polymorphic = self.system.has_polymorphic_patterns()
            && (!subject.variables.is_empty() || patterns.iter().any(has_alias));
        let scope = polymorphic.then(|| self.open_scope());
        let (ty, instance) = self.graph.instantiate(subject);
        let mut typed = Vec::with_capacity(patterns.len());
        for &pattern in patterns {
            let (mut bound, outside) = (Vec::new(), self.mark());
            self.opening = self.system.quantifies_under(Head::ARROW).then(|| self.open_scope());
            let step = self.pattern(pattern, ty, &mut bound)?;
            self.distinct(&bound)?;
            typed.push(Matcher { step, bound, scope: self.opening.take() });
            self.restore(outside);
        }
        if let Some(scope) = scope {
            let bound =
                typed.iter().flat_map(|matcher| matcher.bound.iter().map(|variable| variable.ty));
            self.generalise(scope, bound.chain([ty]), &[])?;
        }
        Ok(Matched { patterns: typed, instance })
    }

    /// Types a parameter or a loop's counter, and enters the context under it.
    pub(super) fn parameter(&mut self, pattern: TermId, ty: T) -> Result<Typed> {
        let matcher = self
            .alternatives(&[pattern], &Scheme { ty, variables: Args::new() })?
            .patterns
            .remove(0);
        Ok(Typed { step: self.enter_under(matcher), is_value: true })
    }

    fn enter_under(&mut self, Matcher { step, bound, scope }: Matcher) -> StepId {
        if scope.is_some() {
            (self.steps.context, self.graph.level) = (scope, self.graph.level + 1);
        }
        self.enter(&[step], &bound);
        step
    }

    pub(super) fn fun(&mut self, term: TermId, mut expected: T) -> Result<Typed> {
        let (outside, parts) = (self.mark(), self.parts(term));
        let mut premises = Vec::with_capacity(parts.len());
        for &parameter in &parts[..parts.len() - 1] {
            let arrow = self.demand(Subject::Expression(term), Head::ARROW, 2, expected)?;
            self.states_its_type(parameter, arrow[0])?;
            premises.push(self.parameter(parameter, arrow[0])?.step);
            expected = arrow[1];
        }
        premises.push(self.expression(parts[parts.len() - 1], expected)?.step);
        self.restore(outside);
        Ok(Typed { step: self.step(Rule::Fun, term, premises, &[]), is_value: true })
    }

    /// The cases' steps, and the instance of the subject's scheme that they match.
    pub(super) fn cases(
        &mut self,
        cases: &[TermId],
        subject: &Scheme,
        result: T,
    ) -> Result<(Vec<Typed>, Args)> {
        let patterns: Vec<TermId> = cases.iter().map(|&case| self.parts(case)[0]).collect();
        let Matched { patterns, instance } = self.alternatives(&patterns, subject)?;
        let mut typed = Vec::with_capacity(cases.len() + 1);
        for (&case, matcher) in cases.iter().zip(patterns) {
            let (outside, parts) = (self.mark(), self.parts(case));
            let step = self.enter_under(matcher);
            let mut premises = smallvec::SmallVec::<[Typed; 3]>::new();
            premises.push(Typed {
                step,
                is_value: !self.contains(parts[0], |form| *form == Form::Exception),
            });
            if let &[_, guard, _] = parts {
                premises.push(self.at_constant(guard, builtin::BOOL)?);
            }
            premises.push(self.expression(parts[parts.len() - 1], result)?);
            self.restore(outside);
            typed.push(self.conclude(Rule::Case, case, &premises, &[], true)?);
        }
        Ok((typed, instance))
    }

    pub(super) fn function(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let arrow = self.demand(Subject::Expression(term), Head::ARROW, 2, expected)?;
        let (cases, _) = self.cases(
            self.parts(term),
            &Scheme { ty: arrow[0], variables: Args::new() },
            arrow[1],
        )?;
        Ok(Typed { is_value: true, ..self.conclude(Rule::Function, term, &cases, &[], true)? })
    }

    pub(super) fn match_with(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (subject, cases) = (self.parts(term)[0], &self.parts(term)[1..]);
        if cases.iter().all(|&case| self.only_catches(self.parts(case)[0])) {
            return Err(self.fault(term, "this `match` has no case for a value"));
        }
        let scope = self.system.has_polymorphic_patterns().then(|| self.open_scope());
        let (mut typed, ty) = self.infer(subject)?;
        if let Some(scope) = scope
            && self.generalise(scope, [ty], &[ty][..usize::from(!typed.is_value)])? > 0
        {
            typed = self.conclude(Rule::Generalise, subject, &[typed], &[], true)?;
        }
        let scheme = self.graph.scheme(ty);
        let (mut premises, instance) = self.cases(cases, &scheme, expected)?;
        premises.insert(0, typed);
        self.conclude(Rule::Match, term, &premises, &instance, true)
    }

    fn only_catches(&self, pattern: TermId) -> bool {
        match self.form(pattern) {
            Form::Or | Form::Annotate(_) => typecert_syntax::deeper(|| {
                self.parts(pattern).iter().all(|&part| self.only_catches(part))
            }),
            form => *form == Form::Exception,
        }
    }

    fn assumption(&self, term: TermId) -> Option<&Assumption> {
        let Form::Assumed(id) = self.form(term) else { return None };
        Some(&self.graph.tables.program.assumptions[id.index()])
    }

    pub(super) fn apply(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (function, arguments) = (self.parts(term)[0], &self.parts(term)[1..]);
        let (typed, whole) = self.infer(function)?;
        let (mut ty, mut parameters) = (whole, Args::new());
        for _ in arguments {
            ty = self.without_optionals(ty);
            let arrow = match self.graph.head(ty).0 {
                None if let Ok(sides) = self.graph.guess_arrow(ty, Label::Plain) => sides,
                None | Some(Head::ARROW) => {
                    self.demand(Subject::Expression(function), Head::ARROW, 2, ty)?
                }
                Some(Head::Arrow(_)) => return self.commute(term, (typed, whole), &[], expected),
                Some(Head::Forall(_)) => {
                    let [ty] = self.describe([ty]);
                    return Err(self
                        .fault(function, format!("a value of type `{ty}` is applied to a value"))
                        .note(TYPE_ARGUMENT));
                }
                Some(_) => return Err(self.not_a_function(function, whole, parameters.is_empty())),
            };
            parameters.push(arrow[0]);
            ty = arrow[1];
        }
        let assumption = self.assumption(function);
        let raises = arguments.len() == 1 && assumption.is_some_and(|assumption| assumption.raises);
        // OCaml reads `x |> f` as `f x`, so that the function's type guides its argument.
        let piped = assumption
            .is_some_and(|assumption| self.graph.tables.text(assumption.name) == "Stdlib.|>");
        let backwards = piped && arguments.len() == 2 && self.is_inferred(arguments[1]);
        let mut premises = smallvec::SmallVec::<[Typed; 4]>::from_elem(typed, 1 + arguments.len());
        for n in (0..arguments.len()).map(|n| if backwards { 1 - n } else { n }) {
            premises[1 + n] = self.argument(arguments[n], parameters[n])?;
        }
        self.expect(term, ty, expected)?;
        self.conclude(Rule::Apply, term, &premises, &[], raises)
    }

    /// The operator takes two plain arguments, and neither of those drops optional parameters.
    pub(super) fn binding_operator(&mut self, term: TermId, expected: T) -> Result<Typed> {
        let (parts, [first, second, result]) =
            (self.parts(term), [(); 3].map(|()| self.graph.unknown()));
        let partial = self.graph.arrow(second, result);
        let types = [self.graph.arrow(first, partial), first, second];
        let premises: Vec<Typed> = parts
            .iter()
            .zip(types)
            .map(|(&part, ty)| self.expression(part, ty))
            .collect::<Result<_>>()?;
        self.expect(term, result, expected)?;
        self.conclude(Rule::Apply, term, &premises, &[], false)
    }

    fn without_optionals(&mut self, mut ty: T) -> T {
        while let (Some(Head::Arrow(Label::Optional(_))), arrow) = self.graph.head(ty) {
            ty = self.graph.args(arrow)[1];
        }
        ty
    }

    /// Whether OCaml infers this argument's type before it looks at the expected one.
    fn is_inferred(&self, term: TermId) -> bool {
        typecert_syntax::deeper(|| match (self.form(term), self.parts(term)) {
            (Form::Sequence, &[.., last]) => self.is_inferred(last),
            (Form::If, &[_, yes, no]) => self.is_inferred(yes) && self.is_inferred(no),
            (form, _) => matches!(
                form,
                Form::Variable(_)
                    | Form::Assumed(_)
                    | Form::Apply
                    | Form::LabelledApply(_)
                    | Form::Field(_)
                    | Form::Annotate(_)
            ),
        })
    }

    /// An expression that loses its leading optional parameters if a plain function is expected.
    pub(super) fn argument(&mut self, term: TermId, expected: T) -> Result<Typed> {
        if self.system.is_pure()
            || self.graph.head(expected).0 != Some(Head::ARROW)
            || !self.is_inferred(term)
        {
            return self.expression(term, expected);
        }
        let (typed, ty) = self.infer(term)?;
        let plain = self.without_optionals(ty);
        let found =
            if matches!(self.graph.head(plain).0, None | Some(Head::ARROW)) { plain } else { ty };
        self.expect(term, found, expected).map(|()| typed)
    }
}
