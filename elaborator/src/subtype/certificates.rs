//! From settled pairs to the kernel's comparisons.

use super::engine::{Engine, Pair, State};
use super::matching::{matching, matchings};
use rustc_hash::{FxHashMap, FxHashSet};
use typecert_kernel::{Comparison, Demand, TypeId};
use typecert_syntax::{Result, Tables, next_id};

/// One way for a pair to hold: the pairs that it needs, and its matching.
type Way = (Vec<u32>, Vec<u32>);

impl Pair {
    fn way(&self, numbers: Vec<u32>) -> Way {
        let rows = self.children.chunks(self.columns.unwrap_or(1).max(1) as usize);
        (rows.zip(&numbers).map(|(row, &column)| row[column as usize]).collect(), numbers)
    }
}

impl Engine {
    fn comparison(&self, pair: u32, holds: bool, numbers: Vec<u32>) -> Comparison {
        let own = &self.pairs[pair as usize];
        Comparison {
            relation: self.relation,
            holds,
            left: own.left,
            right: own.right,
            premises: Vec::new(),
            numbers,
        }
    }

    /// Up to `limit` ways in which a pair holds.
    fn ways(&mut self, tables: &mut Tables, pair: u32, limit: usize) -> Vec<Way> {
        if self.classes.is_some() {
            return self.ways_within_class(tables, pair, limit);
        }
        let own = &self.pairs[pair as usize];
        let Some(columns) = own.columns else { return vec![(own.children.clone(), Vec::new())] };
        matchings(self.rows(pair, columns), columns as usize, own.numbers.clone(), limit)
            .into_iter()
            .map(|numbers| own.way(numbers))
            .collect()
    }

    /// Components of one class serve one another, so no matching has to be searched for.
    fn ways_within_class(&mut self, tables: &mut Tables, pair: u32, limit: usize) -> Vec<Way> {
        let [left, right] = [self.pairs[pair as usize].left, self.pairs[pair as usize].right]
            .map(|ty| self.normal(tables, ty));
        if left == right && !self.keeps_alternatives {
            return vec![Way::default()];
        }
        let (left, right) = (tables.node(left).clone(), tables.node(right).clone());
        if let Demand::All(needed) =
            tables.program.demand(self.relation, &left, &right, |ty| tables.node(ty).head)
        {
            return vec![(
                needed.into_iter().map(|(left, right)| self.pair(left, right)).collect(),
                Vec::new(),
            )];
        }
        let mut class = |ty: TypeId| {
            let ty = self.normal(tables, ty);
            self.classes.as_ref().map_or(0, |classes| classes[&ty])
        };
        let mut members: FxHashMap<u32, (Vec<u32>, usize)> = FxHashMap::default();
        (0..)
            .zip(&left.args)
            .for_each(|(column, &ty)| members.entry(class(ty)).or_default().0.push(column));
        // Each row is offered its own column and the next few, which is enough for `limit` matchings.
        let row = |&ty: &TypeId| {
            let (columns, taken) = members.entry(class(ty)).or_default();
            *taken += 1;
            let block = (*taken - 1) / (limit + 1) * (limit + 1);
            (columns[*taken - 1], columns[block..columns.len().min(block + limit + 1)].to_vec())
        };
        let (first, rows): (Vec<u32>, Vec<Vec<u32>>) = right.args.iter().map(row).unzip();
        let way = |numbers: Vec<u32>| {
            (
                numbers
                    .iter()
                    .zip(&right.args)
                    .map(|(&column, &wanted)| self.pair(left.args[column as usize], wanted))
                    .collect(),
                numbers,
            )
        };
        matchings(rows, left.args.len(), first, limit).into_iter().map(way).collect()
    }

    /// Writes the coercion of a pair that holds, and returns its index. `written` has those already there.
    pub fn coercion(
        &mut self,
        tables: &mut Tables,
        root: u32,
        written: &mut FxHashMap<u32, u32>,
        out: &mut Vec<Comparison>,
    ) -> Result<u32> {
        self.write(root, written, out, |engine, pair| engine.ways(tables, pair, 1).swap_remove(0))
    }

    /// As `coercion`, and where a matching can keep what `preferred` gives two types' rows, it does.
    pub fn preferred_coercion(
        &mut self,
        root: u32,
        written: &mut FxHashMap<u32, u32>,
        out: &mut Vec<Comparison>,
        preferred: impl Fn(TypeId, TypeId) -> Vec<u32>,
    ) -> Result<u32> {
        self.write(root, written, out, |engine, pair| {
            let own = &engine.pairs[pair as usize];
            let Some(columns) = own.columns else { return (own.children.clone(), Vec::new()) };
            let numbers = matching(
                &engine.rows(pair, columns),
                columns as usize,
                &preferred(own.left, own.right),
            );
            own.way(numbers.unwrap_or_else(|_| own.numbers.clone()))
        })
    }

