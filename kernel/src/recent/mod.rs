//! What OCaml has added since 4.13, and its own extension nodes. A certificate names no release:
//! each rule here is safe beside all the others.

mod arity;
mod handlers;
mod predefined;
mod tuples;
