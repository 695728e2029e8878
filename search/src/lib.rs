//! Search by type. Libraries are read into an index, which is not trusted: it proposes hits, and the
//! kernel checks each one that is shown.

mod collect;
mod index;
pub mod java;
pub mod ocaml;

pub use collect::{Summary, collect};
pub use index::Index;
