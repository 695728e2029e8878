//! Recursive types. An equation names a type that may mention it, and two types are equal when
//! they unfold to the same tree.

use crate::*;

impl Store {
    /// One step is enough, since the head of an equation's body is no equation or variable.
    pub fn unfold(&mut self, ty: Ty) -> Checked<Ty> {
        let Head::Con(id) = self.get(ty).head else { return Ok(ty) };
        let Some(&body) = self.equations.get(&id) else { return Ok(ty) };
        self.substitute(body, &self.get(ty).args.clone())
    }
}

/// A pair that is met again is taken to be equal, which is exact for trees. Only the budget stops it.
pub(crate) fn same(left: Ty, right: Ty, store: &mut Store) -> Checked {
    if left == right {
        return Ok(());
    }
    let (mut seen, mut pending) = (Set::default(), vec![(left, right)]);
    while let Some((left, right)) = pending.pop() {
        if left != right && seen.insert((left, right)) {
            let (left, right) = (store.unfold(left)?, store.unfold(right)?);
            store.spend(8 + store.get(left).args.len())?;
            let (left, right) = (store.get(left), store.get(right));
            require(
                left.head == right.head && left.args.len() == right.args.len(),
                Fault::TypeMismatch,
            )?;
            pending.extend(left.args.iter().copied().zip(right.args.iter().copied()));
        }
    }
    Ok(())
}
