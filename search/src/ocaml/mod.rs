//! Searches OCaml's interfaces modulo isomorphism.
//!
//! `builder` puts values in an index, in the forms of `stored`, and `reader` takes their types out
//! again. A search reads a `query`, picks the `candidates` that fit it, and makes a `certificate`
//! for each value that it shows. `fitting` says how one type fits, and uses `matching` to find an
//! instance of a type that is more general than the query.

mod builder;
mod candidates;
mod certificate;
mod fitting;
mod full_names;
mod labels;
mod matching;
mod packages;
mod query;
mod reader;
mod stored;

pub(crate) use builder::Builder;
pub use fitting::Closeness;
pub use query::Scope;

use crate::index::Index;
use candidates::{Candidates, best_values};
use certificate::certify;
use query::{Query, UNKNOWN_TYPE};
use reader::Reader;
use stored::Value;
use typecert_kernel::{Certificate, Theorem};
use typecert_syntax::{Diagnostic, Result, Source};

/// How to search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The most hits to find.
    pub count: usize,
    /// Use all of the theory Th^ML. That adds axioms 4 and 6, by which a function distributes over
    /// a tuple that it returns, and one that returns `unit` is `unit`.
    pub distributes: bool,
    /// Try every type, whatever its constructors.
    pub scans: bool,
    /// Also make one certificate for all the hits.
    pub combines: bool,
    /// Check the adapters as `--nolabels` would.
    pub nolabels: bool,
}

/// A value that fits the query.
pub struct Hit {
    /// Its public names, the shortest first.
    pub names: Vec<String>,
    /// The first sentence of its documentation.
    pub documentation: String,
    /// How near its type is to the query.
    pub closeness: Closeness,
    /// It is in a module type or a functor's result, so its name needs a module of that kind.
    pub is_schematic: bool,
    /// Assumes the value, and has its adapter as the one definition. An adapter is an expression
    /// that gives the value the query's type.
    pub theorem: Theorem,
}

/// What a search found.
pub struct Found {
    /// The values that fit, best first.
    pub hits: Vec<Hit>,
    /// For how many types the search for an instance ran out of steps, and so may have missed a hit.
    pub cut_short: usize,
    /// One certificate for all the hits, if it was asked for and there are any.
    pub combined: Option<Certificate>,
}

/// Whether a search failed on a name, which another index might have.
pub fn is_unknown_type(error: &Diagnostic) -> bool {
    error.message().starts_with(UNKNOWN_TYPE)
}

/// Finds the values that fit the type written in `text`. The first `searched` indexes have the
/// values, and any others only give the names of types their meaning.
pub fn search(
    text: &Source,
    scope: Scope,
    indexes: &[&Index],
    searched: usize,
    options: Options,
) -> Result<Found> {
    let mut reader = Reader::new(indexes);
    let query = Query::read(text, scope, &reader)?;
    let candidates = Candidates::find(&query, &mut reader, &indexes[..searched], options)?;

    let mut hits = Vec::new();
    let mut shown = Vec::new();
    for tied in candidates.by_rank() {
        if hits.len() >= options.count {
            break;
        }
        for (value, home) in best_values(tied, options.count)? {
            if hits.len() >= options.count {
                break;
            }
            if let Some(hit) = checked_hit(&query, &value, home, indexes, options)? {
                hits.push(hit);
                shown.push(value);
            }
        }
    }

    let mut combined = None;
    if options.combines && !shown.is_empty() {
        let certified = certify(&query, &shown, indexes, options)?;
        combined = certified.map(|certified| certified.certificate);
    }
    Ok(Found { hits, cut_short: candidates.cut_short, combined })
}

/// The hit for a value of the index `home`, once the kernel has accepted its certificate. There is
/// none if the value has no adapter of the query's type.
fn checked_hit(
    query: &Query,
    value: &Value,
    home: &Index,
    indexes: &[&Index],
    options: Options,
) -> Result<Option<Hit>> {
    let Some(certified) = certify(query, std::slice::from_ref(value), indexes, options)? else {
        return Ok(None);
    };
    home.check_file(&value.file)?;
    let theorem = typecert_kernel::check(certified.certificate).map_err(|refusal| {
        home.refusal(&format!("has a value that the kernel refuses ({})", refusal.error))
    })?;
    Ok(Some(Hit {
        names: value.names.clone(),
        documentation: value.documentation.clone(),
        closeness: certified.closeness,
        is_schematic: value.is_schematic,
        theorem,
    }))
}
