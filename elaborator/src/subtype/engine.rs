//! Decides pairs of types. Pairs are explored depth first, and each strongly connected component is
//! settled as soon as it is complete: all its pairs are suspects, and a failure makes suspects again
//! only of its parents. Answers stay, so many questions share their work.

use super::matching::matching;
use rustc_hash::FxHashMap;
use typecert_kernel::{Demand, Relation, TypeId};
use typecert_syntax::{Diagnostic, Result, Tables, next_id};

const MAX_PAIRS: usize = 6_000_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    New,
    /// On Tarjan's stack, at this position.
    Open(u32),
    Holds,
    /// Its place in the order of failures.
    Fails(u32),
}

pub(super) struct Pair {
    pub left: TypeId,
    pub right: TypeId,
    pub state: State,
    /// The pairs that it needs; or for products that permute, a row of pairs for each right component.
    pub children: Vec<u32>,
    /// The length of a row, if it has rows.
    pub columns: Option<u32>,
    /// A matching of the rows; or after a failure, the rows or the child at fault.
    pub numbers: Vec<u32>,
    parents: Vec<u32>,
}

pub struct Engine {
    pub(super) relation: Relation,
    pub(super) pairs: Vec<Pair>,
    /// For equality, the class of each type. Pairs within a class hold at once.
    pub(super) classes: Option<FxHashMap<TypeId, u32>>,
    /// Two equal types are explored too, since a product may also fit itself in other orders.
    pub(super) keeps_alternatives: bool,
    known: FxHashMap<(TypeId, TypeId), u32>,
    normal: FxHashMap<TypeId, TypeId>,
    failures: u32,
    edges: usize,
}

/// A pair being explored: its next child, and the lowest open position that it reaches.
struct Frame {
    pair: u32,
    next: usize,
    position: u32,
    low: u32,
}

impl Engine {
    pub fn new(relation: Relation) -> Engine {
        let (pairs, known, normal) = Default::default();
        Engine {
            relation,
            pairs,
            classes: None,
            keeps_alternatives: false,
            known,
            normal,
            failures: 0,
            edges: 0,
        }
    }

    pub fn holds(&self, pair: u32) -> bool {
        self.pairs[pair as usize].state == State::Holds
    }

    pub(super) fn fails(&self, pair: u32) -> bool {
        matches!(self.pairs[pair as usize].state, State::Fails(_))
    }

    pub(super) fn normal(&mut self, tables: &mut Tables, ty: TypeId) -> TypeId {
        *self.normal.entry(ty).or_insert_with(|| tables.normal(ty))
    }

    pub(super) fn pair(&mut self, left: TypeId, right: TypeId) -> u32 {
        *self.known.entry((left, right)).or_insert_with(|| {
            self.pairs.push(Pair {
                left,
                right,
                state: State::New,
                children: Vec::new(),
                columns: None,
                numbers: Vec::new(),
                parents: Vec::new(),
            });
            next_id(&self.pairs) - 1
        })
    }

    pub(super) fn within_limit(&self, more: usize) -> Result<()> {
        if self.pairs.len() <= MAX_PAIRS && self.edges + more <= 8 * MAX_PAIRS {
            return Ok(());
        }
        Err(Diagnostic::limit(format!("a comparison may visit at most {MAX_PAIRS} pairs of types")))
    }

    fn fail(&mut self, pair: u32, numbers: Vec<u32>) {
        let own = &mut self.pairs[pair as usize];
        (own.state, own.numbers) = (State::Fails(self.failures), numbers);
        self.failures += 1;
    }

    /// Finds a pair's children, or settles it if it has none to look at.
    fn expand(&mut self, tables: &mut Tables, pair: u32) -> Result<()> {
        let (left, right) = (self.pairs[pair as usize].left, self.pairs[pair as usize].right);
        let (left, right) = (self.normal(tables, left), self.normal(tables, right));
        let is_trivial = match &self.classes {
            Some(classes) => classes[&left] == classes[&right],
            None => left == right && !self.keeps_alternatives,
        };
        if is_trivial {
            self.pairs[pair as usize].state = State::Holds;
            return Ok(());
        }
        let (left, right) = (tables.node(left), tables.node(right));
        let (needed, columns): (Vec<(TypeId, TypeId)>, _) =
            match tables.program.demand(self.relation, left, right, |ty| tables.node(ty).head) {
                Demand::Impossible => {
                    self.fail(pair, Vec::new());
                    return Ok(());
                }
                Demand::All(needed) => (needed, None),
                Demand::Injection => (Vec::new(), Some(next_id(&left.args))),
            };
        self.edges += needed.len();
        let children = needed.into_iter().map(|(left, right)| self.pair(left, right)).collect();
        (self.pairs[pair as usize].children, self.pairs[pair as usize].columns) =
            (children, columns);
        self.within_limit(0)
    }

