//! Bipartite matching by Hopcroft and Karp's algorithm. Each row, a component that is wanted, lists
//! its candidates: the columns that can serve it.

use std::collections::VecDeque;
use typecert_syntax::{deeper, next_id};

/// The partner of a row or a column that has none.
const FREE: u32 = u32::MAX;
/// The layer of a row that no path reaches, or that has been tried already.
const NO_LAYER: u32 = u32::MAX;

/// Why there is no matching, as in Hall's theorem.
#[derive(Debug, PartialEq)]
pub(super) struct Shortage {
    /// Rows that have fewer candidates between them than they number.
    pub rows: Vec<u32>,
}

/// A matching that may leave some rows free.
struct Search<'a> {
    candidates: &'a [Vec<u32>],
    column_of: Vec<u32>,
    row_of: Vec<u32>,
    /// For each row, its distance from a free row. A path goes from a row to one of its candidates,
    /// and on to the row that has that column now.
    layer: Vec<u32>,
}

/// A different column for each row. The search starts from what is still valid of an `earlier`
/// matching.
pub(super) fn matching(
    candidates: &[Vec<u32>],
    columns: usize,
    earlier: &[u32],
) -> Result<Vec<u32>, Shortage> {
    let mut search = Search {
        candidates,
        column_of: vec![FREE; candidates.len()],
        row_of: vec![FREE; columns],
        layer: Vec::new(),
    };
    search.adopt(earlier);
    loop {
        let free_rows: Vec<u32> =
            search.rows().filter(|&row| search.column_of[row as usize] == FREE).collect();
        if free_rows.is_empty() {
            return Ok(search.column_of);
        }
        search.lay_out(&free_rows);
        let mut has_grown = false;
        for &row in &free_rows {
            if search.augment(row) {
                has_grown = true;
            }
        }
        if !has_grown {
            return Err(search.shortage(free_rows[0]));
        }
    }
}

impl Search<'_> {
    fn rows(&self) -> impl Iterator<Item = u32> + use<> {
        0..next_id(self.candidates)
    }

    fn assign(&mut self, row: u32, column: u32) {
        self.column_of[row as usize] = column;
        self.row_of[column as usize] = row;
    }

    fn is_free(&self, column: u32) -> bool {
        self.row_of[column as usize] == FREE
    }

    /// Gives each row its earlier column, if that is still a candidate and no other row has it.
    fn adopt(&mut self, earlier: &[u32]) {
        for (row, &column) in self.rows().zip(earlier) {
            if self.candidates[row as usize].contains(&column) && self.is_free(column) {
                self.assign(row, column);
            }
        }
    }

    /// Numbers the rows by their distance from these.
    fn lay_out(&mut self, free_rows: &[u32]) {
        self.layer = vec![NO_LAYER; self.candidates.len()];
        for &row in free_rows {
            self.layer[row as usize] = 0;
        }
        let mut queue: VecDeque<u32> = free_rows.iter().copied().collect();
        while let Some(row) = queue.pop_front() {
            for &column in &self.candidates[row as usize] {
                let holder = self.row_of[column as usize];
                if holder != FREE && self.layer[holder as usize] == NO_LAYER {
                    self.layer[holder as usize] = self.layer[row as usize] + 1;
                    queue.push_back(holder);
                }
            }
        }
    }

    /// Tries to give a row a new column: a free one, or else one whose holder, in the next layer,
    /// can be given another. Tells whether it did.
    fn augment(&mut self, row: u32) -> bool {
        let candidates = &self.candidates[row as usize];
        let layer = std::mem::replace(&mut self.layer[row as usize], NO_LAYER);
        if let Some(&column) = candidates.iter().find(|&&column| self.is_free(column)) {
            self.assign(row, column);
            return true;
        }
        for &column in candidates {
            let holder = self.row_of[column as usize];
            if self.layer[holder as usize] != layer + 1 {
                continue;
            }
            if deeper(|| self.augment(holder)) {
                self.assign(row, column);
                return true;
            }
        }
        false
    }

    /// The rows that a free row reaches, when the matching can grow no more. Each of their
    /// candidates is held by one of them, so they have one column fewer than they need.
    fn shortage(&mut self, free_row: u32) -> Shortage {
        self.lay_out(&[free_row]);
        let rows = self.rows().filter(|&row| self.layer[row as usize] != NO_LAYER).collect();
        Shortage { rows }
    }
}

/// A matching that has been found, and the candidates among which others like it are sought.
struct Branch {
    candidates: Vec<Vec<u32>>,
    known: Vec<u32>,
}

