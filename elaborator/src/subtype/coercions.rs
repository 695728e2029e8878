//! From pairs that hold to coercions: the kernel's comparisons, which may rest on one another in
//! cycles.

use super::engine::{Engine, Pair, PairId};
use super::matching::{matching, matchings};
use rustc_hash::FxHashMap;
use typecert_kernel::{Comparison, Demand, TypeId};
use typecert_syntax::{Result, Tables, next_id};

/// How many edges a written comparison counts as, towards the engine's limit.
const EDGES_PER_COMPARISON: usize = 8;

/// One way for a pair to hold.
#[derive(Clone, Default)]
struct Way {
    /// The pairs that it rests on.
    premises: Vec<PairId>,
    /// The column that serves each row, if the pair has rows.
    matched: Vec<u32>,
}

impl Way {
    /// The only way for a pair that has no rows.
    fn needing_all(premises: Vec<PairId>) -> Way {
        Way { premises, matched: Vec::new() }
    }

    /// The way that a matching gives a pair with this many columns.
    fn by_matching(pair: &Pair, columns: u32, matched: Vec<u32>) -> Way {
        let rows = pair.rows(columns).zip(&matched);
        let premises = rows.map(|(row, &column)| row[column as usize]).collect();
        Way { premises, matched }
    }
}

/// Several coercions between the same two types.
pub(super) struct Coercions {
    /// The comparison at which each starts.
    pub roots: Vec<u32>,
    /// There are others besides.
    pub has_more: bool,
}

/// Which of its ways a pair takes in the coercion being written.
struct Choice {
    taken: usize,
    ways: usize,
}

/// The components of a left product that are in one class of equal types.
#[derive(Default)]
struct Supply {
    columns: Vec<u32>,
    /// How many of them have been given to rows.
    taken: usize,
}

/// Gives pairs their indices among the comparisons, ahead of their being written.
struct Numbering<'a> {
    written: &'a mut FxHashMap<PairId, u32>,
    /// How many comparisons there were at the start.
    first: usize,
    /// The pairs that have been numbered since, in order.
    queue: Vec<PairId>,
}

impl Numbering<'_> {
    fn index(&mut self, id: PairId) -> u32 {
        *self.written.entry(id).or_insert_with(|| {
            let index = self.first + self.queue.len();
            self.queue.push(id);
            index as u32
        })
    }
}

impl Engine {
    /// Adds the coercion of a pair that holds to `comparisons`, and returns its index there.
    /// `written` has the indices of the pairs that are there already.
    pub fn coercion(
        &mut self,
        tables: &mut Tables,
        root: PairId,
        written: &mut FxHashMap<PairId, u32>,
        comparisons: &mut Vec<Comparison>,
    ) -> Result<u32> {
        self.write(root, written, comparisons, |engine, id| {
            engine.ways(tables, id, 1).swap_remove(0)
        })
    }

    /// As `coercion`. `preferred` suggests a column for each row of two products, and their
    /// matching starts from the suggestions that fit.
    pub fn preferred_coercion(
        &mut self,
        root: PairId,
        written: &mut FxHashMap<PairId, u32>,
        comparisons: &mut Vec<Comparison>,
        preferred: impl Fn(TypeId, TypeId) -> Vec<u32>,
    ) -> Result<u32> {
        self.write(root, written, comparisons, |engine, id| {
            let pair = engine.pair(id);
            let Some(columns) = pair.columns else {
                return Way::needing_all(pair.children.clone());
            };
            let candidates = engine.candidates(id, columns);
            let suggested = preferred(pair.left, pair.right);
            let matched = matching(&candidates, columns as usize, &suggested)
                .unwrap_or_else(|_| pair.numbers.clone());
            Way::by_matching(pair, columns, matched)
        })
    }

    /// Writes up to `limit` different coercions of a pair that holds.
    pub(super) fn coercions(
        &mut self,
        tables: &mut Tables,
        root: PairId,
        limit: usize,
        comparisons: &mut Vec<Comparison>,
    ) -> Result<Coercions> {
        // The choices turn like an odometer, with a wheel for each pair in the order of writing.
        let mut choices: Vec<Choice> = Vec::new();
        let mut known_ways: FxHashMap<PairId, Vec<Way>> = FxHashMap::default();
        let mut roots = Vec::new();
        loop {
            let mut position = 0;
            let choose = |engine: &mut Engine, id: PairId| {
                // One way more than the limit shows whether there are more coercions.
                let ways =
                    known_ways.entry(id).or_insert_with(|| engine.ways(tables, id, limit + 1));
                if position == choices.len() {
                    choices.push(Choice { taken: 0, ways: ways.len() });
                }
                let way = ways[choices[position].taken].clone();
                position += 1;
                way
            };
            let coercion = self.write(root, &mut FxHashMap::default(), comparisons, choose)?;
            roots.push(coercion);

            let can_turn = |choice: &Choice| choice.taken + 1 < choice.ways;
            let Some(wheel) = choices.iter().rposition(can_turn) else {
                return Ok(Coercions { roots, has_more: false });
            };
            if roots.len() >= limit {
                return Ok(Coercions { roots, has_more: true });
            }
            self.within_limit(EDGES_PER_COMPARISON * comparisons.len())?;
            // Another way leads to other pairs, so the later wheels are made anew.
            choices.truncate(wheel + 1);
            choices[wheel].taken += 1;
        }
    }

