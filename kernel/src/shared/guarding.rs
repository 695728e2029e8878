//! Which recursive types have just one solution.
//!
//! Equality takes two types with the same infinite unfolding to be one. But an abstract `'a f` may
//! be `'a` itself, and then every type solves `t = t f`. So a cycle must pass through a *guard*: a
//! head that is there to stay.

use super::checker::Checker;
use super::failure::Checked;
use super::handles::Ty;
use super::hash::Set;
use crate::certificate::{Head, Type};

impl Checker<'_> {
    /// Whether an unfolded type has an opaque head, and is itself an unguarded part of an argument.
    pub fn is_unguarded_cycle(&mut self, root: Ty) -> Checked<bool> {
        let Type { head, args } = self.store.get(root);
        if !self.program.may_be_its_argument(head) {
            return Ok(false);
        }
        let arguments = args.to_vec();
        for argument in arguments {
            if self.has_unguarded(argument, |ty, _| ty == root)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether some part of a type with no guard above it is one that `is_sought` selects.
    pub fn has_unguarded(
        &mut self,
        root: Ty,
        is_sought: impl Fn(Ty, Head) -> bool,
    ) -> Checked<bool> {
        let mut seen = Set::default();
        let mut pending = vec![root];
        while let Some(written) = pending.pop() {
            self.store.spend(1)?;
            if !seen.insert(written) {
                continue;
            }
            let unfolded = self.store.unfold(written)?;
            if [written, unfolded].iter().any(|&ty| is_sought(ty, self.store.get(ty).head)) {
                return Ok(true);
            }
            match self.store.get(unfolded) {
                Type { head, args } if self.program.may_be_its_argument(head) => {
                    pending.extend(args);
                }
                other => pending.extend(other.row_variable()),
            }
        }
        Ok(false)
    }
}
