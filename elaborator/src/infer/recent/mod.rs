//! What OCaml has added since 4.13, and its own extension nodes.

mod arity;
mod handlers;
mod predefined;
mod tuples;

use crate::graph::GraphType;
use rustc_hash::FxHashMap;
use typecert_kernel::{DeclId, Predefined};
use typecert_syntax::library::Release;

/// What inference has to remember for these features.
pub(super) struct RecentState {
    /// The release in whose language the program is written.
    pub release: Release,
    /// The predefined types that have been looked for.
    predefined: FxHashMap<Predefined, DeclId>,
    /// The type of the cases whose patterns are being typed.
    pub answer: Option<GraphType>,
}

impl Default for RecentState {
    fn default() -> RecentState {
        RecentState { release: Release::FIRST, predefined: FxHashMap::default(), answer: None }
    }
}