    fn write(
        &mut self,
        root: u32,
        written: &mut FxHashMap<u32, u32>,
        out: &mut Vec<Comparison>,
        mut way: impl FnMut(&mut Engine, u32) -> Way,
    ) -> Result<u32> {
        let (first, mut order) = (out.len(), Vec::new());
        let mut index = |pair: u32, order: &mut Vec<u32>| {
            *written.entry(pair).or_insert_with(|| {
                order.push(pair);
                (first + order.len() - 1) as u32
            })
        };
        let root = index(root, &mut order);
        while let Some(&pair) = order.get(out.len() - first) {
            let (children, numbers) = way(self, pair);
            self.within_limit(0)?;
            out.push(Comparison {
                premises: children.into_iter().map(|child| index(child, &mut order)).collect(),
                ..self.comparison(pair, true, numbers)
            });
        }
        Ok(root)
    }

    /// Writes up to `limit` different coercions, and tells whether there are more.
    pub(super) fn coercions(
        &mut self,
        tables: &mut Tables,
        root: u32,
        limit: usize,
        out: &mut Vec<Comparison>,
    ) -> Result<(Vec<u32>, bool)> {
        // An odometer: for each pair in the order of writing, the way taken and how many it has.
        let (mut choices, mut roots): (Vec<(usize, usize)>, Vec<u32>) = (Vec::new(), Vec::new());
        let mut known: FxHashMap<u32, Vec<Way>> = FxHashMap::default();
        loop {
            let mut position = 0;
            roots.push(self.write(root, &mut FxHashMap::default(), out, |engine, pair| {
                let ways =
                    known.entry(pair).or_insert_with(|| engine.ways(tables, pair, limit + 1));
                choices.extend((position == choices.len()).then_some((0, ways.len())));
                position += 1;
                ways[choices[position - 1].0].clone()
            })?);
            let Some(last) = choices.iter().rposition(|&(taken, count)| taken + 1 < count) else {
                return Ok((roots, false));
            };
            if roots.len() >= limit {
                return Ok((roots, true));
            }
            self.within_limit(8 * out.len())?;
            choices.truncate(last + 1);
            choices[last].0 += 1;
        }
    }

    /// The failed pairs that a failure rests on.
    pub fn causes(&self, pair: u32) -> Vec<u32> {
        let own = &self.pairs[pair as usize];
        let Some(columns) = own.columns else {
            return own.numbers.iter().map(|&n| own.children[n as usize]).collect();
        };
        let rows = own
            .numbers
            .iter()
            .map(|&row| &own.children[(row * columns) as usize..][..columns as usize]);
        let is_earlier = |child: u32| self.rank(child) < self.rank(pair);
        let is_server: Vec<bool> = (0..columns as usize)
            .map(|column| rows.clone().any(|row| !is_earlier(row[column])))
            .collect();
        let mut seen = FxHashSet::default();
        rows.flat_map(|row| row.iter().zip(&is_server))
            .filter(|(child, is_server)| !**is_server && seen.insert(**child))
            .map(|(&child, _)| child)
            .collect()
    }

    fn rank(&self, pair: u32) -> u32 {
        if let State::Fails(rank) = self.pairs[pair as usize].state { rank } else { u32::MAX }
    }

    /// Writes the refutation of a pair that fails, each step after those that it rests on.
    pub(super) fn refutation(&self, root: u32, out: &mut Vec<Comparison>) -> u32 {
        let (mut causes, mut pending): (FxHashMap<u32, Vec<u32>>, Vec<u32>) =
            (FxHashMap::default(), vec![root]);
        while let Some(pair) = pending.pop() {
            causes.entry(pair).or_insert_with(|| {
                let own = self.causes(pair);
                pending.extend(&own);
                own
            });
        }
        let mut order: Vec<u32> = causes.keys().copied().collect();
        order.sort_by_key(|&pair| self.rank(pair));
        let indices: FxHashMap<u32, u32> = order.iter().copied().zip(next_id(out)..).collect();
        for pair in order {
            let own = &self.pairs[pair as usize];
            let numbers = if own.columns.is_some() { own.numbers.clone() } else { Vec::new() };
            out.push(Comparison {
                premises: causes[&pair].iter().map(|cause| indices[cause]).collect(),
                ..self.comparison(pair, false, numbers)
            });
        }
        indices[&root]
    }

    /// The innermost two types at which a pair fails.
    pub fn mismatch(&self, mut pair: u32) -> [TypeId; 2] {
        while let Some(&cause) = self.causes(pair).first() {
            pair = cause;
        }
        [self.pairs[pair as usize].left, self.pairs[pair as usize].right]
    }
}