    /// Adds a product's next row, if it has one. A row that fails spares those after it.
    fn add_row(&mut self, tables: &mut Tables, pair: u32) -> Result<()> {
        let (left, right) = (self.pairs[pair as usize].left, self.pairs[pair as usize].right);
        let (left, right) = (self.normal(tables, left), self.normal(tables, right));
        let servers = &tables.node(left).args;
        let Some(&wanted) = tables
            .node(right)
            .args
            .get(self.pairs[pair as usize].children.len() / servers.len().max(1))
        else {
            return Ok(());
        };
        let row: Vec<u32> = servers.iter().map(|&server| self.pair(server, wanted)).collect();
        self.edges += row.len();
        self.pairs[pair as usize].children.extend(row);
        self.within_limit(0)
    }

    /// Settles a pair and all that it needs, and returns its number.
    pub fn compare(&mut self, tables: &mut Tables, left: TypeId, right: TypeId) -> Result<u32> {
        let (left, right) = (tables.expanded(left), tables.expanded(right));
        let (root, mut frames, mut open) =
            (self.pair(left, right), Vec::<Frame>::new(), Vec::new());
        let mut entering = Some(root);
        loop {
            if let Some(pair) =
                entering.take().filter(|&pair| self.pairs[pair as usize].state == State::New)
            {
                self.pairs[pair as usize].state = State::Open(next_id(&open));
                self.expand(tables, pair)?;
                if let State::Open(position) = self.pairs[pair as usize].state {
                    open.push(pair);
                    frames.push(Frame { pair, next: 0, position, low: position });
                }
            }
            let Some(frame) = frames.last_mut() else { return Ok(root) };
            let own = &self.pairs[frame.pair as usize];
            if own.columns.is_some() && own.children.len() == frame.next && !self.fails(frame.pair)
            {
                self.add_row(tables, frame.pair)?;
            }
            match self.pairs[frame.pair as usize]
                .children
                .get(frame.next)
                .copied()
                .filter(|_| !self.fails(frame.pair))
            {
                Some(child) if self.pairs[child as usize].state == State::New => {
                    entering = Some(child)
                }
                Some(child) => {
                    if let State::Open(position) = self.pairs[child as usize].state {
                        frame.low = frame.low.min(position);
                        self.pairs[child as usize].parents.push(frame.pair);
                    }
                    frame.next += 1;
                    self.fail_early(frame.pair, frame.next);
                }
                None => {
                    let (low, position) = (frame.low, frame.position);
                    frames.pop();
                    frames
                        .last_mut()
                        .into_iter()
                        .for_each(|parent| parent.low = parent.low.min(low));
                    if low == position {
                        self.settle(open.split_off(position as usize));
                    }
                }
            }
        }
    }

    /// Stops exploring a pair at a child that fails, or at the end of a row in which all do.
    fn fail_early(&mut self, pair: u32, seen: usize) {
        let own = &self.pairs[pair as usize];
        let width = own.columns.unwrap_or(1) as usize;
        if seen.is_multiple_of(width)
            && own.children[seen - width..seen].iter().all(|&child| self.fails(child))
        {
            self.fail(pair, vec![next_id(&own.children[..seen / width - 1])]);
        }
    }

    /// For each row, the columns whose pairs have not failed. The row's own position comes first.
    pub(super) fn rows(&self, pair: u32, columns: u32) -> Vec<Vec<u32>> {
        let row = |(own, row): (u32, &[u32])| {
            (own..columns)
                .chain(0..own)
                .filter(|&column| !self.fails(row[column as usize]))
                .collect()
        };
        (0..)
            .zip(self.pairs[pair as usize].children.chunks(columns.max(1) as usize))
            .map(row)
            .collect()
    }

    fn settle(&mut self, component: Vec<u32>) {
        let mut suspects: std::collections::VecDeque<u32> =
            component.iter().rev().copied().collect();
        let mut waiting: rustc_hash::FxHashSet<u32> = component.iter().copied().collect();
        while let Some(pair) = suspects.pop_front() {
            waiting.remove(&pair);
            let own = &self.pairs[pair as usize];
            let outcome = match own.columns {
                _ if self.fails(pair) => Err(None),
                Some(columns) => {
                    matching(&self.rows(pair, columns), columns as usize, &own.numbers)
                        .map_err(Some)
                }
                None => (0..)
                    .zip(&own.children)
                    .find(|(_, child)| self.fails(**child))
                    .map_or(Ok(Vec::new()), |(n, _)| Err(Some(vec![n]))),
            };
            match outcome {
                Ok(numbers) => self.pairs[pair as usize].numbers = numbers,
                Err(cause) => {
                    cause.into_iter().for_each(|numbers| self.fail(pair, numbers));
                    suspects.extend(
                        std::mem::take(&mut self.pairs[pair as usize].parents)
                            .into_iter()
                            .filter(|&parent| waiting.insert(parent)),
                    );
                }
            }
        }
        for pair in component {
            if !self.fails(pair) {
                (self.pairs[pair as usize].state, self.pairs[pair as usize].parents) =
                    (State::Holds, Vec::new());
            }
        }
    }
}
