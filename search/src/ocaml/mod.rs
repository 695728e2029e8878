//! Searching OCaml's interfaces modulo isomorphism.

mod fitting;
mod matching;
mod query;
mod stored;

pub use fitting::Closeness;
pub(super) use stored::Builder;

use super::Index;
use fitting::{Fit, Wanted};
use query::Query;
use std::collections::BTreeSet;
use stored::{Reader, Shape, Value, group};
use typecert_kernel::{Certificate, Head, Label, Theorem, TypeId};
use typecert_syntax::{Class, Diagnostic, Result, Source, next_id};

/// A query with more constructors than this reads the list of groups, and not each subset.
const MAX_CONSTRUCTORS: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub count: usize,
    /// All of Th^ML, with axioms 4 and 6.
    pub distributes: bool,
    /// Try every type, whatever its constructors.
    pub scans: bool,
    /// Also make one certificate for all the hits.
    pub combines: bool,
}

pub struct Hit {
    /// Its public names, the shortest first.
    pub names: Vec<String>,
    pub documentation: String,
    pub closeness: Closeness,
    pub is_schematic: bool,
    /// Assumes the value, and has its adapter as the one definition.
    pub theorem: Theorem,
}

pub struct Found {
    pub hits: Vec<Hit>,
    /// For how many types the bound ended the search for an instance.
    pub cut_short: usize,
    pub combined: Option<Certificate>,
}

/// Whether a search failed on a name, which another index might have.
pub fn is_unknown_type(error: &Diagnostic) -> bool {
    error.message().starts_with(query::UNKNOWN)
}

/// The first `searched` indexes have the values, and any others only give names their meaning.
pub fn search(
    text: &Source,
    indexes: &[&Index],
    searched: usize,
    options: Options,
) -> Result<Found> {
    let mut reader = Reader::new(indexes);
    let query = Query::read(text, &reader)?;
    let wanted = wanted(&query, &mut reader, options)?;
    let (mut fitting, mut cut_short) = (Vec::new(), 0);
    for index in &indexes[..searched] {
        for key in groups(index, &mut reader, &wanted, options)? {
            for (shape, number) in index.get::<Vec<Shape>>(&key)?.unwrap_or_default() {
                let (ty, mut cut) =
                    (reader.scheme(&shape, next_id(&query.variables), false)?, false);
                fitting.extend(
                    wanted
                        .fit(&mut reader.tables, ty, &mut cut)
                        .map(|fit| ((fit.closeness, fit.is_catch_all, fit.size), *index, number)),
                );
                cut_short += usize::from(cut);
            }
        }
    }
    fitting.sort_by_key(|shape| shape.0);
    let (mut hits, mut shown): (Vec<Hit>, Vec<Value>) = Default::default();
    for equals in fitting.chunk_by(|one, other| one.0 == other.0) {
        if hits.len() >= options.count {
            break;
        }
        let mut values: Vec<(Value, &Index)> = Vec::new();
        for &(_, index, number) in equals {
            values.extend(
                stored::values(index, number, options.count)?
                    .into_iter()
                    .map(|value| (value, index)),
            );
        }
        values.sort_by(|one, other| one.0.rank().cmp(&other.0.rank()));
        values.dedup_by(|one, other| one.0.names == other.0.names);
        for (value, index) in values {
            if hits.len() < options.count
                && let Some((certificate, closeness)) =
                    certify(&query, indexes, &[&value], options)?
            {
                index.check_file(&value.file)?;
                let theorem = typecert_kernel::check(certificate).map_err(|error| {
                    index.refusal(&format!("has a value that the kernel refuses ({error})"))
                })?;
                hits.push(Hit {
                    names: value.names.clone(),
                    documentation: value.documentation.clone(),
                    closeness,
                    is_schematic: value.is_schematic,
                    theorem,
                });
                shown.push(value);
            }
        }
    }
    let combined = if options.combines && !shown.is_empty() {
        certify(&query, indexes, &Vec::from_iter(&shown), options)?.map(|certified| certified.0)
    } else {
        None
    };
    Ok(Found { hits, cut_short, combined })
}

fn wanted(query: &Query, reader: &mut Reader, options: Options) -> Result<Wanted> {
    let names = query.variables.iter().map(|name| reader.tables.name(name)).collect();
    Ok(Wanted {
        ty: reader.scheme(&query.tokens, 0, true)?,
        wildcards: query.variables.iter().map(|name| name == "_").collect(),
        names,
        distributes: options.distributes,
    })
}

/// The keys of the groups that may have hits.
fn groups(
    index: &Index,
    reader: &mut Reader,
    wanted: &Wanted,
    options: Options,
) -> Result<Vec<String>> {
    let (expanded, tables) = (reader.tables.expanded(wanted.ty), &reader.tables);
    let name = |part: TypeId| match tables.node(part).head {
        Head::Con(id) => Some(tables.text(tables.declaration(id).name)),
        Head::Arrow(Label::Optional(_)) => Some("option"),
        _ => None,
    };
    let constructors: BTreeSet<&str> =
        tables.parts(expanded).into_iter().filter_map(name).collect();
    // A wildcard stands for any constructors, and axiom 6 lets any vanish.
    let is_open = options.scans || options.distributes || wanted.wildcards.contains(&true);
    if is_open || constructors.len() > MAX_CONSTRUCTORS {
        let mut keys: Vec<String> = index.required("groups")?;
        keys.retain(|key| {
            is_open || key.split(' ').skip(1).all(|name| constructors.contains(name))
        });
        return Ok(keys);
    }
    let subset = |mask: usize| {
        group(
            constructors
                .iter()
                .enumerate()
                .filter(|(n, _)| mask >> n & 1 == 1)
                .map(|(_, &name)| name),
        )
    };
    Ok((0..1 << constructors.len()).map(subset).collect())
}

/// The certificate of some values, from their declared types alone. There is none if an adapter
/// does not have the query's type, as when the value restriction leaves it a weak variable.
fn certify(
    query: &Query,
    indexes: &[&Index],
    values: &[&Value],
    options: Options,
) -> Result<Option<(Certificate, Closeness)>> {
    let mut reader = Reader::new(indexes);
    let (wanted, mut hits): (Wanted, Vec<(&str, bool, TypeId, Fit)>) =
        (wanted(query, &mut reader, options)?, Vec::new());
    for value in values {
        let declared = reader.scheme(&value.ty, next_id(&query.variables), true)?;
        let expanded = reader.tables.expanded(declared);
        let Some((name, fit)) =
            value.names.first().zip(wanted.fit(&mut reader.tables, expanded, &mut false))
        else {
            return Ok(None);
        };
        hits.push((name, value.is_schematic, declared, fit));
    }
    let closeness = hits[0].3.closeness;
    match fitting::certificate(reader.tables, &wanted, hits) {
        Ok(certificate) => Ok(Some((certificate, closeness))),
        Err(error) if error.class() == Class::No => Ok(None),
        Err(error) => Err(error),
    }
}
