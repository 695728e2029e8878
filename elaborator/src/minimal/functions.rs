//! The rules for the forms that take a value apart: `fun`, `function`, `match` and `choose`.

use super::bounds::Side;
use super::patterns::{Matched, PatternAt};
use super::{Minimal, Typed};
use typecert_kernel::{Head, Rule, StepId, TermId, TypeId, builtin};
use typecert_syntax::Result;

/// A case whose body has yet to be raised to the type of all the cases.
struct OpenCase {
    term: TermId,
    /// The steps of its pattern, and of its guard if it has one.
    premises: Vec<StepId>,
    body: Typed,
    /// The context with the pattern's variables.
    context: Option<StepId>,
}

impl Minimal<'_> {
    /// `fun p q -> body`
    pub(super) fn fun(&mut self, term: TermId) -> Result<Typed> {
        let (&body, parameters) = self.parts(term).split_last().expect("a function has a body");
        let mut premises = Vec::new();
        let mut entered = Vec::new();
        for &pattern in parameters {
            let ty = self.fit(&[pattern], None)?;
            let Matched { steps, variables } = self.patterns(&[PatternAt { pattern, ty }])?;
            let scope = self.enter_patterns(&steps, &variables);
            entered.push((scope, ty));
            premises.extend(steps);
        }
        let body = self.expression(body)?;
        premises.push(body.step);
        let mut ty = body.ty;
        for (scope, parameter) in entered.into_iter().rev() {
            self.leave(scope);
            ty = self.arrow(parameter, ty);
        }
        Ok(self.conclude(Rule::Fun, term, &premises, &[], ty))
    }

    /// `function p -> a | q -> b`
    pub(super) fn function(&mut self, term: TermId) -> Result<Typed> {
        let cases = self.parts(term);
        let from = self.fit_cases(cases, None)?;
        let mut premises = Vec::new();
        let to = self.cases(cases, from, &mut premises)?;
        let ty = self.arrow(from, to);
        Ok(self.conclude(Rule::Function, term, &premises, &[], ty))
    }

    /// `match subject with p -> a | q -> b`
    pub(super) fn match_with(&mut self, term: TermId) -> Result<Typed> {
        let (&subject, cases) = self.parts(term).split_first().expect("a match has a subject");
        let subject = self.expression(subject)?;
        let from = self.fit_cases(cases, Some(subject.ty))?;
        let mut premises = vec![self.coerce(subject, from)?];
        let to = self.cases(cases, from, &mut premises)?;
        Ok(self.conclude(Rule::Match, term, &premises, &[], to))
    }

    /// The type at which the patterns of some cases match.
    fn fit_cases(&mut self, cases: &[TermId], subject: Option<TypeId>) -> Result<TypeId> {
        let patterns: Vec<TermId> = cases.iter().map(|&case| self.parts(case)[0]).collect();
        self.fit(&patterns, subject)
    }

    /// Types cases that match at `from`, and adds their steps to `premises`. Returns the least
    /// common type of their bodies.
    fn cases(
        &mut self,
        cases: &[TermId],
        from: TypeId,
        premises: &mut Vec<StepId>,
    ) -> Result<TypeId> {
        let mut open_cases = Vec::with_capacity(cases.len());
        for &case in cases {
            open_cases.push(self.open_case(case, from)?);
        }
        let to = self.bound_of(open_cases.iter().map(|case| case.body.ty), Side::Upper)?;
        for case in open_cases {
            premises.push(self.close_case(case, to)?);
        }
        Ok(to)
    }

    /// The parts of a case are its pattern, its guard if it has one, and its body.
    fn open_case(&mut self, term: TermId, from: TypeId) -> Result<OpenCase> {
        let parts = self.parts(term);
        let Matched { steps: mut premises, variables } =
            self.patterns(&[PatternAt { pattern: parts[0], ty: from }])?;
        let scope = self.enter_patterns(&premises, &variables);
        let boolean = self.constant(builtin::BOOL);
        if let &[_, guard, _] = parts {
            premises.push(self.check(guard, boolean)?);
        }
        let body = self.expression(parts[parts.len() - 1])?;
        let context = self.steps.context;
        self.leave(scope);
        Ok(OpenCase { term, premises, body, context })
    }

    /// Raises a case's body to the type `to`, back in the context where it was typed.
    fn close_case(&mut self, case: OpenCase, to: TypeId) -> Result<StepId> {
        let OpenCase { term, mut premises, body, context } = case;
        let outer = std::mem::replace(&mut self.steps.context, context);
        premises.push(self.coerce(body, to)?);
        self.steps.context = outer;
        Ok(self.steps.add(Rule::Case, Some(term), premises, []))
    }

    /// `choose (f, g)`, which has a function for each alternative of a sum.
    pub(super) fn choose(&mut self, term: TermId) -> Result<Typed> {
        let branches = self.expressions(self.parts(term))?;
        let mut arrows = Vec::with_capacity(branches.len());
        for branch in &branches {
            arrows.push(self.sides(branch.term, branch.ty)?);
        }
        let result = self.bound_of(arrows.iter().map(|arrow| arrow.to), Side::Upper)?;
        let alternatives: Vec<TypeId> = arrows.iter().map(|arrow| arrow.from).collect();
        let mut premises = Vec::new();
        for (branch, &alternative) in branches.into_iter().zip(&alternatives) {
            let expected = self.arrow(alternative, result);
            premises.push(self.coerce(branch, expected)?);
        }
        let sum = self.tables.ty(Head::Sum, &alternatives);
        let ty = self.arrow(sum, result);
        Ok(self.conclude(Rule::Choose, term, &premises, &[result], ty))
    }
}
