//! Splits the values that a table matches by how they start, one column at a time, until each row
//! that is left matches all the values that are left.

use super::Discipline;
use super::examples::{self, Known};
use super::keys::{Key, Wanted};
use super::patterns::{Cell, Patterns};
use super::possible::{FUEL, is_possible};
use super::table::{Row, Table, is_guarded, is_refutation};
use super::types::Ty;
use super::typing::Typing;
use std::rc::Rc;
use typecert_kernel::Rule;
use typecert_syntax::deeper;

/// The most cells visited for one match. Past it nothing more is found, and `hope` declines.
const MAX_WORK: usize = 30_000_000;

/// What it counts for, to ask whether types allow a value.
const QUESTION_COST: usize = 100;

/// In a tree of splits, a set of values that is split no further.
const LEAF: u32 = 0;

/// What a walk finds.
pub(super) struct Coverage {
    /// The first value found that no case covers.
    pub missing: Option<String>,
    /// In a partition, the first value found that two cases cover.
    pub overlap: Option<Stray>,
    /// For each case, whether some value reaches it.
    pub reach: Vec<Reach>,
    /// The first refutation case that a value was found to reach, and that value.
    pub unrefuted: Option<Stray>,
    /// The tree of splits in prefix order: `LEAF`, or one more than the column that is split.
    pub splits: Vec<u32>,
    work: usize,
}

impl Coverage {
    /// Whether the walk gave up before it had seen every value.
    pub(super) fn is_cut_short(&self) -> bool {
        self.work > MAX_WORK
    }
}

/// Which values get to a case.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// Earlier cases take all that it matches.
    Unused,
    /// They leave some, but types rule those out.
    Impossible,
    Used,
}

/// A value that reaches a case and should not.
pub(super) struct Stray {
    /// The position of the case.
    pub case: usize,
    /// The value, written as a pattern.
    pub example: String,
}

/// Walks over all the values that the rows of some cases could be given.
pub(super) fn cover(typing: &mut Typing, discipline: Discipline, table: &Table) -> Coverage {
    let Table { cases, rows, roots } = table;
    // A case with no row catches exceptions, and any of them may be raised.
    let has_row = |case: usize| rows.binary_search_by_key(&case, |row| row.case).is_ok();
    let reach =
        (0..cases.len()).map(|case| if has_row(case) { Reach::Unused } else { Reach::Used });
    let found = Coverage {
        missing: None,
        overlap: None,
        reach: reach.collect(),
        unrefuted: None,
        splits: Vec::new(),
        work: 0,
    };
    let typed_roots = roots.iter().filter(|_| typing.may_rule_out).copied().collect::<Vec<_>>();
    let mut cells = rows.iter().flat_map(|row| row.cells.iter().flatten());
    let has_indices = cells.any(|cell| typing.has_indices(cell.id));
    let mut walk = Walk {
        patterns: typing.patterns,
        types: typed_roots.into_iter().map(|root| typing.type_of(root)).collect(),
        typing,
        discipline,
        table,
        order: has_indices.then(|| (0..roots.len()).collect()),
        known: Vec::new(),
        found,
    };
    walk.split(rows.clone(), roots.len());
    walk.found
}

/// A row that accepts the values of one key, in the column that is being split.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Accepting<'a> {
    key: Key<'a>,
    row: usize,
}

/// The values of one key and the rows that name it, or those of some keys that no row names.
struct Branch<'a, 'r> {
    keys: Rc<[Key<'a>]>,
    rows: &'r [Accepting<'a>],
}

struct Walk<'w, 'a> {
    patterns: Patterns<'a>,
    typing: &'w mut Typing<'a>,
    discipline: Discipline,
    table: &'w Table<'w>,
    /// The types of the first columns, if types may rule values out.
    types: Vec<Ty>,
    /// If there are GADTs, the columns that are not split, from left to right. They are split in
    /// that order, since a constructor may decide the type of a later column.
    order: Option<Vec<usize>>,
    /// What the splits on the way here have fixed of the values.
    known: Vec<Known<'a>>,
    found: Coverage,
}

