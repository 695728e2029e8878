//! Equality of types. An *equation* names a type that may mention it, and two types are equal when
//! they unfold to the same tree, finite or not.

use super::failure::{Checked, Explain, require};
use super::fault::Fault;
use super::handles::Ty;
use super::hash::Set;
use super::store::Store;
use crate::certificate::Head;

/// What it costs to remember a pair of types.
const PAIR_COST: usize = 8;

impl Store {
    /// An equation's body in place of its name, and any other type as it is. One step is enough,
    /// since the head of an equation's body is no equation or variable.
    pub fn unfold(&mut self, ty: Ty) -> Checked<Ty> {
        let Head::Con(id) = self.get(ty).head else { return Ok(ty) };
        let Some(&body) = self.equations.get(&id) else { return Ok(ty) };
        let arguments = self.get(ty).args.to_vec();
        self.substitute(body, &arguments)
    }

    /// Requires two types to be equal.
    pub fn require_same(&mut self, found: Ty, expected: Ty) -> Checked {
        let are_equal = self.are_same(found, expected)?;
        require(are_equal, Fault::TypeMismatch).expected(expected).found(found)
    }

    /// Whether two types are equal.
    pub fn are_same(&mut self, left: Ty, right: Ty) -> Checked<bool> {
        if left == right { Ok(true) } else { self.are_bisimilar(left, right) }
    }

    /// A pair that is met again is taken to be equal: if it is not, its first visit finds that out.
    /// Unfolding may make new pairs for ever, and then the budget stops it.
    fn are_bisimilar(&mut self, left: Ty, right: Ty) -> Checked<bool> {
        let mut seen = Set::default();
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            if left == right || !seen.insert((left, right)) {
                continue;
            }
            let left = self.unfold(left)?;
            let right = self.unfold(right)?;
            self.spend(PAIR_COST + self.get(left).args.len())?;
            let left = self.get(left);
            let right = self.get(right);
            if left.head != right.head || left.args.len() != right.args.len() {
                return Ok(false);
            }
            pending.extend(left.args.iter().copied().zip(right.args.iter().copied()));
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::{Checked, Head, Store, Ty};
    use crate::certificate::{DeclId, System};

    /// The type `t` with `t = first → … → last → t`.
    fn cycle(store: &mut Store, id: DeclId, arguments: &[Ty]) -> Checked<Ty> {
        let name = store.make(Head::Con(id), &[])?;
        let mut body = name;
        for &argument in arguments.iter().rev() {
            body = store.arrow(argument, body)?;
        }
        store.equations.insert(id, body);
        Ok(name)
    }

    #[test]
    fn recursive_types_are_equal_when_their_trees_are() -> Checked {
        let mut store = Store::new(System::Ml, 10_000);
        let once = cycle(&mut store, DeclId(20), &[Ty::INT])?;
        let twice = cycle(&mut store, DeclId(21), &[Ty::INT, Ty::INT])?;
        let mixed = cycle(&mut store, DeclId(22), &[Ty::INT, Ty::INT, Ty::BOOL])?;
        assert!(store.are_same(once, twice)?);
        assert!(!store.are_same(twice, mixed)?);
        Ok(())
    }

    #[test]
    fn a_product_is_not_its_own_prefix() -> Checked {
        let mut store = Store::new(System::Ml, 10_000);
        let pair = store.make(Head::Product, &[Ty::INT; 2])?;
        let triple = store.make(Head::Product, &[Ty::INT; 3])?;
        assert!(!store.are_same(pair, triple)?);
        Ok(())
    }
}
