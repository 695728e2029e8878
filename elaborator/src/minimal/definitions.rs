//! Definitions. The types of a recursive one are a least fixed point, approached from `bot`
//! upwards.

use super::bounds::Side;
use super::patterns::{Matched, PatternAt};
use super::scopes::{Scope, Variable};
use super::{Minimal, Typed};
use typecert_kernel::{Form, Head, Rule, StepId, TermId, TypeId};
use typecert_syntax::Result;

/// How often a recursive definition is typed, before it needs an annotation.
const MAX_ROUNDS: usize = 12;

/// The bindings of a definition, typed.
struct Bindings {
    /// The steps of its patterns and its values, in turn.
    premises: Vec<StepId>,
    variables: Vec<Variable>,
}

impl Minimal<'_> {
    /// Types a definition, and enters the context that it makes.
    pub(super) fn definition(&mut self, term: TermId) -> Result<(StepId, Scope)> {
        let (bindings, _) = self.parts(term).as_chunks::<2>();
        let patterns: Vec<TermId> = bindings.iter().map(|&[pattern, _]| pattern).collect();
        let values: Vec<TermId> = bindings.iter().map(|&[_, value]| value).collect();
        let Bindings { premises, variables } = match self.form(term) {
            Form::Define { recursive: true, .. } => self.recursive(term, &patterns, &values)?,
            _ => self.non_recursive(&patterns, &values)?,
        };
        let step = self.steps.add(Rule::Define, Some(term), premises, []);
        let scope = self.enter(step, &variables);
        Ok((step, scope))
    }

    /// `let p = a and q = b`
    fn non_recursive(&mut self, patterns: &[TermId], values: &[TermId]) -> Result<Bindings> {
        let values = self.expressions(values)?;
        let fitted = self.fit_each(patterns, values.iter().map(|value| value.ty))?;
        let Matched { steps, variables } = self.patterns(&fitted)?;
        let premises = self.pair_up(&steps, &fitted, &values)?;
        Ok(Bindings { premises, variables })
    }

    /// `let rec p = a and q = b`. Each round assumes a type for each pattern, and types the values.
    /// If they do not fit, its steps are dropped, and the next round assumes greater types.
    fn recursive(
        &mut self,
        term: TermId,
        patterns: &[TermId],
        values: &[TermId],
    ) -> Result<Bindings> {
        let steps_before = self.steps.all.len();
        let bottom = self.leaf(Head::Bottom);
        let mut guesses = vec![bottom; patterns.len()];
        for _ in 0..MAX_ROUNDS {
            self.steps.all.truncate(steps_before);
            let assumed = self.fit_each(patterns, guesses.iter().copied())?;
            let Matched { steps, variables } = self.patterns(&assumed)?;
            let scope = self.enter_patterns(&steps, &variables);
            let values = self.expressions(values)?;

            let mut is_stable = true;
            for ((value, &assumption), guess) in values.iter().zip(&assumed).zip(&mut guesses) {
                if self.outgrows(value.ty, assumption)? {
                    is_stable = false;
                }
                *guess = self.bound_of([value.ty, assumption.ty], Side::Upper)?;
            }
            if is_stable {
                let premises = self.pair_up(&steps, &assumed, &values)?;
                self.leave(scope);
                return Ok(Bindings { premises, variables });
            }
            self.leave(scope);
        }
        Err(self.unsupported(term, "a recursive definition whose type keeps growing; annotate it"))
    }

    /// Whether a value of type `ty` calls for another round. An annotation cannot grow: a value
    /// that does not fit it is an error.
    fn outgrows(&mut self, ty: TypeId, assumption: PatternAt) -> Result<bool> {
        if matches!(self.form(assumption.pattern), Form::Annotate(_)) {
            return Ok(false);
        }
        let fits = self.is_below(ty, assumption.ty)?;
        Ok(!fits)
    }

    /// The type at which each pattern matches a subject of its own.
    fn fit_each(
        &mut self,
        patterns: &[TermId],
        subjects: impl Iterator<Item = TypeId>,
    ) -> Result<Vec<PatternAt>> {
        let mut fitted = Vec::with_capacity(patterns.len());
        for (&pattern, subject) in patterns.iter().zip(subjects) {
            let ty = self.fit(&[pattern], Some(subject))?;
            fitted.push(PatternAt { pattern, ty });
        }
        Ok(fitted)
    }

    /// The step of each pattern, followed by one that gives its value the pattern's type.
    fn pair_up(
        &mut self,
        pattern_steps: &[StepId],
        patterns: &[PatternAt],
        values: &[Typed],
    ) -> Result<Vec<StepId>> {
        let mut premises = Vec::with_capacity(2 * values.len());
        for ((&pattern_step, pattern), &value) in pattern_steps.iter().zip(patterns).zip(values) {
            premises.push(pattern_step);
            premises.push(self.coerce(value, pattern.ty)?);
        }
        Ok(premises)
    }
}
