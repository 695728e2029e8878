//! Decides pairs of types. They are explored depth first, and Tarjan's algorithm finds their
//! strongly connected components. Each component is settled as soon as it is complete: all its
//! pairs are suspects, and a failure makes suspects again only of its parents.

use super::engine::{Engine, PairId, State};
use super::matching::{Shortage, matching};
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use typecert_kernel::{Demand, TypeId};
use typecert_syntax::{Result, Tables, next_id};

/// A pair being explored.
struct Frame {
    pair: PairId,
    /// How many of its children have been looked at.
    seen: usize,
    /// Its position among the open pairs.
    position: u32,
    /// The lowest position of an open pair that it reaches.
    lowest: u32,
}

/// The two stacks of Tarjan's algorithm.
#[derive(Default)]
struct Stacks {
    /// The path from the root to the pair in hand.
    frames: Vec<Frame>,
    /// The pairs that have been entered, and whose components are not complete.
    open: Vec<PairId>,
}

impl Engine {
    /// Settles the pair of two types, and all that it needs.
    pub fn compare(&mut self, tables: &mut Tables, left: TypeId, right: TypeId) -> Result<PairId> {
        let left = tables.expanded(left);
        let right = tables.expanded(right);
        let root = self.pair_of(left, right);
        let mut stacks = Stacks::default();
        if self.pair(root).state == State::New {
            self.enter(tables, root, &mut stacks)?;
        }
        while let Some(frame) = stacks.frames.last_mut() {
            match self.next_child(tables, frame)? {
                // The frame meets this child again once it has been explored.
                Some(child) if self.pair(child).state == State::New => {
                    self.enter(tables, child, &mut stacks)?;
                }
                Some(child) => self.pass_child(frame, child),
                None => self.leave(&mut stacks),
            }
        }
        Ok(root)
    }

    /// Starts to explore a new pair, unless it can be settled at once.
    fn enter(&mut self, tables: &mut Tables, id: PairId, stacks: &mut Stacks) -> Result<()> {
        self.pair_mut(id).state = State::Open(next_id(&stacks.open));
        self.expand(tables, id)?;
        if let State::Open(position) = self.pair(id).state {
            stacks.open.push(id);
            stacks.frames.push(Frame { pair: id, seen: 0, position, lowest: position });
        }
        Ok(())
    }

    /// Finds a pair's children, or settles it if it has none to look at.
    fn expand(&mut self, tables: &mut Tables, id: PairId) -> Result<()> {
        let [left, right] = self.normal_sides(tables, id);
        let is_trivial = match &self.classes {
            Some(classes) => classes[&left] == classes[&right],
            None => left == right && !self.keeps_alternatives,
        };
        if is_trivial {
            self.pair_mut(id).state = State::Holds;
            return Ok(());
        }
        match self.demand(tables, left, right) {
            Demand::Impossible => {
                self.fail(id, Vec::new());
                return Ok(());
            }
            Demand::All(needed) => {
                self.edges += needed.len();
                self.pair_mut(id).children = self.pairs_of(needed);
            }
            Demand::Injection => {
                self.pair_mut(id).columns = Some(next_id(tables.node(left).args));
            }
        }
        self.within_limit(0)
    }

    /// The child that a frame looks at next. A pair that has failed needs no more.
    fn next_child(&mut self, tables: &mut Tables, frame: &Frame) -> Result<Option<PairId>> {
        if self.fails(frame.pair) {
            return Ok(None);
        }
        let pair = self.pair(frame.pair);
        if pair.columns.is_some() && pair.children.len() == frame.seen {
            self.add_row(tables, frame.pair)?;
        }
        Ok(self.pair(frame.pair).children.get(frame.seen).copied())
    }

    /// Adds a product's next row, if it has one. A row that fails spares those after it.
    fn add_row(&mut self, tables: &mut Tables, id: PairId) -> Result<()> {
        let [left, right] = self.normal_sides(tables, id);
        let offered = tables.node(left).args;
        let rows_so_far = self.pair(id).children.len() / offered.len().max(1);
        let Some(&wanted) = tables.node(right).args.get(rows_so_far) else {
            return Ok(());
        };
        self.pair_mut(id).children.reserve(offered.len());
        for &component in offered {
            let child = self.pair_of(component, wanted);
            self.pair_mut(id).children.push(child);
        }
        self.edges += offered.len();
        self.within_limit(0)
    }

    /// Moves a frame past a child that is open or settled.
    fn pass_child(&mut self, frame: &mut Frame, child: PairId) {
        if let State::Open(position) = self.pair(child).state {
            frame.lowest = frame.lowest.min(position);
            self.pair_mut(child).parents.push(frame.pair);
        }
        frame.seen += 1;
        self.fail_early(frame.pair, frame.seen);
    }

    /// Stops exploring a pair at a child that fails, or at the end of a row in which all do.
    fn fail_early(&mut self, id: PairId, seen: usize) {
        let pair = self.pair(id);
        // A child that is needed outright is like a row with one column.
        let width = pair.columns.unwrap_or(1) as usize;
        if !seen.is_multiple_of(width) {
            return;
        }
        let last_row = &pair.children[seen - width..seen];
        if last_row.iter().all(|&child| self.fails(child)) {
            let position = seen / width - 1;
            self.fail(id, vec![position as u32]);
        }
    }

    /// Ends the innermost frame. If it reaches no earlier open pair, its component is complete.
    fn leave(&mut self, stacks: &mut Stacks) {
        let frame = stacks.frames.pop().expect("a pair is being explored");
        if let Some(parent) = stacks.frames.last_mut() {
            parent.lowest = parent.lowest.min(frame.lowest);
        }
        if frame.lowest == frame.position {
            let component = stacks.open.split_off(frame.position as usize);
            self.settle(component);
        }
    }

    /// Spreads failures through a component until none follows. The pairs that are left hold.
    fn settle(&mut self, component: Vec<PairId>) {
        let mut suspects: VecDeque<PairId> = component.iter().rev().copied().collect();
        let mut queued: FxHashSet<PairId> = component.iter().copied().collect();
        while let Some(suspect) = suspects.pop_front() {
            queued.remove(&suspect);
            if !self.fails(suspect) {
                self.examine(suspect);
            }
            if !self.fails(suspect) {
                continue;
            }
            for parent in std::mem::take(&mut self.pair_mut(suspect).parents) {
                if queued.insert(parent) {
                    suspects.push_back(parent);
                }
            }
        }
        for id in component {
            if !self.fails(id) {
                let pair = self.pair_mut(id);
                pair.state = State::Holds;
                pair.parents = Vec::new();
            }
        }
    }

    /// Fails a pair if too many of its children have failed. Otherwise mends its matching, if any.
    fn examine(&mut self, id: PairId) {
        let pair = self.pair(id);
        let Some(columns) = pair.columns else {
            if let Some(position) = pair.children.iter().position(|&child| self.fails(child)) {
                self.fail(id, vec![position as u32]);
            }
            return;
        };
        match matching(&self.candidates(id, columns), columns as usize, &pair.numbers) {
            Ok(matched) => self.pair_mut(id).numbers = matched,
            Err(Shortage { rows }) => self.fail(id, rows),
        }
    }
}
