//! Searches libraries of OCaml and Java by type. [`collect`] reads libraries into an [`Index`], which
//! can be saved, and [`ocaml::search`] and [`java::search`] look in indexes for what fits a query.
//!
//! Nothing here is trusted: a search only proposes hits, and the kernel checks the certificate of
//! each one that is shown. What an index says of a library is an assumption of that certificate.
//!
//! This crate is a part of `typecert`, whose own library is the stable interface.

mod collect;
mod discovery;
mod files;
mod index;
pub mod java;
pub mod ocaml;
mod suggestions;
mod summary;

pub use collect::collect;
pub use index::Index;
pub use summary::Summary;
