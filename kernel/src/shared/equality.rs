//! Equality of types. An *equation* names a type that may mention it, and two types are equal when
//! they unfold to the same tree, finite or not. Under a GADT's pattern, the *equalities* that it
//! has shown are unfolded too.

use super::failure::{Checked, Explain, require};
use super::fault::Fault;
use super::handles::Ty;
use super::hash::Set;
use super::store::Store;
use crate::certificate::Head;
use std::sync::Arc;

/// What it costs to remember a pair of types.
const PAIR_COST: usize = 8;

/// Pairs of types that are still to be compared.
pub(crate) type Pairs = Vec<(Ty, Ty)>;

impl Store {
    /// A type whose head is neither an equation nor the left side of an equality.
    pub fn unfold(&mut self, mut ty: Ty) -> Checked<Ty> {
        loop {
            if let Some(&equal) = self.equalities.known.as_ref().and_then(|known| known.get(&ty)) {
                self.spend(1)?;
                ty = equal;
                continue;
            }
            let Head::Con(id) = self.get(ty).head else { return Ok(ty) };
            let Some(&body) = self.equations.get(&id) else { return Ok(ty) };
            let arguments = self.get(ty).args.to_vec();
            self.spend(1)?;
            ty = self.substitute(body, &arguments)?;
        }
    }

    /// From now on `ty` unfolds to `equal`. The two are different, and neither unfolds yet.
    pub fn equate(&mut self, ty: Ty, equal: Ty) -> Checked {
        self.equalities.depth = self.unused_level(ty, equal);
        let known = self.equalities.known.get_or_insert_default();
        let copied_count = if Arc::strong_count(known) > 1 { known.len() } else { 0 };
        Arc::make_mut(known).insert(ty, equal);
        self.spend(PAIR_COST + copied_count)
    }

    /// The least level of which neither two types nor the equalities say anything.
    pub fn unused_level(&self, one: Ty, other: Ty) -> u32 {
        self.summary(one).depth.max(self.summary(other).depth).max(self.equalities.depth)
    }

    /// Requires two types to be equal.
    pub fn require_same(&mut self, found: Ty, expected: Ty) -> Checked {
        let are_equal = self.are_same(found, expected)?;
        require(are_equal, Fault::TypeMismatch).expected(expected).found(found)
    }

    /// Whether two types are equal.
    pub fn are_same(&mut self, left: Ty, right: Ty) -> Checked<bool> {
        if left == right { Ok(true) } else { self.are_all_same(vec![(left, right)]) }
    }

    /// A pair that is met again is taken to be equal: if it is not, its first visit finds that out.
    /// Unfolding may make new pairs for ever, and then the budget stops it.
    pub(super) fn are_all_same(&mut self, mut pending: Pairs) -> Checked<bool> {
        let mut seen = Set::default();
        while let Some((left, right)) = pending.pop() {
            if left == right || !seen.insert((left, right)) {
                continue;
            }
            let Some(left) = self.refined(left, &mut pending)? else { return Ok(false) };
            let Some(right) = self.refined(right, &mut pending)? else { return Ok(false) };
            self.spend(PAIR_COST + self.get(left).args.len())?;
            if !self.pair_parts(left, right, &mut pending)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether two unfolded types are equal, provided that the pairs which it adds are.
    fn pair_parts(&mut self, left: Ty, right: Ty, pending: &mut Pairs) -> Checked<bool> {
        let left_node = self.get(left);
        let right_node = self.get(right);
        if left_node.head != right_node.head || left_node.args.len() != right_node.args.len() {
            return Ok(false);
        }
        if let Head::Row(_) = left_node.head {
            pending.extend(left_node.row_variable().zip(right_node.row_variable()));
            return Ok(
                self.satisfies(left, right, pending)? && self.satisfies(right, left, pending)?
            );
        }
        pending.extend(left_node.args.iter().copied().zip(right_node.args.iter().copied()));
        Ok(true)
    }
}
