//! The rules that every system has, and those that every pure system has. A program's certificate
//! in the system `ml` may use just one more: `Map`, in `isomorphisms/rules.rs`.
//!
//! Before a rule runs, `steps.rs` has counted the step's types and numbers, and has paired its
//! premises with the parts of its term. Afterwards it checks the scope of the conclusion.
//! An inference leaves out `Γ ⊢` where the context is that of the conclusion throughout.

mod contexts;
mod coverage;
mod data;
mod definitions;
mod functions;
mod members;
mod patterns;
mod reynolds;
mod variables;

pub(crate) use patterns::Matched;
