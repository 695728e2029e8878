//! Equality by partition refinement. A class is split by how its members' components fall in another
//! class, and the largest piece of a split is never used to split again, which gives N log N.

use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use typecert_kernel::{Head, Relation, TypeId};
use typecert_syntax::{Diagnostic, Result, Tables, next_id};

const MAX_NODES: usize = 4_000_000;

#[derive(Default)]
struct Partition {
    class_of: Vec<usize>,
    /// Each node's position among its class's members.
    place: Vec<usize>,
    members: Vec<Vec<usize>>,
    is_waiting: Vec<bool>,
    waiting: Vec<usize>,
}

/// The class of each unfolded type that the roots reach.
pub(super) fn classes(
    tables: &mut Tables,
    relation: Relation,
    roots: [TypeId; 2],
) -> Result<FxHashMap<TypeId, u32>> {
    let (mut types, mut numbers): (Vec<TypeId>, FxHashMap<TypeId, usize>) = Default::default();
    let mut number = |ty: TypeId, types: &mut Vec<TypeId>| {
        *numbers.entry(ty).or_insert_with(|| {
            types.push(ty);
            types.len() - 1
        })
    };
    roots.iter().for_each(|&root| _ = number(tables.normal(root), &mut types));
    let (mut partition, mut shapes) = (Partition::default(), FxHashMap::default());
    // For each node, its parents, each with a weight that says at which position unless that is free.
    let mut parents: Vec<Vec<(usize, u64)>> = Vec::new();
    while let Some(&ty) = types.get(partition.class_of.len()) {
        if types.len() > MAX_NODES {
            return Err(Diagnostic::limit(format!(
                "two types may unfold to at most {MAX_NODES} different parts"
            )));
        }
        let (own, node) = (partition.class_of.len(), tables.node(ty).clone());
        let permutes = matches!(node.head, Head::Tuple { permutes: true, .. })
            || (node.head == Head::Product && relation.permutes);
        for (position, &arg) in node.args.iter().enumerate() {
            let child = number(tables.normal(arg), &mut types);
            parents.resize(types.len(), Vec::new());
            parents[child].push((own, weight(if permutes { 0 } else { position })));
        }
        let class =
            *shapes.entry((node.head, node.args.len())).or_insert_with(|| partition.add_class());
        partition.class_of.push(class);
        partition.place.push(partition.members[class].len());
        partition.members[class].push(own);
    }
    parents.resize(types.len(), Vec::new());
    (0..partition.members.len()).for_each(|class| partition.wait(class));
    while let Some(class) = partition.waiting.pop() {
        partition.split_by(class, &parents);
    }
    Ok(types
        .into_iter()
        .zip(partition.class_of)
        .map(|(ty, class)| (ty, next_id(&partition.members[..class])))
        .collect())
}

/// Sums of weights stand for bags of positions. A collision could only make the kernel refuse a proof.
fn weight(position: usize) -> u64 {
    let hash = FxBuildHasher.hash_one(position + 1);
    (hash ^ (hash >> 31)).wrapping_mul(0xbf58_476d_1ce4_e5b9) | 1
}

impl Partition {
    fn add_class(&mut self) -> usize {
        self.members.push(Vec::new());
        self.is_waiting.push(false);
        self.members.len() - 1
    }

    fn wait(&mut self, class: usize) {
        self.waiting
            .extend((!std::mem::replace(&mut self.is_waiting[class], true)).then_some(class));
    }

    fn relocate(&mut self, node: usize, to: usize) {
        let (from, place) = (&mut self.members[self.class_of[node]], self.place[node]);
        from.swap_remove(place);
        from.get(place).into_iter().for_each(|&moved| self.place[moved] = place);
        (self.class_of[node], self.place[node]) = (to, self.members[to].len());
        self.members[to].push(node);
    }

    fn split_by(&mut self, splitter: usize, parents: &[Vec<(usize, u64)>]) {
        self.is_waiting[splitter] = false;
        let mut sums: FxHashMap<usize, u64> = FxHashMap::default();
        for &(parent, weight) in self.members[splitter].iter().flat_map(|&member| &parents[member])
        {
            let sum = sums.entry(parent).or_default();
            *sum = sum.wrapping_add(weight);
        }
        let mut touched: Vec<(usize, u64, usize)> =
            sums.into_iter().map(|(node, sum)| (self.class_of[node], sum, node)).collect();
        touched.sort_unstable();
        for within in touched.chunk_by(|a, b| a.0 == b.0) {
            let (class, all_touched) =
                (within[0].0, within.len() == self.members[within[0].0].len());
            let mut pieces = vec![class];
            for group in within.chunk_by(|a, b| a.1 == b.1).skip(all_touched.into()) {
                let piece = self.add_class();
                group.iter().for_each(|member| self.relocate(member.2, piece));
                pieces.push(piece);
            }
            let largest = pieces
                .iter()
                .copied()
                .max_by_key(|&piece| self.members[piece].len())
                .filter(|_| !self.is_waiting[class]);
            pieces
                .into_iter()
                .filter(|&piece| Some(piece) != largest)
                .for_each(|piece| self.wait(piece));
        }
    }
}
