//! OCaml's polymorphic variants, method calls and coercions. `shared/refinement.rs` says what a row
//! means.

mod rules;
mod widening;
