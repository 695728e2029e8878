//! Splits the values that a table matches by how they start, one column at a time, until each row
//! that is left matches all the values that are left.

use super::Discipline;
use super::examples::{self, Known};
use super::keys::Key;
use super::patterns::{Cell, Patterns};
use super::table::{Row, is_guarded};
use typecert_kernel::Step;
use typecert_syntax::deeper;

/// The most cells visited for one match. Past it nothing more is found, and `hope` declines.
const MAX_WORK: usize = 30_000_000;

/// In a tree of splits, a set of values that is split no further.
const LEAF: u32 = 0;

/// What a walk finds.
pub(super) struct Coverage {
    /// The first value found that no case covers.
    pub missing: Option<String>,
    /// In a partition, the first value found that two cases cover.
    pub overlap: Option<Overlap>,
    /// For each case, whether some value reaches it.
    pub is_used: Vec<bool>,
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

/// A value that two cases cover.
pub(super) struct Overlap {
    /// The position of the later case.
    pub case: usize,
    /// The value, written as a pattern.
    pub example: String,
}

/// Walks over all the values that the rows of some cases could be given.
pub(super) fn cover(
    patterns: Patterns,
    discipline: Discipline,
    cases: &[Step],
    rows: Vec<Row>,
) -> Coverage {
    let roots = rows.first().map_or(1, |row| row.cells.len());
    // A case with no row catches exceptions, and any of them may be raised.
    let has_no_row = |case: usize| rows.binary_search_by_key(&case, |row| row.case).is_err();
    let is_used = (0..cases.len()).map(has_no_row).collect();
    let found = Coverage { missing: None, overlap: None, is_used, splits: Vec::new(), work: 0 };
    let mut walk = Walk { patterns, discipline, cases, roots, known: Vec::new(), found };
    walk.split(rows, roots);
    walk.found
}

/// A row that accepts the values of one key, in the column that is being split.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Accepting<'a> {
    key: Key<'a>,
    row: usize,
}

/// The values of one key, and the rows that name that key.
struct Branch<'a, 'r> {
    key: Key<'a>,
    rows: &'r [Accepting<'a>],
}

struct Walk<'a> {
    patterns: Patterns<'a>,
    discipline: Discipline,
    cases: &'a [Step<'a>],
    /// How many columns there are before any split.
    roots: usize,
    /// What the splits on the way here have fixed of the values.
    known: Vec<Known<'a>>,
    found: Coverage,
}

impl<'a> Walk<'a> {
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
                self.found.is_used[row.case] = true;
                if !is_guarded(self.cases[row.case]) {
                    return;
                }
            }
        }
        let Some(column) = rows.iter().find_map(Row::first_test) else {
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

    /// Notes values that need no more splitting, since each of the rows matches them all.
    fn leaf(&mut self, rows: &[Row]) {
        match rows {
            [] if self.found.missing.is_some() => {}
            [] => self.found.missing = Some(self.example()),
            [only] => self.found.is_used[only.case] = true,
            [_, second, ..] => {
                self.found.overlap = Some(Overlap { case: second.case, example: self.example() });
            }
        }
        self.found.splits.push(LEAF);
    }

    fn example(&self) -> String {
        examples::value(self.patterns, &self.known, self.roots)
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

        for Branch { key, rows: naming } in self.branches(sample, &accepting) {
            let naming = naming.iter().map(|entry| entry.row);
            let mut matching: Vec<usize> = naming.chain(wildcards.iter().copied()).collect();
            matching.sort_unstable();
            let new_width = width + patterns.arity(sample, key);
            let open = |row: usize| self.open(&rows[row], column, new_width);
            let opened: Vec<Row> = matching.into_iter().map(open).collect();
            self.known.push(Known { column, sample, key, parts: width..new_width });
            self.split(opened, new_width);
            self.known.pop();
        }
    }

    /// A branch for each key that some row names, and for those that none does, in order of key.
    fn branches<'r>(&self, sample: Cell, accepting: &'r [Accepting<'a>]) -> Vec<Branch<'a, 'r>> {
        let mut branches: Vec<Branch> = accepting
            .chunk_by(|first, second| first.key == second.key)
            .map(|rows| Branch { key: rows[0].key, rows })
            .collect();
        let is_named = |key: Key| accepting.binary_search_by_key(&key, |entry| entry.key).is_ok();
        for key in self.patterns.absent_keys(sample, &is_named, self.discipline) {
            branches.push(Branch { key, rows: &[] });
        }
        branches.sort_by_key(|branch| branch.key);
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
