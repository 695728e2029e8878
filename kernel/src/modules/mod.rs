//! OCaml's modules. `certificate/module.rs` has the data, and `shared/scopes.rs` keeps each type
//! within the functor, module type or expression that declares it.
//!
//! | Read | For |
//! | --- | --- |
//! | `members.rs` | what a module has under a name |
//! | `substitution.rs` | putting one module's types for another's |
//! | `images.rs` | the check that a copy repeats its model |
//! | `matching.rs`, `declarations.rs`, `values.rs` | `M <: S`: a module has a signature |
//! | `expressions.rs`, `structures.rs`, `locals.rs`, `packages.rs` | the rules |
//! | `claims.rs` | the claims about a program and its signature |

mod claims;
mod declarations;
mod expressions;
mod images;
mod locals;
mod matching;
mod members;
mod packages;
mod structures;
mod substitution;
mod values;