    /// Writes a pair and all that it rests on, breadth first, each in the way that `choose` gives.
    fn write(
        &mut self,
        root: PairId,
        written: &mut FxHashMap<PairId, u32>,
        comparisons: &mut Vec<Comparison>,
        mut choose: impl FnMut(&mut Engine, PairId) -> Way,
    ) -> Result<u32> {
        let mut numbering = Numbering { written, first: comparisons.len(), queue: Vec::new() };
        let root_index = numbering.index(root);
        while let Some(&id) = numbering.queue.get(comparisons.len() - numbering.first) {
            let Way { mut premises, matched } = choose(self, id);
            self.within_limit(0)?;
            for premise in &mut premises {
                *premise = numbering.index(*premise);
            }
            let &Pair { left, right, .. } = self.pair(id);
            comparisons.push(Comparison {
                relation: self.relation,
                holds: true,
                left,
                right,
                premises,
                numbers: matched,
            });
        }
        Ok(root_index)
    }

    /// Up to `limit` ways in which a pair holds.
    fn ways(&mut self, tables: &mut Tables, id: PairId, limit: usize) -> Vec<Way> {
        if self.classes.is_some() {
            return self.ways_within_class(tables, id, limit);
        }
        let pair = self.pair(id);
        let Some(columns) = pair.columns else {
            return vec![Way::needing_all(pair.children.clone())];
        };
        let candidates = self.candidates(id, columns);
        let found = matchings(candidates, columns as usize, pair.numbers.clone(), limit);
        found.into_iter().map(|matched| Way::by_matching(pair, columns, matched)).collect()
    }

    /// As `ways`, for two types in one class. Such a pair was never explored, so it has no
    /// children.
    fn ways_within_class(&mut self, tables: &mut Tables, id: PairId, limit: usize) -> Vec<Way> {
        let [left, right] = self.normal_sides(tables, id);
        if left == right && !self.keeps_alternatives {
            return vec![Way::default()];
        }
        if let Demand::All(needed) = self.demand(tables, left, right) {
            return vec![Way::needing_all(self.pairs_of(needed))];
        }
        let offered = tables.node(left).args.to_vec();
        let wanted = tables.node(right).args.to_vec();
        let mut ways = Vec::new();
        for matched in self.matchings_by_class(tables, &offered, &wanted, limit) {
            let mut premises = Vec::with_capacity(matched.len());
            for (&column, &component) in matched.iter().zip(&wanted) {
                premises.push(self.pair_of(offered[column as usize], component));
            }
            ways.push(Way { premises, matched });
        }
        ways
    }

    /// Up to `limit` matchings of the components of two equal products. Components of one class
    /// serve one another, so the first matching does not have to be searched for.
    fn matchings_by_class(
        &mut self,
        tables: &mut Tables,
        offered: &[TypeId],
        wanted: &[TypeId],
        limit: usize,
    ) -> Vec<Vec<u32>> {
        let mut supplies: FxHashMap<u32, Supply> = FxHashMap::default();
        for column in 0..next_id(offered) {
            let class = self.class_of(tables, offered[column as usize]);
            supplies.entry(class).or_default().columns.push(column);
        }
        // Offering each row its whole class would take quadratic room. A class is cut into blocks,
        // and a row is offered the block of its own column, which is enough for `limit` matchings.
        let block_size = limit + 1;
        let mut first = Vec::with_capacity(wanted.len());
        let mut candidates = Vec::with_capacity(wanted.len());
        for &component in wanted {
            let class = self.class_of(tables, component);
            let supply = supplies.entry(class).or_default();
            let block_start = supply.taken / block_size * block_size;
            let block_end = supply.columns.len().min(block_start + block_size);
            first.push(supply.columns[supply.taken]);
            candidates.push(supply.columns[block_start..block_end].to_vec());
            supply.taken += 1;
        }
        matchings(candidates, offered.len(), first, limit)
    }

    fn class_of(&mut self, tables: &mut Tables, ty: TypeId) -> u32 {
        let ty = self.normal(tables, ty);
        self.classes.as_ref().map_or(0, |classes| classes[&ty])
    }
}
