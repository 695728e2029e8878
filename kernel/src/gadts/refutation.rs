//! Refutation cases: `p -> .` says that no value gets past the earlier cases and matches `p`.
//!
//! Three checks work together. The table of terms has a `.` only as the body of a case. `Refute`
//! gives it any type. And each rule that takes cases checks the splits that the step gives.

use super::values::{Matches, Values};
use crate::certificate::{Form, Rule, Term, TermId};
use crate::shared::{
    Case, Checked, Checker, Expansiveness, Explain, Fault, Judgement, Premise, Site, refuse,
    require, require_equal,
};

impl Checker<'_> {
    /// Requires that a term has no `.` for a part, unless it is a case with that body and no guard.
    pub fn require_refutations_placed(&self, term: Term) -> Checked {
        for (position, &part) in term.parts.iter().enumerate() {
            if *self.form(part) == Form::Unreachable {
                let is_body = *term.form == Form::Case && position == 1 && term.parts.len() == 2;
                require(is_body, Fault::WrongTerm).found(part)?;
            }
        }
        Ok(())
    }

    /// ```text
    /// no value reaches the case
    /// ------------------------- Refute
    /// . : τ
    /// ```
    /// The step's type is `τ`, and its numbers are the splits that `check_refutations` follows. A value.
    pub fn refute(&mut self, site: &Site) -> Checked<Judgement> {
        let [] = site.exact_premises()?;
        Ok(site.concludes(site.types[0], Expansiveness::Value))
    }

    /// Requires that no value reaches any `.` among some cases, which have been typed as `all`.
    pub fn check_refutations(&mut self, cases: &[Premise], all: Case) -> Checked {
        for (position, case) in cases.iter().enumerate() {
            let &[_, body] = self.parts(case.about) else { continue };
            if *self.form(body) == Form::Unreachable {
                self.check_refutation(*case, &cases[..position], all).in_premise(case.step)?;
                self.store.equalities = self.contexts.equalities(all.context);
            }
        }
        Ok(())
    }

    /// The numbers are a tree in preorder. `k + 1` splits column `k`, and 0 is a leaf.
    fn check_refutation(&mut self, case: Premise, earlier: &[Premise], all: Case) -> Checked {
        let premises = self.step(case.step).premises;
        // The type of the value says nothing of the exceptions that may be raised in its place.
        require(!self.pattern_of(premises[0])?.catches, Fault::NotRefuted)?;
        let body = self.step(premises[1]);
        require_equal(body.rule, Rule::Refute, Fault::WrongTerm)?;
        let depth = self.contexts.depth(all.context).max(self.store.summary(all.from).depth);
        let mut pending = vec![Values::of(all.from, self.contexts.equalities(all.context), depth)];
        for &number in body.numbers {
            let Some(values) = pending.pop() else { return refuse(Fault::OperandCount) };
            if number == 0 {
                let pattern = self.parts(case.about)[0];
                require(self.is_unreached(pattern, earlier, &values)?, Fault::NotRefuted)?;
            } else {
                let sets = self.split_values(&values, number as usize - 1)?;
                pending.extend(sets.into_iter().rev());
            }
        }
        require(pending.is_empty(), Fault::OperandCount)
    }

    /// Whether there are no such values, or a pattern matches none, or an earlier case takes all.
    fn is_unreached(
        &mut self,
        pattern: TermId,
        earlier: &[Premise],
        values: &Values,
    ) -> Checked<bool> {
        if values.are_impossible || self.matches(pattern, values, 0, 0)? == Matches::None {
            return Ok(true);
        }
        for case in earlier {
            self.store.spend(1)?;
            // A guard may fail, so its case takes nothing for certain.
            if let &[pattern, _body] = self.parts(case.about)
                && self.matches(pattern, values, 0, 0)? == Matches::All
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