impl<'a> Walk<'_, 'a> {
    /// Visits the values that `known` describes. `rows` may match them, and have `width` columns.
    fn split(&mut self, mut rows: Vec<Row>, width: usize) {
        self.found.work += (1 + rows.len()) * width;
        if self.found.is_cut_short() || self.found.overlap.is_some() {
            return;
        }
        if self.discipline == Discipline::FirstMatch {
            // Leading rows that ask nothing more are reached. Only a failed guard gets past one.
            let matching = rows.iter().take_while(|row| row.first_test().is_none()).count();
            for row in rows.drain(..matching) {
                self.reach(row.case);
                if !is_guarded(self.table.cases[row.case]) {
                    return;
                }
            }
        }
        let Some(column) = self.next_column(&rows) else {
            self.leaf(&rows);
            return;
        };
        self.found.splits.push(column as u32 + 1);
        deeper(|| {
            if self.has_alternatives(&rows, column) {
                self.split(self.expand_alternatives(&rows, column), width);
            } else {
                self.split_by_key(&rows, column, width);
            }
        });
    }

    fn next_column(&self, rows: &[Row]) -> Option<usize> {
        let Some(order) = &self.order else { return rows.iter().find_map(Row::first_test) };
        order.iter().copied().find(|&column| rows.iter().any(|row| row.cells[column].is_some()))
    }

    /// Whether types allow any of the values that `known` describes.
    fn is_possible(&mut self, fuel: u32) -> bool {
        if self.types.is_empty() {
            return true;
        }
        self.found.work += QUESTION_COST;
        is_possible(&mut self.typing.learner, self.patterns, &mut self.known, &self.types, fuel)
    }

    /// Notes that the values which `known` describes get to a case.
    fn reach(&mut self, case: usize) {
        if self.found.reach[case] == Reach::Used {
            return;
        }
        let is_refutation = is_refutation(self.patterns, self.table.cases[case]);
        // As in OCaml, the first case is not asked to be possible.
        let is_first = self.table.rows[0].case == case;
        if (is_refutation || !is_first) && !self.is_possible(FUEL) {
            self.found.reach[case] = Reach::Impossible;
            return;
        }
        self.found.reach[case] = Reach::Used;
        if is_refutation && self.found.unrefuted.is_none() {
            self.found.unrefuted = Some(Stray { case, example: self.example() });
        }
    }

    /// Notes that no case covers the values which `known` describes.
    fn miss(&mut self) {
        // As in OCaml, untested parts are tried only where there is a single case.
        let fuel = if self.table.rows.len() == 1 { FUEL } else { 0 };
        if self.found.missing.is_none() && self.is_possible(fuel) {
            self.found.missing = Some(self.example());
        }
    }

    /// Notes values that need no more splitting, since each of the rows matches them all.
    fn leaf(&mut self, rows: &[Row]) {
        match rows {
            [] => self.miss(),
            [only] => self.reach(only.case),
            [_, second, ..] => {
                self.found.overlap = Some(Stray { case: second.case, example: self.example() });
            }
        }
        self.found.splits.push(LEAF);
    }

    fn example(&self) -> String {
        examples::value(self.patterns, &self.known, self.table.roots.len())
    }

    fn has_alternatives(&self, rows: &[Row], column: usize) -> bool {
        let mut cells = rows.iter().filter_map(|row| row.cells[column]);
        cells.any(|cell| self.patterns.alternatives(cell).is_some())
    }

    /// Replaces each row whose cell in a column has alternatives by a row for each of them.
    fn expand_alternatives(&self, rows: &[Row], column: usize) -> Vec<Row> {
        let patterns = self.patterns;
        let mut expanded = Vec::new();
        for row in rows {
            let alternatives = row.cells[column].and_then(|cell| patterns.alternatives(cell));
            let Some(alternatives) = alternatives else {
                expanded.push(row.clone());
                continue;
            };
            for &alternative in alternatives {
                if !patterns.only_catches(alternative) {
                    let mut row = row.clone();
                    row.cells[column] = patterns.cell(alternative);
                    expanded.push(row);
                }
            }
        }
        expanded
    }

    /// Visits the values key by key in one column. Their parts get new columns, after the others.
    fn split_by_key(&mut self, rows: &[Row], column: usize, width: usize) {
        let patterns = self.patterns;
        let mut accepting = Vec::new();
        let mut wildcards = Vec::new();
        for (position, row) in rows.iter().enumerate() {
            let Some(cell) = row.cells[column] else {
                wildcards.push(position);
                continue;
            };
            patterns.each_key(cell, |key| accepting.push(Accepting { key, row: position }));
        }
        accepting.sort_unstable();
        let sample = rows[accepting[0].row].cells[column].expect("a row with a key has a cell");

        // Patterns of two types meet only under constructors that contradict each other.
        let mut cells = rows.iter().filter_map(|row| row.cells[column]);
        if self.order.is_some() && !cells.all(|cell| patterns.are_coherent(sample, cell)) {
            return;
        }

        let case = rows[accepting[0].row].case;
        for Branch { keys: choices, rows: naming } in self.branches(sample, case, &accepting) {
            let naming = naming.iter().map(|entry| entry.row);
            let mut matching: Vec<usize> = naming.chain(wildcards.iter().copied()).collect();
            matching.sort_unstable();
            let key = choices[0];
            let new_width = width + patterns.arity(sample, key);
            let open = |row: usize| self.open(&rows[row], column, new_width);
            let opened: Vec<Row> = matching.into_iter().map(open).collect();
            let outer_order = self.order.clone();
            if let Some(order) = &mut self.order
                && let Some(place) = order.iter().position(|&own| own == column)
            {
                order.splice(place..=place, width..new_width);
            }
            self.known.push(Known { column, sample, key, choices, parts: width..new_width });
            self.split(opened, new_width);
            self.known.pop();
            self.order = outer_order;
        }
    }

    /// A branch for each key that some row names, and for those that none does, in order of key.
    /// The sample is from the case at a position.
    fn branches<'r>(
        &mut self,
        sample: Cell,
        case: usize,
        accepting: &'r [Accepting<'a>],
    ) -> Vec<Branch<'a, 'r>> {
        let mut branches: Vec<Branch> = accepting
            .chunk_by(|first, second| first.key == second.key)
            .map(|rows| Branch { keys: [rows[0].key].into(), rows })
            .collect();
        let is_named = |key: Key| accepting.binary_search_by_key(&key, |entry| entry.key).is_ok();
        let absent = if self.patterns.step(sample).rule == Rule::PatVariant {
            let mut keys = self.typing.tag_keys(sample, self.table.cases[case]);
            // A pattern may name a tag that its closed row has come to lack.
            let is_open = keys.last().is_some_and(|key| !matches!(key, Key::Tag { .. }));
            branches.retain(|branch| is_open || keys.contains(&branch.keys[0]));
            keys.retain(|&key| !is_named(key));
            keys
        } else {
            let wants_each = self.discipline == Discipline::Partition || !self.types.is_empty();
            let wanted = if wants_each { Wanted::Each } else { Wanted::One };
            self.patterns.absent_keys(sample, &is_named, wanted)
        };
        // A partition needs a branch for each.
        let per_branch = if self.discipline == Discipline::Partition { 1 } else { usize::MAX };
        branches
            .extend(absent.chunks(per_branch).map(|keys| Branch { keys: keys.into(), rows: &[] }));
        branches.sort_by_key(|branch| branch.keys[0]);
        branches
    }

    /// A row whose cell in a column has matched, with that cell's parts in new columns at its end.
    fn open(&self, row: &Row, column: usize, new_width: usize) -> Row {
        let mut cells = Vec::with_capacity(new_width);
        cells.extend(&row.cells);
        cells.resize(new_width, None);
        if let Some(cell) = cells[column].take() {
            self.patterns.place_parts(cell, &mut cells[row.cells.len()..]);
        }
        Row { case: row.case, cells }
    }
}
