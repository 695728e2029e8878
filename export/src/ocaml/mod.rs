//! Witnesses and coercions as OCaml.

pub(crate) mod coercion;
pub(crate) mod isomorphism;
