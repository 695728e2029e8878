//! From pairs that fail to refutations: the kernel's comparisons, each resting only on earlier
//! ones.

use super::engine::{Engine, PairId, State};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::hash_map::Entry;
use typecert_kernel::{Comparison, TypeId};
use typecert_syntax::next_id;

impl Engine {
    /// The failed pairs that a failure rests on.
    pub fn causes(&self, id: PairId) -> Vec<PairId> {
        let pair = self.pair(id);
        match pair.columns {
            Some(columns) => self.causes_of_shortage(id, columns as usize),
            None => pair.numbers.iter().map(|&child| pair.children[child as usize]).collect(),
        }
    }

    /// The rows at fault had too few columns between them. That rests on the failure of each of
    /// those rows with each of the other columns.
    fn causes_of_shortage(&self, id: PairId, columns: usize) -> Vec<PairId> {
        let pair = self.pair(id);
        let rows_at_fault =
            pair.numbers.iter().map(|&row| &pair.children[row as usize * columns..][..columns]);
        let failed_earlier = |child: PairId| self.rank(child) < self.rank(id);
        let is_ruled_out: Vec<bool> = (0..columns)
            .map(|column| rows_at_fault.clone().all(|row| failed_earlier(row[column])))
            .collect();
        let mut seen = FxHashSet::default();
        let mut causes = Vec::new();
        for row in rows_at_fault {
            for (column, &child) in row.iter().enumerate() {
                if !is_ruled_out[column] {
                    continue;
                }
                if seen.insert(child) {
                    causes.push(child);
                }
            }
        }
        causes
    }

    /// A pair's place in the order of failures. One that has not failed comes after all that have.
    fn rank(&self, id: PairId) -> u32 {
        match self.pair(id).state {
            State::Fails(rank) => rank,
            _ => u32::MAX,
        }
    }

    /// Adds the refutation of a pair that fails to `comparisons`, and returns its index there.
    pub(super) fn refutation(&self, root: PairId, comparisons: &mut Vec<Comparison>) -> u32 {
        let mut causes: FxHashMap<PairId, Vec<PairId>> = FxHashMap::default();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            if let Entry::Vacant(entry) = causes.entry(id) {
                let direct = self.causes(id);
                pending.extend(&direct);
                entry.insert(direct);
            }
        }

        // A pair fails after its causes, so in this order each step follows those that it rests on.
        let mut order: Vec<PairId> = causes.keys().copied().collect();
        order.sort_by_key(|&id| self.rank(id));
        let indices: FxHashMap<PairId, u32> =
            order.iter().copied().zip(next_id(comparisons)..).collect();
        for id in order {
            let pair = self.pair(id);
            let premises = causes[&id].iter().map(|cause| indices[cause]).collect();
            let rows_at_fault =
                if pair.columns.is_some() { pair.numbers.clone() } else { Vec::new() };
            comparisons.push(Comparison {
                relation: self.relation,
                holds: false,
                left: pair.left,
                right: pair.right,
                premises,
                numbers: rows_at_fault,
            });
        }
        indices[&root]
    }

    /// The innermost two types at which a pair fails.
    pub fn mismatch(&self, mut id: PairId) -> [TypeId; 2] {
        while let Some(&cause) = self.causes(id).first() {
            id = cause;
        }
        let pair = self.pair(id);
        [pair.left, pair.right]
    }
}
