//! The table of the pairs of types that have been met, and what is known of each.

use rustc_hash::FxHashMap;
use typecert_kernel::{Demand, Relation, TypeId};
use typecert_syntax::{Diagnostic, Result, Tables, next_id};

const MAX_PAIRS: usize = 6_000_000;
/// The most children that all pairs may have together.
const MAX_EDGES: usize = 8 * MAX_PAIRS;

/// The position of a pair of types in an engine's table.
pub type PairId = u32;

/// How far a pair is from being decided.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// It has not been explored.
    New,
    /// It is on Tarjan's stack, at this position.
    Open(u32),
    /// It is settled, and the types are related.
    Holds,
    /// It has failed, after this many other pairs.
    Fails(u32),
}

/// The question whether one type is related to another.
pub(super) struct Pair {
    /// The subtype, if the pair holds.
    pub left: TypeId,
    /// The supertype, if the pair holds.
    pub right: TypeId,
    /// The answer so far.
    pub state: State,
    /// The pairs that it needs; or for products that permute, a row of pairs for each right
    /// component.
    pub children: Vec<PairId>,
    /// The length of a row, if it has rows.
    pub columns: Option<u32>,
    /// The column matched with each row; or after a failure, the rows or the child at fault.
    pub numbers: Vec<u32>,
    /// The pairs that relied on it while it was open, and must be checked again if it fails.
    pub parents: Vec<PairId>,
}

impl Pair {
    /// The children, row by row, of a pair with this many columns.
    pub fn rows(&self, columns: u32) -> impl Iterator<Item = &[PairId]> {
        self.children.chunks(columns.max(1) as usize)
    }
}

/// Decides one relation between types. Answers stay, so many questions share their work.
pub struct Engine {
    /// The relation that every pair is asked about.
    pub(super) relation: Relation,
    /// For equality, the class of each type. Pairs within a class hold at once.
    pub(super) classes: Option<FxHashMap<TypeId, u32>>,
    /// Two equal types are explored too, since a product may also fit itself in other orders.
    pub(super) keeps_alternatives: bool,
    /// How many children all pairs have together.
    pub(super) edges: usize,
    pairs: Vec<Pair>,
    /// The pair of each left and right type.
    known: FxHashMap<(TypeId, TypeId), PairId>,
    normal_forms: FxHashMap<TypeId, TypeId>,
    failures: u32,
}

impl Engine {
    /// An engine that has met no types yet.
    pub fn new(relation: Relation) -> Engine {
        Engine {
            relation,
            classes: None,
            keeps_alternatives: false,
            edges: 0,
            pairs: Vec::new(),
            known: FxHashMap::default(),
            normal_forms: FxHashMap::default(),
            failures: 0,
        }
    }

    /// The answer for a pair that `compare` has returned.
    pub fn holds(&self, id: PairId) -> bool {
        self.pair(id).state == State::Holds
    }

    /// Whether a pair is known to fail. One that is not settled neither holds nor fails.
    pub(super) fn fails(&self, id: PairId) -> bool {
        matches!(self.pair(id).state, State::Fails(_))
    }

    /// The entry for a pair.
    pub(super) fn pair(&self, id: PairId) -> &Pair {
        &self.pairs[id as usize]
    }

    /// The entry for a pair, to be changed.
    pub(super) fn pair_mut(&mut self, id: PairId) -> &mut Pair {
        &mut self.pairs[id as usize]
    }

    /// The pair of two types, which is added if it is new.
    pub(super) fn pair_of(&mut self, left: TypeId, right: TypeId) -> PairId {
        *self.known.entry((left, right)).or_insert_with(|| {
            let id = next_id(&self.pairs);
            self.pairs.push(Pair {
                left,
                right,
                state: State::New,
                children: Vec::new(),
                columns: None,
                numbers: Vec::new(),
                parents: Vec::new(),
            });
            id
        })
    }

    /// The pair of each left and right type.
    pub(super) fn pairs_of(&mut self, sides: Vec<(TypeId, TypeId)>) -> Vec<PairId> {
        sides.into_iter().map(|(left, right)| self.pair_of(left, right)).collect()
    }

    /// What the kernel requires for two unfolded types to be related.
    pub(super) fn demand(&self, tables: &Tables, left: TypeId, right: TypeId) -> Demand<TypeId> {
        let head_of = |ty: TypeId| tables.node(ty).head;
        tables.program.demand(self.relation, tables.node(left), tables.node(right), head_of)
    }

    /// A type unfolded until its head shows.
    pub(super) fn normal(&mut self, tables: &mut Tables, ty: TypeId) -> TypeId {
        *self.normal_forms.entry(ty).or_insert_with(|| tables.normal(ty))
    }

    /// The left and the right type of a pair, unfolded until their heads show.
    pub(super) fn normal_sides(&mut self, tables: &mut Tables, id: PairId) -> [TypeId; 2] {
        let &Pair { left, right, .. } = self.pair(id);
        [self.normal(tables, left), self.normal(tables, right)]
    }

    /// Checks that the table is not too large, and would not be with `more_edges`.
    pub(super) fn within_limit(&self, more_edges: usize) -> Result<()> {
        if self.pairs.len() <= MAX_PAIRS && self.edges + more_edges <= MAX_EDGES {
            return Ok(());
        }
        Err(Diagnostic::limit(format!("a comparison may visit at most {MAX_PAIRS} pairs of types")))
    }

    /// Records a failure, with the positions of the rows or of the child that caused it.
    pub(super) fn fail(&mut self, id: PairId, at_fault: Vec<u32>) {
        let pair = &mut self.pairs[id as usize];
        pair.state = State::Fails(self.failures);
        pair.numbers = at_fault;
        self.failures += 1;
    }

    /// For each row, the columns whose pairs have not failed. They start at the row's own position,
    /// so that a matching tends to leave components where they are.
    pub(super) fn candidates(&self, id: PairId, columns: u32) -> Vec<Vec<u32>> {
        let of_row = |(position, row): (u32, &[PairId])| {
            let rotated = (position..columns).chain(0..position);
            rotated.filter(|&column| !self.fails(row[column as usize])).collect()
        };
        (0..).zip(self.pair(id).rows(columns)).map(of_row).collect()
    }
}
