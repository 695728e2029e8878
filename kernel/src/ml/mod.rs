//! The rules that every system has, and those that every pure system has. With `shared/` and
//! `isomorphisms/rules.rs`, this is all that a program's certificate in the system `ml` relies on.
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
