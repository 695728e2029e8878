//! Di Cosmo's split-let: each component of a tuple is generalised on its own.

use crate::*;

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
            let (left, right) = (self.store.get(joined), self.store.get(split));
            match (left.head, right.head) {
                _ if !seen.insert((joined, split)) => {}
                (Head::Product, Head::Product) if left.args.len() == right.args.len() => {
                    pending.extend(left.args.iter().copied().zip(right.args.iter().copied()))
                }
                _ => same(
                    self.store.generalise(joined, depth)?,
                    self.store.generalise(split, depth)?,
                    &mut self.store,
                )?,
            }
        }
        Ok(())
    }
}
