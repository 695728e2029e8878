//! Asks the engine whether one type is below another, and writes the steps that rely on that.

use super::{Minimal, Typed};
use typecert_kernel::{Rule, StepId, TypeId};
use typecert_syntax::Result;

impl Minimal<'_> {
    /// Whether `left` is a subtype of `right`.
    pub(super) fn is_below(&mut self, left: TypeId, right: TypeId) -> Result<bool> {
        let pair = self.engine.compare(&mut self.tables, left, right)?;
        Ok(self.engine.holds(pair))
    }

    /// Whether each type is a subtype of the other.
    pub(super) fn is_equivalent(&mut self, left: TypeId, right: TypeId) -> Result<bool> {
        if !self.is_below(left, right)? {
            return Ok(false);
        }
        self.is_below(right, left)
    }

    /// If `left` is not a subtype of `right`, a sentence on the parts of them that are at fault.
    pub(super) fn why_not_below(&mut self, left: TypeId, right: TypeId) -> Result<Option<String>> {
        let pair = self.engine.compare(&mut self.tables, left, right)?;
        if self.engine.holds(pair) {
            return Ok(None);
        }
        let [left, right] = self.engine.mismatch(pair);
        Ok(Some(format!("`{}` is not a subtype of `{}`", self.text(left), self.text(right))))
    }

    /// The step that gives a term the `expected` type, which must be above its own.
    pub(super) fn coerce(&mut self, typed: Typed, expected: TypeId) -> Result<StepId> {
        if self.tables.expanded(typed.ty) == self.tables.expanded(expected) {
            return Ok(typed.step);
        }
        if let Some(reason) = self.why_not_below(typed.ty, expected)? {
            let message = format!(
                "this expression has type `{}`, but `{}` is expected",
                self.text(typed.ty),
                self.text(expected)
            );
            return Err(self.fault(typed.term, message).note(reason));
        }
        let pair = self.engine.compare(&mut self.tables, typed.ty, expected)?;
        let comparison = self.engine.coercion(
            &mut self.tables,
            pair,
            &mut self.written,
            &mut self.comparisons,
        )?;
        let step = self.steps.add(Rule::Coerce, Some(typed.term), [typed.step], []);
        self.steps.set_numbers(step, &[comparison]);
        Ok(step)
    }
}
