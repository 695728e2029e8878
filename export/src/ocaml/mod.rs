//! Witnesses, adapters and coercions as OCaml.

pub(crate) mod adapters;
pub(crate) mod coercion;
pub(crate) mod isomorphism;
mod layout;
mod notation;
mod standard;