/// Up to `limit` different matchings. They start with `first`, whatever the limit.
pub(super) fn matchings(
    candidates: Vec<Vec<u32>>,
    columns: usize,
    first: Vec<u32>,
    limit: usize,
) -> Vec<Vec<u32>> {
    let mut found = vec![first.clone()];
    let mut pending = vec![Branch { candidates, known: first }];
    while let Some(Branch { mut candidates, known }) = pending.pop() {
        // Every other matching first differs from the known one at some row. So each row in turn is
        // denied its known column, while the rows before it are held to theirs.
        for row in 0..candidates.len() {
            if found.len() >= limit {
                return found;
            }
            candidates[row].retain(|&column| column != known[row]);
            if !candidates[row].is_empty()
                && let Ok(different) = matching(&candidates, columns, &known)
            {
                found.push(different.clone());
                pending.push(Branch { candidates: candidates.clone(), known: different });
            }
            candidates[row] = vec![known[row]];
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::{Shortage, matching, matchings};

    #[test]
    fn no_rows_need_no_columns() {
        assert_eq!(matching(&[], 0, &[]), Ok(vec![]));
        assert_eq!(matching(&[], 2, &[1]), Ok(vec![]));
    }

    #[test]
    fn a_row_takes_its_first_free_candidate() {
        assert_eq!(matching(&[vec![2, 0], vec![2, 1, 0]], 4, &[]), Ok(vec![2, 1]));
    }

    #[test]
    fn rows_give_way_along_a_path() {
        let candidates = [vec![0, 1], vec![1, 2], vec![2, 3], vec![0]];
        assert_eq!(matching(&candidates, 4, &[]), Ok(vec![1, 2, 3, 0]));
    }

    #[test]
    fn an_earlier_matching_is_kept_as_far_as_it_is_valid() {
        let candidates = [vec![0, 1], vec![0, 1]];
        assert_eq!(matching(&candidates, 2, &[1, 0]), Ok(vec![1, 0]));
        assert_eq!(matching(&candidates, 2, &[1]), Ok(vec![1, 0]));
        assert_eq!(matching(&candidates, 2, &[1, 1]), Ok(vec![1, 0]));
        assert_eq!(matching(&candidates, 2, &[7, 0]), Ok(vec![1, 0]));
    }

    #[test]
    fn an_earlier_choice_gives_way_when_it_must() {
        assert_eq!(matching(&[vec![0, 1], vec![1]], 2, &[1]), Ok(vec![0, 1]));
    }

    #[test]
    fn a_row_with_no_candidate_is_a_shortage_alone() {
        assert_eq!(matching(&[vec![0], vec![]], 2, &[]), Err(Shortage { rows: vec![1] }));
    }

    #[test]
    fn a_shortage_has_only_the_rows_of_the_first_contest() {
        let candidates = [vec![0], vec![3], vec![0, 1], vec![1], vec![2], vec![2]];
        assert_eq!(matching(&candidates, 6, &[]), Err(Shortage { rows: vec![0, 2, 3] }));
    }

    /// The candidates in which `row` has `column` if bit `3 * row + column` is set.
    fn three_by_three(bits: u32) -> Vec<Vec<u32>> {
        let has = |row: u32, column: u32| bits & (1 << (3 * row + column)) != 0;
        let of_row = |row| (0..3).filter(|&column| has(row, column)).collect();
        (0..3).map(of_row).collect()
    }

    #[test]
    fn every_small_graph_agrees_with_trying_all_permutations() {
        let permutations = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        for candidates in (0..1 << 9).map(three_by_three) {
            let fits = |columns: &[u32; 3]| {
                columns.iter().zip(&candidates).all(|(column, row)| row.contains(column))
            };
            let expected: Vec<[u32; 3]> = permutations.into_iter().filter(fits).collect();
            match matching(&candidates, 3, &[]) {
                Ok(first) => {
                    let mut all = matchings(candidates, 3, first, usize::MAX);
                    all.sort();
                    assert_eq!(all, expected);
                }
                Err(Shortage { rows }) => {
                    assert!(expected.is_empty());
                    let serves = |column: &u32| {
                        rows.iter().any(|&row| candidates[row as usize].contains(column))
                    };
                    assert_eq!((0..3).filter(serves).count() + 1, rows.len());
                }
            }
        }
    }

    #[test]
    fn matchings_start_with_the_given_one_and_stop_at_the_limit() {
        let up_to = |limit| matchings(vec![vec![0, 1, 2]], 3, vec![1], limit);
        assert_eq!(up_to(0), [[1]]);
        assert_eq!(up_to(1), [[1]]);
        assert_eq!(up_to(2), [[1], [0]]);
        assert_eq!(up_to(9), [[1], [0], [2]]);
    }
}
