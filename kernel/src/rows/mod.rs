//! OCaml's polymorphic variants, method calls and coercions. `shared/refinement.rs` says what a row
//! means.

mod codes;
mod rules;
mod widening;

pub use codes::run_time_code;
