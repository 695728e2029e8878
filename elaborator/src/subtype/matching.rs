//! Bipartite matching by Hopcroft and Karp's algorithm. Each row, a component that is wanted, lists
//! the columns that can serve it.

use std::collections::VecDeque;
use typecert_syntax::deeper;

const FREE: u32 = u32::MAX;

struct Search<'a> {
    rows: &'a [Vec<u32>],
    column_of: Vec<u32>,
    row_of: Vec<u32>,
    layer: Vec<u32>,
}

/// A column for each row, or else rows that together have too few. What is still valid of an earlier
/// matching is kept.
pub(super) fn matching(
    rows: &[Vec<u32>],
    columns: usize,
    earlier: &[u32],
) -> Result<Vec<u32>, Vec<u32>> {
    let mut search = Search {
        rows,
        column_of: vec![FREE; rows.len()],
        row_of: vec![FREE; columns],
        layer: Vec::new(),
    };
    for ((row, &column), _) in
        (0..).zip(earlier).zip(rows).filter(|((_, column), own)| own.contains(column))
    {
        if search.row_of[column as usize] == FREE {
            (search.column_of[row as usize], search.row_of[column as usize]) = (column, row);
        }
    }
    loop {
        let free: Vec<u32> = (0..)
            .zip(&search.column_of)
            .filter(|(_, column)| **column == FREE)
            .map(|(row, _)| row)
            .collect();
        if free.is_empty() {
            return Ok(search.column_of);
        }
        search.lay_out(&free);
        if free.iter().filter(|&&row| search.augment(row)).count() == 0 {
            // All that one free row can reach is matched, and so has one column fewer than rows.
            search.lay_out(&free[..1]);
            return Err((0..)
                .zip(&search.layer)
                .filter(|(_, layer)| **layer != FREE)
                .map(|(row, _)| row)
                .collect());
        }
    }
}

impl Search<'_> {
    /// Numbers the rows by their distance from these along alternating paths.
    fn lay_out(&mut self, free: &[u32]) {
        self.layer = vec![FREE; self.rows.len()];
        free.iter().for_each(|&row| self.layer[row as usize] = 0);
        let mut queue: VecDeque<u32> = free.iter().copied().collect();
        while let Some(row) = queue.pop_front() {
            for next in self.rows[row as usize].iter().map(|&column| self.row_of[column as usize]) {
                if next != FREE && self.layer[next as usize] == FREE {
                    self.layer[next as usize] = self.layer[row as usize] + 1;
                    queue.push_back(next);
                }
            }
        }
    }

    fn augment(&mut self, row: u32) -> bool {
        let (own, layer) =
            (&self.rows[row as usize], std::mem::replace(&mut self.layer[row as usize], FREE));
        let found =
            own.iter().find(|&&column| self.row_of[column as usize] == FREE).or_else(|| {
                own.iter().find(|&&column| {
                    let next = self.row_of[column as usize];
                    self.layer[next as usize] == layer + 1 && deeper(|| self.augment(next))
                })
            });
        found
            .inspect(|&&column| {
                (self.column_of[row as usize], self.row_of[column as usize]) = (column, row)
            })
            .is_some()
    }
}

/// Up to `limit` different matchings, the given one first.
pub(super) fn matchings(
    rows: Vec<Vec<u32>>,
    columns: usize,
    first: Vec<u32>,
    limit: usize,
) -> Vec<Vec<u32>> {
    let (mut found, mut pending) = (vec![first.clone()], vec![(rows, first)]);
    // Every other matching first differs from a known one at some row.
    while let Some((mut rows, known)) = pending.pop() {
        for row in 0..rows.len() {
            if found.len() >= limit {
                return found;
            }
            rows[row].retain(|&column| column != known[row]);
            if !rows[row].is_empty()
                && let Ok(other) = matching(&rows, columns, &known)
            {
                found.push(other.clone());
                pending.push((rows.clone(), other));
            }
            rows[row] = vec![known[row]];
        }
    }
    found
}
