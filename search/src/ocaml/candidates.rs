//! Picks the shapes of an index that fit a query, and ranks them.

use super::Options;
use super::fitting::{Rank, Wanted};
use super::query::Query;
use super::reader::{Reader, Spelling};
use super::stored::{self, GROUPS_KEY, Shape, Value, group_constructors, group_key};
use crate::index::Index;
use std::collections::BTreeSet;
use typecert_kernel::{Head, Label, TypeId};
use typecert_syntax::{Result, Tables};

/// A query with more constructors than this reads the list of groups, and does not try each subset.
const MAX_CONSTRUCTORS: usize = 8;

/// A shape that fits.
pub(super) struct Candidate<'a> {
    rank: Rank,
    /// The index that has it.
    home: &'a Index,
    shape_number: u32,
}

/// All the shapes that fit.
pub(super) struct Candidates<'a> {
    best_first: Vec<Candidate<'a>>,
    /// For how many shapes the search for an instance ran out of steps.
    pub cut_short: usize,
}

impl<'a> Candidates<'a> {
    pub fn find(
        query: &Query,
        reader: &mut Reader,
        searched: &[&'a Index],
        options: Options,
    ) -> Result<Candidates<'a>> {
        let wanted = Wanted::new(query, reader, options)?;
        let first_level = query.variable_count();
        let mut candidates = Vec::new();
        let mut cut_short = 0;
        for &home in searched {
            for key in group_keys(home, &mut reader.tables, &wanted, options)? {
                for shape in home.get::<Vec<Shape>>(&key)?.unwrap_or_default() {
                    let ty = reader.scheme(&shape.tokens, first_level, Spelling::Expanded)?;
                    let attempt = wanted.fit(&mut reader.tables, ty);
                    if let Some(fit) = attempt.best {
                        let shape_number = shape.number;
                        candidates.push(Candidate { rank: fit.rank, home, shape_number });
                    }
                    if attempt.was_cut_short {
                        cut_short += 1;
                    }
                }
            }
        }
        candidates.sort_by_key(|candidate| candidate.rank);
        Ok(Candidates { best_first: candidates, cut_short })
    }

    /// The runs of candidates that fit equally well, best first.
    pub fn by_rank(&self) -> impl Iterator<Item = &[Candidate<'a>]> {
        self.best_first.chunk_by(|left, right| left.rank == right.rank)
    }
}

/// The values of some candidates that fit equally well, best first, each with the index that has it.
/// At least the best `count` of each shape are read.
pub(super) fn best_values<'a>(
    tied: &[Candidate<'a>],
    count: usize,
) -> Result<Vec<(Value, &'a Index)>> {
    let mut values = Vec::new();
    for candidate in tied {
        for value in stored::values(candidate.home, candidate.shape_number, count)? {
            values.push((value, candidate.home));
        }
    }
    values.sort_by(|(left, _), (right, _)| left.rank().cmp(&right.rank()));
    values.dedup_by(|(left, _), (right, _)| left.names == right.names);
    Ok(values)
}

/// The keys of the groups that may have hits.
fn group_keys(
    index: &Index,
    tables: &mut Tables,
    wanted: &Wanted,
    options: Options,
) -> Result<Vec<String>> {
    // A wildcard stands for any constructors. With distribution any of them can vanish, since a
    // function that returns `unit` is then `unit`.
    if options.scans || options.distributes || wanted.has_wildcard() {
        return index.required(GROUPS_KEY);
    }
    let expanded = tables.expanded(wanted.ty);
    let constructors = constructors(tables, expanded);
    if constructors.len() > MAX_CONSTRUCTORS {
        let mut keys: Vec<String> = index.required(GROUPS_KEY)?;
        keys.retain(|key| group_constructors(key).all(|name| constructors.contains(name)));
        return Ok(keys);
    }
    // A subset is a mask, with a bit for each constructor.
    let subset_key = |mask: usize| {
        let chosen = constructors.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1);
        group_key(chosen.map(|(_, &name)| name))
    };
    Ok((0..1 << constructors.len()).map(subset_key).collect())
}

/// The names of a query's constructors. An optional argument counts as an `option`.
fn constructors(tables: &Tables, ty: TypeId) -> BTreeSet<&str> {
    let name = |part: TypeId| match tables.node(part).head {
        Head::Con(id) => Some(tables.text(tables.declaration(id).name)),
        Head::Arrow(Label::Optional(_)) => Some("option"),
        _ => None,
    };
    tables.parts(ty).into_iter().filter_map(name).collect()
}
