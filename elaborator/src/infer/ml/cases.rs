//! `match`, and the cases and parameters that bind names by a pattern.

use crate::graph::{Args, Equality, GraphType, Scheme};
use crate::infer::Inference;
use crate::infer::context::BoundName;
use crate::infer::errors::Subject;
use crate::infer::typing::Expansiveness::Nonexpansive;
use crate::infer::typing::{Inferred, Typed};
use smallvec::SmallVec;
use typecert_kernel::{Form, Rule, StepId, TermId, builtin};
use typecert_syntax::{Result, deeper};

/// The typing of all the cases for one value.
pub(in crate::infer) struct Cases {
    /// One for each case.
    pub typed: Vec<Typed>,
    /// The types that the patterns gave the variables of the value's scheme.
    instance: Args,
}

/// A pattern that has been typed, and whose names are not yet in scope.
struct Alternative {
    step: StepId,
    bound: Vec<BoundName>,
    /// The scope of the types that the pattern opens, if the system lets it open any.
    opened_scope: Option<StepId>,
    /// What it shows, if it has a GADT's constructor.
    equalities: Vec<Equality>,
}

/// Patterns that match one value.
struct Alternatives {
    patterns: Vec<Alternative>,
    /// As in `Cases`.
    instance: Args,
}

impl Inference<'_> {
    /// `match e with ...`.
    pub(in crate::infer) fn match_with(
        &mut self,
        term: TermId,
        expected: GraphType,
    ) -> Result<Typed> {
        let all = &self.parts(term)[1..];
        let cases: SmallVec<[TermId; 8]> =
            all.iter().copied().filter(|&case| !self.handles_effect(case)).collect();
        if cases.iter().all(|&case| self.only_catches(self.parts(case)[0])) {
            return Err(self.fault(term, "this `match` has no case for a value"));
        }
        // The types that a GADT's pattern opens must be newer than all that the subject has.
        let has_indices = cases.iter().any(|&case| self.may_have_indices(self.parts(case)[0]));
        let subject = self.parts(term)[0];
        let subject = if has_indices { self.infer(subject)? } else { self.match_subject(subject)? };
        let scheme = self.graph.scheme(subject.ty);
        let Cases { typed, instance } = self.cases(&cases, &scheme, expected)?;
        let mut premises = self.with_handlers(all, typed, expected)?;
        premises.insert(0, subject.typed);
        Ok(self.conclude(Rule::Match, term, &premises, &instance, Nonexpansive))
    }

    /// Types the expression that is matched. OCaml generalises it, as `let` does.
    fn match_subject(&mut self, subject: TermId) -> Result<Inferred> {
        if !self.system.has_polymorphic_patterns() {
            return self.infer(subject);
        }
        let scope = self.open_scope();
        let Inferred { mut typed, ty } = self.infer(subject)?;
        let expansive: &[GraphType] = if typed.is_expansive() { &[ty] } else { &[] };
        let variable_count = self.generalise(scope, [ty], expansive)?;
        if variable_count > 0 {
            typed = self.conclude(Rule::Generalise, subject, &[typed], &[], Nonexpansive);
        }
        Ok(Inferred { typed, ty })
    }

    /// Whether a pattern matches exceptions and no value.
    fn only_catches(&self, pattern: TermId) -> bool {
        match self.form(pattern) {
            Form::Exception => true,
            Form::Or | Form::Annotate(_) => {
                deeper(|| self.parts(pattern).iter().all(|&part| self.only_catches(part)))
            }
            _ => false,
        }
    }

    /// Types the cases for a value of this scheme: all the patterns first, and then the bodies.
    pub(in crate::infer) fn cases(
        &mut self,
        cases: &[TermId],
        subject: &Scheme,
        result: GraphType,
    ) -> Result<Cases> {
        let patterns: Vec<TermId> = cases.iter().map(|&case| self.parts(case)[0]).collect();
        self.recent.answer = Some(result);
        let Alternatives { patterns, instance } = self.alternatives(&patterns, subject)?;
        // There is room for the subject's typing, which `match` and `try` add.
        let mut typed = Vec::with_capacity(cases.len() + 1);
        for (&case, pattern) in cases.iter().zip(patterns) {
            typed.push(self.case(case, pattern, result)?);
        }
        Ok(Cases { typed, instance })
    }

    /// Types the guard and the body of a case whose pattern has been typed.
    fn case(&mut self, case: TermId, pattern: Alternative, result: GraphType) -> Result<Typed> {
        let outside = self.mark();
        let parts = self.parts(case);
        let step = self.enter_under(pattern);
        let catches =
            self.contains(parts[0], |form| matches!(form, Form::Exception | Form::Effect));
        let mut premises = SmallVec::<[Typed; 3]>::new();
        premises.push(if catches { Typed::expansive(step) } else { Typed::nonexpansive(step) });
        if let &[_, guard, _] = parts {
            let boolean = self.graph.constant(builtin::BOOL);
            premises.push(self.under_pattern(parts[0], guard, boolean)?);
        }
        premises.push(self.under_pattern(parts[0], self.last_part(case), result)?);
        self.restore(outside);
        Ok(self.conclude(Rule::Case, case, &premises, &[], Nonexpansive))
    }

    /// Types a parameter or a loop's counter, and enters the context under it.
    pub(in crate::infer) fn parameter(&mut self, pattern: TermId, ty: GraphType) -> Result<Typed> {
        let mut alternatives = self.alternatives(&[pattern], &Scheme::monomorphic(ty))?;
        let step = self.enter_under(alternatives.patterns.remove(0));
        Ok(Typed::nonexpansive(step))
    }

    /// Types patterns against one instance of a scheme, and generalises what they bind.
    fn alternatives(&mut self, patterns: &[TermId], subject: &Scheme) -> Result<Alternatives> {
        let has_indices = patterns.iter().any(|&pattern| self.may_have_indices(pattern));
        let may_generalise = !has_indices && self.may_bind_polymorphically(patterns, subject);
        let scope = if may_generalise { Some(self.open_scope()) } else { None };
        let instance = self.graph.instantiate(subject);
        let mut typed = Vec::with_capacity(patterns.len());
        let has_tags = patterns.iter().any(|&pattern| self.has_tags(pattern));
        // As in OCaml, the patterns say which tags they need before they meet a bound on those.
        let (matched, opened_rows) = if has_indices {
            (self.graph.detached(instance.ty), Vec::new())
        } else if has_tags {
            self.graph.without_upper_bounds(instance.ty)
        } else {
            (instance.ty, Vec::new())
        };
        for &pattern in patterns {
            typed.push(self.alternative(pattern, matched)?);
        }
        if has_tags {
            let steps: Vec<StepId> = typed.iter().map(|alternative| alternative.step).collect();
            self.settle_rows(&steps)?;
            for [row, opened] in opened_rows {
                self.agree(Subject::Pattern(patterns[0]), opened, row)?;
            }
        }
        if let Some(scope) = scope {
            let bound = typed.iter().flat_map(|alternative| &alternative.bound);
            let types = bound.map(|variable| variable.ty).chain([instance.ty]);
            self.generalise(scope, types, &[])?;
        }
        Ok(Alternatives { patterns: typed, instance: instance.args })
    }

    /// A name can be polymorphic if the value is, or if an alias gives it a type of its own.
    fn may_bind_polymorphically(&self, patterns: &[TermId], subject: &Scheme) -> bool {
        let has_alias =
            |&pattern: &TermId| self.contains(pattern, |form| matches!(form, Form::Alias(_)));
        self.system.has_polymorphic_patterns()
            && (!subject.variables.is_empty() || patterns.iter().any(has_alias))
    }

    fn alternative(&mut self, pattern: TermId, ty: GraphType) -> Result<Alternative> {
        let outside = self.mark();
        let mut bound = Vec::new();
        self.begin_opening_types(pattern);
        let step = self.whole_pattern(pattern, ty, &mut bound)?;
        self.require_distinct(&bound)?;
        let opened_scope = self.end_opening_types();
        let equalities = self.equalities_since(outside);
        self.restore(outside);
        Ok(Alternative { step, bound, opened_scope, equalities })
    }

    /// Enters the context with a pattern's types and names, and returns the pattern's step.
    fn enter_under(&mut self, pattern: Alternative) -> StepId {
        if let Some(scope) = pattern.opened_scope {
            self.steps.context = Some(scope);
            self.graph.level += 1;
        }
        for equality in pattern.equalities {
            self.graph.assume_under_pattern(equality);
        }
        self.enter(&[pattern.step], &pattern.bound);
        pattern.step
    }
}
