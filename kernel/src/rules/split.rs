//! Di Cosmo's split-let: each component of a tuple is generalised on its own.

use crate::checker::Checker;
use crate::error::{Checked, require};
use crate::hash::Set;
use crate::judgement::Site;
use crate::store::same;
use crate::{Fault, Head, Name, Ty};

impl Checker<'_> {
    /// Gives each entry the step's type for it, which renames the variables of each component.
    pub fn split_entries(&mut self, at: &Site, entries: &mut [(Name, Ty)]) -> Checked {
        require(at.types.len() == entries.len(), Fault::OperandCount)?;
        let (depth, mut seen, mut pending) =
            (self.contexts.depth(at.ctx), Set::default(), Vec::new());
        for ((_, ty), &split) in entries.iter_mut().zip(at.types) {
            pending.push((std::mem::replace(ty, split), split));
        }
        while let Some((joined, split)) = pending.pop() {
            self.store.spend(1)?;
            match (self.store.args(joined, Head::Product), self.store.args(split, Head::Product)) {
                _ if !seen.insert((joined, split)) => {}
                (Ok(left), Ok(right)) if left.len() == right.len() => {
                    pending.extend(left.iter().copied().zip(right.iter().copied()))
                }
                _ => same(
                    self.store.generalise(joined, depth)?,
                    self.store.generalise(split, depth)?,
                )?,
            }
        }
        Ok(())
    }
}
